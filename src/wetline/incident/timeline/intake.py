"""Scenarios that come from outside, from files or open services, into a timeline."""

from __future__ import annotations

from dataclasses import replace

import shapely

from wetline.incident.timeline.records import Branch, Moment
from wetline.incident.timeline.scene import Scene
from wetline.incident.timeline.shapes import overhang_cells
from wetline.incident.timeline.tree import Timeline
from wetline.scenario.scenario import Scenario


def is_another(old: Scenario, new: Scenario) -> bool:
    """Whether `new` is an incident of its own, and not `old` with more data."""
    return new.name != old.name or overhang_cells(old.grid, new.grid.centre) > 0


def take(
    timeline: Timeline, moment: Moment, scenario: Scenario, label: str, restarts: bool = False
) -> Branch:
    """Go on with `scenario`. One with another start or map cannot take the fire over from the
    moment, so it begins a branch of its own, as one that `restarts` does."""
    scene = timeline.scene(moment)
    if restarts or (scenario.start, scenario.grid) != (scene.scenario.start, scene.scenario.grid):
        return timeline.record(None, Scene.opening(scenario, scene.settings), label)
    # A unit carries its state over by name, so one that is to come at another time leaves first.
    due = {unit.name: unit.available_minute for unit in scenario.fleet.units}
    fleet = scene.scenario.fleet
    kept = tuple(unit for unit in fleet.units if due.get(unit.name) == unit.available_minute)
    if kept != fleet.units:
        without = replace(scene.scenario, fleet=replace(fleet, units=kept))
        scene = scene.changed(without, scene.settings)
    known = scene.scenario.ignitions
    lit = tuple(
        fire if fire in known else replace(fire, minute=max(fire.minute, moment.minute))
        for fire in scenario.ignitions
    )
    changed = scene.changed(replace(scenario, ignitions=lit), scene.settings)
    return timeline.record(moment, changed, label)


def furnished(scenario: Scenario, old: Scenario | None) -> Scenario:
    """A new scenario with those of an old one's ignitions and units that lie on its map."""
    if old is None:
        return scenario
    grid = scenario.grid
    lit = tuple(
        replace(fire, minute=0.0)
        for fire in old.ignitions
        if overhang_cells(grid, shapely.get_coordinates(fire.geometry)) == 0
    )
    units = tuple(
        replace(unit, available_minute=0.0, pin=None)
        for unit in old.fleet.units
        if grid.cell_at(unit.lon, unit.lat)
    )
    fleet = replace(old.fleet, units=units)
    return replace(scenario, ignitions=(*scenario.ignitions, *lit), fleet=fleet)
