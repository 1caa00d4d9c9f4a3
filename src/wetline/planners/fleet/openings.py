"""The plans from which a search starts: the doctrines, with the aircraft free to rove."""

from __future__ import annotations

import math

import numpy as np

from wetline.landscape.fires import SeparateFire, nearest
from wetline.model.state import Cell
from wetline.planners.fleet import doctrines
from wetline.planners.fleet.rehearsal import Plan
from wetline.planners.fleet.situation import Situation
from wetline.scenario.orders import Order

_AHEAD_M = 3000.0
_WORTH_SHIELDING = 0.2  # of the land that the fire would burn


def first(situation: Situation, kept: Plan) -> Plan:
    """What did best on incidents kept for tuning. With no time to search, it is the answer."""
    return roving(situation, doctrines.flanks(situation, kept), kept)


def roving(situation: Situation, plan: Plan, kept: Plan) -> Plan:
    """Aircraft that are newly sent to the edge rove, and shield what their fire threatens most."""
    orders = list(plan)
    for number in situation.free:
        order, flies = plan[number], situation.types[number].moves == "air"
        if flies and order and order.task == "direct" and order != kept[number]:
            fire = nearest(situation.fires, np.array(order.cells[0]))
            orders[number] = shield(fire, focuses(situation, fire)[0], order.clockwise)
    return tuple(orders)


def shield(fire: SeparateFire, focus: Cell, clockwise: bool) -> Order:
    start = doctrines.cell_of(fire, np.hypot(*(fire.edge - focus).T))
    return Order("direct", (start, focus), clockwise, roving=True)


def focuses(situation: Situation, fire: SeparateFire) -> list[Cell]:
    """The settlements that have most to lose by this fire, and then the ground ahead of it."""
    land = situation.packed.stakes.area_loss * situation.outlook.window.stride**2
    least = _WORTH_SHIELDING * land * situation.outlook.chance.sum() / len(situation.fires)
    dear = [one.cell for one in situation.settlements if one.expected_loss > least]
    own = [cell for cell in dear if nearest(situation.fires, np.array(cell)) is fire]
    head = fire.edge[fire.axes()[0].argmax()]
    way = np.array([-math.cos(fire.heading_rad), math.sin(fire.heading_rad)])
    ahead = head + way * _AHEAD_M / situation.cell_m
    row, col = np.clip(ahead, 0, np.subtract(situation.packed.shape, 1)).astype(int).tolist()
    return [*own[:3], (row, col)]


def others(situation: Situation, standing: Plan) -> list[Plan]:
    """Each doctrine with roving aircraft, for the units that are idle and for all."""
    nobody, rules = (None,) * len(standing), (doctrines.values, doctrines.head, doctrines.flanks)
    kinds = dict.fromkeys([standing, nobody])
    return [roving(situation, rule(situation, kept), kept) for kept in kinds for rule in rules]
