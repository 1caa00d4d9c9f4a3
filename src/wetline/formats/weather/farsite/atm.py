"""FARSITE's atmosphere file, in which WindNinja lists its grids by time."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple

from wetline.errors import InputError
from wetline.formats.tables import Table
from wetline.formats.tables.times import read_clocks
from wetline.formats.weather import quantities as q
from wetline.formats.weather.farsite.streams import dates_of
from wetline.formats.weather.gridded import windninja
from wetline.formats.weather.gridded.windninja import GridPair
from wetline.formats.weather.record import ReadingContext, WeatherRecord
from wetline.formats.weather.small_files import Neighbours, read_lines

_TO_KMH_AT_10_M = {"ENGLISH": q.MPH.factor * q.to_ten_metres(q.TWENTY_FEET_M), "METRIC": 1.0}
_ROW = re.compile(r"\s*(\d+)\s+(\d+)\s+(\d+)\s+(\S.*)")
_FILE = re.compile(r"\S.*?\.(?:asc|txt|tiff?)\b\"?", re.IGNORECASE)
_WIDEST = 2000
_NO_TIME = 1, 1, 1200  # what WindNinja writes for a run that has none


class Listing(NamedTuple):
    table: Table  # month, day, time, speed grid, direction grid
    system: str

    @property
    def is_timed(self) -> bool:
        return any(tuple(map(int, row[:3])) != _NO_TIME for row in self.table.rows)


def read_listing(path: Path) -> Listing:
    rows, numbers, system, skip = list[tuple[str, ...]](), list[int](), "ENGLISH", 0
    for number, line in enumerate(read_lines(path), 1):
        word = line.strip().upper()
        if word in _TO_KMH_AT_10_M:
            system = word
        elif word == "WEATHER_AND_WINDS":
            skip = 3  # grids of temperature, humidity and rain, which FARSITE itself cannot use
        elif word and not word.startswith(("#", "WINDS")):
            row = _ROW.fullmatch(line[:_WIDEST])
            files = _FILE.findall(row[4])[skip:] if row else []
            if row is None or len(files) < 2:
                remedy = "Give the month, day, time, speed grid and direction grid."
                raise InputError(f"line {number} does not list a wind", remedy, path)
            rows.append((row[1], row[2], row[3], *files[:2]))
            numbers.append(number)
    if not rows:
        raise InputError("it lists no wind grids", "Run WindNinja again.", path)
    windninja.check_count(len(rows), path)
    header = "the month", "the day", "the time", "speed", "direction"
    return Listing(Table(path, header, tuple(rows), numbers), system)


def named_files(path: Path) -> list[Path]:
    beside = Neighbours(path)
    names = (name for row in read_listing(path).table.rows for name in row[3:])
    return list(filter(None, map(beside.find, names)))


def read_atm(paths: Sequence[Path], context: ReadingContext, near: date) -> WeatherRecord:
    """WindNinja may write a file for each time, so several are read as one."""
    record, timed = WeatherRecord(), dict[str, dict[datetime | None, GridPair]]()
    for path in paths:
        listing, beside = read_listing(path), Neighbours(path)
        table, system = listing
        pairs = [GridPair(*map(beside.require, row[3:])) for row in table.rows]
        if not listing.is_timed:
            record.add(windninja.read_patterns(pairs, context))
            if len(paths) == len(pairs) == 1:
                factor = _TO_KMH_AT_10_M[system]
                record.spare = windninja.read_timed({None: pairs[0]}, factor, context, path).series
            continue
        rows = zip(dates_of(table, near), read_clocks(table, 2), pairs, strict=True)
        for day, clock, pair in rows:
            # The names of WindNinja's grids have the year that this file lacks.
            time, named = datetime.fromisoformat(str(day)) + clock, pair.time
            same = named and f"{named:%m%d%H%M}" == f"{time:%m%d%H%M}"
            timed.setdefault(system, {})[named if same else time] = pair
    for system, grids in timed.items():
        record.add(windninja.read_timed(grids, _TO_KMH_AT_10_M[system], context, paths[0]))
        unit = "mph at 20 ft" if system == "ENGLISH" else "km/h at 10 m"
        record.understood.append(f"{paths[0].name}: its speeds are in {unit}.")
    return record
