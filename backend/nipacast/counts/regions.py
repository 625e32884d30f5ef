"""Region names, and their other spellings."""

from collections import Counter
from dataclasses import replace

import numpy as np

from nipacast.arrays import Ints
from nipacast.counts.table import Counts
from nipacast.netherlands import PROVINCES
from nipacast.tables.read import Column

HEADINGS = (
    *("region", "regio", "province", "provincie", "provincienaam", "provincienummer"),
    *("region_name", "location", "locatie", "state", "county", "district", "area", "gebied"),
    *("municipality", "gemeente", "geo_value"),
)
_PROVINCE_NAMES = {
    name.casefold(): province.name
    for province in PROVINCES
    for name in (province.name, *province.other_names)
}


def name_regions(column: Column) -> tuple[tuple[str, ...], Ints]:
    """The sorted region names, and each row's place among them (-1 for an empty cell).

    Names that differ only in letter case are one region, under its commonest spelling.
    """
    uses = Counter(dict(zip(column.texts, np.bincount(column.codes).tolist(), strict=True)))
    spellings: dict[str, str] = {}
    for text in sorted(uses, key=lambda text: (-uses[text], not text.istitle(), text)):
        spellings.setdefault(name_key(text), _PROVINCE_NAMES.get(text.casefold(), text))
    names = sorted(filter(None, spellings.values()))
    places = {name_key(name): place for place, name in enumerate(names)}
    return tuple(names), column.convert(lambda text: places.get(name_key(text), -1), np.int64)


def name_provinces(column: Column) -> Column:
    """Turn a column that holds only CBS's province numbers (20, or PV20) into names."""
    names = {str(province.number): province.name for province in PROVINCES} | {"": ""}
    numbers = [text.upper().removeprefix("PV").removesuffix(".0") for text in column.texts]
    if not {*numbers} <= {*names}:
        return column
    return replace(column, texts=[names[number] for number in numbers])


def regions_by_key(counts: Counts) -> dict[str, str]:
    """Each region's name, under the `name_key` of that name and of its alias."""
    aliases = {name_key(alias): name for name, alias in counts.aliases.items()}
    return aliases | {name_key(name): name for name in counts.regions}


def name_key(name: str) -> str:
    """What all spellings of one name share."""
    return _PROVINCE_NAMES.get(name.casefold(), name).casefold()
