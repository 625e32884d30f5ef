"""The study's main figures."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from nipacast.lab.contacts import plots
from nipacast.lab.contacts.sir import pool
from nipacast.lab.contacts.study.locality import Contest
from nipacast.lab.contacts.study.trials import RATES, Trials
from nipacast.lab.output import Figures, Tables, add_legend, labelled, panels
from nipacast.lab.study import Comparison

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw(
    trials: Mapping[str, Trials],
    contests: Mapping[str, Contest],
    comparisons: Sequence[Comparison],
    tables: Tables,
) -> Figures:
    shown = {name: trials[name] for name in ("mobility", "aggregated", "q30", "q100")}
    retention = tables["retention"].rename(columns={"model": "strategy"})
    return {
        "distributions": plots.distributions(_links(shown)),
        "links_over_time": _one_trial(shown),
        "quantization_error": _quantization(tables["quantization"]),
        **{
            f"retention_{setting}": plots.locality(
                retention[retention["setting"] == setting], _links(each)
            )
            for setting, each in contests.items()
        },
        "sir_curves": _curves({**contests["first"], "q100": trials["q100"]}),
        "total_infected": _total_infected(tables["locality"]),
        "table_d1": _against_published(comparisons),
    }


def _links(trials: Mapping[str, Trials]) -> pd.DataFrame:
    return labelled(
        ({"strategy": name}, measures.to_frame())
        for name, each in trials.items()
        for measures in each.measures
    )


def _one_trial(trials: Mapping[str, Trials]) -> "Figure":
    figure, grid = panels(
        "Links at each step of one trial", 2, 2, "Time 0, with none, is left out."
    )
    for axes, (name, each) in zip(grid.flat, trials.items(), strict=True):
        links = each.measures[0].links
        axes.plot(range(1, len(links)), links[1:], linewidth=0.6)
        axes.set(title=name, xlabel="Time (steps)", ylabel="Links")
        axes.sharey(grid[0, 0])
    return figure


def _quantization(errors: pd.DataFrame) -> "Figure":
    note = "Quantiles have as many levels as the published model has at that step."
    figure, grid = panels("Quantization errors", columns=3, note=note)
    shown = [
        ("links", "rms", "RMS error in links"),
        ("links", "mean", "Mean error in links"),
        ("added", "mean", "Mean error in links added"),
    ]
    for axes, (measure, statistic, label) in zip(grid.flat, shown, strict=True):
        rows = errors[errors["measure"] == measure]
        for (levels, remapping), line in rows.groupby(["levels", "remapping"], sort=False):
            axes.plot(line["step"], line[statistic], marker=".", label=f"{levels}, {remapping}")
        axes.set(xlabel="Step q", ylabel=label)
    return add_legend(figure)


def _curves(trials: Mapping[str, Trials]) -> "Figure":
    figure, grid = panels("The share infectious", 4, 4, "Means over all outbreaks.")
    for axes, (beta, delta) in zip(grid.flat, RATES, strict=True):
        curves = {
            name: pool(each.outbreaks[beta, delta]).infectious for name, each in trials.items()
        }
        for name, curve in curves.items():
            axes.plot(curve, label=name, linestyle="--" if name == "q100" else "-")
        last = max(np.flatnonzero(curve > curve.max() / 100)[-1] for curve in curves.values())
        axes.set(title=f"β = {beta}, δ = {delta}", xlim=(0, last), ylim=(0, None))
    for axes in grid[-1]:
        axes.set(xlabel="Time (steps)")
    return add_legend(figure)


def _total_infected(table: pd.DataFrame) -> "Figure":
    note = "One point for each of the 16 settings of β and δ."
    figure, grid = panels("Total infected: the models against the process", columns=2, note=note)
    for axes, (setting, rows) in zip(grid.flat, table.groupby("setting"), strict=True):
        shares = rows.pivot_table("total_infected", ["beta", "delta"], "model")
        axes.plot([0, 1], [0, 1], linewidth=0.8, label="no error")
        for model in ("random links", "local links"):
            axes.plot(shares["mobility"], shares[model], "o", markersize=4, label=model)
        axes.set(title=f"The {setting} setting", xlabel="Mobility process", ylabel="Model")
    return add_legend(figure)


def _against_published(comparisons: Sequence[Comparison]) -> "Figure":
    note = "One point for each model and setting."
    figure, grid = panels("Table D.1: our values against the published ones", 2, 3, note)
    rows = pd.DataFrame([row for row in comparisons if row.quantity.startswith("d1.")])
    columns = rows.groupby(rows["quantity"].str.rsplit(".").str[-1], sort=False)
    for axes, (name, column) in zip(grid.flat, columns, strict=True):
        axes.plot(*[[0, column["published"].max()]] * 2, linewidth=0.8)
        axes.plot(column["published"], column["measured"], ".")
        axes.set(title=name, xlabel="Published", ylabel="Ours")
    return figure
