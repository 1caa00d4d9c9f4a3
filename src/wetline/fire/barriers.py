"""Lines, retardant, water and roads, and whether they hold."""

from __future__ import annotations

import math

import numpy as np

from wetline._arrays import Record
from wetline._jit import hot, inner
from wetline.fire import chance
from wetline.fire import records as r
from wetline.fire.cells import current, has_burned, intensity_facing, on_map, touch
from wetline.fire.records import BURNS, SPENT, OutOfRoom, Sim

STRETCH_M = 200.0  # Line within one such square is equally good, whatever the cell size.
WIDE_HOLDS_KW_PER_M, WIDE_FAILS_KW_PER_M = 2000.0, 4000.0  # of a road that has been cleared
_PATCH_M = 50.0  # Fuel this far around a place makes its flames, whatever the cell size.

# Assumptions, for each barrier: the chance that a stretch which has held fails later, and after how
# many hours at the least and the most. Retardant alone only ever slows a fire.
_LATE = np.zeros((r.MOPPED + 1, 3))
_LATE[[r.COATED, r.DOUSED, r.LINED, r.FIRED]] = (
    (1, 1, 6),
    (0.25, 0.5, 4),
    (0.01, 1, 24),
    (0.01, 1, 24),
)
_BARRIER_OF = np.array([r.BARE, r.LINED, r.COATED, r.DOUSED, r.MOPPED, r.FIRED])


@inner
def treat(
    sim: Sim, index: int, what: int, until: float, holds: float, fails: float, unit: int
) -> None:
    """Log and apply what a unit does to a cell now. Flames beside it meet that at once."""
    status = sim.status[0]
    if status.marks == len(sim.marks):
        raise OutOfRoom
    mark = sim.marks[status.marks]
    status.marks += 1
    mark.cell, mark.kind, mark.minute, mark.until = index, what, status.minute, until
    mark.holds, mark.fails, mark.unit = holds, fails, unit
    cell = sim.cells[touch(sim, index)]
    before = cell.barrier
    apply(sim, mark)
    if cell.barrier > max(before, r.ROADWAY) and cell.first_ray >= 0:
        _meet(sim, cell)


@hot
def apply(sim: Sim, mark: Record) -> None:
    """The stronger barrier counts, but a passing one never replaces a lasting one."""
    cell = sim.cells[touch(sim, mark.cell)]
    if mark.kind == r.DEFENCE:
        cell.guard += 1
    elif mark.until < math.inf:
        if cell.barrier_until < mark.until:
            cell.barrier, cell.barrier_until = r.DAMP, mark.until
            cell.holds, cell.fails = mark.holds, mark.fails
    else:
        barrier = _BARRIER_OF[mark.kind]
        if sim.ground[mark.cell].traits & r.ROAD:  # Nothing creeps across a road.
            barrier = max(barrier, r.LINED)
        if cell.barrier == r.DAMP:
            cell.holds = cell.fails = 0
        cell.barrier, cell.barrier_until = max(cell.barrier, barrier), math.inf
        cell.holds, cell.fails = max(cell.holds, mark.holds), max(cell.fails, mark.fails)


@inner
def _meet(sim: Sim, cell: Record) -> None:
    """Test a new barrier in this weather, not in that of when the fire gets to its centre."""
    if not withstands(sim, int(cell.index), cell.holds, cell.fails):
        return
    number, minute = cell.first_ray, sim.status[0].minute + _fails_after(sim, cell)
    while number >= 0:
        ray = sim.rays[number]
        if 0 <= ray.edge < 8:
            _put_off(ray, max(minute, ray.due))
        number = ray.link


@hot
def _put_off(ray: Record, minute: float) -> None:
    if minute < math.inf:
        ray.since, ray.done = minute, 1.0
    else:
        ray.edge = SPENT


