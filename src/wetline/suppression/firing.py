"""Burning out: lighting the fuel between a line and the fire. What is lit is real fire."""

from __future__ import annotations

import math

from wetline._jit import hot, inner
from wetline.fire import barriers, rays
from wetline.fire import records as r
from wetline.fire.cells import current, has_burned, intensity_facing, on_map
from wetline.fire.records import Sim
from wetline.fire.stencil import EDGES
from wetline.suppression import legs, lookout, stages
from wetline.suppression import records as u
from wetline.suppression.blocks import block_at
from wetline.suppression.records import Force

FIRING_M_PER_MIN = 1000 / 60  # an assumption
_LIGHTABLE_SHARE = 0.8  # of a line, before its firing begins
_NEIGHBOURS_M = 1500.0  # Nobody lights while line is being built this near, unless time is short.
_SHORT_MINUTES = 45.0


@hot
def _is_unfired(sim: Sim, index: int) -> bool:
    cell = sim.cells[sim.slot[index]]
    line = cell.barrier >= r.ROADWAY or sim.ground[index].traits & r.ROAD
    return bool(line and cell.barrier < r.FIRED and cell.burn < 0)


@inner
def can_light(sim: Sim, index: int) -> bool:
    if not _is_unfired(sim, index):
        return False
    cell = current(sim, index)
    return bool(intensity_facing(cell, cell.x, cell.y) <= u.FIRING_KW_PER_M)


@inner
def is_too_hot(sim: Sim, force: Force, number: int) -> bool:
    stage, unfired, lightable = stages.current(force, number), 0, 0
    for at in range(stage.first + force.jobs[number].at, stage.last):
        index = force.steps[at].cell
        if sim.ground[index].traits & r.BURNS and _is_unfired(sim, index):
            unfired, lightable = unfired + 1, lightable + can_light(sim, index)
    return lightable < _LIGHTABLE_SHARE * unfired


@inner
def delay(sim: Sim, force: Force, number: int, at: int) -> int:
    """Why the firing should not begin yet. It also settles which side the fire is on.

    A burnout that has no time of its own waits until the lookout expects the fire at its line.
    """
    job, stage, status = force.jobs[number], stages.current(force, number), sim.status[0]
    if job.began >= 0:
        return u.NO_CAUSE
    if is_too_hot(sim, force, number):
        return u.TOO_HOT
    spare, side, unready, comes = math.inf, 0.0, False, False
    stride = max((stage.last - stage.first) // 12, 1)
    for step in range(stage.first, stage.last - 1, stride):
        row, col = divmod(force.steps[step].cell, status.cols)
        to_row, to_col = divmod(force.steps[min(step + stride, stage.last - 1)].cell, status.cols)
        down, right = _way_to_fire(force, row, col)
        side += ((to_col - col) * down - (to_row - row) * right) / (down**2 + right**2 + 1) ** 1.5
        spare = min(spare, lookout.leave_by(sim, force, row, col) - status.minute)
        comes = comes or lookout.arrival_at(force, block_at(force, row, col)) < math.inf
        unready = unready or _is_being_built(sim, force, number, row, col)
    job.turn = 1 if side > 0 else -1
    if not (comes or (stage.start > 0 and force.post[0].reached)):
        return u.UNNEEDED
    needed = (stage.last - stage.first - at) * status.cell_m / FIRING_M_PER_MIN
    return u.UNREADY if unready and spare > min(needed, 60.0) + _SHORT_MINUTES else u.NO_CAUSE


@inner
def _way_to_fire(force: Force, row: int, col: int) -> tuple[float, float]:
    """Rows and columns to the nearest block in which the fire spreads, other than a burnout."""
    post, closest = force.post[0], math.inf
    down, right = post.fire_row - row, post.fire_col - col
    for at in range(post.reached):
        block = force.blocks[force.reached[at]]
        distance = (block.row - row) ** 2 + (block.col - col) ** 2
        if force.sights[force.reached[at]].fronts and (2 * post.stride) ** 2 < distance < closest:
            closest, down, right = distance, 1.0 * block.row - row, 1.0 * block.col - col
    return down, right


@inner
def _is_being_built(sim: Sim, force: Force, number: int, row: int, col: int) -> bool:
    status = sim.status[0]
    for other in range(len(force.jobs)):
        job = force.jobs[other]
        builds = job.task in (u.BUILD_LINE, u.IMPROVE, u.PREPARE) and job.cause == u.NO_CAUSE
        builds = builds and job.stage >= 0  # or else its task is that of an order now withdrawn
        if builds and other != number and force.kinds[other].moves == u.GROUND:
            down, right = divmod(
                force.steps[stages.current(force, other).last - 1].cell, status.cols
            )
            if legs.length(down - row, right - col) * status.cell_m < _NEIGHBOURS_M:
                return True
    return False


@inner
def light(sim: Sim, force: Force, number: int, at: int) -> None:
    """Move along one step. The fuel on the fire's side of it takes hold behind the unit."""
    job, stage, status = force.jobs[number], stages.current(force, number), sim.status[0]
    step = stage.first + at
    index, minutes = force.steps[step].cell, force.steps[step].metres / FIRING_M_PER_MIN
    row, col = divmod(index, status.cols)
    onward = _direction(sim, index, force.steps[min(step + 1, stage.last - 1)].cell)
    back = _direction(sim, index, force.steps[max(step - 1, stage.first)].cell)
    for swing in range(1, 8):
        way = ((onward if onward >= 0 else back + 4) + swing * job.turn) & 7
        if way == (back if back >= 0 else (onward + 4) & 7):
            break
        target = index + sim.edges[way].offset
        at_an_end = (back < 0 or onward < 0) and swing != 2
        if on_map(status, row + EDGES[way].down, col + EDGES[way].right) and not at_an_end:
            traits = sim.ground[target].traits & (r.BURNS | r.ROAD | r.CLOSED | r.TOWN)
            bare = sim.cells[sim.slot[target]].barrier <= r.DAMP and not has_burned(sim, target)
            if traits == r.BURNS and bare:
                rays.send(sim, index, target, r.NO_EDGE, status.minute + 2 * minutes + 2)
    holds = u.FIRING_KW_PER_M
    barriers.treat(sim, index, r.FIRING, math.inf, holds, 4 * holds, number)
    stages.note_work(sim, force, number, index)
    job.at, job.phase, job.rate = at + 1, u.AT_WORK, FIRING_M_PER_MIN
    legs.begin(force, number, u.LIGHT, row, col, max(minutes, 0.1))


@hot
def _direction(sim: Sim, index: int, other: int) -> int:
    for way in range(8):
        if index + sim.edges[way].offset == other:
            return way
    return -1
