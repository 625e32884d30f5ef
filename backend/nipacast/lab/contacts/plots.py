"""Plots of temporal graphs, and of the outbreaks on them."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from nipacast.lab.output import add_legend, by_strategy, panels

if TYPE_CHECKING:
    from matplotlib.figure import Figure

COUNTS = ["links", "added", "removed"]
_LABELS = ["Links", "Links added in a step", "Links removed in a step"]


def distributions(links: pd.DataFrame) -> "Figure":
    note = "The axes leave out the rarest values."
    figure, grid = panels("How many links there are, come and go", columns=3, note=note)
    for axes, column, label in zip(grid.flat, COUNTS, _LABELS, strict=True):
        low, high = np.quantile(links[column].dropna().to_numpy(int), [0.002, 0.998]).round()
        width = max(1, (high - low) // 40)
        edges = np.arange(low - 0.5, high + width, width)
        for strategy, rows in by_strategy(links):
            values = rows[column].dropna().to_numpy(int)
            axes.stairs(np.histogram(values, edges)[0] / len(values), edges, label=strategy, lw=1.4)
        axes.set(xlabel=label)
    grid[0, 0].set(ylabel="Share of steps")
    return add_legend(figure)


def locality(retention: pd.DataFrame, links: pd.DataFrame) -> "Figure":
    figure, ((lasting, unique),) = panels("How long links last, and how many are new", columns=2)
    for strategy, rows in by_strategy(retention):
        lasting.plot(rows["k"], rows["retention"].where(rows["retention"] > 0), label=strategy)
    lasting.set(xlabel="K (steps)", ylabel="Chance that a link lasts K more steps", yscale="log")
    lasting.locator_params(axis="x", integer=True)
    for _, rows in by_strategy(links):
        unique.plot(rows.groupby("time")["unique"].mean())
    unique.set(xlabel="Time (steps)", ylabel="Pairs that have met")
    return add_legend(figure)


def curves(table: pd.DataFrame) -> "Figure":
    figure, grid = panels("SIR outbreaks", columns=2, note="Means over all outbreaks.")
    for axes, state in zip(grid.flat, ["infectious", "recovered"], strict=True):
        for strategy, rows in by_strategy(table):
            axes.plot(rows["time"], rows[state], label=strategy)
        axes.set(xlabel="Time (steps)", ylabel=f"Share {state}", ylim=(0, None))
    return add_legend(figure)
