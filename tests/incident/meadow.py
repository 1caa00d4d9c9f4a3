"""A small scenario whose fire is easy to reason about: flat grass under a west wind."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import shapely

from wetline.behavior.conditions import Conditions
from wetline.behavior.fuels import FuelClass
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Ignition, Scenario
from wetline.scenario.terrain import Terrain
from wetline.scenario.values import Place, Values
from wetline.scenario.weather import Period, Weather

# On the zone's central meridian, where the grid's up is true north.
GRID = Grid("EPSG:32611", 497_500, 5_600_000, 50, rows=60, cols=100)
CLASSES = (
    FuelClass(1, "Grass", "O-1a"),
    FuelClass(2, "Lake", "water"),
    FuelClass(3, "Rock", "non-fuel"),
)


def point(row, col):
    return shapely.Point(*GRID.to_lonlat(row, col))


def meadow(wind_kmh=10.0, **changes):
    """The fire starts at (30, 20). A farm lies 750 m downwind, and a hut far upwind."""
    fuel = np.zeros(GRID.shape, np.uint8)
    fuel[2:6, 10:16] = 1
    people, buildings = np.zeros((2, *GRID.shape), np.float32)
    people[30, 35], buildings[30, 35] = 4, 2
    places = (Place("Farm", point(30, 35)), Place("Hut", point(57, 1)))
    scenario = Scenario(
        name="Meadow",
        grid=GRID,
        terrain=Terrain(CLASSES, fuel),
        weather=Weather((Period(0, wind_kmh, 270, Conditions(ffmc=88)),)),
        start=datetime.fromisoformat("2024-07-15T12:00-07:00"),
        hours=2,
        ignitions=(Ignition(point(30, 20)),),
        values=Values(people, buildings, places),
    )
    return replace(scenario, **changes)


def established():
    """A fire of ten hectares, which is too much for one helicopter."""
    alight = (Ignition(point(30, 20).buffer(0.002)),)
    return meadow(wind_kmh=8, hours=1, ignitions=alight)


def fierce():
    """A crown fire that runs east."""
    scenario = meadow(wind_kmh=25, hours=1.5, step_minutes=5)
    terrain = replace(scenario.terrain, classes=(FuelClass(1, "Spruce", "C-2"), *CLASSES[1:]))
    return replace(scenario, terrain=terrain)


def staffed(scenario=None, **counts):
    from wetline.scenario.staging import muster

    return muster(scenario or meadow(), counts or {"helicopter": 1, "bulldozer": 1})
