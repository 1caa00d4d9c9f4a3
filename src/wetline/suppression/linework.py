"""Work along a path away from the flames: line, roads, burnouts, mopping up and defence."""

from __future__ import annotations

import math

from wetline._arrays import Record
from wetline._jit import hot, inner
from wetline.fire import barriers
from wetline.fire import records as r
from wetline.fire.cells import has_burned
from wetline.fire.records import Sim
from wetline.suppression import edge, firing, gangs, legs, lookout, routes, stages, walking
from wetline.suppression import records as u
from wetline.suppression.blocks import block_at
from wetline.suppression.records import Force

# Assumptions: multiples of the rate of indirect line, and of direct line for mopping up.
ROAD_SPEED, MOP_SPEED = 3.0, 2.0
_NEAR_M = 250.0
_TRIES = 3


@inner
def needs(sim: Sim, force: Force, number: int, at: int) -> bool:
    """Whether a step of the path has work for the unit now."""
    task, step = force.jobs[number].task, force.steps[stages.current(force, number).first + at]
    cell = sim.cells[sim.slot[step.cell]]
    if cell.burn >= 0:
        return False
    if task == u.DEFEND:
        return bool(cell.guard < step.visit)
    traits = sim.ground[step.cell].traits
    if not traits & r.BURNS or (task == u.PREPARE and traits & r.ROAD):
        return False
    if task == u.FIRE:
        return firing.can_light(sim, step.cell)
    if task == u.HOLD:
        lined = r.ROADWAY < cell.barrier < r.MOPPED
        return bool(lined and edge.wall_of(sim, step.cell) >= 0)
    return bool(cell.barrier < r.LINED)


