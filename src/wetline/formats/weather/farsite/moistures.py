"""FARSITE's initial fuel moistures: a row for each fuel model, as in a .fms file."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from wetline.errors import InputError
from wetline.formats.tables import Table
from wetline.formats.weather.quantities import MOISTURES, QUANTITIES
from wetline.formats.weather.record import WeatherRecord
from wetline.formats.weather.small_files import read_lines

MAX_ROWS = 1000

_HEADER = "fuel model", *(QUANTITIES[key].label for key in MOISTURES)
_REMEDY = "Give the fuel model, then its 1-hour, 10-hour, 100-hour, herb and woody moistures."


def read_moistures(path: Path) -> WeatherRecord:
    return parse_moistures(path, enumerate(read_lines(path), 1))


def parse_moistures(path: Path, lines: Iterable[tuple[int, str]]) -> WeatherRecord:
    rows, numbers = list[tuple[str, ...]](), list[int]()
    for number, line in lines:
        text = line.partition("#")[0]
        cells = re.findall(
            r"[^\s;]+" if len(re.findall(r"[^\s;]+", text)) >= 6 else r"[^\s;,]+", text
        )
        cells = [cell.strip(',"') for cell in cells]
        if not cells or (not rows and not cells[0][:1].isdigit()):  # a title or a header
            continue
        if len(cells) not in (6, 7):  # FlamMap may add the 1000-hour moisture.
            raise InputError(f"line {number} has {len(cells)} values, not 6", _REMEDY, path)
        if len(rows) == MAX_ROWS:
            raise InputError(f"it has more than {MAX_ROWS:,} fuel models", "Keep fewer.", path)
        rows.append(tuple(cells[:6]))
        numbers.append(number)
    if not rows:
        raise InputError("it holds no fuel moistures", _REMEDY, path)
    table = Table(path, _HEADER, tuple(rows), numbers)
    models = table.numbers(0, 0, 9999).astype(int).tolist()
    bounds = ((QUANTITIES[key].low, QUANTITIES[key].high) for key in MOISTURES)
    columns = [table.numbers(at, *bound).tolist() for at, bound in enumerate(bounds, 1)]
    record = WeatherRecord(moistures=dict(zip(models, zip(*columns, strict=True), strict=True)))
    named = len(record.moistures.keys() - {0})
    kinds = [f"{named} fuel models"] * bool(named) + ["any fuel model (0)"] * (0 in models)
    record.understood.append(f"{path.name}: initial moistures for {' and for '.join(kinds)}.")
    return record
