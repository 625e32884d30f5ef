"""Each query's answers, with their intervals."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from nipacast.lab.output import Figures, add_legend, by_strategy, panels

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_COLUMNS = 3


def draw(answers: pd.DataFrame, alpha: float) -> Figures:
    swept = list(answers.columns[: list(answers).index("query")])
    note = f"Each interval has {100 * (1 - alpha):g}% confidence."
    return {
        f"query-{name}": _draw_query(str(name), rows, swept, note)
        for name, rows in answers.groupby("query", sort=False)
    }


def _draw_query(name: str, rows: pd.DataFrame, swept: Sequence[str], note: str) -> "Figure":
    """The x axis is time, or else the last swept setting. Other swept settings get panels."""
    varied = [*swept, "time"] if rows["time"].notna().any() else list(swept)
    rows = rows.assign(panel="")
    for setting in varied[:-1]:
        rows["panel"] += f"{setting} = " + rows[setting].astype(str) + "  "
    parts = list(rows.groupby("panel", sort=False))
    columns = min(len(parts), _MOST_COLUMNS)
    figure, grid = panels(name, -(-len(parts) // columns), columns, note)
    for axes in grid.flat[len(parts) :]:
        axes.set_visible(False)
    for axes, (title, part) in zip(grid.flat, parts, strict=False):
        axes.set(title=str(title).strip(), ylabel="Estimate")
        if varied:
            _lines(axes, part, varied[-1])
        else:
            _points(axes, part)
    return add_legend(figure)


def _lines(axes: Any, rows: pd.DataFrame, x: str) -> None:
    for strategy, line in by_strategy(rows):
        places = line[x] if pd.api.types.is_numeric_dtype(line[x]) else line[x].astype(str)
        colour = axes.plot(places, line["estimate"], marker=".", label=strategy)[0].get_color()
        axes.fill_between(places, line["lower"], line["upper"], color=colour, alpha=0.15, lw=0)
    axes.set(xlabel=x)


def _points(axes: Any, rows: pd.DataFrame) -> None:
    names = []
    for place, (strategy, row) in enumerate(by_strategy(rows)):
        colour = axes.plot(place, row["estimate"], "o")[0].get_color()
        axes.vlines(place, row["lower"], row["upper"], color=colour)
        names.append(strategy if row["runs"].any() else f"{strategy}\n(no run counts)")
    axes.set(xticks=range(len(names)), xticklabels=names, xlim=(-0.5, len(names) - 0.5))