@inner
def _next(sim: Sim, force: Force, number: int, at: int) -> int:
    """The first step from `at` on that the unit can work, or −1. The job notes what it passes."""
    job, kind, stage = force.jobs[number], force.kinds[number], stages.current(force, number)
    count, cols = stage.last - stage.first, sim.status[0].cols
    for step in range(at, count):
        index = force.steps[stage.first + step].cell
        if not needs(sim, force, number, step):
            if has_burned(sim, index) and job.task != u.HOLD:
                job.passed = job.passed or u.OVERRUN
            continue
        cause = edge.obstacle(sim, force, number, index)
        block = force.blocks[block_at(force, index // cols, index % cols)]
        x, y = _heading(sim, force, stage, step)
        if not (cause or block.paved) and walking.is_too_steep(kind, block, x, y):
            cause = u.STEEP
        if not cause:
            return step
        job.passed = cause
        if cause == u.SHUT and job.began >= 0:
            break
    return -1


@inner
def _heading(sim: Sim, force: Force, stage: Record, at: int) -> tuple[float, float]:
    cols = sim.status[0].cols
    before = force.steps[max(stage.first + at - 2, stage.first)].cell
    after = force.steps[min(stage.first + at + 2, stage.last - 1)].cell
    x, y = after % cols - before % cols, before // cols - after // cols
    length = legs.length(x, y) + 1e-9
    return x / length, y / length


@inner
def set_out(sim: Sim, ahead: Sim, force: Force, number: int) -> int:
    """Find a way to the first step that the unit can work with its margin."""
    job, move, stage = force.jobs[number], force.moves[number], stages.current(force, number)
    status = sim.status[0]
    at = _next(sim, force, number, job.at if job.task != u.HOLD else 0)
    if at < 0:
        return u.FINISHED
    lookout.survey(sim, ahead, force)
    cause = firing.delay(sim, force, number, at) if job.task == u.FIRE else u.NO_CAUSE
    if cause:
        return cause
    tries, skip, first = 0, 0, force.steps[stage.first + at].cell
    while at >= 0 and tries < _TRIES:
        index = force.steps[stage.first + at].cell
        row, col = divmod(index, status.cols)
        metres = legs.cells_to(move, row, col) * status.cell_m
        soonest = status.minute + metres / force.kinds[number].speed + 1.5 * stages.TICK_MINUTES
        lights_on = job.task == u.FIRE and job.began >= 0 and metres <= _NEAR_M
        if lights_on or lookout.leave_by(sim, force, row, col) > soonest:
            if metres <= 1.5 * status.cell_m or lights_on:
                force.watches[number].way_count, job.at = 0, at
                return u.NO_CAUSE
            if routes.to_work(sim, force, number, index, False):
                job.at = at
                return u.NO_CAUSE
            tries, skip = tries + 1, (stage.last - stage.first) // _TRIES
        at, skip = _next(sim, force, number, at + 1 + skip), 0
    block = block_at(force, first // status.cols, first % status.cols)
    own = lookout.danger_at(force, block_at(force, move.row, move.col))
    return (
        u.UNSAFE
        if tries < _TRIES - 1 or min(own, lookout.danger_at(force, block)) < math.inf
        else u.NO_ROUTE
    )


@inner
def time_to_spare(sim: Sim, force: Force, number: int, minutes: float) -> float:
    """The least time that the unit has in hand, wherever it works in the coming `minutes`."""
    job, move, stage = force.jobs[number], force.moves[number], stages.current(force, number)
    now, cols = sim.status[0].minute, sim.status[0].cols
    least, spent = lookout.leave_by(sim, force, move.row, move.col) - now, move.until - now
    least -= min(spent, minutes)
    for at in range(stage.first + job.at, stage.last):
        if spent > minutes:
            break
        step = force.steps[at]
        spent += step.metres / max(job.rate, 1.0)
        left = lookout.leave_by(sim, force, step.cell // cols, step.cell % cols) - now
        least = min(least, left - min(spent, minutes))
    return float(least)


@inner
def step(sim: Sim, force: Force, number: int) -> int:
    """Begin the next step that has work, or walk towards it."""
    job, kind, move = force.jobs[number], force.kinds[number], force.moves[number]
    status, stage = sim.status[0], stages.current(force, number)
    at = _next(sim, force, number, job.at)
    if at < 0:
        return u.ELSEWHERE if job.task == u.HOLD else u.FINISHED
    job.at, own = at, force.steps[stage.first + at]
    stand = own.cell
    if job.task == u.HOLD:  # Mopping up is done from the black.
        stand = edge.behind(sim, own.cell, edge.wall_of(sim, own.cell))
    row, col = divmod(stand, status.cols)
    cells = legs.cells_to(move, row, col)
    if cells * status.cell_m > max(_NEAR_M, 3 * status.cell_m):
        return u.ELSEWHERE
    if legs.survey_way(sim, move.row, move.col, row, col) & (legs.FLAMES | legs.WET):
        return u.ELSEWHERE
    if cells > 2.5:
        job.phase = u.AT_WORK
        legs.begin(
            force, number, u.TRAVEL, row, col, routes.walk_minutes(sim, force, number, row, col)
        )
    elif job.task == u.FIRE:
        firing.light(sim, force, number, at)
    else:
        x, y = _heading(sim, force, stage, at)
        share = walking.work_share(kind, force.blocks[block_at(force, row, col)], x, y)
        activity, job.rate = _rate(sim, force, number, own.cell, share)
        gangs.work(sim, force, number, own.cell, stand, activity, own.metres)
    return u.NO_CAUSE


@hot
def _rate(sim: Sim, force: Force, number: int, index: int, share: float) -> tuple[int, float]:
    """The steps of a defence are in minutes."""
    task, ground = force.jobs[number].task, sim.ground[index]
    if task == u.DEFEND:
        return u.GUARD, 1.0
    if task == u.HOLD:
        return u.MOP, MOP_SPEED * share * force.rates[number, ground.fuel, 0]
    if task == u.IMPROVE and ground.traits & r.ROAD:
        share = ROAD_SPEED
    return u.BUILD, share * force.rates[number, ground.fuel, 1]


@inner
def finish_cell(sim: Sim, force: Force, number: int) -> None:
    job, kind = force.jobs[number], force.kinds[number]
    own = force.steps[stages.current(force, number).first + job.at]
    what, holds, fails = r.MOPPING if job.task == u.HOLD else r.LINE, kind.holds, kind.fails
    if job.task == u.IMPROVE and sim.ground[own.cell].traits & r.ROAD:
        holds, fails = (
            max(holds, barriers.WIDE_HOLDS_KW_PER_M),
            max(fails, barriers.WIDE_FAILS_KW_PER_M),
        )
    if job.task == u.DEFEND:
        what, holds = r.DEFENCE, own.share * needs(sim, force, number, job.at)
    if not has_burned(sim, own.cell) and holds > 0:
        barriers.treat(sim, own.cell, what, math.inf, holds, fails, number)
    job.at += 1


@inner
def slop_over(sim: Sim, force: Force, number: int) -> int:
    """Open edge that the unit can work where the fire has crossed its path, or −1."""
    stage, status = stages.current(force, number), sim.status[0]
    at = stage.first
    while at < stage.last:
        index = force.steps[at].cell
        at += 1
        if has_burned(sim, index):
            found = edge.near(
                sim, force, number, index // status.cols, index % status.cols, 2 * _NEAR_M
            )
            if found >= 0:
                return found
            at += int(_NEAR_M / status.cell_m)
    return -1
