"""Alias tables for 6,000 places, and 1,000 steps on them.

Run from the project's root: python -m benchmarks.lab_places
"""

import sys
from functools import partial
from itertools import product

import numpy as np

from benchmarks.lab_measure import seconds
from nipacast.lab.places import Disease, PlaceScenario, Scatter, Travel
from nipacast.lab.places.model import INFECTIOUS
from nipacast.lab.places.stepped import simulate_in_steps
from nipacast.lab.runner import Runner

TARGET_TABLES, TARGET_STEPS = 2, 5
# So slow that it lasts, because a step without cases costs next to nothing.
DISEASE = Disease(infection=0.08, recovery=0.015, death=0.005)


def main() -> int:
    PlaceScenario(days=1, replications=1).run()  # Compiles.
    print("6,000 places of 200 people on average, of whom 5% travel in a step.")
    print("kernel       returns  tables s  steps s  steps with cases")
    missed = False
    for kernel, returns in product(["exponential", "power"], [True, False]):
        travel, runner = Travel(kernel=kernel, returns=returns), Runner()
        scenario = PlaceScenario(
            days=1000, generated=Scatter(count=6000), disease=DISEASE, travel=travel
        )
        places = scenario._map(runner)
        tables = min(seconds(partial(travel._routes, places)) for _ in range(3))
        run = partial(simulate_in_steps, scenario._model(places, runner), np.random.default_rng(0))
        active = run()[1:, INFECTIOUS].any(axis=1).sum()
        steps = min(seconds(run) for _ in range(2))
        print(f"{kernel:12} {returns!s:7} {tables:9.2f} {steps:8.2f} {active:17}")
        missed |= tables > TARGET_TABLES or steps > TARGET_STEPS
    print(f"Targets: at most {TARGET_TABLES} s for the tables, and {TARGET_STEPS} s for the steps.")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
