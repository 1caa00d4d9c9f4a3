"""A scenario's map, packed for the kernels."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats, Ints, Records
from wetline.behavior.fire import fuel_table
from wetline.behavior.fuels import WATER as WATER_MODEL
from wetline.fire import old_edge, towns
from wetline.fire import records as r
from wetline.fire.stencil import edges_for
from wetline.scenario.scenario import Scenario

# An assumption: how long a cell flames and smoulders once the front has passed. The only
# ground without cover that burns is a town.
BURN_MINUTES = {"grass": 20.0, "brush": 45.0, "timber": 90.0, "none": 90.0}


class Map(NamedTuple):
    """What the kernels need of a scenario, apart from its weather and fleet."""

    status: Records
    ground: Records
    layers: Floats
    fuels: Records
    edges: Records
    legs: Records
    table: Floats
    with_towns: Records | None  # `ground` for a run in which towns burn

    def slope_at(self, cells: Ints) -> Floats:
        """Rise over run, in the shape of the flat `cells`."""
        if (column := self.status[0]["slope_column"]) < 0:
            return np.zeros(cells.shape, np.float32)
        return np.asarray(np.hypot(self.layers[cells, column], self.layers[cells, column + 1]))


def pack(scenario: Scenario) -> Map:
    """Wind grids take the last columns of the layers, two each."""
    grid, terrain = scenario.grid, scenario.terrain
    status = np.zeros(1, r.STATUS)
    status["rows"], status["cols"], status["cell_m"] = grid.rows, grid.cols, grid.cell_size_m
    status["step_minutes"], status["curing_pct"] = scenario.step_minutes, scenario.season.curing_pct
    status["paper"] = scenario.spread == "paper"
    status["middle_row"], status["middle_col"] = middle(scenario)
    status["cells"], status["free_ray"] = 1, -1

    trees = terrain.canopy
    groups = {
        "slope": _rise(scenario),
        "curing": [] if terrain.curing_pct is None else [terrain.curing_pct],
        "load": [] if terrain.load is None else [terrain.load],
        "canopy": []
        if trees is None
        else [trees.cover_pct, trees.height_m, trees.base_height_m, trees.bulk_density_kg_per_m3],
        "patch": _patches(scenario),
        "edge": old_edge.layers(scenario),
    }
    columns: list[Floats] = []
    for name, group in groups.items():
        status[f"{name}_column"] = len(columns) if group else -1
        columns += group
    for wind in scenario.weather.grids:
        columns += [np.radians(wind.turn_deg), wind.speed_factor]
    layers = np.empty((grid.rows * grid.cols, len(columns)), np.float32)
    for at, column in enumerate(columns):
        layers[:, at] = column.reshape(-1)

    fuels = np.zeros(len(terrain.classes), r.FUEL)
    fuels["burn_minutes"] = [BURN_MINUTES[fuel.cover] for fuel in terrain.classes]
    fuels["cover"] = [r.COVERS.index(f.cover) if f.burns else 0 for f in terrain.classes]
    models = fuel_models(scenario)
    fuels["kind"] = [models.index(f.model) % r.FUEL_KINDS for f in terrain.classes]
    fuels["throws"] = [fuel.cover != "grass" for fuel in terrain.classes]
    moistures = {
        own.model: (*(own.dead_pct or (0, 0, 0)), *(own.live_pct or (0, 0)))
        for own in scenario.weather.moistures
    }
    table = fuel_table(terrain.classes, scenario.season, moistures)
    ground = _ground(scenario)
    return Map(status, ground, layers, fuels, *edges_for(grid.cols), table, towns.opened(ground))


def fuel_models(scenario: Scenario) -> list[str]:
    """In the order of the kinds of fuel. Past `FUEL_KINDS` they share the earlier kinds."""
    return list(dict.fromkeys(fuel.model for fuel in scenario.terrain.classes))


def middle(scenario: Scenario) -> tuple[float, float]:
    """The row and column from which sectors are counted."""
    first = min(scenario.ignitions, key=lambda one: one.minute, default=None)
    if first is None or first.geometry.is_empty:
        return scenario.grid.rows / 2, scenario.grid.cols / 2
    centre = scenario.uncertainty.centre or first.geometry.centroid.coords[0]
    row, col = np.nan_to_num(scenario.grid.to_rowcol(*np.array(centre)), posinf=0, neginf=0)
    return float(row), float(col)


def _ground(scenario: Scenario) -> Records:
    terrain = scenario.terrain
    by_class = [r.BURNS * f.burns + r.WATER * (f.model == WATER_MODEL) for f in terrain.classes]
    flags: Ints = np.array(by_class, np.uint8)[terrain.fuel]
    closed = scenario.grid.mask(*scenario.fleet.closed) if scenario.fleet.closed else None
    for flag, cells in ((r.ROAD, terrain.roads), (r.WATER, terrain.water), (r.CLOSED, closed)):
        if cells is not None:
            flags[cells] |= flag
    flags[towns.built_up(scenario)] |= r.TOWN
    if scenario.burned is not None:
        flags[scenario.burned] &= 0xFF - r.BURNS
    if terrain.load is not None:
        flags[terrain.load <= 0] &= 0xFF - r.BURNS
    ground = np.empty(flags.size, r.GROUND)
    ground["fuel"], ground["traits"] = terrain.fuel.reshape(-1), flags.reshape(-1)
    return ground


def _rise(scenario: Scenario) -> list[Floats]:
    """The gradient of elevation, to the right and up the grid."""
    terrain = scenario.terrain
    if terrain.slope_pct is not None and terrain.aspect_deg is not None:
        downhill, slope = np.radians(terrain.aspect_deg), terrain.slope_pct / 100
        return [-slope * np.sin(downhill), -slope * np.cos(downhill)]
    if terrain.elevation_m is None or min(scenario.grid.shape) < 2:
        return []
    size = scenario.grid.cell_size_m
    down, right = (np.asarray(np.gradient(terrain.elevation_m, size, axis=a)) for a in (0, 1))
    return [_blended(right), -_blended(down.T).T]


def _blended(gradient: Floats) -> Floats:
    """With the rows above and below, which gives Horn's (1981) slope as a GIS computes it."""
    padded = np.pad(gradient, ((1, 1), (0, 0)), mode="edge")
    return (padded[:-2] + 2 * gradient + padded[2:]) / 4


def _patches(scenario: Scenario) -> list[Floats]:
    if not scenario.weather.patches:
        return []
    grid = scenario.grid
    angle = np.full(grid.shape, np.nan, np.float32)
    for patch in scenario.weather.patches:
        angle[grid.mask(patch.geometry)] = math.radians(patch.wind_from_deg - grid.up_azimuth_deg)
    return [angle]
