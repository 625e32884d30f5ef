"""Finds which of a table's columns hold the dates, the regions and the values."""

from dataclasses import replace

import numpy as np

from nipacast.counts import regions
from nipacast.errors import InputError
from nipacast.settings import Reading
from nipacast.sources.base import Raw
from nipacast.tables.dates import is_date
from nipacast.tables.numbers import is_number
from nipacast.tables.read import Column, Heading, Table, find_heading

CUMULATIVE = (
    *("total_reported", "meldingen", "cumulative", "cumulative_cases", "total_cases"),
    *("cumulatief",),
)
# The flow comes first. Only one column is ever read, so the two units never mix.
SAMPLES = ("rna_flow_per_100000", "rna_normalized", "rna_per_ml")
ONLY_REGION = "All"

_HEADINGS = {
    "date": (
        *("date_of_publication", "date_measurement", "date", "datum", "date_of_report"),
        *("report_date", "target_end_date", "week_ending", "day", "dag", "week", "time_value"),
    ),
    "region": (*regions.HEADINGS, "rwzi_awzi_name", "plant"),
    "value": (
        *("cases", "new_cases", "gevallen", "nieuwe_gevallen", "besmettingen", "aantal", "count"),
        *("value", "waarde", "observation", *CUMULATIVE, *SAMPLES, "admissions", "opnames"),
    ),
    "municipality": ("municipality_code", "gemeentecode"),
    "alias": ("location_name",),
    "code": ("rwzi_awzi_code",),
    "edition": ("as_of", "vintage"),
    "simulated": ("simulated",),
}
_MUNICIPALITY_NAMES = ("municipality_name", "gemeentenaam", "municipality", "gemeente")


def read_columns(raw: Raw, reading: Reading) -> Table:
    """A long table with at least the roles date, region and value, whatever shape it had."""
    named = {
        "date": reading.date_column,
        "region": reading.region_column,
        "value": reading.value_column,
        "municipality": reading.municipality_column,
    }
    roles: dict[str, tuple[str, ...]] = {
        role: (heading,) for role, heading in named.items() if heading
    }
    if reading.level == "municipality":
        roles["alias"] = _MUNICIPALITY_NAMES
    roles |= {role: names for role, names in _HEADINGS.items() if role not in roles}
    heading = find_heading(raw.content, raw.name, roles, reading.encoding, reading.sheet)
    for role, name in named.items():
        if name and role not in heading.positions:
            raise heading.lacks(role, f'--{role}-column names "{name}".')

    found = heading.positions.keys()
    table = heading.read() if found >= {"date", "region", "value"} else _infer(heading)
    if len(table.lines):
        dates = table.columns["date"]  # A pivot table ends in a row of sums.
        is_sum = np.array([text.casefold() in regions.TOTAL_NAMES for text in dates.texts])
        table = table.select(~is_sum[dates.codes]) if is_sum.any() else table
    if not len(table.lines):
        raise InputError(f"{raw.name} has a header but no rows.")
    return table


def _infer(heading: Heading) -> Table:
    """Read a table whose headings do not all say what they are. Doubt is an error."""
    table, others = heading.read_all()
    if not len(table.lines):
        return table
    columns = dict(table.columns)
    others = [each for each in others if any(each.texts) and not _is_row_number(each)]
    if "region" not in columns:
        _promote(columns, "municipality" if "alias" not in columns else "alias")
    dated = [each for each in others if is_date(each.name)]
    if "date" not in columns and len(dated) > 1:  # A column for each date.
        words = [each for each in others if not is_date(each.name) and not _holds_numbers(each)]
        _take_only(columns, "region", words, heading)
        return _lengthened(table, columns, dated, "date")

    dates = [each for each in others if all(map(is_date, each.texts)) and _is_spelled(each)]
    _take_only(columns, "date", dates, heading)
    others = [each for each in others if each is not columns["date"]]
    numbers = [each for each in others if _holds_numbers(each)]
    words = [each for each in others if not _holds_numbers(each)]
    is_one_series = len(columns["date"].texts) == len(table.lines)
    if "region" not in columns and "value" not in columns and not words and len(numbers) > 1:
        if is_one_series or not _is_long(columns["date"]):  # A column for each region.
            return _lengthened(table, columns, numbers, "region")
    elif "region" not in columns and not words and (is_one_series or not others):
        only = np.zeros(len(table.lines), np.int32)
        columns["region"] = replace(columns["date"], name="region", texts=[ONLY_REGION], codes=only)
    _take_only(columns, "region", words or numbers * ("value" in columns), heading)
    _take_only(
        columns, "value", [each for each in numbers if each is not columns["region"]], heading
    )
    return replace(table, columns=columns)


def _promote(columns: dict[str, Column], role: str) -> None:
    """Without provinces, the municipalities or names are the regions."""
    if role in columns:
        columns["region"] = columns.pop(role)
        if "municipality" in columns:
            columns["alias"] = columns.pop("municipality")


def _take_only(
    columns: dict[str, Column], role: str, candidates: list[Column], heading: Heading
) -> None:
    if role not in columns:
        if len(candidates) != 1:
            raise heading.lacks(role, f"Name it with --{role}-column.")
        columns[role] = candidates[0]


def _holds_numbers(column: Column) -> bool:
    """Mostly: a stray word among them must get an error that names its line."""
    return bool(np.array([*map(is_number, column.texts)])[column.codes].mean() > 0.5)


def _is_spelled(column: Column) -> bool:
    """Not mere numbers, which may be counts as well as a spreadsheet's dates."""
    return not all(is_number(text) and len(text) not in (8, 12, 13) for text in column.texts)


def _is_long(dates: Column) -> bool:
    return len(dates.codes) >= 2 * len(dates.texts)


def _is_row_number(column: Column) -> bool:
    return not column.name and all(text.isdecimal() and len(text) < 8 for text in column.texts)


def _lengthened(table: Table, columns: dict[str, Column], wide: list[Column], role: str) -> Table:
    """One row for each cell of the `wide` columns, whose headings take `role`."""
    lines = np.tile(table.lines, len(wide))

    def column(name: str, texts: list[str], codes: list[np.ndarray]) -> Column:
        places: dict[str, int] = {}
        renumbered = np.array([places.setdefault(text, len(places)) for text in texts], np.int32)
        return Column(
            table.file, name, [*places], renumbered[np.concatenate(codes)], lines, table.word
        )

    starts = np.cumsum([0, *(len(each.texts) for each in wide)])
    texts = [text for each in wide for text in each.texts]
    long = {
        key: column(each.name, each.texts, [each.codes] * len(wide))
        for key, each in columns.items()
    }
    long["value"] = column(
        "", texts, [each.codes + start for each, start in zip(wide, starts, strict=False)]
    )
    headings = [np.full(len(table.lines), place) for place in range(len(wide))]
    long[role] = column(role, [each.name for each in wide], headings)
    # New dates add columns to such a table, and that is no change of its layout.
    header = [name for name in table.header if not is_date(name)]
    return replace(table, header=header, columns=long, lines=lines)
