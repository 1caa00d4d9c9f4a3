"""The fire's ellipse in one cell, worked out when first needed in each period of weather."""

from __future__ import annotations

import math
from typing import Any

from wetline._arrays import Floats, Record
from wetline._jit import hot, inner
from wetline.behavior.conditions import Conditions
from wetline.behavior.fire import Site, fire_at, prepare
from wetline.behavior.town import town_fire
from wetline.fire import chance
from wetline.fire.places import spread_factor
from wetline.fire.records import BURNS, ROAD, ROADWAY, TOWN, OutOfRoom, Sim

PACE_NOISE = 0.17  # each cell's rates are off by up to this share: a standard deviation of 0.1
ROAD_HOLDS_KW_PER_M, ROAD_FAILS_KW_PER_M = 350.0, 2000.0
_SLOWEST_M_PER_MIN = 1e-4


@hot
def begin_period(sim: Sim, table: Floats) -> None:
    status = sim.status[0]
    p = sim.periods[status.period]
    status.wind_x = -p.wind_kmh * math.sin(p.wind_from_rad)
    status.wind_y = -p.wind_kmh * math.cos(p.wind_from_rad)
    conditions = Conditions(p.ffmc, p.bui, p.dead_1h, p.dead_10h, p.dead_100h, p.herb, p.woody)
    prepare(table, conditions, sim.prepared)


@hot
def touch(sim: Sim, index: int) -> int:
    """The cell's slot, which is made if it has none."""
    slot, status = int(sim.slot[index]), sim.status[0]
    if slot:
        return slot
    if status.cells == len(sim.cells):
        raise OutOfRoom
    slot = sim.slot[index] = status.cells
    status.cells += 1
    blank(sim.cells[slot], index)
    if sim.ground[index].traits & ROAD:
        cell = sim.cells[slot]
        cell.holds, cell.fails = ROAD_HOLDS_KW_PER_M, ROAD_FAILS_KW_PER_M
        cell.barrier, cell.barrier_until = ROADWAY, math.inf
    return int(slot)


@hot
def blank(cell: Record, index: int) -> None:
    cell.index, cell.eta, cell.barrier_until = index, math.inf, -math.inf
    cell.stamp = cell.first_ray = cell.best_ray = cell.burn = cell.edge_minute = -1
    cell.holds = cell.fails = cell.out = cell.barrier = cell.guard = 0


@hot
def has_burned(sim: Sim, index: int) -> bool:
    return bool(sim.cells[sim.slot[index]].burn >= 0)


@hot
def on_map(status: Record, row: int, col: int) -> bool:
    return bool(0 <= row < status.rows and 0 <= col < status.cols)


@hot
def current(sim: Sim, index: int) -> Record:
    """The cell, with its ellipse for the present weather."""
    cell = sim.cells[sim.slot[index]]
    return cell if cell.stamp == sim.status[0].period else renew(sim, index)


@inner
def renew(sim: Sim, index: int) -> Record:
    cell = sim.cells[touch(sim, index)]
    refresh(sim, cell, index)
    return cell


@inner
def refresh(sim: Sim, cell: Record, index: int) -> None:
    status, ground = sim.status[0], sim.ground[index]
    cell.stamp, cell.spreads, cell.x, cell.y = status.period, 0, 0, 0
    if not ground.traits & BURNS:
        return
    site, period = _site(sim, index), sim.periods[status.period]
    if ground.traits & TOWN and period.wind_kmh >= period.town_kmh:
        fire = town_fire(site)
    else:
        fire = fire_at(sim.prepared, int(ground.fuel), site)
    if not fire.head_m_per_min > _SLOWEST_M_PER_MIN:
        return
    noise = 1 + PACE_NOISE * (2 * chance.uniform(status.seed, chance.PACE, index) - 1)
    factor = spread_factor(sim, index) * noise
    head = factor * fire.head_m_per_min
    flank = max(factor * fire.flank_m_per_min, head * 1e-3)
    back = max(factor * fire.back_m_per_min, head * 1e-4)
    half, per_area = (head + back) / 2, 1 / (head * back)
    cell.along = half * per_area
    cell.across = math.sqrt(per_area) * (half / flank)
    cell.drift = (head - half) * per_area
    cell.x, cell.y = fire.heading_x, fire.heading_y
    cell.spreads = 1

    heat = fire.intensity_kw_per_m / fire.head_m_per_min
    cell.surface_heat, cell.crown_heat, cell.crowning = heat, 0.0, math.inf
    if fire.crown_fraction > 0:
        cell.surface_heat = min(heat, fire.surface_kj_per_m2 / 60)
        cell.crown_heat = (heat - cell.surface_heat) / fire.crown_fraction
        cell.crowning = fire.crowning_m_per_min


