"""Aircraft: out to the fire, drop, back to refill, and home for fuel, wind or darkness."""

from __future__ import annotations

import math

from wetline._arrays import Record
from wetline._jit import hot, inner
from wetline.fire.barriers import edge_intensity, treat, withstands
from wetline.fire.cells import has_burned
from wetline.fire.records import CLOSED, RETARDANT, WET, Sim
from wetline.suppression import edge
from wetline.suppression import units as u
from wetline.suppression.units import Force

_RETRY_MINUTES = 10.0


@inner
def act(sim: Sim, force: Force, number: int) -> None:
    """Finish an aircraft's leg and begin the next."""
    status, unit, kind = sim.status[0], force.units[number], force.kinds[number]
    period, pace = sim.periods[status.period], status.cell_m / kind.speed
    grounded = u.NO_CAUSE
    if period.wind_kmh >= kind.max_wind:
        grounded = u.WIND
    elif period.dark and not kind.flies_at_night:
        grounded = u.DARK

    if unit.activity == u.DROP and unit.task != u.NO_TASK and not grounded:
        unit.cause = _drop(sim, force, number)
        if unit.cause not in (u.NO_CAUSE, u.TOO_HOT):
            unit.task = u.NO_TASK
    home = u.cells_to(unit, kind.base_row, kind.base_col) * pace
    if unit.task == u.NO_TASK or grounded or unit.cause == u.TOO_HOT:
        _rest(unit, kind, home, grounded)
        return
    unit.cause = u.NO_CAUSE

    row, col = unit.aim_row, unit.aim_col
    if not unit.loaded:
        row, col = unit.refill_row, unit.refill_col
    distance = u.cells_to(unit, row, col)
    minutes = distance * pace
    if unit.loaded and distance < 1e-6:
        minutes = kind.drop_minutes
    if unit.flown + minutes + kind.drop_minutes + _home_from(kind, row, col, pace) > kind.endurance:
        if unit.flown == 0:
            unit.task, unit.cause = u.NO_TASK, u.RANGE
        _rest(unit, kind, home, grounded)
    elif distance >= 1e-6 or unit.loaded:
        unit.flown += minutes
        u.begin(unit, u.TRAVEL if distance >= 1e-6 else u.DROP, row, col, minutes)
    else:
        unit.loaded = kind.load
        unit.flown += kind.reload_minutes if home > 0 else 0.0
        u.stay(unit, u.REFILL, kind.reload_minutes)


@hot
def _home_from(kind: Record, row: float, col: float, pace: float) -> float:
    return math.sqrt((kind.base_row - row) ** 2 + (kind.base_col - col) ** 2) * pace


@hot
def _rest(unit: Record, kind: Record, home: float, grounded: int) -> None:
    """Fly home, refuel and reload there, and wait."""
    if grounded and unit.task != u.NO_TASK:
        unit.cause = grounded
    if home > 0:
        unit.flown += home
        u.begin(unit, u.TRAVEL, kind.base_row, kind.base_col, home)
    elif unit.flown > 0:
        minutes = max(kind.refuel_minutes, 0.0 if unit.loaded else kind.reload_minutes)
        unit.flown, unit.loaded = 0.0, kind.load
        u.stay(unit, u.REFUEL, minutes)
    elif unit.task == u.NO_TASK:
        u.stay(unit, u.IDLE, math.inf)
    else:
        unit.cause = grounded
        u.stay(unit, u.GROUNDED if grounded else u.WAIT, _RETRY_MINUTES)


@hot
def _drop(sim: Sim, force: Force, number: int) -> int:
    """Spend the load on the next cells. A cell is treated once enough has landed on all of it."""
    status, unit, kind = sim.status[0], force.units[number], force.kinds[number]
    while True:
        index, wall, cause = _next_cell(sim, force, number)
        if index < 0:
            return cause if unit.loaded or cause == u.FINISHED else u.NO_CAUSE
        row, col = divmod(index, status.cols)
        unit.aim_row, unit.aim_col = row, col
        if unit.loaded:
            if u.cells_to(unit, row, col) * status.cell_m > kind.speed * kind.drop_minutes:
                return u.NO_CAUSE  # The work has moved on, so it flies there first.
            gale = sim.periods[status.period].wind_kmh - kind.steady_wind
            unit.litres += unit.loaded * min(1 - gale / (kind.max_wind - kind.steady_wind), 1.0)
            unit.loaded, unit.drops = 0.0, unit.drops + 1
            if unit.began < 0:
                unit.began = status.minute
        diagonal = abs(abs(index - unit.cursor) - status.cols) == 1
        metres = status.cell_m * (math.sqrt(2) if diagonal else 1.0)
        litres = metres * kind.litres_per_m[sim.fuels[sim.ground[index].fuel].cover]
        if unit.litres < litres:
            return u.NO_CAUSE
        unit.litres -= litres
        unit.line_m += metres
        unit.cursor, unit.wall = index, wall
        unit.at += 1
        mark, until = WET, status.minute + kind.wet_minutes
        if kind.lasting:
            mark, until = RETARDANT, math.inf
        elif unit.task == u.DIRECT and withstands(sim, index, kind.holds, kind.fails):
            until = math.inf  # Water on the flames puts the edge out.
        treat(sim, index, mark, until, kind)


@hot
def _next_cell(sim: Sim, force: Force, number: int) -> tuple[int, int, int]:
    """The cell to treat next and its wall, or -1 and the cause."""
    unit, kind = force.units[number], force.kinds[number]
    if unit.task == u.INDIRECT:
        while unit.at < unit.length:
            index = int(force.paths[force.first[number] + unit.at].cell)
            if edge.needs_line(sim, index) and not sim.ground[index].traits & CLOSED:
                return index, 0, u.NO_CAUSE
            unit.at += 1
        if not kind.lasting and unit.laps < unit.drops:  # Water must be laid again and again.
            unit.at, unit.laps = 0, unit.drops
            return -1, 0, u.NO_CAUSE
        if not unit.then_attack:
            return -1, 0, u.FINISHED
        unit.task, unit.cursor = u.DIRECT, -1

    limit, index, wall = kind.workable, int(unit.cursor), int(unit.wall)
    if index >= 0 and not has_burned(sim, index):
        for _ in range(64):
            index, wall = edge.follow(sim, index, wall, int(unit.turn))
            if index < 0 or sim.ground[index].traits & CLOSED:
                break
            if edge.needs_line(sim, index):
                if edge_intensity(sim, index) > limit:
                    break
                return index, wall, u.NO_CAUSE
    index = edge.nearest(sim, unit.aim_row, unit.aim_col, math.inf, limit)
    if index >= 0:
        return index, edge.wall_of(sim, index), u.NO_CAUSE
    burning = edge.nearest(sim, unit.aim_row, unit.aim_col, math.inf, math.inf) >= 0
    return -1, 0, u.TOO_HOT if burning else u.FINISHED
