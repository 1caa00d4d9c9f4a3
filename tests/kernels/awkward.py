"""Small incidents that no sane person would set up. Each follows from its seed alone."""

from dataclasses import replace

import numpy as np
import shapely

from tests.landscape.plains import plain, point
from wetline import Fleet, Order, Orders, Unit, Weather
from wetline.behavior.conditions import Conditions
from wetline.behavior.fuels import parse_fuel
from wetline.scenario.orders import TASKS
from wetline.scenario.resource_types import STANDARD_TYPES
from wetline.scenario.scenario import EdgeMark, Ignition, Stretch
from wetline.scenario.terrain import Terrain
from wetline.scenario.values import Place, Values
from wetline.scenario.weather import Period

_SIDES = 1, 2, 3, 9, 17, 24, 33, 48
_COVERS = ("C-2", "O-1b", "D-1"), ("GR2", "SH5", "TL3")


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def cell(rng, shape):
    """More often on the map's edge than not."""
    return tuple(pick(rng, (0, side - 1, *rng.integers(side, size=3).tolist())) for side in shape)


def scenario(seed):
    rng, base = np.random.default_rng(seed), plain()
    shape = _SIDES[seed % len(_SIDES)], pick(rng, (1, *_SIDES[3:]))
    rows, cols = shape = shape[:: pick(rng, (1, -1))]
    size_m = pick(rng, (10.0, 30.0, 100.0, 400.0))
    made = replace(
        base,
        grid=replace(base.grid, rows=rows, cols=cols, cell_size_m=size_m),
        terrain=_terrain(rng, shape, size_m),
        weather=_weather(rng),
        start=base.start.replace(hour=pick(rng, (4, 13, 13, 20))),
        hours=pick(rng, (1, 4, 4, 30)),
        spotting=bool(rng.integers(2)),
        spread="paper" if seed % 11 == 10 else "front",
        burned=rng.random(shape) < 0.1 if rng.random() < 0.2 else None,
    )
    buildings = (rng.random(shape) < 0.1) * np.float32(3)
    places = (Place("Farm", point(made, cell(rng, shape)), 500),)
    return replace(
        made,
        ignitions=tuple(_ignitions(rng, made)),
        edge_marks=(EdgeMark(_area(rng, made), bool(rng.integers(2))),) * (rng.random() < 0.2),
        values=Values(2 * buildings, buildings, places),
        fleet=_fleet(rng, made),
    )


def orders(rng, made, minute=0.0):
    """For each unit, a sequence of up to three orders that its type takes."""
    kinds = (made.fleet.type_named(unit.type) for unit in made.fleet.units)
    return Orders(_sequence(rng, made, kind, minute, rng.integers(4)) for kind in kinds)


def _sequence(rng, made, kind, minute, length):
    if not length:
        return None
    start, end = minute + np.cumsum(rng.uniform(1, made.end_minute / 4, 2))
    return Order(
        pick(rng, [task for task in ("direct", *TASKS) if task in kind.tasks]),
        tuple(cell(rng, made.grid.shape) for _ in range(rng.integers(1, 4))),
        clockwise=bool(rng.integers(2)),
        then_attack=bool(rng.integers(2)),
        start_minute=pick(rng, (None, None, float(start))),
        end_minute=pick(rng, (None, float(end))),
        then=_sequence(rng, made, kind, end, length - 1),
        roving=bool(rng.integers(2)),
    )


def _terrain(rng, shape, size_m):
    names = *pick(rng, _COVERS), "non-fuel", "water", "urban"
    shares = rng.dirichlet([8, 4, 2, 0.5, 0.3, 0.5])
    return Terrain(
        tuple(parse_fuel(at, name) for at, name in enumerate(names)),
        rng.choice(len(names), shape, p=shares).astype(np.uint8),
        elevation_m=rng.random(shape, np.float32) * np.float32(size_m * pick(rng, (0, 0.3, 2))),
        roads=(rng.random((shape[0], 1)) < 0.1) | (rng.random(shape[1]) < 0.1),
    )


def _weather(rng):
    periods = []
    for minute in (0, *np.sort(rng.uniform(1, 240, rng.integers(4))).tolist()):
        ffmc, dead_pct = pick(rng, ((70, 20), (86, 9), (86, 9), (96, 3)))
        conditions = Conditions(ffmc, 80, dead_pct, dead_pct, dead_pct)
        wind_kmh = pick(rng, (0, 5, 5, 15, 70))
        periods.append(Period(minute, wind_kmh, rng.uniform(0, 360), conditions))
    return Weather(tuple(periods))


def _area(rng, made):
    """It may reach past the map."""
    (row, col), half = cell(rng, made.grid.shape), rng.uniform(0.6, 6)
    corners = (row - half, col - half), (row + half, col + half)
    return shapely.MultiPoint([point(made, corner) for corner in corners]).envelope


def _ignitions(rng, made):
    yield Ignition(point(made, cell(rng, made.grid.shape)))
    if rng.random() < 0.4:
        yield Ignition(point(made, cell(rng, made.grid.shape)), rng.uniform(0, made.end_minute))
    if rng.random() < 0.5:
        area = _area(rng, made)
        sides = np.reshape(np.repeat(area.exterior.coords, 2, axis=0)[1:-1], (4, 2, 2))
        edge = (Stretch(shapely.LineString(side), pick(rng, (0, 0.5, 1))) for side in sides)
        yield Ignition(area, edge=tuple(edge))


def _fleet(rng, made):
    kinds = [*STANDARD_TYPES, "hotshot", "bulldozer"]
    units = []
    for at, kind in enumerate(rng.permutation(kinds)[: rng.integers(3, len(kinds) + 1)].tolist()):
        base = point(made, cell(rng, made.grid.shape))
        units.append(Unit(f"{kind} {at}", kind, base.x, base.y, pick(rng, (0.0, 0.0, 20.0))))
    closed = (_area(rng, made),) * (rng.random() < 0.2)
    return Fleet(tuple(units), closed=closed, safety_margin_minutes=pick(rng, (0.0, 10.0, 30.0)))
