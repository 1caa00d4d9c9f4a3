"""Engines, crews and bulldozers: what each does at the end of a leg, and when it takes stock.

Between its looks a unit only follows its way and its work. Whatever needs the lookout waits for the
next look, which comes at the same minute whether a run is made whole or in steps.
"""

from __future__ import annotations

import math

from wetline._jit import hot, inner
from wetline.fire.cells import has_burned
from wetline.fire.records import Sim
from wetline.suppression import (
    attack,
    firing,
    footing,
    legs,
    linework,
    lookout,
    priority,
    routes,
    shelter,
    stages,
)
from wetline.suppression import records as u
from wetline.suppression.blocks import block_at
from wetline.suppression.records import Force
from wetline.suppression.stages import TICK_MINUTES, next_tick

_RETRY_MINUTES, _QUIET_MINUTES = 30.0, 60.0


@inner
def act(sim: Sim, force: Force, number: int) -> None:
    """Finish a unit's leg and begin the next."""
    job, now = force.jobs[number], sim.status[0].minute
    if check_caught(sim, force, number):
        return
    legs.end(force, number, now)
    if job.pending >= 0 and job.task == u.DIRECT:
        attack.finish_cell(sim, force, number)
    elif job.pending >= 0:
        linework.finish_cell(sim, force, number)
    job.pending = -1
    _go_on(sim, force, number)


@inner
def check_caught(sim: Sim, force: Force, number: int) -> bool:
    job, now = force.jobs[number], sim.status[0].minute
    if job.cause != u.CAUGHT and legs.is_caught(sim, force.moves[number], now):
        legs.end(force, number, now)
        legs.stay(force, number, u.TRAPPED, math.inf)
        job.cause, job.task, job.pending = u.CAUGHT, u.NO_TASK, -1
        force.watches[number].wakes = math.inf
    return bool(job.cause == u.CAUGHT)


@inner
def _go_on(sim: Sim, force: Force, number: int) -> None:
    job, watch, now = force.jobs[number], force.watches[number], sim.status[0].minute
    was_at_work = job.phase == u.AT_WORK
    delay = 0.25 if job.phase == u.FLEEING else routes.REACTION_MINUTES
    if watch.way_at < watch.way_count:
        if _follow_way(sim, force, number):
            return
    elif job.phase in (u.ON_THE_WAY, u.AT_WORK) and not stages.is_off_shift(force, number, now):
        arrives = job.phase == u.ON_THE_WAY
        if job.task == u.DIRECT:
            cause = attack.step(sim, force, number)
        else:
            cause = linework.step(sim, force, number)
        if cause == u.NO_CAUSE:
            if arrives and job.task != u.DIRECT:
                _look_by(force, number, now, 0.0)
            return
    job.phase, watch.way_count, move = u.WAITING, 0, force.moves[number]
    _look_by(force, number, now, 0.0)
    if was_at_work or not has_burned(sim, legs.cell_at(sim, move.row, move.col)):
        watch.wakes = watch.good_until = min(watch.wakes, now + delay)
    legs.stay(force, number, u.WAIT if job.task != u.NO_TASK else u.IDLE, math.inf)


@inner
def _follow_way(sim: Sim, force: Force, number: int) -> bool:
    """A unit on its way to work stops short of flames. One that flees looks for another way."""
    job, watch, move = force.jobs[number], force.watches[number], force.moves[number]
    point = force.ways[number, watch.way_at]
    row, col = divmod(point.cell, sim.status[0].cols)
    activity = u.WITHDRAW if job.phase == u.FLEEING else u.TRAVEL
    if activity == u.TRAVEL and not routes.is_passable(sim, move.row, move.col, point.cell, False):
        return False
    knows_best = activity == u.TRAVEL or watch.looked > sim.status[0].minute - 1.0
    if not knows_best and footing.meets_fire(sim, move.row, move.col, row, col):
        return False
    if activity == u.TRAVEL and has_burned(sim, point.cell):
        share = footing.stride(sim, move.row, move.col, row, col, point.minutes)
        if share < 1:
            to = move.row + share * (row - move.row), move.col + share * (col - move.col)
            legs.begin(force, number, activity, to[0], to[1], max(share * point.minutes, 1e-3))
            point.minutes *= 1 - share
            return True
    watch.way_at += 1
    legs.leave_footstep(sim, force, number, activity, point.cell)
    legs.begin(force, number, activity, row, col, max(point.minutes, 1e-3))
    return True


