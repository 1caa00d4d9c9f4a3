"""Keeping a ground unit out of the fire's way while it has no work."""

from __future__ import annotations

import math

from wetline._jit import inner
from wetline.fire.cells import has_burned, on_map
from wetline.fire.records import Sim
from wetline.suppression import footing, legs, lookout, routes, stages
from wetline.suppression import records as u
from wetline.suppression.blocks import block_at
from wetline.suppression.records import Force

_DUCK_M = 150.0  # to burned ground, which a unit takes to without asking
_SEPARATION_M = 160.0  # four times the height of a crown fire's flames


@inner
def seek(sim: Sim, ahead: Sim, force: Force, number: int) -> float:
    """Send the unit away if it must go. Returns the minutes for which it can stay."""
    move, job, now = force.moves[number], force.jobs[number], sim.status[0].minute
    if has_burned(sim, legs.cell_at(sim, move.row, move.col)):
        return 0.0 if step_into_black(sim, force, number) else math.inf
    if job.cause not in (u.UNREADY, u.UNNEEDED) and step_into_black(sim, force, number):
        return 0.0
    lookout.survey(sim, ahead, force)
    spare = lookout.leave_by(sim, force, move.row, move.col) - now
    arrival = lookout.arrival_at(force, block_at(force, move.row, move.col)) - now
    posted = job.cause in (u.UNREADY, u.UNNEEDED) or (job.task == u.HOLD and job.cause != u.UNSAFE)
    if not (posted or (spare == math.inf and lookout.stands_off(force, move.row, move.col))):
        spare = 0.0  # With nothing to do here, it does not wait for the fire.
    if min(spare, arrival) > stages.TICK_MINUTES + routes.REACTION_MINUTES:
        return float(min(spare, arrival, lookout.HORIZON_MINUTES))
    lookout.look_again(sim, force)
    lookout.survey(sim, ahead, force)
    if not step_into_black(sim, force, number) and routes.to_shelter(sim, force, number):
        job.phase = u.FLEEING
    return 0.0


@inner
def step_into_black(sim: Sim, force: Force, number: int) -> bool:
    """Into burned ground close by, or deeper into it if there are fierce flames near."""
    status, move = sim.status[0], force.moves[number]
    row, col = int(move.row + 0.5), int(move.col + 0.5)
    inside = has_burned(sim, row * status.cols + col)
    reach = max(int((_SEPARATION_M if inside else _DUCK_M) / status.cell_m + 0.5), 1)
    best, oldest, flames = -1, math.inf, False
    for down in range(row - reach, row + reach + 1):
        for right in range(col - reach, col + reach + 1):
            index = down * status.cols + right
            if not on_map(status, down, right) or not has_burned(sim, index):
                continue
            minute = sim.burns[sim.cells[sim.slot[index]].burn].minute
            if legs.is_flaming(sim, index):
                flames = True
            elif minute < oldest and footing.is_safe_walk(sim, move.row, move.col, down, right):
                best, oldest = index, minute
    if best < 0 or best == row * status.cols + col or (inside and not flames):
        return False
    routes.straight(sim, force, number, best)
    force.jobs[number].phase = u.FLEEING
    return True
