"""A made-up landscape with a village, a lake and a ridge."""

from __future__ import annotations

from datetime import datetime

import numpy as np
import shapely

from wetline._arrays import Floats
from wetline.behavior.conditions import Conditions, Season
from wetline.behavior.fuels import parse_fuel
from wetline.scenario.fleet import Fleet, Unit
from wetline.scenario.grid import Grid
from wetline.scenario.lines import rasterise
from wetline.scenario.scenario import Ignition, Scenario
from wetline.scenario.terrain import Terrain
from wetline.scenario.values import Place, Values
from wetline.scenario.weather import Period, Weather

_GRID = Grid("EPSG:32611", 496_000, 5_560_000, 50.0, rows=130, cols=170)
_LEGEND = ("C-3", "C-7", "M-1/M-2 (50 PC)", "D-1/D-2", "O-1b", "non-fuel", "water")
_PINE, _OPEN_PINE, _MIXED, _ASPEN, _GRASS, _ROCK, _WATER = range(7)
_VILLAGE, _FARM, _MAST, _FIRE = (58, 92), (88, 84), (36, 70), (78, 50)
_ROADS = (
    ((112, 0), (102, 30), (96, 56), (90, 80), (74, 94), (58, 92), (44, 112), (40, 169)),
    ((102, 30), (82, 34), (62, 46), (52, 68), (58, 92)),
    ((74, 94), (84, 130), (129, 150)),
)
_UNITS = (
    ("Tanker 1", "airplane", (120, 160), 25),
    ("Helicopter 1", "helicopter", (48, 118), 10),
    ("Helicopter 2", "helicopter", (48, 118), 30),
    ("UAV 1", "uav", (74, 94), 10),
    ("Engine 1", "engine", _VILLAGE, 10),
    ("Hotshots 1", "hotshot", (112, 0), 20),
    ("Hotshots 2", "hotshot", (40, 169), 40),
    ("Dozer 1", "bulldozer", (84, 130), 30),
)


def demo() -> Scenario:
    rows, cols = np.indices(_GRID.shape)

    def near(cell: tuple[int, int], down: float, across: float) -> Floats:
        """Below 1 inside an ellipse with a ragged outline."""
        return np.asarray(np.hypot((rows - cell[0]) / down, (cols - cell[1]) / across) + rough / 9)

    rough, stands = _relief(1, 12), _relief(2, 26) + _relief(3, 9) / 2
    ridge = np.exp(-(((rows - 48 + 0.22 * cols + 3 * rough) / 15) ** 2))
    lake = near((98, 112), 9, 17)
    elevation = 900 + 260 * ridge + (22 * _relief(4, 40) + 4 * rough + 60) * np.clip(lake - 1, 0, 1)

    fuel = np.digitize(stands, (-0.45, 0.45, 1.2)).astype(np.uint8)
    fuel[(near((70, 90), 9, 12) < 1) | (near(_FARM, 6, 11) < 1) | (near(_VILLAGE, 7, 9) < 1)] = (
        _GRASS
    )
    fuel[(ridge > 0.97) & (rough > 0.3)] = _ROCK
    fuel[lake < 1] = _WATER
    roads = np.zeros(_GRID.shape, bool)
    for road in _ROADS:
        roads[tuple(np.transpose(rasterise(road)))] = True

    buildings = (near(_VILLAGE, 4, 5) < 1) * np.float32(1) + (near(_FARM, 1, 1) < 1) * np.float32(1)
    places = (
        Place("Larch Hollow", _GRID.outline(near(_VILLAGE, 4, 5) < 1)),
        Place("Lakeside Farm", _GRID.outline(near(_FARM, 1, 1) < 1)),
        Place("Radio mast", _point(_MAST), value=400.0),
    )
    winds = ((14, 235), (16, 240), (18, 245), (18, 250), (16, 260), (13, 265))
    periods = tuple(
        Period(60.0 * hour, speed, direction, Conditions(ffmc=90.5, bui=75.0))
        for hour, (speed, direction) in enumerate(winds)
    )
    units = (
        Unit(name, kind, _point(base).x, _point(base).y, float(ready))
        for name, kind, base, ready in _UNITS
    )
    classes = tuple(parse_fuel(code, label) for code, label in enumerate(_LEGEND, 1))
    return Scenario(
        name="Larch Hollow (made up)",
        grid=_GRID,
        terrain=Terrain(classes, fuel, elevation.astype(np.float32), roads=roads),
        weather=Weather(periods, known_minutes=(0.0, 60.0 * len(periods))),
        start=datetime.fromisoformat("2025-08-12T13:00-07:00"),
        hours=6.0,
        ignitions=(Ignition(_GRID.outline(near(_FIRE, 4, 6) < 1)),),
        season=Season(green=False, curing_pct=80.0),
        values=Values(2 * buildings, buildings, places),
        fleet=Fleet(tuple(units)),
        assumptions=("The landscape, the village, the weather and the resources are made up.",),
    )


def _point(cell: tuple[int, int]) -> shapely.Point:
    return shapely.Point(*map(float, _GRID.to_lonlat(*cell)))


def _relief(pattern: int, width_cells: float) -> Floats:
    """Smooth, irregular hills of about this width, with a standard deviation of 1."""
    rows, cols = np.indices(_GRID.shape)
    total = np.zeros(_GRID.shape)
    for wave in range(1, 13):
        angle, phase = 2.39996 * (wave + 20 * pattern), 5.1 * wave * wave + pattern
        across = rows * np.sin(angle) + cols * np.cos(angle)
        total += np.sin(np.pi * across / (width_cells * (0.6 + wave / 15)) + phase)
    return np.asarray(total / total.std())
