"""Lines, retardant, water and roads, and whether they hold."""

from __future__ import annotations

import math

from wetline._arrays import Record
from wetline._jit import hot, inner
from wetline.fire import chance
from wetline.fire.cells import (
    current,
    has_burned,
    intensity_facing,
    is_bare_road,
    on_map,
    touch,
)
from wetline.fire.records import BURNS, NO_EDGE, SPENT, OutOfRoom, Sim

STRETCH_M = 200.0  # Line within one such square is equally good, whatever the cell size.


@inner
def treat(sim: Sim, index: int, what: int, until: float, kind: Record) -> None:
    """Log and apply a barrier that a unit puts on a cell now."""
    status = sim.status[0]
    if status.marks == len(sim.marks):
        raise OutOfRoom
    mark = sim.marks[status.marks]
    status.marks += 1
    mark.cell, mark.kind, mark.minute, mark.until = index, what, status.minute, until
    mark.holds, mark.fails, mark.unit = kind.holds, kind.fails, kind.number
    apply(sim, mark)


@hot
def apply(sim: Sim, mark: Record) -> None:
    """The stronger barrier counts, but a passing one never replaces a lasting one."""
    cell = sim.cells[touch(sim, mark.cell)]
    if cell.barrier_until < mark.until or (
        cell.barrier_until == mark.until and cell.holds < mark.holds
    ):
        cell.barrier_until, cell.holds, cell.fails = mark.until, mark.holds, mark.fails


@inner
def edge_intensity(sim: Sim, index: int) -> float:
    """kW/m in a cell beside the fire. The burned cells around it tell which way the front faces."""
    status = sim.status[0]
    row, col = divmod(index, status.cols)
    x = y = 0.0
    for down in range(-2, 3):
        for right in range(-2, 3):
            if on_map(status, row + down, col + right):
                weight = has_burned(sim, index + down * status.cols + right)
                x -= weight * right
                y += weight * down
    cell, length = current(sim, index), math.hypot(x, y)
    if length == 0:
        x, y, length = 1.0 * cell.x, 1.0 * cell.y, 1.0
    return intensity_facing(cell, x / length, y / length)


@inner
def withstands(sim: Sim, index: int, holds: float, fails: float) -> bool:
    """The chance falls from 1 at `holds` to 0 at `fails`, evenly in the logarithm of intensity."""
    status = sim.status[0]
    row, col = divmod(index, status.cols)
    scale = status.cell_m / STRETCH_M
    luck = chance.uniform(status.seed, chance.BREACH, (int(row * scale) << 24) + int(col * scale))
    return bool(edge_intensity(sim, index) <= holds * math.exp(luck * math.log(fails / holds)))


@hot
def _blocks(sim: Sim, index: int) -> bool:
    if not sim.ground[index].traits & BURNS:
        return True
    cell = sim.cells[touch(sim, index)]
    if cell.burn >= 0 or cell.barrier_until <= sim.status[0].minute:
        return bool(cell.out)
    return not is_bare_road(cell) or _could_hold_the_head(sim, index)


@inner
def _could_hold_the_head(sim: Sim, index: int) -> bool:
    """A road does not even slow a fire that is fiercer than this."""
    cell = current(sim, index)
    return bool(intensity_facing(cell, cell.x, cell.y) < cell.fails)


@inner
def is_cut(sim: Sim, ray: Record) -> bool:
    """Whether something lies in a ray's way. Only a ray from next door can breach a barrier."""
    edge, source = sim.edges[ray.edge], ray.source
    if sim.cells[sim.slot[source]].out or not sim.ground[ray.target].traits & BURNS:
        return True
    if edge.side and _blocks(sim, source + edge.side) and _blocks(sim, source + edge.other_side):
        return True
    for at in range(edge.first_leg + 1, edge.end_leg if ray.edge >= 8 else 0):
        if _blocks(sim, source + sim.legs[at].offset):
            return True
    return False


@hot
def is_stopped(sim: Sim, cell: Record) -> bool:
    """Whether the ray that has just arrived at a cell fails to ignite it."""
    ray, now = sim.rays[cell.best_ray], sim.status[0].minute
    if ray.edge == NO_EDGE:
        return False
    if is_cut(sim, ray):
        ray.edge = SPENT
        return True
    if cell.barrier_until <= now:
        return False
    if not withstands(sim, int(cell.index), cell.holds, cell.fails):
        return False
    if cell.barrier_until - now > sim.fuels[sim.ground[ray.source].fuel].burn_minutes:
        ray.edge = SPENT
    else:  # The fire outlasts the water.
        ray.since, ray.done = cell.barrier_until, 1.0
    return True
