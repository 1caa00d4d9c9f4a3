"""Where a roving unit works next: the edge that matters most, less what it costs to get there."""

from __future__ import annotations

import math

from wetline._arrays import Record
from wetline._jit import hot, inner
from wetline.fire.records import Sim
from wetline.suppression import edge, legs, stages, urgency
from wetline.suppression import records as u
from wetline.suppression import weights as w
from wetline.suppression.records import Force

_SAME_WORK_M, _COMPANY_M = 250.0, 400.0


@hot
def roves(force: Force, number: int) -> bool:
    return bool(stages.current(force, number).roves and force.jobs[number].task == u.DIRECT)


@inner
def most_urgent(sim: Sim, ahead: Sim, force: Force, number: int) -> int:
    """The cell to go to. It is −1 if there is none, or none that is worth leaving the work for."""
    status, kind, job = sim.status[0], force.kinds[number], force.jobs[number]
    role, move = w.role(kind), force.moves[number]
    ranking = urgency.rank(sim, ahead, force, number)
    row, col = (move.row, move.col) if kind.moves == u.GROUND else (job.aim_row, job.aim_col)
    by, same = ranking.weights, _SAME_WORK_M / status.cell_m
    at_most = max(by[w.AIRCRAFT], 0.0) + max(by[w.CREWS], 0.0) + abs(by[w.ANCHOR])
    best, highest, stays = -1, -math.inf, False
    force.post[0].glances += 2 * ranking.count
    for at in range(ranking.count):
        choice = force.choices[role, at]
        cells = legs.length(choice.row - row, choice.col - col)
        own_work = job.cursor >= 0 and cells <= same
        score = choice.urgency + by[w.STAY] * own_work
        score += by[w.AWAY] * math.log(cells * status.cell_m + 300)
        if score + at_most <= highest:
            continue
        index = int(choice.row * status.cols + choice.col)
        score += _company(sim, force, number, choice, ranking)
        if score + abs(by[w.ANCHOR]) <= highest or not edge.is_open(sim, kind, index, choice.wall):
            continue
        if not edge.hindrance(sim, force, number, index):
            score += abs(by[w.ANCHOR]) * (own_work or _open_ways(sim, kind, index) < 3)
            if score > highest:
                best, highest, stays = index, score, own_work
    return -1 if stays else best


@inner
def _company(sim: Sim, force: Force, number: int, choice: Record, ranking: Record) -> float:
    """For the others that are at work there."""
    aircraft, crews, reach = 0, 0, (_COMPANY_M / sim.status[0].cell_m) ** 2
    for other in range(len(force.jobs)):
        job = force.jobs[other]
        if other != number and job.task == u.DIRECT and job.cause == u.NO_CAUSE:
            row, col, walks = job.aim_row, job.aim_col, force.kinds[other].moves == u.GROUND
            if walks and job.phase == u.AT_WORK:
                row, col = force.moves[other].row, force.moves[other].col
            if (row - choice.row) ** 2 + (col - choice.col) ** 2 < reach:
                aircraft, crews = aircraft + (not walks), crews + walks
    by = ranking.weights
    return float(by[w.AIRCRAFT] * aircraft / (aircraft + 1) + by[w.CREWS] * crews / (crews + 1))


@inner
def _open_ways(sim: Sim, kind: Record, index: int) -> int:
    """A bit each for the edge being open clockwise from a cell, and the other way."""
    return int(edge.goes_on(sim, kind, index, -1) + 2 * edge.goes_on(sim, kind, index, 1))


@inner
def take_up(sim: Sim, force: Force, number: int, index: int) -> None:
    """Aim at a cell. From an anchor, the unit will work away from it."""
    job, ways = force.jobs[number], _open_ways(sim, force.kinds[number], index)
    job.aim_row, job.aim_col = divmod(index, sim.status[0].cols)
    job.cursor = job.tip_row = -1
    if ways in (1, 2):
        job.turn = 2 * ways - 3
    elif ways == 3:
        along = sim.edges[(edge.wall_of(sim, index) + 2 * job.turn) & 7]
        downwind = along.x * sim.status[0].wind_x + along.y * sim.status[0].wind_y
        by = force.rankings[w.role(force.kinds[number])].weights
        if 1 + by[w.TURN] * downwind / 10 < 0:
            job.turn = -job.turn
