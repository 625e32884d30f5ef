"""A weekly forecast as a submission to a hubverse hub, in FluSight's columns."""

import re
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from nipacast.counts.table import Counts
from nipacast.errors import InputError
from nipacast.models.forecast import HUB_LEVELS, Forecast

_HORIZONS = 4  # 0 to 3.


@dataclass(frozen=True)
class Submission:
    counts: Counts
    team: str
    target: str
    given_date: date | None

    def __post_init__(self) -> None:
        if self.counts.step != 7:
            raise InputError("--format hubverse needs weekly counts, and these are daily.")
        if self.counts.simulated:
            raise InputError("A hub's format cannot say that its data is simulated.")
        if not re.fullmatch(r"[A-Za-z0-9_]{1,16}", self.team):
            raise InputError("--team takes up to 16 letters, digits and underscores.")
        days = (self.reference_date - self.counts.origin).astype(int)
        if days <= 0 or days % 7:
            raise InputError(
                f"--reference-date must be one or more whole weeks after {self.counts.origin}, "
                "where the data ends. --as-of makes that earlier."
            )

    @property
    def reference_date(self) -> np.datetime64:
        """The end of the week with horizon 0: by default the first week without data."""
        return np.datetime64(self.given_date) if self.given_date else self.counts.origin + 7

    @property
    def weeks(self) -> int:
        """How far the forecast must reach."""
        return int((self.reference_date - self.counts.origin).astype(int)) // 7 + _HORIZONS - 1

    def path(self, forecast: Forecast) -> str:
        model = f"{self.team}-{forecast.model.replace('-', '_')}"
        return f"model-output/{model}/{self.reference_date}-{model}.csv"

    def table(self, forecast: Forecast) -> pd.DataFrame:
        """The total is included if the source has a row for it, and under that row's name."""
        locations = [*self.counts.regions, *filter(None, [self.counts.total_row])]
        values = forecast.quantiles()[:, -_HORIZONS:, : len(locations)]
        levels = [locations, range(_HORIZONS), HUB_LEVELS.tolist()]
        rows = pd.MultiIndex.from_product(levels).to_frame(index=False)
        table = {
            "reference_date": self.reference_date,
            "location": rows[0],
            "horizon": rows[1],
            "target": self.target,
            "target_end_date": self.reference_date + 7 * rows[1].to_numpy(),
            "output_type": "quantile",
            "output_type_id": rows[2],
            "value": values.T.ravel().round(3),
        }
        return pd.DataFrame(table)
