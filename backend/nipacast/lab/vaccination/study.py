"""`lab reproduce vaccination`: the published setting, its six queries and its ranking.

The thesis shows its results as pictures and states orders, not numbers. Paired intervals
decide each of those claims.
"""

from collections.abc import Iterator

import pandas as pd

from nipacast.lab.catalogue import examples, load
from nipacast.lab.runner import Runner
from nipacast.lab.seeds import Seed
from nipacast.lab.study import Comparison, Reproduction, claim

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
    claims = {
        "ranking": (differences, "total_infected", _RANKING),
        "query_2": (differences, "both_in_window", _RANKING),
        "query_3": (differences, "mostly_uninfected", _AGAINST_NONE),
        "query_4": (differences, "any_infected", _RANKING),
        "query_5": (late["differences"], "total_infected", _AGAINST_NONE),
    }
    comparisons = [
        *(
            claim(f"{label}.{better}_beats_{worse}", *_verdict(table, query, better, worse), quick)
            for label, (table, query, pairs) in claims.items()
            for better, worse in pairs
        ),
        *_estimates(answers),
        *_estimates(late["answers"].assign(query="total_infected_vaccinating_at_14")),
    ]
    headline = [row.quantity for row in comparisons if row.published or "total" in row.quantity]
    tables = {name: at_start.tables[name] for name in ("summary", "answers", "differences")}
    return Reproduction(comparisons, headline, tables, at_start.figures)


def _verdict(differences: pd.DataFrame, query: str, better: str, worse: str) -> tuple[bool, bool]:
    """Whether the one strategy is surely better at some time, and whether it is surely worse."""
    rows = differences.groupby(["query", "strategy", "minus"]).get_group((query, better, worse))
    above, below = bool((rows["lower"] > 0).any()), bool((rows["upper"] < 0).any())
    return (above, below) if query == "mostly_uninfected" else (below, above)


def _estimates(answers: pd.DataFrame) -> Iterator[Comparison]:
    for row in answers[answers["time"].isna()].to_dict("records"):
        yield Comparison(f"{row['query']}.{row['strategy']}", None, row["estimate"], None)
