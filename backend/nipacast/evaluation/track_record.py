"""The track record: forecasts as they were issued, and others computed afterwards."""

import io

import pandas as pd

from nipacast.arrays import Dates
from nipacast.counts.table import Counts
from nipacast.models.forecast import BOUNDS, Forecast
from nipacast.models.replay import GRID_DAYS, grid
from nipacast.tables.write import unguard

VALUES = ["forecast", *BOUNDS]
_COLUMNS = ["origin", "date", "region", "model", "horizon", *VALUES, "issued", "issued_at"]
_AFFORDABLE = 500_000  # Origins × regions², which is how NIPA's work grows.


def past_origins(counts: Counts) -> Dates:
    """Every week or sixth day of the history; only the latest if the regions are many."""
    days = grid(counts, 2 * GRID_DAYS)
    days = days[(days < counts.origin) & (days >= (counts.first_edition or counts.dates[0]))]
    return days[-max(_AFFORDABLE // len(counts.regions) ** 2, 1) :]


def read_issued(content: bytes) -> pd.DataFrame:
    """The issued forecasts in a gzipped track record."""
    text = dict.fromkeys(["region", "model", "issued_at"], "category")
    record = pd.read_csv(
        io.BytesIO(content),
        compression="gzip",
        usecols=_COLUMNS,
        dtype=text,
        parse_dates=["origin", "date"],
        keep_default_na=False,  # NA may be a region.
    )
    issued = record[record["issued"]]
    return issued.assign(region=issued["region"].map(unguard))


def extend(
    issued: pd.DataFrame | None, today: list[Forecast], now: str, computed: list[Forecast]
) -> pd.DataFrame:
    """For each origin and model, the forecast that was issued first, or else the computed one."""
    if issued is not None:  # A run that is computed again must not inherit from itself.
        issued = issued[(issued["issued_at"] != now) | (issued["origin"] != today[0].counts.origin)]
    parts = [] if issued is None or issued.empty else [issued]
    seen = {
        key for part in parts for key in part.groupby(["origin", "model"], observed=True).groups
    }
    for forecast in [*today, *computed]:
        key = (pd.Timestamp(forecast.counts.origin), forecast.model)
        if key not in seen:
            seen.add(key)
            is_issued = forecast in today
            parts.append(forecast.rows().assign(issued=is_issued, issued_at=now * is_issued))
    record = pd.concat([part[_COLUMNS] for part in parts], ignore_index=True)
    record = record.astype(dict.fromkeys(["region", "model", "issued_at"], "category"))
    return record.sort_values("origin", kind="stable", ignore_index=True)
