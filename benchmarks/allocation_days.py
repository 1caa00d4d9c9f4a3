"""Made-up days of several fires in one district. Each follows from its number alone.

Days 0 to 11 are the ones reported, and were fixed before the search existed. It is tuned on
numbers from 100 up. The ground is cut from the sample landscapes. All else is made up.
"""

from __future__ import annotations

from dataclasses import fields, replace
from datetime import datetime, timedelta
from functools import cache

import numpy as np
import shapely

from benchmarks.incident_set import settlements
from tests import scenarios
from wetline.behavior.conditions import Conditions
from wetline.landscape.problem import Landscape
from wetline.scenario.fleet import Fleet, Unit
from wetline.scenario.grid import Grid
from wetline.scenario.lines import rasterise
from wetline.scenario.regrid import regrid
from wetline.scenario.scenario import Ignition, Scenario
from wetline.scenario.weather import Period, Weather

REPORTED = range(12)
_LANDSCAPES = "dogrib", "mica_creek", "mt_hood", "vermont"
_DISTRICT = Grid("EPSG:32611", 460_000, 5_600_000, 100.0, rows=800, cols=800)
_SIDE, _HOURS, _UNFOUGHT_HA = 100, 6.0, (60, 900)
_NOON = datetime.fromisoformat("2024-08-15T12:00-07:00")
_MIX = "helicopter", "hotshot", "bulldozer", "airplane", "engine", "helicopter", "hotshot", "engine"


def day(
    number: int, fires: int | None = None, units: int | None = None
) -> tuple[list[Scenario], Fleet]:
    """Three to eight fires, reported within half an hour, and two to five units for each."""
    rng = np.random.default_rng([2002, number])
    fires = fires or 3 + number % 6
    units = units or int(fires * rng.uniform(2, 5))
    found = [_fire(f"Fire {chr(65 + at)}", rng) for at in range(fires)]
    return found, _fleet(units, rng)


def _fleet(count: int, rng: np.random.Generator) -> Fleet:
    """One tanker base, two helibases and five stations. A fifth of the units need half an hour."""
    bases = np.column_stack(_DISTRICT.to_lonlat(*rng.uniform(0, 800, (2, 8)))).tolist()
    units = []
    for at in range(count):
        kind = _MIX[at % len(_MIX)]
        base = bases[rng.choice({"airplane": [0], "helicopter": [1, 2]}.get(kind, range(3, 8)))]
        name = f"{kind.capitalize()} {sum(unit.type == kind for unit in units) + 1}"
        units.append(Unit(name, kind, *base, 30.0 * (rng.random() < 0.2)))
    return Fleet(tuple(units))


def _fire(name: str, rng: np.random.Generator) -> Scenario:
    while True:
        scenario = _square(_at_100_m(rng.choice(_LANDSCAPES)), rng)
        row, col = rng.integers(35, 65, 2)
        spot = shapely.Point(*scenario.grid.to_lonlat(row, col))
        start = _NOON + timedelta(minutes=int(rng.integers(0, 31)))
        scenario = replace(
            scenario, name=name, weather=_weather(rng), start=start, ignitions=(Ignition(spot),)
        )
        landscape = Landscape(scenario)
        end = landscape.run(landscape.initial_state())
        fits = _UNFOUGHT_HA[0] <= len(end.cells) <= _UNFOUGHT_HA[1]
        if fits and not landscape.totals(end).reached_edge:
            break
    roads = np.zeros(scenario.grid.shape, bool)
    near = np.array([row, col]) + rng.integers(-6, 7, 2)
    way = [
        (0, int(rng.integers(_SIDE))),
        tuple(near.tolist()),
        (_SIDE - 1, int(rng.integers(_SIDE))),
    ]
    roads[tuple(np.transpose(rasterise(way)))] = True
    threatened = end.cells[len(end.cells) // 3 :]
    centres = np.divmod(rng.choice(threatened, rng.choice([0, 0, 1, 2])), _SIDE)
    values = settlements(scenario, np.column_stack(centres) + 0.5, rng)
    return replace(scenario, terrain=replace(scenario.terrain, roads=roads), values=values)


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


def _square(source: Scenario, rng: np.random.Generator) -> Scenario:
    """Ten kilometres a side, put down somewhere in the district."""
    top, left = (rng.integers(n - _SIDE) for n in source.grid.shape)

    def cut(holder):
        layers = {item.name: getattr(holder, item.name) for item in fields(holder)}
        arrays = {key: v for key, v in layers.items() if isinstance(v, np.ndarray)}
        window = np.s_[top : top + _SIDE, left : left + _SIDE]
        return replace(holder, **{key: v[window].copy() for key, v in arrays.items()})

    terrain = source.terrain
    terrain = replace(cut(terrain), canopy=terrain.canopy and cut(terrain.canopy), roads=None)
    east, south = 100.0 * rng.integers(0, 700, 2)
    corner = _DISTRICT.west_m + east, _DISTRICT.north_m - south
    grid = Grid(_DISTRICT.crs, *corner, 100.0, _SIDE, _SIDE)
    return replace(source, grid=grid, terrain=terrain, hours=_HOURS, burned=None)


@cache
def _at_100_m(name: str) -> Scenario:
    return regrid(scenarios.landscape(str(name)), 100.0)
