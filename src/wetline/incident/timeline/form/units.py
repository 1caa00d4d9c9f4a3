"""The form's list of units: who comes, when, and from where."""

from __future__ import annotations

import re
from dataclasses import replace

from wetline.errors import InputError
from wetline.formats.build import times
from wetline.formats.gis import extent
from wetline.formats.gis.positions import parse_position
from wetline.incident.timeline import bases
from wetline.incident.timeline.form.details import Checklist, Details
from wetline.scenario.scenario import Scenario

_CLOCK = re.compile(r"([01]?\d|2[0-3])[:.h]?([0-5]\d)")
_DAY_MINUTES = 24 * 60


def staffed(scenario: Scenario, details: Details, now_minute: float = 0.0) -> Scenario:
    """The scenario with the form's changes to its units. New ones arrive now unless told."""
    kept = tuple(unit for unit in scenario.fleet.units if unit.name not in details.released)
    scenario = replace(scenario, fleet=replace(scenario.fleet, units=kept))
    checklist, places = Checklist(), {unit.name: at for at, unit in enumerate(kept)}
    rows = {}
    for number, row in enumerate(details.units):
        with checklist.field(f"units.{number}.name"):
            if row.was is None:
                scenario = bases.called_up(scenario, row.type or "", 1, now_minute)
            elif row.was not in places:
                raise InputError(f"there is no unit {row.was!r} any more", "Remove this row.")
            rows[number] = len(scenario.fleet.units) - 1 if row.was is None else places[row.was]

    units = list(scenario.fleet.units)
    for number, at in rows.items():
        row = details.units[number]
        units[at] = replace(units[at], name=(row.name or "").strip() or units[at].name)
        with checklist.field(f"units.{number}.arrives"):
            if row.arrives is not None:
                if row.was and now_minute > units[at].available_minute:
                    raise InputError("it has arrived already", "Go back to the start to change it.")
                minute = _arrival(scenario, row.arrives.strip(), now_minute)
                units[at] = replace(units[at], available_minute=minute)
        with checklist.field(f"units.{number}.base"):
            if row.base and row.base.strip():
                lon, lat = _base(scenario, units[at].type, row.base)
                units[at] = replace(units[at], lon=lon, lat=lat)
    for number, at in rows.items():
        with checklist.field(f"units.{number}.name"):
            if sum(unit.name == units[at].name for unit in units) > 1:
                raise InputError("another unit has this name", "Give each its own.")
    checklist.close()
    return replace(scenario, fleet=replace(scenario.fleet, units=tuple(units)))


def _arrival(scenario: Scenario, text: str, now_minute: float) -> float:
    """A time of day alone is the next such time, which must lie within the run."""
    if text.lower() in ("", "now"):
        return now_minute
    if clock := _CLOCK.fullmatch(text):
        now = scenario.time_at(now_minute)
        ahead = 60 * (int(clock[1]) - now.hour) + int(clock[2]) - now.minute
        minute = now_minute + ahead % _DAY_MINUTES
    else:
        try:
            time = times.in_zone(text, "--start", scenario.start.tzinfo)
        except InputError as error:
            raise InputError(error.cause, "Write it like 14:30 or 2025-07-31 14:30.") from error
        minute = max(times.minutes_between(scenario.start, time), now_minute)
    if minute >= scenario.end_minute:
        end = f"{scenario.time_at(scenario.end_minute):%Y-%m-%d %H:%M}"
        remedy = "Lengthen the run, or leave it blank for a unit that is here."
        raise InputError(f"that is after the run ends, at {end}", remedy)
    return minute


def _base(scenario: Scenario, unit_type: str, text: str) -> tuple[float, float]:
    point = parse_position(text, area=extent.footprint(scenario.grid))
    if scenario.fleet.type_named(unit_type).moves != "air" and not scenario.grid.cell_at(*point):
        raise InputError("that is off the map", "Give the place where it joins the fire.")
    return point
