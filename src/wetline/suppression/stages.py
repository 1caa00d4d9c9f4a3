"""A unit's way through its sequence of orders, and the times at which it takes stock."""

from __future__ import annotations

import math

from wetline._arrays import Record
from wetline._jit import hot, inner
from wetline.fire.records import Sim
from wetline.suppression import legs
from wetline.suppression import records as u
from wetline.suppression.records import Force

TICK_MINUTES = 10.0
_TICK_OFFSET = 3.0  # so that a change of weather on the hour is seen soon after, and not at once


@hot
def next_tick(now: float, every: float) -> float:
    """Units take stock together, and at the same minutes however a run is cut into steps."""
    return float((math.floor((now - _TICK_OFFSET) / every + 1e-9) + 1) * every + _TICK_OFFSET)


@hot
def current(force: Force, number: int) -> Record:
    return force.stages[force.first[number] + force.jobs[number].stage]


@hot
def is_last(force: Force, number: int) -> bool:
    return bool(force.stages[force.first[number] + force.jobs[number].stage + 1].task == u.NO_TASK)


@hot
def starts_at(force: Force, number: int) -> float:
    return float(max(current(force, number).start, force.kinds[number].available))


@inner
def advance(sim: Sim, force: Force, number: int) -> None:
    job, move = force.jobs[number], force.moves[number]
    job.stage += 1
    stage = current(force, number)
    job.task, job.turn, job.phase = stage.task, stage.turn, u.WAITING
    job.at = job.passed = force.watches[number].way_count = 0
    job.cursor = job.pending = job.tip_row = job.began = -1
    if stage.aim_row >= 0:
        job.aim_row, job.aim_col = stage.aim_row, stage.aim_col
    elif force.kinds[number].moves == u.GROUND:
        job.aim_row, job.aim_col = legs.position(move, sim.status[0].minute)
    legs.leave_footstep(sim, force, number, u.IDLE, job.cause)
    if stage.task != u.NO_TASK:
        job.cause = u.NO_CAUSE


@inner
def keep_time(sim: Sim, force: Force, number: int) -> None:
    """Take up a new order, and leave the stages whose time is over."""
    job = force.jobs[number]
    while job.stage < 0 or current(force, number).end <= sim.status[0].minute:
        if job.stage >= 0 and job.cause == u.NO_CAUSE:
            job.cause = u.FINISHED
        advance(sim, force, number)


@inner
def note_work(sim: Sim, force: Force, number: int, index: int) -> None:
    if force.jobs[number].began < 0:
        force.jobs[number].began = sim.status[0].minute
        legs.leave_footstep(sim, force, number, u.BUILD, index)


@hot
def is_off_shift(force: Force, number: int, now: float) -> bool:
    """A full rest begins a new shift, whatever the unit was waiting for."""
    supply, kind = force.supplies[number], force.kinds[number]
    if now >= supply.last_busy + kind.rest:
        supply.shift_began = now
    return bool(now >= supply.shift_began + kind.shift)
