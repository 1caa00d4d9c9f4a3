"""One run of the fire and the units."""

from __future__ import annotations

from wetline._arrays import Floats
from wetline._jit import handle, inner, kernel
from wetline.fire import rays
from wetline.fire.records import Halted, Sim
from wetline.fire.spread import burn_until
from wetline.landscape.free_run import close, load, open_period, take_weather
from wetline.suppression import aircraft, crews, edge, teams
from wetline.suppression import records as u
from wetline.suppression.records import Force


@kernel
def run(arrays: Sim, forecast: Sim, fleet: Force, table: Floats, until: float, last: bool) -> None:
    """As `free_run.run`."""
    sim, ahead, force = handle(arrays), handle(forecast), handle(fleet)
    status = sim.status[0]
    load(sim)
    while True:
        end = open_period(sim, table, until)
        # A fire that runs faster than the models say is expected to go on so.
        seen = sim.periods[status.period].spread_factor
        ahead.periods[status.period].spread_factor = max(seen, 1.0)
        take_weather(ahead, table, status.period)
        _play(sim, ahead, force, end)
        if end == until:
            break
        status.period += 1
    for number in range(len(force.jobs)):
        if force.kinds[number].moves == u.GROUND:
            crews.check_caught(sim, force, number)
    rays.review(sim)
    edge.leave_pockets(sim, force)
    close(sim, ahead, force, table, last)


@inner
def _play(sim: Sim, ahead: Sim, force: Force, end: float) -> None:
    """One period of weather. The fire goes first where it and a unit act at the same minute."""
    while True:
        soonest, minute, looks = -1, end, False
        for number in range(len(force.jobs)):
            if force.watches[number].wakes < minute and force.kinds[number].moves == u.GROUND:
                soonest, minute, looks = number, force.watches[number].wakes, True
            if force.moves[number].until < minute:
                soonest, minute, looks = number, force.moves[number].until, False
        if force.halt[0]:
            raise Halted
        burn_until(sim, max(minute, sim.status[0].minute))
        if soonest < 0:
            rays.settle(sim)
            return
        if looks:
            crews.look(sim, ahead, force, soonest)
        elif force.kinds[soonest].moves == u.AIR:
            aircraft.act(sim, ahead, force, soonest)
        elif force.kinds[soonest].moves == u.GROUND:
            crews.act(sim, force, soonest)
        else:
            teams.act(sim, force, soonest)