@inner
def _fails_after(sim: Sim, cell: Record) -> float:
    """Minutes from when a barrier has held until it fails, which is mostly never."""
    odds, soonest, latest = _LATE[cell.barrier, 0], _LATE[cell.barrier, 1], _LATE[cell.barrier, 2]
    luck = _luck(sim, int(cell.index), 1 + min(int(cell.barrier), r.LINED))
    return float(60 * soonest * (latest / soonest) ** (luck / odds)) if luck < odds else math.inf


@hot
def _luck(sim: Sim, index: int, purpose: int) -> float:
    status = sim.status[0]
    row, col = divmod(index, status.cols)
    scale = status.cell_m / STRETCH_M
    stretch = (purpose << 48) + (int(row * scale) << 24) + int(col * scale)
    return chance.uniform(status.line_seed, chance.BREACH, stretch)


@inner
def edge_intensity(sim: Sim, index: int) -> float:
    """kW/m in a cell beside the fire. The burned cells around it tell which way the front faces."""
    status, cell = sim.status[0], current(sim, index)
    if cell.edge_minute == np.float32(status.minute):
        return float(cell.edge_kw)
    row, col = divmod(index, status.cols)
    step, x, y = max(int(_PATCH_M / status.cell_m + 0.5), 1), 0.0, 0.0
    for down in range(-2, 3):
        for right in range(-2, 3):
            weight = _is_burned(sim, row + step * down, col + step * right)
            if step > 1 and abs(down) < 2 and abs(right) < 2:
                weight += _is_burned(sim, row + down, col + right)
            x, y = x - weight * right, y + weight * down
    length = math.hypot(x, y)
    if length == 0:
        x, y, length = 1.0 * cell.x, 1.0 * cell.y, 1.0
    total, count = intensity_facing(cell, x / length, y / length), 1
    for way in range(0, 8 * (status.cell_m < 1.5 * _PATCH_M), 2):
        down, right = row + step * sim.edges[way].down, col + step * sim.edges[way].right
        if on_map(status, down, right) and sim.ground[down * status.cols + right].traits & BURNS:
            total += intensity_facing(
                current(sim, down * status.cols + right), x / length, y / length
            )
            count += 1
    cell.edge_minute, cell.edge_kw = status.minute, total / count
    return float(cell.edge_kw)


@hot
def _is_burned(sim: Sim, row: int, col: int) -> int:
    status = sim.status[0]
    return int(on_map(status, row, col) and has_burned(sim, row * status.cols + col))


@inner
def withstands(sim: Sim, index: int, holds: float, fails: float) -> bool:
    """The chance falls from 1 at `holds` to 0 at `fails`, evenly in the logarithm of intensity."""
    limit = holds * math.exp(_luck(sim, index, 0) * math.log(fails / holds))
    return bool(edge_intensity(sim, index) <= limit)


@hot
def _blocks(sim: Sim, index: int) -> bool:
    if not sim.ground[index].traits & BURNS:
        return True
    cell = sim.cells[touch(sim, index)]
    if cell.burn >= 0 or cell.barrier_until <= sim.status[0].minute:
        return bool(cell.out)
    return cell.barrier != r.ROADWAY or _could_hold_the_head(sim, index)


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
    if ray.edge < 0:
        return bool(ray.edge == SPENT)
    if ray.since > now:  # It has been put off since it was expected.
        return True
    if is_cut(sim, ray):
        ray.edge = SPENT
        return True
    if cell.barrier_until <= now:
        return False
    if not withstands(sim, int(cell.index), cell.holds, cell.fails):
        return False
    if cell.barrier == r.DAMP:
        outlasts = cell.barrier_until - now <= sim.fuels[sim.ground[ray.source].fuel].burn_minutes
        _put_off(ray, cell.barrier_until if outlasts else math.inf)
        return True
    minutes = _fails_after(sim, cell)
    if ray.done == 1 and minutes < math.inf:  # It has smouldered for its time.
        return False
    _put_off(ray, now + minutes)
    return True
