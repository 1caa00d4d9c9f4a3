"""Direct attack on the ground. The unit keeps one foot in the black."""

from __future__ import annotations

import math

from wetline._jit import hot, inner
from wetline.fire import barriers
from wetline.fire.cells import has_burned, wind_at
from wetline.fire.records import LINE, Sim
from wetline.fire.stencil import EDGES
from wetline.suppression import (
    edge,
    footing,
    gangs,
    legs,
    lookout,
    measure,
    priority,
    routes,
    walking,
)
from wetline.suppression import records as u
from wetline.suppression.blocks import block_at
from wetline.suppression.records import Force

_NEAR_M = 250.0  # within which a unit sees for itself where to go on
_REACH_M = 150.0  # from where it stands to where it works
_ALONG_M = 1000.0  # of finished edge that it walks along before it asks for a route
_KNOCKED_DOWN_SPEED = 2.0  # An assumption: line goes in this much faster behind a drop.


@inner
def set_out(sim: Sim, ahead: Sim, force: Force, number: int) -> int:
    """Find a way to the edge: to the most urgent if it roves, the nearest, or else the heel."""
    job, move, tried = force.jobs[number], force.moves[number], -1
    job.cursor = job.tip_row = -1
    row, col = (job.aim_row, job.aim_col) if job.began < 0 else (move.row, move.col)
    if _is_roving(force, number):
        tried = priority.most_urgent(sim, ahead, force, number)
        if tried >= 0 and _make_for(sim, ahead, force, number, tried):
            return u.NO_CAUSE
    for _ in range(2):
        index, cause = edge.nearest(sim, force, number, row, col)
        if index < 0:
            return cause
        if index != tried and _make_for(sim, ahead, force, number, index):
            return u.NO_CAUSE
        tried = index
        row, col = _upwind(sim, index)
    return u.UNSAFE


@hot
def _is_roving(force: Force, number: int) -> bool:
    """Its first stretch is the one that it was given."""
    return bool(priority.roves(force, number) and force.jobs[number].began >= 0)


@inner
def _make_for(sim: Sim, ahead: Sim, force: Force, number: int, index: int) -> bool:
    """Whether there is a safe way to the black behind a cell of the edge, which the unit takes."""
    move, goal = force.moves[number], edge.behind(sim, index, edge.wall_of(sim, index))
    if _is_roving(force, number):
        priority.take_up(sim, force, number, index)
    row, col = divmod(goal, sim.status[0].cols)
    inside = has_burned(sim, legs.cell_at(sim, move.row, move.col))
    if inside and footing.is_safe_walk(sim, move.row, move.col, row, col):
        routes.straight(sim, force, number, goal)
        return True
    lookout.survey(sim, ahead, force)
    return routes.to_work(sim, force, number, goal, True)


@inner
def _upwind(sim: Sim, index: int) -> tuple[float, float]:
    status, (wind_x, wind_y) = sim.status[0], wind_at(sim, index)
    far = 3000 / status.cell_m / (legs.length(wind_x, wind_y) + 1)
    return index // status.cols + far * wind_y, index % status.cols - far * wind_x


@inner
def finish_cell(sim: Sim, force: Force, number: int) -> None:
    job, kind = force.jobs[number], force.kinds[number]
    if not has_burned(sim, job.pending):
        barriers.treat(sim, job.pending, LINE, math.inf, kind.holds, kind.fails, number)
        job.cursor, job.wall = job.pending, job.pending_wall


@inner
def step(sim: Sim, force: Force, number: int) -> int:
    """Begin the next cell of the edge, or walk towards it."""
    job, kind, move = force.jobs[number], force.kinds[number], force.moves[number]
    index, wall = _ahead(sim, force, number)
    if index >= 0 and not edge.is_open(sim, kind, index, wall):
        job.cursor, job.wall, job.tip_row = index, wall, -1
        return _walk(sim, force, number, edge.behind(sim, index, wall))
    if index < 0:
        index = edge.near(sim, force, number, move.row, move.col, _NEAR_M)
        if index < 0:
            return u.ELSEWHERE
        job.cursor, wall = -1, edge.wall_of(sim, index)
        _face_the_work(sim, force, number, index, wall)
        row, col = divmod(index, sim.status[0].cols)
        if legs.length(row - job.tip_row, col - job.tip_col) > 2:
            job.tip_row = -1
        if legs.cells_to(move, row, col) > 3:
            return _walk(sim, force, number, edge.behind(sim, index, wall))
    return _build(sim, force, number, index, wall)


