"""Units, their types and pins, and the commander's limits."""

from __future__ import annotations

import os
from dataclasses import replace
from functools import partial

from wetline.errors import InputError
from wetline.formats.build import control_lines, pin_checks, schedule
from wetline.formats.build.fleet_file import read_fleet
from wetline.formats.build.job import BuildJob
from wetline.formats.build.pins import TypedOrder, parse_orders
from wetline.formats.build.resources import parse_counts
from wetline.formats.gis import extent
from wetline.formats.gis.source import locate, some
from wetline.formats.text import fold, read_text
from wetline.scenario.fleet import Unit
from wetline.scenario.resource_types import parse_types
from wetline.scenario.scenario import Scenario


def apply(job: BuildJob, scenario: Scenario) -> Scenario:
    """A fleet file replaces the units, and counts add to them. Areas and lines add up."""
    inputs, fleet = job.inputs, scenario.fleet
    if inputs.fleet.types is not None:
        with (source := locate(inputs.fleet.types)).blamed():
            types = parse_types(read_text(source.path, inputs.run.encoding))
        names = [kind.name for kind in types]
        kept = tuple(kind for kind in fleet.types if kind.name not in names)
        fleet = replace(fleet, types=kept + types)
        job.tell("Resource types", source, some(names, 20))
    if inputs.fleet.safety_margin_minutes is not None:
        fleet = replace(fleet, safety_margin_minutes=inputs.fleet.safety_margin_minutes)
    for path in inputs.fleet.closed:
        if os.fspath(path) == "none":
            fleet = replace(fleet, closed=())
            job.tell("Closed", "all areas are open again")
        else:
            areas = job.areas_on(scenario.grid, path, "Closed", "clos").geometries
            fleet = replace(fleet, closed=tuple(dict.fromkeys((*fleet.closed, *areas))))
    fleet = replace(
        fleet, control_lines=control_lines.read(job, scenario.grid, fleet.control_lines)
    )
    if inputs.fleet.table is not None:
        fleet = replace(
            fleet, units=read_fleet(job, inputs.fleet.table, replace(scenario, fleet=fleet))
        )
        job.assume("Fleet", ())
    scenario = replace(scenario, fleet=fleet)
    if inputs.fleet.counts is not None:
        scenario = _mustered(scenario, inputs.fleet.counts)
    try:
        scenario = replace(scenario, fleet=replace(scenario.fleet, units=_pinned(job, scenario)))
    except InputError as error:
        raise error.about("--pin") from error
    for unit in scenario.fleet.units:
        if unit.pin and unit.name in job.ordered:
            job.tell("Pinned", f"{unit.name}, to {schedule.in_words(unit.pin, scenario)}")
            job.warnings += pin_checks.doubts(unit, scenario)
    return scenario


def _mustered(scenario: Scenario, text: str) -> Scenario:
    from wetline.scenario.staging import muster

    try:
        return muster(scenario, parse_counts(text))
    except InputError as error:
        raise error.about("--resources") from error


def _pinned(job: BuildJob, scenario: Scenario) -> tuple[Unit, ...]:
    """Several pins for one unit follow one another, and together replace the one that it had."""
    units = {fold(unit.name): unit for unit in scenario.fleet.units}
    hints = job.hints(extent.footprint(scenario.grid))
    read_line = partial(control_lines.corners_in, job, scenario.grid)
    orders: dict[str, list[TypedOrder]] = {}
    for text in job.inputs.fleet.pins:
        name, _, order = text.rpartition("=")
        if fold(name) not in units:
            names = some([unit.name for unit in units.values()], 20) or "none"
            remedy = f"Write UNIT=ORDER. The units are: {names}."
            raise InputError(f"there is no unit named {name or text!r}", remedy)
        more = parse_orders(order, hints, read_line)
        orders[fold(name)] = more and orders.get(fold(name), []) + more
    changed = {}
    for key, own in orders.items():
        unit = schedule.pinned(units[key], own, scenario, job.inputs.run.date_order)
        changed[unit.name], job.ordered[unit.name] = unit, "--pin"
        if unit.pin is None:
            job.tell("Released", unit.name)
    return tuple(changed.get(unit.name, unit) for unit in scenario.fleet.units)
