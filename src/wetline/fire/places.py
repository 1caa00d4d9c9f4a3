"""What differs from place to place in one run: the error in the spread, and which edges are out."""

from __future__ import annotations

import math

from wetline._arrays import Record
from wetline._jit import hot, inner
from wetline.fire.records import EDGE_SECTORS, Sim
from wetline.scenario.uncertainty import SECTORS

_INSTANT = 0.01  # minutes: more than a layer, in single precision, may be off by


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
def is_asleep(sim: Sim, ray: Record) -> bool:
    """Whether a ray starts on an edge that does not spread at present, or would jump one."""
    column = sim.status[0].edge_column
    return bool(column >= 0 and _is_old(sim, ray.source) and _meets_a_quiet_edge(sim, ray))


@hot
def is_quiet(sim: Sim, index: int) -> bool:
    """Whether a burned cell is on an edge that does not spread at present."""
    return bool(sim.status[0].edge_column >= 0 and _is_old(sim, index) and _is_unlucky(sim, index))


@hot
def _is_old(sim: Sim, index: int) -> bool:
    """Whether a cell had burned when its edge was judged."""
    status, burn = sim.status[0], sim.cells[sim.slot[index]].burn
    judged = sim.layers[index, status.edge_column + 1]
    lit = sim.burns[burn].minute if burn >= 0 else math.inf
    return bool(lit - _INSTANT <= judged <= status.minute + _INSTANT)


@inner
def _meets_a_quiet_edge(sim: Sim, ray: Record) -> bool:
    edge = sim.edges[ray.edge]
    for at in range(edge.first_leg + 1, edge.end_leg if ray.edge >= 8 else 0):
        index = ray.source + sim.legs[at].offset
        if _is_old(sim, index) and _is_unlucky(sim, index):
            return True
    return _is_unlucky(sim, ray.source)


@hot
def _is_unlucky(sim: Sim, index: int) -> bool:
    status = sim.status[0]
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
