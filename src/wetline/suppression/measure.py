"""How long the fire's edge is, measured so that the size of the cells does not decide it.

Line follows the flames, which are somewhere within a cell. It is paced off from a point that trails
its tip, which cuts the corners of the grid as a crew would.
"""

from __future__ import annotations

import math

from wetline._arrays import Record
from wetline._jit import hot, inner
from wetline.fire.records import SPENT, Sim
from wetline.fire.stencil import EDGES
from wetline.suppression import legs
from wetline.suppression.edge import behind

_TOW_M, _TOW_OF_RADIUS = 100.0, 0.6
_LEAST_SHARE = 0.3  # of the straight way to the next point, however the line doubles back


@inner
def flames_in(sim: Sim, index: int, wall: int) -> tuple[float, float]:
    """The row and column that the fire has come to, on its way into a cell of the edge."""
    status, cell, due = sim.status[0], sim.cells[sim.slot[index]], math.inf
    number = cell.first_ray
    while number >= 0:
        if sim.rays[number].edge != SPENT:
            due = min(due, sim.rays[number].due)
        number = sim.rays[number].link
    since = sim.burns[sim.cells[sim.slot[behind(sim, index, wall)]].burn].minute
    short = (
        1 - min((status.minute - since) / max(due - since, 1e-6), 1.0) if due < math.inf else 0.5
    )
    row, col = divmod(index, status.cols)
    return row + short * EDGES[wall].down, col + short * EDGES[wall].right


@hot
def metres_to(sim: Sim, job: Record, row: float, col: float) -> float:
    """Of line from the tip. A first cell counts from its border, and its centre must be reached."""
    cell_m = sim.status[0].cell_m
    if job.tip_row < -0.75:
        return float(cell_m * (0.5 if job.began < 0 else 1.0))
    before = legs.length(job.tip_row - job.tow_row, job.tip_col - job.tow_col)
    gain = legs.length(row - job.tow_row, col - job.tow_col) - before
    return float(
        cell_m * max(gain, _LEAST_SHARE * legs.length(row - job.tip_row, col - job.tip_col))
    )


@inner
def extend(sim: Sim, job: Record, row: float, col: float) -> None:
    status = sim.status[0]
    if job.tip_row < -0.75:
        job.tow_row, job.tow_col = row, col
    job.tip_row, job.tip_col = row, col
    rope = min(_TOW_M / status.cell_m, _TOW_OF_RADIUS * math.sqrt(status.burns / math.pi))
    length = legs.length(row - job.tow_row, col - job.tow_col)
    if length > rope:
        job.tow_row = row + (job.tow_row - row) * rope / length
        job.tow_col = col + (job.tow_col - col) * rope / length
