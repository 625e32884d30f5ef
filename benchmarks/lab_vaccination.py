"""SIR on a small world of 100,000 nodes, beside EoN's discrete SIR, on one core.

Needs the `peers` extra. Run from the project's root: python -m benchmarks.lab_vaccination
"""

import sys
import time

import EoN
import networkx
import numpy as np

from nipacast.lab.runner import Runner
from nipacast.lab.seeds import Seed
from nipacast.lab.vaccination import Disease, SmallWorld, VaccinationScenario

TARGET_RATIO = 30
NODES, INFECTED, RATE, RUNS = 100_000, 10, 0.3, 40


def main() -> int:
    # In EoN's model, a node is infectious for exactly one step.
    disease = Disease(rate=RATE, recovery=1, infected=INFECTED)
    scenario = VaccinationScenario(small_world=SmallWorld(nodes=NODES), disease=disease)
    simulation = scenario._prepare(Runner())
    graph = networkx.Graph(simulation.graph.edges().tolist())
    simulation.replicate(Seed(0))  # Compiles.

    def ours(number: int) -> int:
        return int(simulation.replicate(Seed(number)).curves()["total_infected"].iloc[-1])

    def theirs(number: int) -> int:
        first = np.random.default_rng(number).choice(NODES, INFECTED, replace=False).tolist()
        *_, recovered = EoN.basic_discrete_SIR(graph, RATE, initial_infecteds=first)
        return int(recovered[-1])

    sizes, seconds = np.zeros((2, 2, RUNS))
    for number in range(RUNS):
        for side, run in enumerate([ours, theirs]):
            start = time.perf_counter()
            sizes[side, number] = run(number)
            seconds[side, number] = time.perf_counter() - start

    times, errors = np.median(seconds, axis=1), sizes.std(axis=1, ddof=1) / np.sqrt(RUNS)
    for name, each, size, error in zip(["ours", "EoN"], times, sizes, errors, strict=True):
        print(f"{name:5} {each * 1000:7.1f} ms a run; final size {size.mean():.0f} ± {error:.0f}")
    ratio, apart = times[1] / times[0], abs(np.diff(sizes.mean(axis=1))[0]) / np.hypot(*errors)
    print(f"The ratio is {ratio:.0f} (target: at least {TARGET_RATIO}).")
    print(f"The final sizes are {apart:.1f} standard errors apart (target: at most 3).")
    return int(ratio < TARGET_RATIO or apart > 3)


if __name__ == "__main__":
    sys.exit(main())
