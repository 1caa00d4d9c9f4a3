"""A table of text, whose errors name the line."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.tables.numbers import decimal_mark, is_missing, parse_number
from wetline.formats.text import fold, quoted

Row = tuple[str, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Table:
    source: StrPath
    header: Row
    rows: tuple[Row, ...]  # trimmed, and as long as the header
    lines: Sequence[int]  # where each row stands in the file
    units: Row = ()  # the row of units below the header, if there is one
    preamble: tuple[Row, ...] = ()
    notes: tuple[str, ...] = ()
    spelling: str = ""  # a warning, if its names may be in another code page

    def __len__(self) -> int:
        return len(self.rows)

    def find(self, *names: str) -> int | None:
        """The column that has the first of these names, however it is spelled."""
        folded = [fold(name) for name in self.header]
        for name in map(fold, names):
            if folded.count(name) > 1:
                cause = f"two columns are named {quoted(self.header[folded.index(name)])}"
                raise InputError(cause, "Remove or rename one.", self.source)
            if name in folded:
                return folded.index(name)
        return None

    def require(self, *names: str) -> int:
        column = self.find(*names)
        if column is None:
            raise self.lacks(f"named {' or '.join(names[:3])}", "Add it, or rename a column.")
        return column

    def lacks(self, what: str, remedy: str) -> InputError:
        found = ", ".join(map(quoted, self.header[:20]))
        return InputError(
            f"there is no column {what}; the columns are {found}", remedy, self.source
        )

    def error(self, row: int, cause: str, remedy: str = "Correct it.") -> InputError:
        return InputError(f"line {self.lines[row]}: {cause}", remedy, self.source)

    def unused(self, used: Collection[int | None]) -> tuple[str, ...]:
        """The names of the other columns. One with neither a name nor values does not count."""
        return tuple(
            name or f"column {column + 1}"
            for column, name in enumerate(self.header)
            if column not in used and (name or any(self.texts(column)))
        )

    def texts(self, column: int) -> list[str]:
        return [row[column] for row in self.rows]

    def numbers(
        self, column: int, low: float = -math.inf, high: float = math.inf, missing: bool = False
    ) -> Floats:
        """A column's numbers. With `missing`, an empty cell is NaN and not an error."""
        texts, name = self.texts(column), self.header[column]
        mark = self._mark(column, texts)
        known = {text: parse_number(text, mark) for text in set(texts)}
        values = np.array([known[text] for text in texts], dtype=float)
        for row in np.flatnonzero(~((values >= low) & (values <= high))).tolist():
            text = texts[row]
            if not math.isnan(values[row]):
                raise self.error(row, f"{name} is {text}, outside {low:g} to {high:g}")
            if not is_missing(text):
                raise self.error(row, f"{name} is {quoted(text)}, which is not a number")
            if not missing:
                raise self.error(row, f"{name} has no value", "Fill it in, or remove the row.")
        return values

    def _mark(self, column: int, texts: list[str]) -> str:
        """The decimal mark, from the column if it tells and otherwise from the whole table."""
        if mark := decimal_mark(texts):
            return mark
        commas = (row for row, text in enumerate(texts) if "," in text)
        row = next((row for row in commas if not math.isnan(parse_number(texts[row], ","))), None)
        if row is None:
            return "."
        if mark := decimal_mark(chain.from_iterable(self.rows)):
            return mark
        cause = f"the comma in {self.header[column]} {texts[row]} may mark decimals or thousands"
        raise self.error(row, cause, "Write decimals with a point, and no mark for thousands.")
