"""Engines, crews and bulldozers: travelling, building line and getting out in time."""

from __future__ import annotations

import math

from wetline._arrays import Record
from wetline._jit import hot, inner
from wetline.fire.barriers import edge_intensity, treat
from wetline.fire.cells import has_burned, rise
from wetline.fire.records import CLOSED, LINE, ROAD, WATER, Sim
from wetline.suppression import edge
from wetline.suppression import units as u
from wetline.suppression.units import Force

_SEARCH_M = 3000.0  # the farthest that a unit walks to find open edge
_RETRY_MINUTES = 10.0


@inner
def act(sim: Sim, force: Force, number: int) -> None:
    """Finish a unit's leg and begin the next."""
    unit, kind = force.units[number], force.kinds[number]
    unit.line_m, unit.leg_m = unit.line_m + unit.leg_m, 0.0
    if unit.pending >= 0 and not has_burned(sim, unit.pending):
        treat(sim, unit.pending, LINE, math.inf, kind)
    unit.pending = -1
    if unit.task != u.NO_TASK:
        if unit.at < unit.route and _travel(sim, force, number):
            return
        if unit.task == u.INDIRECT:
            unit.cause = _build(sim, force, number)
            if unit.then_attack and unit.cause != u.NO_CAUSE and unit.cause != u.UNSAFE:
                unit.task = u.DIRECT
        if unit.task == u.DIRECT:
            unit.cause = _attack(sim, force, number)
            if unit.cause > u.FINISHED and unit.cursor >= 0 and not unit.turned:
                # It cannot go on, so it walks back along its line to work at the other end.
                unit.turn, unit.turned, unit.cause = -unit.turn, 1, u.NO_CAUSE
                u.stay(unit, u.WAIT, 0.0)
        if unit.cause == u.NO_CAUSE:
            return
        can_wait = u.node_at(force, unit.row, unit.col).leave_by > unit.until + _RETRY_MINUTES
        if unit.cause == u.TOO_HOT and can_wait:
            u.stay(unit, u.WAIT, _RETRY_MINUTES)
            return
        unit.task = u.NO_TASK
    _retire(sim, force, unit)


@hot
def _retire(sim: Sim, force: Force, unit: Record) -> None:
    node = u.node_at(force, unit.row, unit.col)
    if node.escape < 0:
        u.stay(unit, u.IDLE, math.inf)
    else:
        row, col = divmod(force.nodes[node.escape].cell, sim.status[0].cols)
        step = u.cells_to(unit, row, col) / force.window[0].stride
        u.begin(unit, u.WITHDRAW, row, col, node.escape_minutes * step)


@hot
def _travel(sim: Sim, force: Force, number: int) -> bool:
    unit = force.units[number]
    waypoint = force.paths[force.first[number] + unit.at]
    row, col = divmod(waypoint.cell, sim.status[0].cols)
    if _is_alight(sim, waypoint.cell):
        unit.at = unit.route
        if unit.then_attack:
            unit.task = u.DIRECT
        elif unit.task == u.INDIRECT:
            unit.task, unit.cause = u.NO_TASK, u.OVERRUN
    elif unit.until + waypoint.minutes > u.node_at(force, row, col).leave_by:
        unit.task, unit.cause = u.NO_TASK, u.UNSAFE
    else:
        unit.at += 1
        u.begin(unit, u.TRAVEL, row, col, waypoint.minutes)
        return True
    return False


@inner
def _is_alight(sim: Sim, index: int) -> bool:
    at = sim.cells[sim.slot[index]].burn
    return bool(
        at >= 0 and sim.burns[at].minute + sim.burns[at].burn_minutes > sim.status[0].minute
    )


@hot
def _build(sim: Sim, force: Force, number: int) -> int:
    unit = force.units[number]
    if unit.at >= unit.length:
        return u.FINISHED
    index = int(force.paths[force.first[number] + unit.at].cell)
    if _is_alight(sim, index):
        return u.OVERRUN
    cause = _enter(sim, force, number, index, edge.needs_line(sim, index))
    if cause == u.NO_CAUSE:
        unit.at += 1
        if unit.activity == u.BUILD:
            unit.pending = index
    return cause


