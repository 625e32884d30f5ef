"""Time and memory of the lab's benchmarks."""

import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress

import psutil


def seconds(run: Callable[[], object]) -> float:
    start = time.perf_counter()
    run()
    return time.perf_counter() - start


def command(*arguments: str) -> tuple[float, float]:
    """Run `nipacast lab …`. Return its seconds, and the peak gigabytes of all its processes."""
    start, peak = time.perf_counter(), 0
    process = psutil.Popen([sys.executable, "-m", "nipacast", "lab", *arguments])
    while process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.05)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return time.perf_counter() - start, peak / 1e9
