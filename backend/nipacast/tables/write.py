"""Writes CSV in which no text can run as a spreadsheet's formula."""

import io
from typing import Any

import pandas as pd

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def to_csv(frame: pd.DataFrame, float_format: str = "%.10g", gzipped: bool = False) -> bytes:
    """UTF-8 with ISO dates. Text that starts like a formula gets a leading apostrophe."""
    guarded = {
        str(name): frame[name].map(_guard, na_action="ignore")
        for name in frame.select_dtypes(exclude=["number", "bool", "datetime"])
    }
    content = io.BytesIO()
    packing: Any = {"method": "gzip", "compresslevel": 3, "mtime": 0} if gzipped else None
    frame.assign(**guarded).to_csv(
        content, index=False, float_format=float_format, lineterminator="\n", compression=packing
    )
    return content.getvalue()


def unguard(text: str) -> str:
    """Drop the apostrophe that `to_csv` adds, so that our own files read back unchanged."""
    return text[1:] if text.startswith("'") and text[1:].startswith(_FORMULA_STARTS) else text


def _guard(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell
