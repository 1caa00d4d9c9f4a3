"""One run of the fire alone. A kernel of its own is several times quicker to compile."""

from __future__ import annotations

from wetline._arrays import Floats, Ints
from wetline._jit import handle, inner, kernel
from wetline.fire import barriers, rays
from wetline.fire.cells import begin_period, blank, intensity_facing, pace, refresh, touch
from wetline.fire.records import Halted, Sim
from wetline.fire.spread import burn_until
from wetline.suppression import threat
from wetline.suppression.records import Force


@kernel
def run(arrays: Sim, forecast: Sim, fleet: Force, table: Floats, until: float, last: bool) -> None:
    """Advance the burns, rays and marks that `arrays` holds, and leave its `slot` all zero.

    `forecast` has two rows of weather for each period: the lookout's in its first half, and in its
    second that in which a `last` run is charged for what it threatens.
    """
    sim = handle(arrays)
    load(sim)
    while True:
        if fleet.halt[0]:
            raise Halted
        end = open_period(sim, table, until)
        burn_until(sim, end)
        rays.settle(sim)
        if end == until:
            break
        sim.status[0].period += 1
    rays.review(sim)
    close(sim, handle(forecast), handle(fleet), table, last)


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
def load(sim: Sim) -> None:
    status = sim.status[0]
    blank(sim.cells[0], 0)
    for at in range(status.burns):
        sim.cells[touch(sim, sim.burns[at].cell)].burn = at
    for at in range(status.marks):
        barriers.apply(sim, sim.marks[at])


@inner
def open_period(sim: Sim, table: Floats, until: float) -> float:
    """Time the rays in the present period's weather, and return when that ends."""
    status = sim.status[0]
    status.period_end = until
    if status.period + 1 < len(sim.periods):
        status.period_end = min(until, sim.periods[status.period + 1].minute)
    take_weather(sim, table, status.period)
    for number in range(status.rays):
        rays.resume(sim, number)
    return float(status.period_end)


@inner
def take_weather(sim: Sim, table: Floats, period: int) -> None:
    sim.status[0].period = period
    begin_period(sim, table)


@inner
def close(sim: Sim, ahead: Sim, force: Force, table: Floats, last: bool) -> None:
    status = sim.status[0]
    if last:
        take_weather(ahead, table, len(sim.periods) + status.period)
        force.post[0].threatened = threat.charge(sim, ahead, force)
    for slot in range(1, status.cells):
        sim.slot[sim.cells[slot].index] = 0
