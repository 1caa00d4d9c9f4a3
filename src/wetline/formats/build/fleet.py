"""Units, their types and pins, and the commander's limits."""

from __future__ import annotations

import os
from dataclasses import replace

from wetline.errors import InputError
from wetline.formats.build.fleet_file import read_fleet
from wetline.formats.build.job import BuildJob
from wetline.formats.build.pins import parse_pin
from wetline.formats.build.resources import parse_counts
from wetline.formats.gis import extent
from wetline.formats.gis.source import locate, some
from wetline.formats.text import fold, read_text
from wetline.scenario.fleet import Unit
from wetline.scenario.resource_types import parse_types
from wetline.scenario.scenario import Scenario


def apply(job: BuildJob, scenario: Scenario) -> Scenario:
    """A fleet file replaces the units, and counts add to them. Closed areas add up."""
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
    if inputs.fleet.table is not None:
        fleet = replace(
            fleet, units=read_fleet(job, inputs.fleet.table, replace(scenario, fleet=fleet))
        )
        job.assume("Fleet", ())
    scenario = replace(scenario, fleet=fleet)
    if inputs.fleet.counts is not None:
        scenario = _mustered(scenario, inputs.fleet.counts)
    for text in inputs.fleet.pins:
        units = _pinned(job, scenario, text)
        scenario = replace(scenario, fleet=replace(scenario.fleet, units=units))
    return scenario


def _mustered(scenario: Scenario, text: str) -> Scenario:
    from wetline.scenario.staging import muster

    try:
        return muster(scenario, parse_counts(text))
    except InputError as error:
        raise error.about("--resources") from error


def _pinned(job: BuildJob, scenario: Scenario, text: str) -> tuple[Unit, ...]:
    name, _, order = text.rpartition("=")
    units = scenario.fleet.units
    named = [unit for unit in units if fold(unit.name) == fold(name)]
    if not named:
        remedy = f"Write UNIT=ORDER. The units are: {some([u.name for u in units], 20) or 'none'}."
        raise InputError(f"there is no unit named {name or text!r}", remedy, "--pin")
    try:
        pin = parse_pin(order, job.hints(extent.footprint(scenario.grid)))
    except InputError as error:
        raise error.about("--pin") from error
    job.tell("Pinned" if pin else "Released", named[0].name + (f", to {order}" if pin else ""))
    return tuple(replace(unit, pin=pin) if unit is named[0] else unit for unit in units)
