"""The switches of a FARSITE or FlamMap .input file, each with the rows of data below it."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple

from wetline.errors import InputError
from wetline.formats.tables import Table
from wetline.formats.tables.numbers import parse_number
from wetline.formats.tables.times import read_clocks
from wetline.formats.text import quoted
from wetline.formats.weather.farsite.streams import dates_of
from wetline.formats.weather.small_files import head_of, read_lines

MAX_BYTES = 10_000_000

_SWITCH = re.compile(r"\s*([A-Za-z]\w{2,60})\s*:(.*)")
_SIGN = re.compile(
    r"^ *(FARSITE_(START_TIME|ATM_FILE)|FUEL_MOISTURES_(DATA|FILE)|WIND_DATA) *:", re.I | re.M
)


class Switch(NamedTuple):
    line: int
    value: str
    rows: list[tuple[int, str]]


@dataclass(slots=True)
class Switches:
    path: Path
    found: dict[str, Switch]
    used: set[str] = field(default_factory=set)

    def take(self, *names: str) -> Switch | None:
        """The first of these that has a value or rows."""
        self.used.update(names)
        given = (self.found[name] for name in names if name in self.found)
        return next((one for one in given if one.rows or one.value not in ("", "None")), None)

    def number(self, name: str, low: float, high: float) -> float | None:
        if (switch := self.take(name)) is None:
            return None
        value = parse_number(switch.value.replace(",", "."))
        if math.isnan(value) or not low <= value <= high:
            cause = f"line {switch.line}: {name} is {quoted(switch.value)}"
            raise InputError(cause, f"Give {low:g} to {high:g}.", self.path)
        return value

    def time(self, name: str, near: date) -> datetime | None:
        """A month, a day and HHMM, in the year of `near`."""
        if (switch := self.take(name)) is None:
            return None
        if len(cells := switch.value.split()) != 3:
            cause = f"line {switch.line}: {name} is {quoted(switch.value)}"
            raise InputError(cause, "Give the month, day and time, like 08 07 1000.", self.path)
        table = Table(self.path, ("the month", "the day", name), (tuple(cells),), [switch.line])
        return datetime.fromisoformat(str(dates_of(table, near)[0])) + read_clocks(table, 2)[0]


def is_input(path: Path) -> bool:
    return _SIGN.search(head_of(path)) is not None


def read_switches(path: Path) -> Switches:
    found, rows = dict[str, Switch](), list[tuple[int, str]]()
    for number, line in enumerate(read_lines(path, MAX_BYTES), 1):
        if match := _SWITCH.fullmatch(line):
            rows = []
            found[match[1].upper()] = Switch(number, match[2].split(" #")[0].strip(), rows)
        elif line.lstrip()[:1].isdigit():
            rows.append((number, line))
    if not found:
        raise InputError("it holds none of FARSITE's switches", "Check the file.", path)
    return Switches(path, found)
