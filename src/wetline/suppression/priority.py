"""Which open edge matters most now, as a supervisor in the air would judge it.

Spot fires and slop-overs come first, since they are quickly put out and soon grow. Next is the
fastest edge that can be worked, on the side of the place that is to be shielded.
"""

from __future__ import annotations

import math

from wetline._jit import hot, inner
from wetline.fire.cells import current, pace
from wetline.fire.records import Sim
from wetline.fire.stencil import EDGES
from wetline.suppression import edge, legs, stages
from wetline.suppression import records as u
from wetline.suppression.blocks import beside, block_at
from wetline.suppression.records import Force

# Tuned on incidents other than those reported. Urgency goes as these powers of an edge's rate of
# spread, of the open edge around it, and of its distance from the place.
_BY_RATE, _BY_LENGTH, _BY_DISTANCE = 0.8, 1.5, 4.0
_STAYING, _UNANCHORED, _HEAD_SHARE, _ANOTHER_UNIT_M = 0.6, 0.25, 0.1, 100.0


@hot
def roves(force: Force, number: int) -> bool:
    return bool(stages.current(force, number).roves and force.jobs[number].task == u.DIRECT)


@inner
def most_urgent(sim: Sim, force: Force, number: int) -> int:
    """The cell to go to. It is −1 if there is none, or none that is worth leaving the work for."""
    status, kind, job = sim.status[0], force.kinds[number], force.jobs[number]
    _tally(sim, force, number)
    best, highest = -1, -math.inf
    if job.cursor >= 0:
        highest = _urgency(sim, force, number, job.cursor, (job.wall + 4) & 7)
        highest += _STAYING
    for at in range(status.rays):
        index, way = sim.rays[at].target, sim.rays[at].edge
        if way & ~6 or not edge.is_open(sim, kind, index, (way + 4) & 7):
            continue
        urgency = _urgency(sim, force, number, index, way)
        if urgency > highest and not edge.hindrance(sim, force, number, index):
            urgency -= 0.0 if edge.is_anchored(sim, force, number, index) else _UNANCHORED
            if urgency > highest:
                best, highest = index, urgency
    return best


@inner
def _urgency(sim: Sim, force: Force, number: int, index: int, way: int) -> float:
    """As a logarithm."""
    status, stage = sim.status[0], stages.current(force, number)
    row, col = divmod(index, status.cols)
    cell = current(sim, index)
    if not cell.spreads:
        return -math.inf
    rate = 1 / pace(cell, EDGES[way]) + _HEAD_SHARE / (cell.along - cell.drift)
    open_m = _open_m(force, block_at(force, row, col))
    urgency = _BY_RATE * math.log(rate) - _BY_LENGTH * math.log(open_m + 100)
    if stage.focus_row >= 0:
        away = legs.length(row - stage.focus_row, col - stage.focus_col) * status.cell_m
        urgency -= _BY_DISTANCE * math.log(away + 300)
    return float(urgency)


@inner
def _tally(sim: Sim, force: Force, number: int) -> None:
    """The open edge in each block. Where others are at work there counts as more."""
    post, status = force.post[0], sim.status[0]
    post.tally, post.glances = post.tally + 1, post.glances + 3 * status.rays
    for at in range(status.rays):
        ray = sim.rays[at]
        if not ray.edge & ~6 and edge.needs_work(sim, force.kinds[number], ray.target):
            _add(force, ray.target // status.cols, ray.target % status.cols, status.cell_m)
    for other in range(len(force.jobs)):
        job = force.jobs[other]
        if other != number and job.task == u.DIRECT and job.cause == u.NO_CAUSE:
            _add(force, job.aim_row, job.aim_col, _ANOTHER_UNIT_M)


@hot
def _add(force: Force, row: float, col: float, metres: float) -> None:
    seen = force.sights[block_at(force, row, col)]
    if seen.tally != force.post[0].tally:
        seen.tally, seen.open_m, seen.around_m = force.post[0].tally, 0.0, -1.0
    seen.open_m += metres


@hot
def _open_m(force: Force, block: int) -> float:
    """In a block and those around it."""
    post, seen = force.post[0], force.sights[block]
    if seen.tally != post.tally:
        seen.tally, seen.open_m, seen.around_m = post.tally, 0.0, -1.0
    if seen.around_m < 0:
        seen.around_m = seen.open_m
        for way in range(8):
            other = beside(post, block // post.cols, block % post.cols, way)
            if other >= 0 and force.sights[other].tally == post.tally:
                seen.around_m += force.sights[other].open_m
    return float(seen.around_m)
