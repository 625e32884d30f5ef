"""Runs the command line as a user does."""

import os
import subprocess
import sys

COMMAND = [sys.executable, "-m", "nipacast"]


def nipacast(*arguments, status=0, env=None, cwd=None):
    """Run a command in a process of its own, and check its exit code."""
    result = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        capture_output=True,
        text=True,
        env={**os.environ, **(env or {})},
        cwd=cwd,
        check=False,
    )
    assert result.returncode == status, result.stderr
    assert "Traceback" not in result.stderr, result.stderr
    return result
