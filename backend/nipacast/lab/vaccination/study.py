"""`lab reproduce vaccination`: the published setting, its six queries and its ranking.

The thesis shows its results as pictures and states orders, not numbers. So each of its claims
is a row whose published value is 1, and ours is 1 if a paired interval bears the claim out.
"""

from collections.abc import Iterator

import pandas as pd

from nipacast.lab.catalogue import examples, load
from nipacast.lab.runner import Runner
from nipacast.lab.seeds import Seed
from nipacast.lab.study import Comparison, Reproduction

_SETTING = {"small_world.nodes": 100_000, "disease.infected": 10, "vaccination.doses": 30_000}
_FULL, _QUICK = (30, 300, 128), (5, 30, 32)  # Runs for curves, runs for queries, and sources.
# Pairs of a better strategy and a worse one.
_RANKING = [("random", "none"), ("degree", "random")]
_AGAINST_NONE = [("random", "none"), ("degree", "none")]


def reproduce(runner: Runner, seed: Seed, quick: bool) -> Reproduction:
    replications, budget, samples = _QUICK if quick else _FULL
    shared = _SETTING | {
        "seed": seed.root,
        "replications": replications,
        "check.budget": budget,
        "vaccination.samples": samples,
    }
    queries = {
        name: query.model_dump(exclude_unset=True)
        for example in examples()
        if example.startswith("query-")
        for name, query in load(example).queries.items()
    }
    del queries["infected_if_shielded"]  # Not the thesis's.
    queries["total_infected"]["delta"] = 1000
    at_start = load("vaccination-strategies").changed(shared | {"queries": queries})._run(runner)
    timing = load("query-5-timing").changed(
        shared
        | {"queries.total_infected.delta": 1000, "check.sweep": {"vaccination.times": [[14]]}}
    )
    late = timing._answer(timing.queries, runner)

    answers, differences = at_start.tables["answers"], at_start.tables["differences"]
    comparisons = [
        *_claims(differences, "total_infected", "ranking", _RANKING),
        *_claims(differences, "both_in_window", "query_2", _RANKING),
        *_claims(differences, "mostly_uninfected", "query_3", _AGAINST_NONE, better=1),
        *_claims(differences, "any_infected", "query_4", _RANKING),
        *_claims(late["differences"], "total_infected", "query_5", _AGAINST_NONE),
        *_estimates(answers),
        *_estimates(late["answers"].assign(query="total_infected_vaccinating_at_14")),
    ]
    headline = [row.quantity for row in comparisons if row.published or "total" in row.quantity]
    tables = {name: at_start.tables[name] for name in ("summary", "answers", "differences")}
    return Reproduction(comparisons, headline, tables, at_start.figures)


def _claims(
    differences: pd.DataFrame,
    query: str,
    label: str,
    pairs: list[tuple[str, str]],
    better: int = -1,
) -> Iterator[Comparison]:
    """A strategy beats another if it is surely better at some time, and surely worse at none."""
    groups = differences.groupby(["query", "strategy", "minus"])
    for winner, loser in pairs:
        gains = better * groups.get_group((query, winner, loser))[["lower", "upper"]].to_numpy()
        holds = (gains > 0).all(axis=1).any() and not (gains < 0).all(axis=1).any()
        yield Comparison(f"{label}.{winner}_beats_{loser}", 1, float(holds), 0)


def _estimates(answers: pd.DataFrame) -> Iterator[Comparison]:
    for row in answers[answers["time"].isna()].to_dict("records"):
        yield Comparison(f"{row['query']}.{row['strategy']}", None, row["estimate"], None)
