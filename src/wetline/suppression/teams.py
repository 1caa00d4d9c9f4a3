"""The article's idealised teams, each of which tries to put out one cell in each step."""

from __future__ import annotations

import math

from wetline._jit import inner
from wetline.fire import chance
from wetline.fire.cells import has_burned
from wetline.fire.records import CLOSED, NO_EDGE, Sim
from wetline.suppression import legs, stages
from wetline.suppression import records as u
from wetline.suppression.records import Force


@inner
def act(sim: Sim, force: Force, number: int) -> None:
    """Attack the spreading cell nearest to the order's."""
    status, job, move = sim.status[0], force.jobs[number], force.moves[number]
    legs.end(force, number, status.minute)
    stages.keep_time(sim, force, number)
    if job.task == u.NO_TASK or status.minute < stages.starts_at(force, number):
        wait = stages.starts_at(force, number) - status.minute
        legs.stay(force, number, u.IDLE, math.inf if job.task == u.NO_TASK else wait)
        return
    target, closest = -1, math.inf
    for at in range(status.rays):
        ray = sim.rays[at]
        live = ray.edge > NO_EDGE and not has_burned(sim, ray.target)
        if live and not sim.cells[sim.slot[ray.source]].out:
            row, col = divmod(ray.source, status.cols)
            distance = (row - job.aim_row) ** 2 + (col - job.aim_col) ** 2
            if distance < closest and not sim.ground[ray.source].traits & CLOSED:
                target, closest = int(ray.source), distance
    if target < 0:
        legs.stay(force, number, u.IDLE, status.step_minutes)
        return
    move.from_row, move.from_col = move.row, move.col = divmod(target, status.cols)
    legs.stay(force, number, u.ATTACK, status.step_minutes)
    stages.note_work(sim, force, number, target)
    key = round(status.minute * 16) * len(force.jobs) + number
    if chance.uniform(status.seed, chance.TEAM, key) < force.kinds[number].success:
        cell = sim.cells[sim.slot[target]]
        burn = sim.burns[cell.burn]
        burn.burn_minutes = min(burn.burn_minutes, status.minute - burn.minute)
        cell.out = 1
