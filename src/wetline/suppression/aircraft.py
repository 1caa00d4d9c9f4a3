"""Aircraft: out to the fire, drop, back to refill, and home for fuel, wind, darkness or rest."""

from __future__ import annotations

import math

from wetline._arrays import Record
from wetline._jit import hot, inner
from wetline.fire.barriers import treat, withstands
from wetline.fire.cells import has_burned
from wetline.fire.records import CLOSED, RETARDANT, WET, Sim
from wetline.suppression import edge, legs, measure, priority, stages
from wetline.suppression import records as u
from wetline.suppression.blocks import block_at
from wetline.suppression.records import Force

_DAY_MINUTES = 24 * 60.0
_NEAR_M = 250.0
_ROVING_MINUTES = 5.0  # at the least, between its choices of where to work
_WATCH_MINUTES = 30.0  # between its looks at a fire that it has put out


@inner
def act(sim: Sim, ahead: Sim, force: Force, number: int) -> None:
    """Finish an aircraft's leg and begin the next."""
    job, kind = force.jobs[number], force.kinds[number]
    move, supply, now = force.moves[number], force.supplies[number], sim.status[0].minute
    dropping, stage = move.activity == u.DROP, job.stage
    legs.end(force, number, now)
    stages.keep_time(sim, force, number)
    if now >= supply.day_began + _DAY_MINUTES or supply.flown_today == 0:
        supply.day_began, supply.flown_today = now, 0.0
    grounded = _grounded(sim, kind, supply)
    if job.task != u.NO_TASK and now >= stages.starts_at(force, number) and not grounded:
        if dropping and stage == job.stage:
            job.cause = _drop(sim, force, number)
        elif job.task == u.DIRECT and (job.cause or job.phase == u.WAITING):
            job.cause = _next_cell(sim, force, number)[2]
        elif job.cause in (u.WIND, u.DARK, u.FLOWN):
            job.cause = u.NO_CAUSE
        job.phase = u.AT_WORK
        if priority.roves(force, number) and move.activity in (u.REFILL, u.REFUEL, u.TRAVEL):
            _look_around(sim, ahead, force, number)
        if job.cause == u.FINISHED and (job.task != u.DIRECT or not stages.is_last(force, number)):
            stages.advance(sim, force, number)
            legs.stay(force, number, u.WAIT, 0.0)
            return
        if job.cause == u.NO_CAUSE and _fly(sim, force, number):
            return
    elif grounded and job.task != u.NO_TASK:
        job.cause = grounded
    _go_home(sim, force, number, grounded)


@inner
def _look_around(sim: Sim, ahead: Sim, force: Force, number: int) -> None:
    job, watch, now = force.jobs[number], force.watches[number], sim.status[0].minute
    if job.began >= 0 and force.supplies[number].loaded and now >= watch.good_until:
        watch.good_until = now + _ROVING_MINUTES
        index = priority.most_urgent(sim, ahead, force, number)
        if index >= 0:
            priority.take_up(sim, force, number, index)


@hot
def _grounded(sim: Sim, kind: Record, supply: Record) -> int:
    period = sim.periods[sim.status[0].period]
    if period.wind_kmh >= kind.max_wind:
        return u.WIND
    if period.dark and not kind.flies_at_night:
        return u.DARK
    return u.FLOWN if supply.flown_today >= kind.flight_limit - 1e-6 else u.NO_CAUSE


@inner
def _fly(sim: Sim, force: Force, number: int) -> bool:
    """To the work or to refill, unless that would leave it too little to get home."""
    job, kind, move = force.jobs[number], force.kinds[number], force.moves[number]
    supply, stage = force.supplies[number], stages.current(force, number)
    pace = sim.status[0].cell_m / kind.speed
    row, col = (job.aim_row, job.aim_col) if supply.loaded else (stage.refill_row, stage.refill_col)
    distance = legs.cells_to(move, row, col)
    home = legs.length(kind.base_row - row, kind.base_col - col) * pace
    activity, minutes = u.TRAVEL, distance * pace
    if distance < 1e-6:
        activity = u.DROP if supply.loaded else u.REFILL
        minutes = kind.drop_minutes if supply.loaded else kind.reload_minutes
    airborne = 0.0 if activity == u.REFILL and home == 0 else minutes
    needed = airborne + kind.drop_minutes * (activity != u.DROP) + home
    if supply.flown + needed > kind.endurance:
        if supply.flown == 0:
            job.cause = u.RANGE
            stages.advance(sim, force, number)
        return False
    if supply.flown_today + needed > kind.flight_limit:
        job.cause, supply.flown_today = u.FLOWN, max(supply.flown_today, kind.flight_limit)
        return False
    supply.flown, supply.flown_today = supply.flown + airborne, supply.flown_today + airborne
    if activity == u.REFILL:
        supply.loaded = kind.load
    legs.begin(force, number, activity, row, col, minutes)
    return True


