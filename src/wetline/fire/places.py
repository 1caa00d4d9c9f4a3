"""What differs from place to place in one run: the error in the spread, and which edges are out."""

from __future__ import annotations

from wetline._arrays import Record
from wetline._jit import hot, inner
from wetline.fire.records import EDGE_SECTORS, Sim
from wetline.scenario.uncertainty import SECTORS


@hot
def spread_factor(sim: Sim, index: int) -> float:
    """What the fire models' rates are multiplied by in a cell, now and in this run."""
    period = sim.periods[sim.status[0].period]
    place = _turns(sim.status[0], index) * SECTORS
    first = int(place)
    share = place - first
    sector = period.by_sector[first % SECTORS] * (1 - share)
    sector += period.by_sector[(first + 1) % SECTORS] * share
    fuel = period.by_fuel[sim.fuels[sim.ground[index].fuel].kind]
    return float(period.spread_factor * sector * fuel)


@hot
def is_asleep(sim: Sim, index: int) -> bool:
    """Whether a burned cell is on an edge that does not spread at present."""
    column = sim.status[0].edge_column
    return bool(column >= 0 and sim.layers[index, column] < 1 and _is_unlucky(sim, index))


@inner
def _is_unlucky(sim: Sim, index: int) -> bool:
    status, burn = sim.status[0], sim.cells[sim.slot[index]].burn
    if burn < 0 or sim.burns[burn].minute > sim.layers[index, status.edge_column + 1]:
        return False
    sector = int(_turns(status, index) * EDGE_SECTORS) % EDGE_SECTORS
    needed = sim.periods[status.period].edge_needs[sector]
    return bool(sim.layers[index, status.edge_column] < needed)


@hot
def _turns(status: Record, index: int) -> float:
    """The bearing from the middle of the fire, from 0 to 1. It is exact at the eight points."""
    row = index // status.cols
    up, right = status.middle_row - row, index - row * status.cols - status.middle_col
    turns = (1 - up / (abs(up) + abs(right) + 1e-9)) / 4
    return float(turns if right >= 0 else 1 - turns)
