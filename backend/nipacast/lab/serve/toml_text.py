"""Settings as the TOML that a user would type."""

import json
import re
from collections.abc import Mapping
from datetime import date, time
from typing import Any

from nipacast.lab.settings import as_table


def inline(value: Any) -> str:
    """One value, on one line."""
    match value := as_table(value):
        case Mapping():
            return "{" + ", ".join(assignments(value)) + "}"
        case list() | tuple():
            return "[" + ", ".join(map(inline, value)) + "]"
        case bool() | int() | float():
            return json.dumps(value)
        case date() | time():
            return value.isoformat()
        case _:
            return json.dumps(str(value), ensure_ascii=False).replace("\x7f", r"\u007f")


def assignments(table: Mapping[str, Any]) -> list[str]:
    return [f"{_key(name)} = {inline(value)}" for name, value in table.items() if value is not None]


def document(settings: Mapping[str, Any]) -> str:
    """Plain values first, and then a section for each table."""
    tables = {name: value for name, value in settings.items() if isinstance(value, Mapping)}
    lines = assignments({name: value for name, value in settings.items() if name not in tables})
    for name, table in tables.items():
        lines += ["", f"[{_key(name)}]", *assignments(table)]
    return "\n".join(lines) + "\n"


def _key(name: str) -> str:
    return name if re.fullmatch(r"[\w-]+", name, re.ASCII) else inline(name)
