"""Finds the header of delimited text, and reads the columns that the caller knows."""

import csv
import re
import unicodedata
from array import array
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, TextIO

import numpy as np
from numpy.typing import DTypeLike, NDArray

from nipacast.arrays import Ints
from nipacast.errors import InputError
from nipacast.tables.decode import open_text
from nipacast.tables.write import unguard

_DELIMITERS = ",;\t|"
_HEADER_WITHIN = 50  # lines
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))


@dataclass(frozen=True)
class Column:
    """A column of text. Each distinct text is held, and parsed, only once."""

    file: str
    name: str
    texts: list[str]
    codes: NDArray[np.int32]  # For each row, its place in `texts`.
    lines: Ints  # For each row, its line in the file.

    def convert(self, parse: Callable[[str], Any], dtype: DTypeLike) -> NDArray[Any]:
        """Parse each row. `parse` raises a ValueError that says what is wrong with a text."""
        values = []
        for text in self.texts:
            try:
                values.append(parse(text))
            except ValueError as error:
                raise self.error(text, str(error)) from None
        return np.array(values, dtype=dtype)[self.codes]

    def error(self, text: str, problem: str) -> InputError:
        """An error that names the first line holding `text`."""
        line = self.lines[np.argmax(self.codes == self.texts.index(text))]
        shown = f'"{text[:60]}"' if text else f'the empty cell under "{self.name}"'
        return InputError(f"{self.file}, line {line}: {shown} {problem}")


@dataclass(frozen=True)
class Table:
    """The columns that were found, by the role that the caller gave them."""

    file: str
    header: list[str]
    columns: dict[str, Column]
    lines: Ints

    def require(self, role: str, way_out: str) -> Column:
        if role not in self.columns:
            found = ", ".join(f'"{name[:40]}"' for name in self.header[:20])
            raise InputError(f"{self.file} has no {role} column, only {found}. {way_out}")
        return self.columns[role]


def read_table(
    content: bytes, file: str, roles: Mapping[str, Sequence[str]], encoding: str | None = None
) -> Table:
    """Read the columns that `roles` names: for each role, its possible headings, best first.

    Headings match whatever their letter case, spaces and punctuation. Empty rows, and any
    title above the header, are skipped.
    """
    with open_text(content, file, encoding) as text:
        skipped, delimiter, header = _find_header(text, roles)
        positions = _match(header, roles)
        for position in positions.values():
            if [*map(fold, header)].count(fold(header[position])) > 1:
                raise InputError(f'{file} has two columns named "{header[position]}". Rename one.')
        text.seek(0)
        rows = _rows(islice(text, skipped, None), delimiter, header, file, skipped)
        cells: list[tuple[int, dict[str, int], array[int]]]
        cells = [(position, {}, array("i")) for position in positions.values()]
        numbers = array("q")
        for line, row in rows:
            numbers.append(line)
            for position, seen, codes in cells:
                codes.append(seen.setdefault(row[position], len(seen)))

    lines = np.asarray(numbers)
    columns = {
        role: _column(file, header[position], list(seen), codes, lines)
        for role, (position, seen, codes) in zip(positions, cells, strict=True)
    }
    return Table(file, header, columns, lines)


def fold(heading: str) -> str:
    """A heading without what people vary: `Date of report` and `date_of_report` are one."""
    return re.sub(r"[\W_]+", "", heading.casefold())


def _tidy(text: str) -> str:
    return unguard(" ".join(unicodedata.normalize("NFC", text).translate(_INVISIBLE).split()))


def _column(file: str, name: str, raw: list[str], codes: "array[int]", lines: Ints) -> Column:
    texts: dict[str, int] = {}
    tidied = np.array([texts.setdefault(_tidy(text), len(texts)) for text in raw], dtype=np.int32)
    return Column(file, name, list(texts), tidied[np.asarray(codes)], lines)


def _match(header: list[str], roles: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """Give each role the position of its best heading. Earlier roles choose first."""
    free = {fold(heading): position for position, heading in enumerate(header)}
    found = {}
    for role, headings in roles.items():
        if heading := next((name for name in map(fold, headings) if name in free), None):
            found[role] = free.pop(heading)
    return found


def _find_header(text: TextIO, roles: Mapping[str, Sequence[str]]) -> tuple[int, str, list[str]]:
    """The line and delimiter with the most known headings: lines up to it, delimiter, cells."""
    candidates = []
    for number, line in enumerate(islice(text, _HEADER_WITHIN), start=1):
        for delimiter in _DELIMITERS:
            cells = next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True))
            header = [_tidy(cell) for cell in cells]
            known = len(_match(header, roles))
            rank = (known, sum(map(bool, header)) > 1, -number, len(header))
            candidates.append((rank, number, delimiter, header))
    _, number, delimiter, header = max(candidates)
    while header and not header[-1]:
        header.pop()
    return number, delimiter, header


def _rows(
    lines: Iterator[str], delimiter: str, header: list[str], file: str, skipped: int
) -> Iterator[tuple[int, list[str]]]:
    """Each row that holds something, with its line number."""
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    width = len(header)
    try:
        for row in reader:
            line = skipped + reader.line_num
            if len(row) == width and row and row[0].strip() and row[0] != header[0]:
                yield line, row  # Nearly every row: spare it the checks below.
                continue
            cells = [_tidy(cell) for cell in row]
            if not any(cells) or cells[:width] == header:  # Joined files repeat their header.
                continue
            if len(row) < width or any(cells[width:]):
                raise InputError(
                    f"{file}, line {line}: {len(row)} cells, where the header has {width}. "
                    + (
                        "The file may be cut off, or end in a note that must go."
                        if len(row) < width
                        else f"Put quotes around a value that holds {delimiter!r}."
                    )
                )
            yield line, row
    except csv.Error as error:
        raise InputError(
            f"{file}, line {skipped + reader.line_num}: {error}. Look for an unclosed quote."
        ) from None