@hot
def wind_at(sim: Sim, index: int) -> tuple[float, float]:
    """km/h to the right and up the grid."""
    status, layers = sim.status[0], sim.layers
    period = sim.periods[status.period]
    wind_x, wind_y, speed, local = status.wind_x, status.wind_y, period.wind_kmh, math.nan
    if period.wind_column >= 0:
        local = period.wind_from_rad + layers[index, period.wind_column]
        speed *= layers[index, period.wind_column + 1]
    if status.patch_column >= 0 and not math.isnan(layers[index, status.patch_column]):
        local = layers[index, status.patch_column]
    if not math.isnan(local):
        wind_x, wind_y = -speed * math.sin(local), -speed * math.cos(local)
    return wind_x, wind_y


@hot
def _site(sim: Sim, index: int) -> Site:
    status = sim.status[0]
    (wind_x, wind_y), (rise_x, rise_y) = wind_at(sim, index), rise(sim, index)
    canopy = status.canopy_column
    return Site(
        wind_x,
        wind_y,
        rise_x,
        rise_y,
        _layer(sim, index, status.curing_column, 0, status.curing_pct),
        _layer(sim, index, status.load_column, 0, 1.0),
        _layer(sim, index, canopy, 0, 0.0),
        _layer(sim, index, canopy, 1, 0.0),
        _layer(sim, index, canopy, 2, 0.0),
        _layer(sim, index, canopy, 3, 0.0),
    )


@hot
def _layer(sim: Sim, index: int, column: int, offset: int, otherwise: float) -> float:
    """Always in double precision. Python 3.12 copies the code after a conditional expression into
    each branch, and Numba cannot unify the tuples that two precisions would then make."""
    return 1.0 * sim.layers[index, column + offset] if column >= 0 else otherwise


@hot
def rise(sim: Sim, index: int) -> tuple[float, float]:
    column = sim.status[0].slope_column
    if column < 0:
        return 0.0, 0.0
    return 1.0 * sim.layers[index, column], 1.0 * sim.layers[index, column + 1]


@hot
def angle(cell: Record, x: float, y: float) -> tuple[float, float]:
    """The cosine and sine from the fire's heading to a unit vector."""
    return cell.x * x + cell.y * y, cell.x * y - cell.y * x


@hot
def ellipse_pace(terms: tuple[Any, ...]) -> float:
    """They come as a tuple, which keeps them in single precision."""
    along, across, drift, cos, sin = terms
    return float(math.sqrt((along * cos) ** 2 + (across * sin) ** 2) - drift * cos)


@hot
def pace(cell: Record, edge: Record) -> float:
    """Minutes for each metre along an edge."""
    if not cell.spreads:
        return math.inf
    cos, sin = cell.x * edge.x + cell.y * edge.y, cell.x * edge.y - cell.y * edge.x
    return ellipse_pace((cell.along, cell.across, cell.drift, cos, sin))


@hot
def intensity_along(cell: Record, x: float, y: float) -> float:
    """kW/m of the front that a ray carries. The front moves at one over the time's gradient."""
    if not cell.spreads:
        return 0.0
    cos, sin = angle(cell, x, y)
    along, across = cell.along * cos, cell.across * sin
    length = math.sqrt(along * along + across * across)
    forward, sideways = cell.along * along - cell.drift * length, cell.across * across
    return intensity_at(cell, length / math.sqrt(forward * forward + sideways * sideways))


@inner
def intensity_facing(cell: Record, x: float, y: float) -> float:
    """kW/m of a straight front that faces the direction of a unit vector."""
    if not cell.spreads:
        return 0.0
    cos, sin = angle(cell, x, y)
    along, drift = 1.0 * cell.along, 1.0 * cell.drift
    area = 1 / (along * along - drift * drift)  # head rate times back rate
    reach = along * math.sqrt(area * (area * cos * cos + (sin / cell.across) ** 2))
    return intensity_at(cell, reach + drift * area * cos)


@hot
def intensity_at(cell: Record, rate: float) -> float:
    heat = 1.0 * cell.surface_heat
    if rate > cell.crowning:
        heat += cell.crown_heat * (1 - math.exp(-0.23 * (rate - cell.crowning)))
    return float(heat * rate)
