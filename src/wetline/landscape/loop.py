"""One run, from a state to a later minute."""

from __future__ import annotations

from wetline._arrays import Floats, Ints
from wetline._jit import handle, inner, kernel
from wetline.fire import barriers, rays
from wetline.fire.cells import (
    begin_period,
    blank,
    intensity_facing,
    pace,
    refresh,
    touch,
)
from wetline.fire.records import Sim
from wetline.fire.spread import burn_until
from wetline.suppression import aircraft, crews, teams
from wetline.suppression import units as u
from wetline.suppression.units import Force


@kernel
def run(arrays: Sim, fleet: Force, table: Floats, until: float) -> None:
    """Advance the burns, rays and marks that `arrays` holds, and leave its `slot` all zero."""
    sim, force = handle(arrays), handle(fleet)
    status = sim.status[0]
    _load(sim)
    while True:
        end = until
        if status.period + 1 < len(sim.periods):
            end = min(until, sim.periods[status.period + 1].minute)
        begin_period(sim, table)
        _play(sim, force, end)
        if end == until:
            rays.review(sim)
            break
        status.period += 1
    for slot in range(1, status.cells):
        sim.slot[sim.cells[slot].index] = 0


@kernel
def probe(arrays: Sim, table: Floats, cells: Ints, paces: Floats, intensities: Floats) -> None:
    sim = handle(arrays)
    begin_period(sim, table)
    cell = sim.cells[1]
    for at in range(len(cells)):
        refresh(sim, cell, cells[at])
        for way in range(8):
            paces[at, way] = pace(cell, sim.edges[way])
            intensities[at, way] = intensity_facing(cell, sim.edges[way].x, sim.edges[way].y)


@inner
def _load(sim: Sim) -> None:
    status = sim.status[0]
    blank(sim.cells[0], 0)
    for at in range(status.burns):
        sim.cells[touch(sim, sim.burns[at].cell)].burn = at
    for at in range(status.marks):
        barriers.apply(sim, sim.marks[at])


@inner
def _play(sim: Sim, force: Force, end: float) -> None:
    """One period of weather. The fire goes first where it and a unit act at the same minute."""
    status = sim.status[0]
    status.period_end = end
    for number in range(status.rays):
        rays.resume(sim, number)
    while True:
        soonest, minute = -1, end
        for number in range(len(force.units)):
            if force.units[number].until < minute:
                soonest, minute = number, force.units[number].until
        burn_until(sim, max(minute, status.minute))
        if soonest < 0:
            rays.settle(sim)
            return
        if force.kinds[soonest].moves == u.AIR:
            aircraft.act(sim, force, soonest)
        elif force.kinds[soonest].moves == u.GROUND:
            crews.act(sim, force, soonest)
        else:
            teams.act(sim, force, soonest)