@inner
def _ahead(sim: Sim, force: Force, number: int) -> tuple[int, int]:
    """The next cell of the edge, if following that leads to work that the unit can do."""
    job, kind = force.jobs[number], force.kinds[number]
    if job.cursor < 0 or has_burned(sim, job.cursor):
        return -1, -1
    first, first_wall = index, wall = edge.follow(sim, job.cursor, job.wall, job.turn)
    for _ in range(int(_ALONG_M / sim.status[0].cell_m) + 2):
        if index < 0:
            break
        if edge.is_open(sim, kind, index, wall):
            if edge.hindrance(sim, force, number, index):
                break
            return first, first_wall
        index, wall = edge.follow(sim, index, wall, job.turn)
    return -1, -1


@inner
def _face_the_work(sim: Sim, force: Force, number: int, index: int, wall: int) -> None:
    """A unit keeps its way round the fire, unless only the other way has work for it."""
    job, kind = force.jobs[number], force.kinds[number]
    for turn in (1 * job.turn, -1 * job.turn):
        cell, side, workable = index, wall, True
        for _ in range(2):
            if workable:
                cell, side = edge.follow(sim, cell, side, turn)
                workable = cell >= 0 and edge.is_open(sim, kind, cell, side)
                workable = workable and not edge.hindrance(sim, force, number, cell)
        if workable:
            job.turn = turn
            return


@inner
def _walk(sim: Sim, force: Force, number: int, goal: int) -> int:
    move = force.moves[number]
    goal = footing.towards(sim, move.row, move.col, goal)
    if goal < 0:
        return u.ELSEWHERE
    row, col = divmod(goal, sim.status[0].cols)
    minutes = routes.walk_minutes(sim, force, number, row, col)
    share = footing.stride(sim, move.row, move.col, row, col, minutes)
    to = move.row + share * (row - move.row), move.col + share * (col - move.col)
    force.jobs[number].phase = u.AT_WORK
    legs.begin(force, number, u.TRAVEL, to[0], to[1], max(share * minutes, 0.05))
    return u.NO_CAUSE


@inner
def _build(sim: Sim, force: Force, number: int, index: int, wall: int) -> int:
    """It moves up as far as the black lets it, and works only within reach of where it stands."""
    job, kind, move = force.jobs[number], force.kinds[number], force.moves[number]
    stand = footing.towards(sim, move.row, move.col, edge.behind(sim, index, wall))
    stand = legs.cell_at(sim, move.row, move.col) if stand < 0 else stand
    cols = sim.status[0].cols
    away = legs.length(stand // cols - index // cols, stand % cols - index % cols)
    if not has_burned(sim, stand) or away > max(2.5, _REACH_M / sim.status[0].cell_m):
        return _walk(sim, force, number, edge.behind(sim, index, wall))
    if legs.survey_way(sim, move.row, move.col, stand // cols, stand % cols) & legs.GREEN:
        return _walk(sim, force, number, stand)  # At the pace of work it would linger in the fuel.
    row, col = measure.flames_in(sim, index, wall)
    metres = measure.metres_to(sim, job, row, col)
    measure.extend(sim, job, row, col)
    lead = gangs.partner(force, number, index, u.BUILD)
    if lead >= 0 and force.jobs[lead].turn == job.turn:
        other = force.jobs[lead]
        job.tip_row, job.tip_col = other.tip_row, other.tip_col
        job.tow_row, job.tow_col = other.tow_row, other.tow_col
    x, y = job.tip_col - job.tow_col, job.tow_row - job.tip_row
    length = legs.length(x, y)
    if length < 0.3:
        along = EDGES[(wall + 2 * job.turn) & 7]
        x, y, length = 1.0 * along.x, 1.0 * along.y, 1.0
    block = force.blocks[block_at(force, index // cols, index % cols)]
    job.rate = force.rates[number, sim.ground[index].fuel, 0]
    job.rate *= walking.work_share(kind, block, x / length, y / length)
    job.rate /= 1 + block.rough
    job.rate *= _KNOCKED_DOWN_SPEED if edge.is_knocked_down(sim, index) else 1.0
    job.pending_wall = wall
    gangs.work(sim, force, number, index, stand, u.BUILD, metres)
    return u.NO_CAUSE
