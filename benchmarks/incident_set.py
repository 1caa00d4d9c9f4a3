"""Made-up incidents on the sample landscapes. Each follows from its number alone.

The first 12 are the ones reported. Planners are tuned on numbers from 100 up.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from tests import scenarios
from wetline.behavior.conditions import Conditions
from wetline.landscape.problem import Landscape
from wetline.scenario.scenario import Ignition, Scenario
from wetline.scenario.staging import muster
from wetline.scenario.values import Place, Values
from wetline.scenario.weather import Period, Weather

REPORTED = range(12)
_LANDSCAPES = ("dogrib", "mica_creek", "mt_hood", "dogrib", "vermont", "mica_creek") * 2
_LANDSCAPES = (*_LANDSCAPES[:10], "storm_lake", "mt_hood")
_FLEETS = (
    {"helicopter": 2, "hotshot": 2, "bulldozer": 1},
    {"airplane": 2, "helicopter": 1, "hotshot": 1},
    {"airplane": 1, "helicopter": 2, "uav": 1, "engine": 1, "hotshot": 2, "bulldozer": 1},
    {"hotshot": 3, "bulldozer": 2, "engine": 1},
    {"airplane": 2, "helicopter": 4, "uav": 2, "hotshot": 4, "bulldozer": 2},
)
_UNFOUGHT_CELLS = (500, 5000)


def incident(number: int) -> Scenario:
    """Six hours of a fire that resources reach 30 to 60 minutes after it starts."""
    rng = np.random.default_rng([2001, number])
    base = scenarios.landscape(_LANDSCAPES[number % len(_LANDSCAPES)])
    while True:
        scenario = replace(base, weather=_weather(rng), ignitions=(_ignition(base, rng),))
        landscape = Landscape(scenario)
        end = landscape.run(landscape.initial_state())
        fits = _UNFOUGHT_CELLS[0] <= len(end.cells) <= _UNFOUGHT_CELLS[1]
        if fits and not landscape.totals(end).reached_edge:
            break
    threatened = end.cells[end.arrival_minutes > 150]
    values = _settlements(scenario, rng.choice(threatened, number % 4), rng)
    scenario = muster(replace(scenario, values=values), _FLEETS[number % len(_FLEETS)])
    ready = float(rng.choice([30, 45, 60]))
    units = tuple(replace(unit, available_minute=ready) for unit in scenario.fleet.units)
    return replace(scenario, fleet=replace(scenario.fleet, units=units))


def _weather(rng: np.random.Generator) -> Weather:
    """One wind, which in half of the incidents shifts after two to four hours."""
    dryness = rng.random()
    dead = 8 - 4 * dryness
    conditions = Conditions(86 + 6 * dryness, 50 + 40 * dryness, dead, dead + 1, dead + 2, 50, 80)
    speed, direction = rng.uniform(6, 28), rng.uniform(0, 360)
    periods = [Period(0.0, speed, direction, conditions)]
    if rng.random() < 0.5:
        later = speed * rng.uniform(0.7, 1.3), (direction + rng.uniform(-70, 70)) % 360
        periods.append(Period(60.0 * rng.integers(2, 5), *later, conditions))
    return Weather(tuple(periods))


def _ignition(scenario: Scenario, rng: np.random.Generator) -> Ignition:
    row, col = rng.uniform(0.1, 0.9, 2) * scenario.grid.shape
    return Ignition(shapely.Point(*scenario.grid.to_lonlat(int(row), int(col))))


def _settlements(scenario: Scenario, centres: np.ndarray, rng: np.random.Generator) -> Values:
    """Each has 2 to 20 buildings, with two people in each, within about 120 m of its centre."""
    grid = scenario.grid
    buildings, places = np.zeros(grid.shape, np.float32), []
    for at, centre in enumerate(centres):
        scatter = rng.normal(0, 60 / grid.cell_size_m, (rng.integers(2, 21), 2))
        cells = np.rint(divmod(centre, grid.cols) + scatter).astype(int)
        rows, cols = np.clip(cells, 0, np.subtract(grid.shape, 1)).T
        np.add.at(buildings, (rows, cols), 1)
        points = shapely.MultiPoint(np.column_stack(grid.to_lonlat(rows, cols)))
        places.append(Place(f"Settlement {at + 1}", points))
    return Values(2 * buildings, buildings, tuple(places))
