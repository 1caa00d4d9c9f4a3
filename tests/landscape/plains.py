"""Flat, uniform landscapes, on which the right answer follows from a formula."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import shapely

from wetline.behavior.conditions import Conditions, Season
from wetline.behavior.fire import Site, behave, fuel_table, prepare
from wetline.behavior.fuels import parse_fuel
from wetline.scenario.fleet import Fleet, Unit
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Ignition, Scenario
from wetline.scenario.terrain import Terrain
from wetline.scenario.uncertainty import Uncertainty
from wetline.scenario.weather import Period, Weather

FUEL, ROCK, LAKE = range(3)
CERTAIN = Uncertainty().times_the_usual(0)


def plain(fuel="C-2", wind=0.0, wind_from=270.0, cell=50.0, size=101, ffmc=90.0, **changes):
    """The fire starts in the middle cell, where the grid's up is true north."""
    half = size * cell / 2
    grid = Grid("EPSG:32611", 500_000 - half, 5_500_000 + half, cell, size, size)
    classes = tuple(parse_fuel(at, name) for at, name in enumerate((fuel, "non-fuel", "water")))
    scenario = Scenario(
        name="Plain",
        grid=grid,
        terrain=Terrain(classes, np.zeros(grid.shape, np.uint8)),
        weather=Weather((Period(0, wind, wind_from, Conditions(ffmc=ffmc, bui=64)),)),
        start=datetime.fromisoformat("2024-07-15T09:00-07:00"),
        hours=2,
        ignitions=(),
        season=Season(curing_pct=95),
    )
    return replace(lit(scenario, (size // 2, size // 2)), **changes)


def point(scenario, cell):
    return shapely.Point(*scenario.grid.to_lonlat(*cell))


def lit(scenario, cell):
    return replace(scenario, ignitions=(Ignition(point(scenario, cell)),))


def covered(scenario, cells, kind):
    fuel = scenario.terrain.fuel.copy()
    fuel[cells] = kind
    return with_terrain(scenario, fuel=fuel)


def with_terrain(scenario, **layers):
    return replace(scenario, terrain=replace(scenario.terrain, **layers))


def staffed(scenario, *units, **fleet):
    """Each unit is a type and the cell of its base."""
    made = (
        Unit(f"{kind} {at}", kind, *point(scenario, cell).coords[0])
        for at, (kind, cell) in enumerate(units)
    )
    return replace(scenario, fleet=Fleet(tuple(made), **fleet))


def model_fire(scenario):
    """The fire model's own ellipse for the scenario's first fuel and weather."""
    period, season = scenario.weather.periods[0], scenario.season
    table = fuel_table(scenario.terrain.classes, season)
    prepared = np.empty_like(table)
    prepare(table, period.conditions, prepared)
    return behave(prepared, FUEL, Site(wind_x_kmh=period.wind_kmh * 1.0, curing_pct=95.0))


def burned(state):
    mask = np.zeros(state.shape, bool)
    mask.flat[state.cells] = True
    return mask
