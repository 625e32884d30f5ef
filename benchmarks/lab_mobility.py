"""The mobility process beside plain NumPy with SciPy's cKDTree, on one core.

Run from the project's root: python -m benchmarks.lab_mobility
"""

import sys
from functools import partial

import numpy as np

from benchmarks.lab_measure import seconds
from nipacast.lab.contacts.mobility import Mobility
from tests.lab.contacts.plain import plain_mobility

TARGET_RATIO = 8
# Linear growth is an exponent of 1. A little more is the cost of leaving the processor's cache.
TARGET_EXPONENT = 1.15
SIZES = {1024: 1000, 4096: 250, 16_384: 100, 100_000: 40}
"""Steps to time, for each number of nodes."""


def main() -> int:
    Mobility(steps=2).generate()  # Compiles.
    print("  nodes  ours µs/step  plain µs/step  ratio  ours ns/node/step")
    costs, ratios = [], []
    for nodes, steps in SIZES.items():
        mobility = Mobility(nodes=nodes, steps=steps)
        rivals = mobility.generate, partial(plain_mobility, mobility, np.random.default_rng(0))
        ours, plain = np.min([[seconds(run) for run in rivals] for _ in range(5)], axis=0) / steps
        costs.append(ours)
        ratios.append(plain / ours)
        print(
            f"{nodes:7}  {ours * 1e6:12.0f}  {plain * 1e6:13.0f}  {plain / ours:5.1f}"
            f"  {ours / nodes * 1e9:17.1f}"
        )
    exponent = np.polyfit(np.log(list(SIZES)), np.log(costs), 1)[0]
    print(f"The least ratio is {min(ratios):.1f} (target: at least {TARGET_RATIO}).")
    print(f"Cost grows as nodes^{exponent:.2f} (target: at most {TARGET_EXPONENT}).")
    return int(min(ratios) < TARGET_RATIO or exponent > TARGET_EXPONENT)


if __name__ == "__main__":
    sys.exit(main())