@hot
def _look_by(force: Force, number: int, now: float, spare: float) -> None:
    """The more time a unit has in hand, the less often it takes stock."""
    watch = force.watches[number]
    every = _QUIET_MINUTES if spare >= 100 else _RETRY_MINUTES if spare >= 45 else TICK_MINUTES
    watch.good_until, watch.wakes = next_tick(now, every), next_tick(now, TICK_MINUTES)


@inner
def look(sim: Sim, ahead: Sim, force: Force, number: int) -> None:
    """Take stock, if the time has come or there is news."""
    job, watch, move = force.jobs[number], force.watches[number], force.moves[number]
    status, now = sim.status[0], sim.status[0].minute
    if check_caught(sim, force, number):
        return
    row, col = legs.position(move, now)
    if watch.exposed_since >= 0:
        force.tallies[number].exposed_minutes += now - watch.exposed_since
        watch.exposed_since = now
    watch.wakes = next_tick(now, TICK_MINUTES)
    stages.keep_time(sim, force, number)
    starts = stages.starts_at(force, number)
    news = sim.periods[status.period].minute > watch.looked or watch.looked < starts <= now
    news = news or (job.phase == u.WAITING and move.until < math.inf)  # Its stage has ended.
    in_fuel = not has_burned(sim, legs.cell_at(sim, row, col))
    spotted = (in_fuel or job.phase == u.ON_THE_WAY) and lookout.sees_a_spot_fire(
        sim, force, row, col
    )
    if now >= watch.good_until or news or spotted:
        watch.looked = now
        spare = _carry_on(sim, ahead, force, number, row, col)
        if spare < 0 or _is_called_away(sim, ahead, force, number):
            spare = _think_again(sim, ahead, force, number)
        _look_by(force, number, now, spare)
        threatened = in_fuel and lookout.is_fresh(sim, force)
        threatened = threatened and lookout.danger_at(force, block_at(force, row, col)) < math.inf
        on_edge = job.phase == u.AT_WORK and job.task in (u.DIRECT, u.FIRE)
        watch.exposed_since = now if threatened or on_edge else -1.0
    for minute in (starts, stages.current(force, number).end):
        if now < minute < watch.wakes:
            watch.wakes = watch.good_until = minute


@inner
def _is_called_away(sim: Sim, ahead: Sim, force: Force, number: int) -> bool:
    job = force.jobs[number]
    settled = job.phase == u.AT_WORK and sim.status[0].minute >= job.began + _RETRY_MINUTES
    if not (settled and job.cursor >= 0 and priority.roves(force, number)):
        return False
    return priority.most_urgent(sim, ahead, force, number) >= 0


@inner
def _carry_on(sim: Sim, ahead: Sim, force: Force, number: int, row: float, col: float) -> float:
    """The minutes that a unit has in hand for what it is doing. Below 0 it must stop."""
    job, move = force.jobs[number], force.moves[number]
    if job.phase == u.WAITING:
        return -1.0
    if job.phase != u.FLEEING and stages.is_off_shift(force, number, sim.status[0].minute):
        return -1.0
    black = has_burned(sim, legs.cell_at(sim, row, col))
    last_leg = force.watches[number].way_at >= force.watches[number].way_count
    if black and last_leg and not legs.survey_way(sim, row, col, move.row, move.col) & legs.GREEN:
        return math.inf if job.task == u.DIRECT else 0.0
    if job.phase == u.AT_WORK and job.task in (u.DIRECT, u.FIRE):
        return 0.0  # It judges each cell for itself, with the black beside it.
    if job.phase == u.FLEEING:
        lookout.look_again(sim, force)
    lookout.survey(sim, ahead, force)
    if job.phase != u.AT_WORK:
        return min(routes.stays_ahead(sim, force, number, job.phase == u.FLEEING), 60.0)
    if linework.time_to_spare(sim, force, number, TICK_MINUTES) < 0:
        return -1.0
    return max(linework.time_to_spare(sim, force, number, _QUIET_MINUTES), 0.0)