@inner
def _go_home(sim: Sim, force: Force, number: int, grounded: int) -> None:
    """Fly home, refuel and reload there, and wait."""
    job, kind, supply = force.jobs[number], force.kinds[number], force.supplies[number]
    now, starts = sim.status[0].minute, stages.starts_at(force, number)
    home = legs.cells_to(force.moves[number], kind.base_row, kind.base_col)
    home = home * sim.status[0].cell_m / kind.speed
    if home > 0:
        supply.flown, supply.flown_today = supply.flown + home, supply.flown_today + home
        legs.begin(force, number, u.TRAVEL, kind.base_row, kind.base_col, home)
    elif supply.flown > 0:
        minutes = max(kind.refuel_minutes, 0.0 if supply.loaded else kind.reload_minutes)
        supply.flown, supply.loaded = 0.0, kind.load
        legs.stay(force, number, u.REFUEL, minutes)
    elif job.task == u.NO_TASK or now < starts:
        legs.stay(force, number, u.IDLE, math.inf if job.task == u.NO_TASK else starts - now)
    elif job.cause == u.FINISHED:
        legs.stay(force, number, u.IDLE, stages.next_tick(now, _WATCH_MINUTES) - now)
    else:
        minutes = stages.next_tick(now, stages.TICK_MINUTES) - now
        legs.stay(force, number, u.GROUNDED if grounded else u.WAIT, minutes)


@inner
def _drop(sim: Sim, force: Force, number: int) -> int:
    """Spend the load on the next cells. A cell is treated once enough has landed on it."""
    status, job, kind = sim.status[0], force.jobs[number], force.kinds[number]
    supply, tally = force.supplies[number], force.tallies[number]
    while True:
        index, wall, cause = _next_cell(sim, force, number)
        if index < 0:
            return cause if supply.loaded or cause == u.FINISHED else u.NO_CAUSE
        row, col = 1.0 * job.aim_row, 1.0 * job.aim_col
        if job.task == u.DIRECT:
            row, col = measure.flames_in(sim, index, wall)
            rough = force.blocks[block_at(force, job.aim_row, job.aim_col)].rough
            metres = measure.metres_to(sim, job, row, col) * (1 + rough)
        else:
            metres = 1.0 * force.steps[stages.current(force, number).first + job.at].metres
        if supply.loaded:
            away = legs.cells_to(force.moves[number], job.aim_row, job.aim_col) * status.cell_m
            if away > kind.speed * kind.drop_minutes:
                return u.NO_CAUSE  # The work has moved on, so it flies there first.
            gale = sim.periods[status.period].wind_kmh - kind.steady_wind
            supply.litres += supply.loaded * min(1 - gale / (kind.max_wind - kind.steady_wind), 1.0)
            supply.loaded, tally.drops = 0.0, tally.drops + 1
        litres = metres * kind.litres_per_m[sim.fuels[sim.ground[index].fuel].cover]
        if supply.litres < litres:
            return u.NO_CAUSE
        stages.note_work(sim, force, number, index)
        supply.litres, tally.line_m = supply.litres - litres, tally.line_m + metres
        job.cursor, job.wall, job.at = index, wall, job.at + 1
        mark, until = WET, status.minute + kind.wet_minutes
        if job.task == u.DIRECT:
            measure.extend(sim, job, row, col)
        if kind.lasting:
            mark, until = RETARDANT, math.inf
        elif job.task == u.DIRECT and withstands(sim, index, kind.holds, kind.fails):
            until = math.inf  # Water on the flames puts the edge out.
        treat(sim, index, mark, until, kind.holds, kind.fails, number)


@inner
def _next_cell(sim: Sim, force: Force, number: int) -> tuple[int, int, int]:
    """The cell to treat next, which becomes the aim, and its wall. Or else −1, and the cause."""
    job = force.jobs[number]
    if job.task == u.DIRECT:
        index, wall, cause = _next_on_edge(sim, force, number)
    else:
        index, wall, cause = _next_on_path(sim, force, number)
    if index >= 0:
        job.aim_row, job.aim_col = divmod(index, sim.status[0].cols)
    return index, wall, cause


@inner
def _next_on_path(sim: Sim, force: Force, number: int) -> tuple[int, int, int]:
    job, kind, stage = force.jobs[number], force.kinds[number], stages.current(force, number)
    while stage.first + job.at < stage.last:
        index = force.steps[stage.first + job.at].cell
        if edge.needs_work(sim, kind, index) and not sim.ground[index].traits & CLOSED:
            return index, 0, u.NO_CAUSE
        job.at += 1
    drops = force.tallies[number].drops
    if not kind.lasting and job.passed != drops and job.began >= 0:  # Water must be laid again.
        job.at, job.passed = 0, drops
        return -1, 0, u.NO_CAUSE
    return -1, 0, u.FINISHED


@inner
def _next_on_edge(sim: Sim, force: Force, number: int) -> tuple[int, int, int]:
    job, kind = force.jobs[number], force.kinds[number]
    index, wall = int(job.cursor), int(job.wall)
    if index >= 0 and not has_burned(sim, index):
        for passed in range(int(2000 / sim.status[0].cell_m) + 2):
            index, wall = edge.follow(sim, index, wall, job.turn)
            if index < 0 or (passed > 2 and priority.roves(force, number)):
                break
            if edge.is_open(sim, kind, index, wall):
                if edge.hindrance(sim, force, number, index):
                    break
                job.tip_row = -1 if passed else job.tip_row
                return index, wall, u.NO_CAUSE
    job.cursor = job.tip_row = -1
    index, cause = edge.near(sim, force, number, job.aim_row, job.aim_col, _NEAR_M), u.NO_CAUSE
    if index < 0:
        index, cause = edge.nearest(sim, force, number, job.aim_row, job.aim_col)
    return index, (edge.wall_of(sim, index) if index >= 0 else 0), cause
