"""What happens when a ray arrives."""

from __future__ import annotations

import numpy as np

from wetline._arrays import Record
from wetline._jit import hot, inner, lowest_bit
from wetline.fire import embers, heap, rays
from wetline.fire.barriers import is_stopped
from wetline.fire.cells import current, has_burned, intensity_along, on_map
from wetline.fire.records import BURNS, NO_EDGE, Sim
from wetline.fire.stencil import REACH, STENCILS, choose


@inner
def burn_until(sim: Sim, minute: float) -> None:
    status = sim.status[0]
    while status.events and sim.events[0].minute <= minute:
        eta, slot = sim.events[0].minute, sim.events[0].slot
        heap.drop_first(status, sim.events)
        cell = sim.cells[slot]
        if cell.eta == eta:
            status.minute = max(eta, status.minute)
            if is_stopped(sim, cell):
                rays.reconsider(sim, slot)
            else:
                _ignite(sim, cell.index)
    status.minute = minute


@hot
def _ignite(sim: Sim, index: int) -> None:
    status, cell = sim.status[0], current(sim, index)
    arrived_by = sim.rays[cell.best_ray].edge
    x, y = 1.0 * cell.x, 1.0 * cell.y
    if arrived_by != NO_EDGE:
        x, y = sim.edges[arrived_by].x, sim.edges[arrived_by].y
    burn = sim.burns[status.burns]
    burn.cell, burn.minute, burn.intensity = index, status.minute, intensity_along(cell, x, y)
    burn.burn_minutes = sim.fuels[sim.ground[index].fuel].burn_minutes
    cell.burn = status.burns
    status.burns += 1
    rays.release(sim, cell)

    _send_rays(sim, cell, index)
    if burn.intensity > embers.THRESHOLD_KW_PER_M and sim.fuels[sim.ground[index].fuel].throws:
        embers.throw(sim, index, burn.intensity)


@hot
def _send_rays(sim: Sim, cell: Record, index: int) -> None:
    first, count = 0, 8
    if cell.spreads and not sim.status[0].paper:
        first, count = choose(cell.x, cell.y, cell.along, cell.across, cell.drift)
    chosen = _open_ways(sim, index, first, count)
    while chosen:
        way = STENCILS[np.uint64(first + lowest_bit(chosen))]
        rays.send(sim, index, index + sim.edges[way].offset, int(way), sim.status[0].minute)
        chosen &= chosen - 1


@inner
def _open_ways(sim: Sim, index: int, first: int, count: int) -> int:
    """A bit for each ray whose target can ignite. A branch on each would often be mispredicted."""
    status, chosen = sim.status[0], 0
    row, col = divmod(index, status.cols)
    inland = REACH <= row < status.rows - REACH and REACH <= col < status.cols - REACH
    for at in range(count):
        edge = sim.edges[STENCILS[np.uint64(first + at)]]
        if inland or on_map(status, row + edge.down, col + edge.right):
            chosen |= _can_ignite(sim, index + edge.offset) << at
    return chosen


@hot
def _can_ignite(sim: Sim, index: int) -> bool:
    return bool(sim.ground[index].traits & BURNS) & (not has_burned(sim, index))