@inner
def _think_again(sim: Sim, ahead: Sim, force: Force, number: int) -> float:
    """Send a unit to its work, or else keep it safe. Returns the minutes that it has in hand."""
    job, watch, now = force.jobs[number], force.watches[number], sim.status[0].minute
    was_at_work = job.phase == u.AT_WORK
    legs.end(force, number, now)
    job.phase, job.pending, watch.way_count = u.WAITING, -1, 0
    while stages.current(force, number).task != u.NO_TASK and now >= stages.starts_at(
        force, number
    ):
        stage = stages.current(force, number)
        if stages.is_off_shift(force, number, now):
            job.cause = u.REST
            break
        leaves = was_at_work and job.task != u.DIRECT
        job.cause = u.UNSAFE if leaves else _set_out(sim, ahead, force, number)
        if job.cause == u.NO_CAUSE:
            job.phase = u.ON_THE_WAY
            _go_on(sim, force, number)
            move = force.moves[number]
            return max(_carry_on(sim, ahead, force, number, move.from_row, move.from_col), 0.0)
        lasting = stage.task in (u.DIRECT, u.HOLD)
        if job.cause == u.FINISHED and not lasting:
            job.cause = job.passed or u.FINISHED
        elif leaves or job.cause in (u.UNREADY, u.UNNEEDED) or not stage.yields:
            break
        was_at_work = False
        stages.advance(sim, force, number)
    spare = shelter.seek(sim, ahead, force, number)
    if job.phase == u.FLEEING and watch.way_count:
        _follow_way(sim, force, number)
        return 0.0
    job.phase = u.WAITING
    idle = job.task == u.NO_TASK or job.cause == u.FINISHED or now < stages.starts_at(force, number)
    legs.stay(
        force, number, u.SLEEP if job.cause == u.REST else u.IDLE if idle else u.WAIT, math.inf
    )
    return (
        spare
        if job.task == u.NO_TASK or job.cause in (u.OFF_ROAD, u.NO_ROUTE)
        else min(spare, 60.0)
    )


@inner
def _set_out(sim: Sim, ahead: Sim, force: Force, number: int) -> int:
    job, move = force.jobs[number], force.moves[number]
    job.task = stages.current(force, number).task
    index = linework.slop_over(sim, force, number) if job.task == u.HOLD else -1
    if index >= 0:
        job.task, began, job.began = u.DIRECT, job.began, -1
        job.aim_row, job.aim_col = divmod(index, sim.status[0].cols)
        cause = attack.set_out(sim, ahead, force, number)
        job.began = began
        return cause
    if job.task == u.DIRECT:
        return attack.set_out(sim, ahead, force, number)
    cause = linework.set_out(sim, ahead, force, number)
    if cause == u.FINISHED and job.task == u.FIRE and firing.is_too_hot(sim, force, number):
        return u.TOO_HOT
    if cause == u.FINISHED and job.task == u.HOLD:  # It waits at its line for the fire to come.
        post = force.steps[stages.current(force, number).first].cell
        row, col = divmod(post, sim.status[0].cols)
        if job.began < 0 and legs.cells_to(move, row, col) > 2:
            lookout.survey(sim, ahead, force)
            return u.NO_CAUSE if routes.to_work(sim, force, number, post, False) else u.UNSAFE
        stages.note_work(sim, force, number, post)
    return cause
