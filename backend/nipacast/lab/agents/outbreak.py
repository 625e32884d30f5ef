"""One outbreak among agents: each hour they move and infect, and each evening a policy acts."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pandas as pd

from nipacast.lab.agents.city import City, Mobility
from nipacast.lab.agents.day import Day, Intervention
from nipacast.lab.agents.disease import DiseaseModel
from nipacast.lab.agents.population import NEVER, Hours, Population
from nipacast.lab.agents.visits import CONFINED, HOSPITALIZED, ISOLATED, Visits
from nipacast.lab.seeds import Seed
from nipacast.lab.simulation import Node, Run, numbers_of

RESTRICTIONS = {"confined": CONFINED, "isolated": ISOLATED, "hospitalized": HOSPITALIZED}


@dataclass(frozen=True, eq=False)
class AgentRun(Run):
    """One outbreak. Its times are in days."""

    _curves: pd.DataFrame
    _infection: Hours
    _hours: int

    def curves(self) -> pd.DataFrame:
        """The people in each state at the end of each day, and under each order during it."""
        return self._curves.copy()

    def nodes(self, nodes: Sequence[Node]) -> pd.DataFrame:
        """Each person's `infection_time`."""
        hours = self._infection[numbers_of(nodes, len(self._infection))]
        return pd.DataFrame(
            {"infection_time": np.where(hours < NEVER, hours / self._hours, np.inf)}
        )


@dataclass(frozen=True)
class Outbreak:
    """The sizes and the three parts."""

    people: int
    places: int
    days: int
    hours: int
    infected: int
    recall: int
    mobility: Mobility
    disease: DiseaseModel
    policy: Intervention

    def run(self, seed: Seed, threads: int = 1) -> AgentRun:
        """The result does not depend on the number of threads."""
        city = City(self.people, self.places, self.hours, seed.child("mobility").key())
        population = Population(self.people, self.disease, seed)
        first = seed.child("first cases").rng().choice(self.people, self.infected, replace=False)
        population.infect(first, 0)
        rows, rng = [_census(population, 0)], seed.child("policy").rng()

        with ThreadPoolExecutor(threads) as pool:
            visits = Visits(city, self.mobility, self.recall, pool, threads)
            for day in range(1, self.days + 1):
                morning, evening = (day - 1) * self.hours, day * self.hours
                visits.begin_day(morning, population.restrictions)
                for hour in range(morning, evening):
                    population.spread(visits, hour)
                rows.append(_census(population, evening))
                population.release(evening)
                if day < self.days:
                    self.policy(Day(day, city, rng, population, visits))

        curves = pd.DataFrame(rows).reset_index(names="time")
        curves["new_cases"] = np.diff(curves.pop("total_cases"), prepend=0)
        curves["person_days"] = curves[list(RESTRICTIONS)].sum(axis=1).cumsum()
        return AgentRun(curves, population.infection, self.hours)


def _census(population: Population, hour: int) -> dict[str, int]:
    infected = int(np.count_nonzero(population.infection <= hour))
    recovered = int(np.count_nonzero(population.recovery <= hour))
    symptomatic = int(np.count_nonzero(population.symptomatic(hour)))
    had_symptoms = (population.onset <= hour) & (population.onset < population.recovery)
    return {
        "susceptible": len(population.infection) - infected,
        "presymptomatic": infected - symptomatic - recovered,
        "symptomatic": symptomatic,
        "recovered": recovered,
        "total_infected": infected,
        "total_cases": int(np.count_nonzero(had_symptoms)),
    } | {
        name: int(np.count_nonzero(population.restrictions == restriction))
        for name, restriction in RESTRICTIONS.items()
    }
