"""A table of units: name, type, position, the time from which each is available, and its orders."""

from __future__ import annotations

from dataclasses import replace
from datetime import timedelta

import shapely

from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.build import schedule, times
from wetline.formats.build.job import BuildJob
from wetline.formats.build.pins import TypedOrder, check_count, parse_orders
from wetline.formats.gis import extent, points
from wetline.formats.gis.features import ReadingHints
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
name,type,latitude,longitude,available,pin,from,until
Helicopter 1,helicopter,51.70,-115.33,,,,
Engine 1,engine,51.70,-115.33,14:30,defend 51.70 -115.33,,
Dozer 1,bulldozer,51.70,-115.33,2001-10-16 15:00,line 51.70 -115.35 51.71 -115.36,,18:00
Dozer 1,,,,,hold 51.70 -115.35 51.71 -115.36,18:00,
"""

_NAME = "name", "unit", "callsign"
_TYPE = "type", "resource_type"
_AVAILABLE = "available", "available_from", "available_at", "eta"
_MINUTES = "available_minute", "available_minutes"
_PIN = "pin", "order", "orders"
_FROM = "order_from", "order_start", "from", "start"
_UNTIL = "order_until", "order_end", "until", "end", "to"
_COLUMNS = _NAME, _TYPE, _MINUTES + _AVAILABLE, _PIN, _FROM, _UNTIL


def read_fleet(
    job: BuildJob, path: StrPath, scenario: Scenario, shared: bool = False
) -> tuple[Unit, ...]:
    """A unit's first row describes it. Each later row of that name gives its next order.

    A fleet that is `shared` among fires has its bases anywhere, and no orders.
    """
    hints = job.hints(extent.footprint(scenario.grid))
    with (source := locate(path)).blamed():
        table = points.read_positions(source, sum(_COLUMNS, ()), hints.encoding)
        rows = _rows_by_unit(table)
        bases = points.shapes_in(_only(table, [own[0] for own in rows]), hints)
        places = shapely.get_coordinates(shapely.centroid(bases.geometries)).tolist()
        units = [
            _unit(job, table, own[0], place, scenario, shared)
            for own, place in zip(rows, places, strict=True)
        ]
        if not shared:
            pairs = zip(rows, units, strict=True)
            units = [_ordered(job, table, own, unit, scenario, hints) for own, unit in pairs]
        elif any(_cell(table, own[0], _PIN) for own in rows):
            job.warnings.append(
                f"{source}: its orders are not used. Pin units to fires with --pin."
            )
        times_count = table.find(*_PIN) is not None
        used = [table.find(*one) for one in _COLUMNS if times_count or one not in (_FROM, _UNTIL)]
        spare = table.unused([*used, *(points.columns_in(table) or ())])
    notes = [note.rstrip(".") for note in (*table.notes, *bases.notes)]
    notes += [f"columns not used: {some(list(spare))}"] * bool(spare)
    late = [unit.name for unit in units if unit.available_minute >= scenario.end_minute]
    job.warnings += [f"{source}: columns not used: {some(list(spare))}."] * bool(spare and shared)
    notes += [f"available only after the run: {some(late)}"] * bool(late)
    job.tell("Fleet", source, f"{len(units)} units", *notes)
    job.warnings += [f"{source}: {table.spelling}."] * bool(table.spelling)
    job.crs_was_needed |= bases.borrowed_crs
    job.ordered |= {unit.name: source.label for unit in units if unit.pin}
    return tuple(units)


def _rows_by_unit(table: Table) -> list[list[int]]:
    name, kind, pin = table.require(*_NAME), table.require(*_TYPE), table.find(*_PIN)
    about = kind, table.find(*_MINUTES, *_AVAILABLE), *(points.columns_in(table) or ())
    rows: dict[str, list[int]] = {}
    for at, row in enumerate(table.rows):
        own = rows.setdefault(fold(row[name]), [])
        own.append(at)
        first = table.rows[own[0]]
        goes_on = pin is not None and not is_missing(row[pin]) and not is_missing(first[pin])
        goes_on &= all(one is None or row[one].lower() in ("", first[one].lower()) for one in about)
        if not fold(row[name]) or (own[1:] and not goes_on):
            remedy = "Give each unit its own. A row for a unit's next order changes nothing else."
            raise table.error(at, "its name is empty or taken", remedy)
        if len(rows) > MAX_UNITS:
            cause = f"it lists more units than the limit of {MAX_UNITS:,}"
            raise InputError(cause, "Keep those of this incident.")
    return list(rows.values())


def _unit(
    job: BuildJob, table: Table, at: int, place: list[float], scenario: Scenario, anywhere: bool
) -> Unit:
    kinds = {fold(one.name): one.name for one in (*STANDARD_TYPES.values(), *scenario.fleet.types)}
    name, kind = (table.rows[at][table.require(*names)] for names in (_NAME, _TYPE))
    if fold(kind) not in kinds:
        remedy = f"Use {', '.join(kinds.values())}, or add it with --resource-types."
        raise table.error(at, f"{kind!r} is an unknown type", remedy)
    minute = _available_minute(table, at, scenario, job.inputs.run.date_order)
    lon, lat = place
    if not anywhere and scenario.grid.cell_at(lon, lat) is None:
        area = extent.footprint(scenario.grid)
        error = extent.off_the_map(f"the base of {name}", shapely.Point(place), area, "")
        raise table.error(at, error.cause, error.remedy)
    return Unit(name, kinds[fold(kind)], lon, lat, minute)


def _ordered(
    job: BuildJob,
    table: Table,
    rows: list[int],
    unit: Unit,
    scenario: Scenario,
    hints: ReadingHints,
) -> Unit:
    if table.find(*_PIN) is None:
        return unit
    orders: list[TypedOrder] = []
    for at in rows:
        text, start, end = (_cell(table, at, names) for names in (_PIN, _FROM, _UNTIL))
        try:
            if own := parse_orders(text, hints):
                if (start and own[0].start) or (end and own[-1].end):
                    raise InputError("a time stands in the order and in a column", "Keep one.")
                own[0] = own[0]._replace(start=own[0].start or start)
                own[-1] = own[-1]._replace(end=own[-1].end or end)
            elif start or end:
                job.warnings.append(f"{unit.name} has a time but no order, so it is not used.")
            orders += (one._replace(where=f"line {table.lines[at]}: ") for one in own)
            check_count(len(orders))
        except InputError as error:
            raise table.error(at, error.cause, error.remedy) from error
    return schedule.pinned(unit, orders, scenario, job.inputs.run.date_order)


def _cell(table: Table, at: int, names: tuple[str, ...]) -> str:
    column = table.find(*names)
    return "" if column is None or is_missing(text := table.rows[at][column]) else text


def _only(table: Table, rows: list[int]) -> Table:
    lines = [table.lines[at] for at in rows]
    return replace(table, rows=tuple(table.rows[at] for at in rows), lines=lines)


def _available_minute(table: Table, at: int, scenario: Scenario, order: str | None) -> float:
    """From minutes after the start, a date and time, or the time of day nearest to the run."""
    column = table.find(*_MINUTES, *_AVAILABLE)
    if column is None or is_missing(text := table.rows[at][column]) or fold(text) == "now":
        return 0.0
    row, start = _only(table, [at]), scenario.start
    if column == table.find(*_MINUTES):
        return float(row.numbers(column, 0, 1e6)[0])
    if is_number(text) and len(text) < 4:
        remedy = "Write a time like 14:30, or name the column available_minute."
        raise table.error(at, f"{text} may be minutes or a time of day", remedy)
    if times.is_clock(text):
        time = start.replace(hour=0, minute=0, second=0) + read_clocks(row, column)[0]
        if start - time > timedelta(hours=12):
            time += timedelta(days=1)
    else:
        time = read_times(row, column, order)[0]
    return max(0.0, times.minutes_between(start, time.replace(tzinfo=time.tzinfo or start.tzinfo)))
