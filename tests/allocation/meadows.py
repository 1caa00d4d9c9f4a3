"""Small grass fires on maps of their own, along a line from west to east."""

import numpy as np
import shapely

from tests.incident.meadow import CLASSES, meadow
from wetline.scenario.fleet import Fleet, Unit
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Ignition
from wetline.scenario.terrain import Terrain
from wetline.scenario.values import Values

_WEST_M, _NORTH_M = 500_000, 5_600_000


def fire(name, east_km, buildings=0, wind_kmh=4.0, **changes):
    """It starts at (20, 15), `east_km` along the line, with any buildings 700 m downwind."""
    grid = Grid("EPSG:32611", _WEST_M + 1000 * east_km - 1550, _NORTH_M + 2050, 100, 40, 60)
    houses = np.zeros(grid.shape, np.float32)
    houses[18:23, 22] = buildings / 5
    given = {
        "name": name,
        "grid": grid,
        "terrain": Terrain(CLASSES, np.zeros(grid.shape, np.uint8)),
        "ignitions": (Ignition(shapely.Point(*grid.to_lonlat(20, 15))),),
        "values": Values(None, houses),
        "hours": 3,
    }
    return meadow(wind_kmh, **given | changes)


def unit(name, kind, east_km, **others):
    line = Grid("EPSG:32611", _WEST_M - 500, _NORTH_M + 500, 1000, 1, 1)
    return Unit(name, kind, *map(float, line.to_lonlat(0, east_km)), **others)


def fleet(east_km, **counts):
    names = [(f"{kind} {n + 1}", kind) for kind, count in counts.items() for n in range(count)]
    return Fleet(tuple(unit(*pair, east_km) for pair in names))
