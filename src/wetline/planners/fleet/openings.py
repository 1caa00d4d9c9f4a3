"""The plans from which a search starts: the doctrines, with the aircraft free to rove."""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np

from wetline.landscape.fires import SeparateFire, nearest
from wetline.model.state import Cell
from wetline.planners.fleet import doctrines
from wetline.planners.fleet.rehearsal import Plan
from wetline.planners.fleet.situation import Situation
from wetline.planners.fleet.staffing import chained
from wetline.planners.fleet.tracing import Tracer
from wetline.scenario.orders import Order

_GANG, _FLANK_RAD = 5, math.radians(150)  # the most units on one spot, and the arc that they share
_AHEAD_M = 3000.0
_WORTH_SHIELDING = 0.2  # of the land that the fire would burn


def first(situation: Situation, kept: Plan) -> Plan:
    """What did best on incidents kept for tuning. With no time to search, it is the answer."""
    return improved(situation, doctrines.flanks(situation, kept), kept)


def improved(situation: Situation, plan: Plan, kept: Plan) -> Plan:
    return _roving(situation, spread_out(situation, plan, kept), kept)


def spread_out(situation: Situation, plan: Plan, kept: Plan) -> Plan:
    """Ground units that are sent to one spot form gangs, which start along the flank."""
    orders, together = list(plan), defaultdict[Order, list[int]](list)
    for number in doctrines.strongest_first(situation, situation.free):
        order = plan[number]
        if (
            situation.on_ground(number)
            and order
            and order.task == "direct"
            and order != kept[number]
        ):
            together[order].append(number)
    for order, units in together.items():
        fire, gangs = (
            nearest(situation.fires, np.array(order.cells[0])),
            math.ceil(len(units) / _GANG),
        )
        turned = np.array([fire.bearing(cell) for cell in fire.edge]) - fire.bearing(
            np.array(order.cells[0])
        )
        turned = (turned if order.clockwise else -turned) % math.tau
        for at, number in enumerate(units):
            if gang := at % gangs:
                start = doctrines.cell_of(fire, np.abs(turned - _FLANK_RAD * gang / gangs))
                orders[number] = Order("direct", (start,), order.clockwise)
    return tuple(orders)


def traced(situation: Situation, tracer: Tracer, plan: Plan) -> Plan:
    """With each of a doctrine's rings as lines, which stop at houses and water."""

    def lines(ring: Order) -> Order | None:
        cells = situation.packed.dispatcher.cells_of(ring)
        pieces = tracer.pieces([*cells, cells[0]])
        return chained([Order("line", tracer.corners(one)) for one in pieces]) if pieces else None

    rings = {one: lines(one) for one in plan if one and one.task == "protect"}
    fallback = first(situation, (None,) * len(plan)) if rings else plan
    return tuple(
        (rings[order] or fallback[at]) if order in rings and at in situation.free else order
        for at, order in enumerate(plan)
    )


def _roving(situation: Situation, plan: Plan, kept: Plan) -> Plan:
    """Aircraft that are newly sent to the edge rove, and shield what their fire threatens most."""
    orders = list(plan)
    for number in situation.free:
        order, flies = plan[number], situation.types[number].moves == "air"
        if flies and order and order.task == "direct" and order != kept[number]:
            fire = nearest(situation.fires, np.array(order.cells[0]))
            orders[number] = shield(fire, focuses(situation, fire)[0], order.clockwise)
    return tuple(orders)


def shield(fire: SeparateFire, focus: Cell | None, clockwise: bool) -> Order:
    if focus is None:
        return Order("direct", (doctrines.cell_of(fire, -fire.axes()[0]),), clockwise, roving=True)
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
