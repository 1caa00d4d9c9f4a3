"""A table of units: name, type, position, the time from which each is available, and its pin."""

from __future__ import annotations

import re
from dataclasses import replace
from datetime import timedelta

import shapely

from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.build import times
from wetline.formats.build.job import BuildJob
from wetline.formats.build.pins import parse_pin
from wetline.formats.gis import extent, points
from wetline.formats.gis.source import locate, some
from wetline.formats.tables import Table
from wetline.formats.tables.numbers import is_missing, is_number
from wetline.formats.tables.times import read_clocks, read_times
from wetline.formats.text import fold
from wetline.scenario.fleet import Unit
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


def read_fleet(job: BuildJob, path: StrPath, scenario: Scenario) -> tuple[Unit, ...]:
    kinds = {
        fold(kind.name): kind.name for kind in (*STANDARD_TYPES.values(), *scenario.fleet.types)
    }
    hints = job.hints(area := extent.footprint(scenario.grid))
    with (source := locate(path)).blamed():
        table = points.read_positions(
            source, _NAME + _TYPE + _AVAILABLE + _MINUTES + _PIN, hints.encoding
        )
        if len(table) > MAX_UNITS:
            cause = f"it lists {len(table):,} units, and the limit is {MAX_UNITS:,}"
            raise InputError(cause, "Keep those of this incident.")
        name, kind, pin = table.require(*_NAME), table.require(*_TYPE), table.find(*_PIN)
        bases = points.shapes_in(table, hints)
        places = shapely.get_coordinates(shapely.centroid(bases.geometries)).tolist()
        units: dict[str, Unit] = {}
        for at, (row, (lon, lat)) in enumerate(zip(table.rows, places, strict=True)):
            if not fold(row[name]) or fold(row[name]) in units:
                raise table.error(at, "its name is empty or taken", "Give each unit its own.")
            if fold(row[kind]) not in kinds:
                remedy = f"Use {', '.join(kinds.values())}, or add it with --resource-types."
                raise table.error(at, f"{row[kind]!r} is an unknown type", remedy)
            minute = _available_minute(table, at, scenario, job.inputs.run.date_order)
            try:
                if scenario.grid.cell_at(lon, lat) is None:
                    base = shapely.Point(lon, lat)
                    raise extent.off_the_map(f"the base of {row[name]}", base, area, source)
                order = None if pin is None else parse_pin(row[pin], hints)
            except InputError as error:
                raise table.error(at, error.cause, error.remedy) from error
            units[fold(row[name])] = Unit(
                row[name], kinds[fold(row[kind])], lon, lat, minute, order
            )
        used = [table.find(*group) for group in (_NAME, _TYPE, _PIN, _MINUTES + _AVAILABLE)]
        spare = table.unused([*used, *(points.columns_in(table) or ())])
    notes = [note.rstrip(".") for note in (*table.notes, *bases.notes)]
    notes += [f"columns not used: {some(list(spare))}"] * bool(spare)
    late = [unit.name for unit in units.values() if unit.available_minute >= scenario.end_minute]
    notes += [f"available only after the run: {some(late)}"] * bool(late)
    job.tell("Fleet", source, f"{len(units)} units", *notes)
    job.warnings += [f"{source}: {table.spelling}."] * bool(table.spelling)
    job.crs_was_needed |= bases.borrowed_crs
    return tuple(units.values())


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
