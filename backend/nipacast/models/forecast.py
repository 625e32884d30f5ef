"""What models hand back: a bare prediction, and the forecast that calibration makes of it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from nipacast.arrays import Dates, Floats
from nipacast.counts.table import Counts, Note
from nipacast.models.calibration import Spread

BOUNDS = {"lower95": 0.025, "lower50": 0.25, "upper50": 0.75, "upper95": 0.975}
HUB_LEVELS = np.array([0.01, 0.025, *np.arange(1, 20) / 20, 0.975, 0.99])


@dataclass(frozen=True)
class Fault:
    """A count that a model took for a reporting fault, and what it used in its place."""

    date: str
    region: str
    kind: Literal["backlog", "shortfall"]
    reported: float
    used: float


@dataclass(frozen=True, eq=False)
class Prediction:
    """A point forecast."""

    origin: np.datetime64
    regions: tuple[str, ...]
    values: Floats  # (horizon, regions)
    this_week: Floats  # (regions,) The last week's cases, with any faults repaired.
    notes: tuple[Note, ...] = ()


@dataclass(frozen=True, eq=False)
class Outlook:
    """Next week against this one. Each array has an entry a region, and last the total's."""

    this_week: Floats  # As reported.
    next_week: Floats
    growth_rate: Floats  # A day, on the log scale.
    chance_of_rise: Floats

    @property
    def doubling_days(self) -> Floats:
        """Negative for a halving time, and NaN where there is no growth to speak of."""
        moving = np.abs(self.growth_rate) > 1e-4
        return np.asarray(np.log(2) / np.where(moving, self.growth_rate, np.nan))


@dataclass(frozen=True, eq=False)
class Forecast:
    """One model's forecast from one origin, with calibrated intervals."""

    model: str
    counts: Counts  # As known at the origin.
    # "forecast" and each of BOUNDS, shape (horizon, regions + 1). The last column is the total.
    columns: dict[str, Floats]
    outlook: Outlook
    spread_of: Callable[[Floats], Spread] = field(repr=False)  # Of sums; see `quantiles`.
    notes: tuple[Note, ...]
    faults: tuple[Fault, ...] = ()

    @property
    def dates(self) -> Dates:
        steps = np.arange(1, len(self.columns["forecast"]) + 1)
        return np.asarray(self.counts.origin + steps * self.counts.step)

    def quantiles(self, windows: Floats | None = None) -> Floats:
        """At `HUB_LEVELS`, for each date or each sum of dates: (levels, sums, regions + 1).

        `windows` has the shape (sums, horizon), with a 1 for each date that a sum includes.
        """
        windows = np.eye(len(self.dates)) if windows is None else windows
        return self.spread_of(windows).quantiles(windows @ self.columns["forecast"], HUB_LEVELS)

    def to_frame(self) -> pd.DataFrame:
        """The columns of forecast.csv: a row for each date and region."""
        return self.rows(slice(-1))

    def total_frame(self) -> pd.DataFrame:
        """The same columns for the sum of all regions, which has intervals of its own."""
        return self.rows(slice(-1, None))

    def outlook_frame(self) -> pd.DataFrame:
        """The columns of outlook.csv: next week against this one, by region and in total."""
        frame = {
            "origin": self.counts.origin,
            "region": [*self.counts.regions, self.counts.total_name],
            "model": self.model,
            "this_week": self.outlook.this_week,
            "next_week": self.outlook.next_week,
            "growth_rate": self.outlook.growth_rate,
            "doubling_days": self.outlook.doubling_days,
            "chance_of_rise": self.outlook.chance_of_rise,
        }
        return self.counts.label(pd.DataFrame(frame))

    def faults_frame(self) -> pd.DataFrame:
        """The columns of faults.csv: the counts that the model took for reporting faults."""
        columns = list(Fault.__annotations__)
        return self.counts.label(pd.DataFrame(map(vars, self.faults), columns=columns))

    def rows(self, series: slice = slice(None)) -> pd.DataFrame:
        """The rows for some of the regions and the total."""
        names = [*self.counts.regions, self.counts.total_name][series]
        frame = {
            "origin": self.counts.origin,
            "date": np.repeat(self.dates, len(names)),
            "region": names * len(self.dates),
            "model": self.model,
            "horizon": np.repeat(np.arange(1, len(self.dates) + 1), len(names)),
            **{name: values[:, series].ravel() for name, values in self.columns.items()},
        }
        return self.counts.label(pd.DataFrame(frame))
