"""A scenario in words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np

from wetline.formats.build import schedule, times
from wetline.formats.gis import extent
from wetline.formats.gis.source import some
from wetline.scenario.scenario import Scenario


def summarise(scenario: Scenario) -> str:
    grid = scenario.grid
    width_km, height_km = (side * grid.cell_size_m / 1000 for side in (grid.cols, grid.rows))
    kinds = Counter(unit.type for unit in scenario.fleet.units)
    fleet = ", ".join(f"{count} × {kind}" for kind, count in kinds.items()) or "no resources"
    return (
        f"{width_km:.1f} × {height_km:.1f} km, {scenario.hours:.3g} hours from "
        f"{times.show(scenario.start)}, {fleet}."
    )


def details(scenario: Scenario) -> Iterator[str]:
    grid, terrain, values = scenario.grid, scenario.terrain, scenario.values
    yield f"A scenario, {scenario.name}: {summarise(scenario)}"
    where = extent.span(extent.footprint(grid))
    yield f"Map: {grid.cols:,} × {grid.rows:,} cells of {grid.cell_size_m:.4g} m, at {where}."
    shares: Counter[str] = Counter()
    for fuel, count in zip(terrain.classes, np.bincount(terrain.fuel.ravel()), strict=False):
        shares[fuel.model] += count
    largest = [f"{model} {count / terrain.fuel.size:.0%}" for model, count in shares.most_common()]
    yield f"Fuel: {some(largest)}."
    for ignition in scenario.ignitions[:5]:
        when = times.show(scenario.time_at(ignition.minute))
        yield f"Ignition: {extent.span(ignition.geometry)}, at {when}."
    winds = [period.wind_kmh for period in scenario.weather.during(0, scenario.end_minute)]
    speeds = " to ".join(dict.fromkeys(f"{pick(winds):.0f}" for pick in (min, max)))
    yield f"Weather: wind of {speeds} km/h."
    for unit in scenario.fleet.units:
        pin = f", pinned to {schedule.in_words(unit.pin, scenario)}" if unit.pin else ""
        when = times.show(scenario.time_at(unit.available_minute))
        yield f"Unit: {unit.name} ({unit.type}) at {unit.lat:.4f},{unit.lon:.4f} from {when}{pin}."
    if lines := scenario.fleet.control_lines:
        length_km = sum(grid.project(line).length for line in lines) / 1000
        yield f"Control lines: {len(lines):,}, {length_km:.1f} km in all."
    layers = {
        "ignitions": scenario.ignitions or None,
        "elevation": terrain.elevation_m,
        "roads": terrain.roads,
        "people": values.people,
        "buildings": values.buildings,
        "named places": values.places or None,
        "resources": scenario.fleet.units or None,
    }
    if lacking := [name for name, layer in layers.items() if layer is None]:
        yield f"Missing: {', '.join(lacking)}. `wetline update` adds them."
    yield from (f"Assumed. {line}" for line in scenario.assumptions)
    yield from scenario.credits
