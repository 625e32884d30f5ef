"""`lab reproduce mmp`: the published study of Markov-modulated models, and what it left open."""

from functools import partial

from nipacast.lab.contacts.mmp import Mmp
from nipacast.lab.contacts.mobility import Mobility
from nipacast.lab.contacts.study import figures, locality, tables
from nipacast.lab.contacts.study.trials import Trials, run_trials
from nipacast.lab.runner import Runner
from nipacast.lab.seeds import Seed
from nipacast.lab.study import Reproduction

_OUTBREAKS = 10
_QUICK_TRIALS = 10
_MODELS = {"aggregated": Mmp()} | {
    f"q{step}": Mmp(kind="quantized", step=step) for step in (5, 10, 20, 30, 50, 100)
}
_HEADLINE = [
    "links_mean",
    "added_mean",
    "removed_mean",
    "random_links_error",
    "local_links_error",
    "local_retention_error",
    "second_random_links_error",
    "second_local_links_error",
    "second_local_retention_error",
    "published_remapping_bias",
    "unbiased_remapping_bias",
]


def reproduce(runner: Runner, seed: Seed, quick: bool) -> Reproduction:
    count = _QUICK_TRIALS if quick else tables.PUBLISHED_TRIALS
    mobility = Mobility()
    sample = mobility.generate(seed.child("sample"))
    real = run_trials(runner, {"mobility": mobility.generate}, seed, count, _OUTBREAKS)
    measures = real["mobility"].measures
    models = {name: model._fit(sample, measures) for name, model in _MODELS.items()}
    sources = {name: model.generate for name, model in models.items()}
    trials: dict[str, Trials] = real | run_trials(runner, sources, seed, count, _OUTBREAKS)

    contests = locality.contests(runner, seed.child("locality"), quick)
    comparisons = [
        *tables.table_b1(trials),
        *tables.table_41(trials, models),
        *tables.table_42(measures, models),
        *tables.table_d1(trials),
        *tables.remapping(measures, mobility.nodes),
        *(row for name, each in contests.items() for row in locality.score(name, each, quick)),
    ]
    extra = {
        "quantization": tables.quantization(sample, measures),
        "locality": locality.total_infected(contests),
        "retention": locality.retention(contests),
    }
    return Reproduction(
        comparisons, _HEADLINE, extra, partial(figures.draw, trials, contests, comparisons, extra)
    )
