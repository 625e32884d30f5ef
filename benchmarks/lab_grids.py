"""Exact simulation of the 12 × 12 grid beside GillesPy2's exact solvers, on one core.

Run from the project's root, with a C++ compiler: python -m benchmarks.lab_grids
Neither side's compilation is timed, and both give every cell's state at 101 times.
"""

import os
import sys
import time

import numpy as np
from gillespy2 import NumPySSASolver, SSACSolver

from nipacast.lab.grids import Grid, GridScenario
from nipacast.lab.places.exact import simulate_exactly
from nipacast.lab.places.model import RECOVERED
from tests.lab.grids.peer import as_histories, as_reactions

TARGET_RATIO = 10
RUNS = 200
# With full connectivity there are 41,472 reactions, all of which GillesPy2 would compile.
PEERS = {"von-neumann": {SSACSolver: RUNS}, "none": {SSACSolver: RUNS, NumPySSASolver: 2}}


def report(name: str, seconds: float, histories: np.ndarray) -> float:
    """Print and return the time of a run. The recovered show that both simulate the same."""
    recovered = histories[:, -1, RECOVERED].mean(axis=1)
    error = recovered.std(ddof=1) / len(recovered) ** 0.5
    each = seconds / len(histories)
    print(f"  {name:15} {each * 1e3:9.2f} ms a run; R = {recovered.mean():.2f} ± {error:.2f}")
    return each


def main() -> int:
    # GillesPy2 looks for its build tool on the path.
    os.environ["PATH"] = f"{sys.prefix}/bin{os.pathsep}{os.environ['PATH']}"
    ratios, rng = {}, np.random.default_rng(0)
    for connectivity, solvers in PEERS.items():
        print(f"Connectivity: {connectivity}")
        model = GridScenario(grid=Grid(connectivity=connectivity))._model()
        simulate_exactly(model, rng)  # Compiles.
        peer, theirs = as_reactions(model), []
        for kind, runs in solvers.items():
            solver = kind(model=peer)  # Compiles.
            start = time.perf_counter()
            results = solver.run(number_of_trajectories=runs, seed=1)
            theirs.append(
                report(kind.__name__, time.perf_counter() - start, as_histories(results, model))
            )
        start = time.perf_counter()
        histories = [simulate_exactly(model, rng) for _ in range(RUNS)]
        ratios[connectivity] = min(theirs) / report(
            "nipacast", time.perf_counter() - start, np.array(histories)
        )
        print(f"  The ratio is {ratios[connectivity]:.1f} (target: at least {TARGET_RATIO}).")
    return int(min(ratios.values()) < TARGET_RATIO)


if __name__ == "__main__":
    sys.exit(main())