@hot
def _attack(sim: Sim, force: Force, number: int) -> int:
    unit, kind = force.units[number], force.kinds[number]
    limit, index, wall = kind.workable, -1, -1
    here = round(unit.row) * sim.status[0].cols + round(unit.col)
    if unit.cursor < 0 and not edge.needs_line(sim, here):  # It has come upon finished edge.
        unit.wall = edge.wall_of(sim, here)
        unit.cursor = here if unit.wall >= 0 else -1
    if unit.cursor >= 0 and not has_burned(sim, unit.cursor) and unit.laps < edge.MOST_LAP_CELLS:
        index, wall = edge.follow(sim, unit.cursor, unit.wall, unit.turn)
    idle = index < 0 or unit.laps % 16 == 15
    if idle and edge.nearest(sim, unit.row, unit.col, math.inf, math.inf) < 0:
        return u.FINISHED
    if index < 0:
        unit.cursor = -1
        index = edge.nearest(sim, unit.row, unit.col, _SEARCH_M, limit)
        if index < 0:
            near = edge.nearest(sim, unit.row, unit.col, _SEARCH_M, math.inf)
            return u.TOO_HOT if near >= 0 else u.NO_ROUTE
        wall, unit.laps = edge.wall_of(sim, index), 0
        row, col = divmod(index, sim.status[0].cols)
        if u.cells_to(unit, row, col) > 1.5:
            return _approach(sim, force, number, row, col)
    if edge.needs_line(sim, index) and edge_intensity(sim, index) > limit:
        return u.TOO_HOT
    cause = _enter(sim, force, number, index, edge.needs_line(sim, index))
    if cause == u.NO_CAUSE:
        unit.cursor, unit.wall = index, wall
        unit.laps += 1
        if unit.activity == u.BUILD:  # The unit holds the edge where it stands.
            unit.laps = unit.turned = 0
            treat(sim, index, LINE, math.inf, kind)
    return cause


@hot
def _approach(sim: Sim, force: Force, number: int, row: int, col: int) -> int:
    """One step straight towards a cell. Only a unit that the fire has reached walks through it."""
    unit, cols = force.units[number], sim.status[0].cols
    distance = u.cells_to(unit, row, col)
    index = round(unit.row + (row - unit.row) / distance) * cols
    index += round(unit.col + (col - unit.col) / distance)
    if sim.ground[index].traits & (WATER | ROAD) == WATER:
        return u.NO_ROUTE
    if _is_alight(sim, index) and not has_burned(sim, round(unit.row) * cols + round(unit.col)):
        return u.TOO_HOT
    return _enter(sim, force, number, index, False)


@inner
def _enter(sim: Sim, force: Force, number: int, index: int, builds: bool) -> int:
    """Build line into a cell, or walk there. Returns what prevents that."""
    status, unit, kind = sim.status[0], force.units[number], force.kinds[number]
    row, col = divmod(index, status.cols)
    node, distance = u.node_at(force, row, col), u.cells_to(unit, row, col)
    rise_x, rise_y = rise(sim, index)
    x, y = (col - unit.col) / max(distance, 1e-9), (unit.row - row) / max(distance, 1e-9)
    if sim.ground[index].traits & CLOSED:
        return u.SHUT
    if node.road_m > kind.road_reach:
        return u.OFF_ROAD
    if u.is_too_steep(kind, rise_x, rise_y, x, y) and not sim.ground[index].traits & ROAD:
        return u.STEEP
    metres, minutes = 0.0, distance * status.cell_m / kind.off_road
    if builds:
        rates = kind.direct if unit.task == u.DIRECT else kind.indirect
        metres = status.cell_m * (distance if 1 < distance < 1.5 else 1.0)
        work = metres / rates[sim.fuels[sim.ground[index].fuel].cover]
        minutes = max(minutes, work) if distance < 1.5 else minutes + work
    minutes = max(minutes * u.slope_drag(rise_x, rise_y), 1e-3)
    if unit.until + minutes > node.leave_by:
        return u.UNSAFE
    if metres > 0 and unit.began < 0:
        unit.began = unit.until
    unit.leg_m = metres
    u.begin(unit, u.BUILD if metres > 0 else u.TRAVEL, row, col, minutes)
    return u.NO_CAUSE
