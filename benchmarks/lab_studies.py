"""The time and memory of `nipacast lab reproduce`. A quick study compiles its kernels afresh.

Run from the project's root: python -m benchmarks.lab_studies [--quick] [STUDY …]
"""

import math
import os
import sys
from tempfile import TemporaryDirectory

from benchmarks.lab_measure import command
from nipacast.lab.catalogue import STUDIES

QUICK_SECONDS = 45
FULL_SECONDS = {"mmp": 300}
GIGABYTES = 2


def main(arguments: list[str]) -> int:
    quick = ["--quick"] if "--quick" in arguments else []
    missed = False
    for study in [name for name in arguments if name != "--quick"] or STUDIES:
        with TemporaryDirectory() as folder:
            os.environ["NUMBA_CACHE_DIR"] = folder
            seconds, gigabytes = command("reproduce", study, "--out", folder, *quick)
        limit = QUICK_SECONDS if quick else FULL_SECONDS.get(study, math.inf)
        print(
            f"{study}: {seconds:.0f} s (at most {limit}), {gigabytes:.2f} GB (at most {GIGABYTES})"
        )
        missed |= seconds > limit or gigabytes > GIGABYTES
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
