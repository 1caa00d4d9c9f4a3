"""A table of units: name, type, position, the time from which each is available, and its pin."""

from __future__ import annotations

import re
from dataclasses import replace
from datetime import timedelta
from typing import cast, get_args

import shapely

from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.build import times
from wetline.formats.gis import extent, points
from wetline.formats.gis.source import locate, some
from wetline.formats.tables import Table
from wetline.formats.tables.numbers import is_missing, is_number
from wetline.formats.tables.times import read_clocks, read_times
from wetline.formats.text import fold
from wetline.scenario.fleet import Pin, Unit
from wetline.scenario.grid import Grid
from wetline.scenario.orders import Task
from wetline.scenario.resource_types import STANDARD_TYPES
from wetline.scenario.scenario import Scenario

MAX_UNITS = 1000
EXAMPLE = """\
name,type,latitude,longitude,available,pin
Helicopter 1,helicopter,51.70,-115.33,,
Engine 1,engine,51.70,-115.33,14:30,protect 51.70 -115.33
Dozer 1,bulldozer,51.70,-115.33,2001-10-16 15:00,line 51.70 -115.35 51.71 -115.36
"""

_NAME = "name", "unit", "callsign"
_TYPE = "type", "resource_type"
_AVAILABLE = "available", "available_from", "available_at", "eta"
_MINUTES = "available_minute", "available_minutes"
_PIN = "pin", "order"


def read_fleet(
    path: StrPath, scenario: Scenario, date_order: str | None = None
) -> tuple[tuple[Unit, ...], list[str]]:
    """The units, and remarks on the file."""
    kinds = {
        fold(kind.name): kind.name for kind in (*STANDARD_TYPES.values(), *scenario.fleet.types)
    }
    area = extent.footprint(scenario.grid)
    with (source := locate(path)).blamed():
        table = points.read_positions(source, _NAME + _TYPE + _AVAILABLE + _MINUTES + _PIN)
        if len(table) > MAX_UNITS:
            cause = f"it lists {len(table):,} units, and the limit is {MAX_UNITS:,}"
            raise InputError(cause, "Keep those of this incident.")
        name, kind, pin = table.require(*_NAME), table.require(*_TYPE), table.find(*_PIN)
        places = zip(*(column.tolist() for column in points.positions(table)), strict=True)
        units: dict[str, Unit] = {}
        for at, (row, (lon, lat)) in enumerate(zip(table.rows, places, strict=True)):
            if not fold(row[name]) or fold(row[name]) in units:
                raise table.error(at, "its name is empty or taken", "Give each unit its own.")
            if fold(row[kind]) not in kinds:
                remedy = f"Use {', '.join(kinds.values())}, or add it with --resource-types."
                raise table.error(at, f"{row[kind]!r} is an unknown type", remedy)
            minute = _available_minute(table, at, scenario, date_order)
            try:
                if scenario.grid.cell_at(lon, lat) is None:
                    base = shapely.Point(lon, lat)
                    raise extent.off_the_map(f"the base of {row[name]}", base, area, source)
                order = None if pin is None else parse_pin(row[pin], scenario.grid)
            except InputError as error:
                raise table.error(at, error.cause, error.remedy) from error
            units[fold(row[name])] = Unit(
                row[name], kinds[fold(row[kind])], lon, lat, minute, order
            )
        groups = _NAME, _TYPE, _PIN, _MINUTES + _AVAILABLE, points.LATITUDE, points.LONGITUDE
        spare = table.unused([table.find(*group) for group in groups])
    notes = [note.rstrip(".") for note in table.notes]
    notes += [f"columns not used: {some(list(spare))}"] * bool(spare)
    late = [unit.name for unit in units.values() if unit.available_minute >= scenario.end_minute]
    return tuple(units.values()), notes + [f"available only after the run: {some(late)}"] * bool(
        late
    )


def parse_pin(text: str, grid: Grid) -> Pin | None:
    """Read "protect LAT,LON", "direct LAT,LON [anticlockwise]" or "line LAT,LON LAT,LON ..."."""
    if is_missing(text) or fold(text) == "none":
        return None
    task, *words = re.split(r"[\s,;]+", text.strip().lower())
    way = words.pop() if task == "direct" and words and words[-1].endswith("clockwise") else ""
    path = [points.parse_point(" ".join(words[at : at + 2])) for at in range(0, len(words), 2)]
    counted = len(path) >= 2 if task == "line" else len(path) == 1
    if task not in get_args(Task) or not counted or None in path:
        remedy = "Write protect LAT,LON, or direct LAT,LON, or line LAT,LON LAT,LON, or none."
        raise InputError(f"{text!r} is not an order", remedy)
    corners = tuple(filter(None, path))
    for corner in corners:
        if grid.cell_at(*corner) is None:
            raise extent.off_the_map("the order", shapely.Point(corner), extent.footprint(grid), "")
    return Pin(cast(Task, task), corners, way in ("", "clockwise"))


def _available_minute(table: Table, at: int, scenario: Scenario, order: str | None) -> float:
    """From minutes after the start, a date and time, or the time of day nearest to the run."""
    column = table.find(*_MINUTES, *_AVAILABLE)
    if column is None or is_missing(text := table.rows[at][column]) or fold(text) == "now":
        return 0.0
    row, start = replace(table, rows=(table.rows[at],), lines=[table.lines[at]]), scenario.start
    if column == table.find(*_MINUTES):
        return float(row.numbers(column, 0, 1e6)[0])
    if is_number(text) and len(text) < 4:
        remedy = "Write a time like 14:30, or name the column available_minute."
        raise table.error(at, f"{text} may be minutes or a time of day", remedy)
    if len(text) <= 4 or re.match(r"\d\d?[:h]|0[.,]|\d\d?\s*[ap]\.?m", text.lower()):
        time = start.replace(hour=0, minute=0, second=0) + read_clocks(row, column)[0]
        if start - time > timedelta(hours=12):
            time += timedelta(days=1)
    else:
        time = read_times(row, column, order)[0]
    return max(0.0, times.minutes_between(start, time.replace(tzinfo=time.tzinfo or start.tzinfo)))
