"""Gives names and bases to resources of which only the number is known."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import count, islice

import numpy as np

from wetline.errors import InputError
from wetline.model.state import Cell
from wetline.scenario.fleet import Unit
from wetline.scenario.scenario import Scenario

MAX_UNITS = 1000
GROUND_STAGING_M, AIR_BASE_M = 500.0, 5000.0
ASSUMPTION = (
    "Resources given only as numbers are ready at the start. Ground units wait about 500 m upwind "
    "of the fire, on a road if one is near, and aircraft at a base up to 5 km upwind."
)
_ROAD_DETOUR_M = 2000.0


def muster(scenario: Scenario, counts: Mapping[str, int]) -> Scenario:
    """The scenario with these units added, upwind of the fire."""
    fleet, units = scenario.fleet, list(scenario.fleet.units)
    for name, number in counts.items():
        fleet.type_named(name)
        if number < 0:
            raise InputError(f"the number of {name} units is {number}", "Give 0 or more.")
    if len(units) + sum(counts.values()) > MAX_UNITS:
        raise InputError(f"a fleet holds at most {MAX_UNITS:,} units", "Give fewer.")
    if not any(counts.values()):
        return scenario
    bases = {"air": _upwind(scenario, AIR_BASE_M), "ground": _staging_area(scenario)}
    for name, number in counts.items():
        moves, taken = fleet.type_named(name).moves, {unit.name for unit in units}
        lon, lat = scenario.grid.to_lonlat(*bases.get(moves, bases["ground"]))
        title = "UAV" if name == "uav" else name[:1].upper() + name[1:]
        free = (label for n in count(1) if (label := f"{title} {n}") not in taken)
        units += [Unit(label, name, float(lon), float(lat)) for label in islice(free, number)]
    assumptions = tuple(dict.fromkeys((*scenario.assumptions, ASSUMPTION)))
    return replace(scenario, fleet=replace(fleet, units=tuple(units)), assumptions=assumptions)


def _upwind(scenario: Scenario, metres: float) -> Cell:
    """That far from the fire's most upwind cell, but on the map."""
    grid = scenario.grid
    cells = grid.cells_under(*(ignition.geometry for ignition in scenario.ignitions))
    rows, cols = np.divmod(cells if len(cells) else [grid.rows // 2 * grid.cols], grid.cols)
    angle = math.radians(scenario.weather.periods[0].wind_from_deg - grid.up_azimuth_deg)
    down, right = -math.cos(angle), math.sin(angle)
    heel, reach = (rows * down + cols * right).argmax(), metres / grid.cell_size_m
    row, col = round(rows[heel] + reach * down), round(cols[heel] + reach * right)
    return min(max(row, 0), grid.rows - 1), min(max(col, 0), grid.cols - 1)


def _staging_area(scenario: Scenario) -> Cell:
    """The nearest road to the ideal spot, or else the nearest dry land."""
    grid, terrain = scenario.grid, scenario.terrain
    row, col = _upwind(scenario, GROUND_STAGING_M)
    reach = math.ceil(_ROAD_DETOUR_M / grid.cell_size_m)
    top, left = max(row - reach, 0), max(col - reach, 0)
    near = np.s_[top : row + reach + 1, left : col + reach + 1]
    land = np.array([fuel.model != "water" for fuel in terrain.classes])[terrain.fuel[near]]
    land &= ~grid.mask(*(i.geometry for i in scenario.ignitions), *scenario.fleet.closed)[near]
    for allowed in (land & terrain.roads[near] if terrain.roads is not None else None, land):
        if allowed is not None and allowed.any():
            rows, cols = allowed.nonzero()
            best = np.hypot(rows + top - row, cols + left - col).argmin()
            return int(rows[best] + top), int(cols[best] + left)
    return row, col
