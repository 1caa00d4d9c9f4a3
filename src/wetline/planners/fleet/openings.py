"""The plans from which a search starts: the doctrines, with the units free to rove."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import replace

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
MOST_PLACES = 4


def first(situation: Situation, kept: Plan) -> Plan:
    """What did best on incidents kept for tuning. With no time to search, it is the answer."""
    return improved(situation, doctrines.flanks(situation, kept), kept)


def improved(situation: Situation, plan: Plan, kept: Plan) -> Plan:
    moves = [kind.moves for kind in situation.types]
    return tuple(
        roving(situation, order)
        if order and order != kept[at] and at in situation.free and moves[at] != "instantly"
        else order
        for at, order in enumerate(spread_out(situation, plan, kept))
    )


def spread_out(situation: Situation, plan: Plan, kept: Plan) -> Plan:
    """Ground units that are sent to one spot form gangs, which start along the flank."""
    orders, together = list(plan), defaultdict[Order, list[int]](list)
    for number in doctrines.strongest_first(situation, situation.free):
        order = plan[number]
        is_new = order != kept[number] and situation.on_ground(number)
        if is_new and order and order.task == "direct":
            together[order].append(number)
    for order, units in together.items():
        fire = nearest(situation.fires, np.array(order.cells[0]))
        gangs = math.ceil(len(units) / _GANG)
        turned = np.array([fire.bearing(cell) for cell in fire.edge])
        turned -= fire.bearing(np.array(order.cells[0]))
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


def roving(situation: Situation, order: Order, most_places: int = MOST_PLACES) -> Order:
    """With each attack of its sequence free to rove, and to shield what its fire threatens most."""
    then = order.then and roving(situation, order.then, most_places)
    if order.task != "direct":
        return replace(order, then=then)
    start = order.cells[0]
    own = places(situation, nearest(situation.fires, np.array(start)))
    return replace(order, cells=(start, *own[:most_places]), roving=True, then=then)


def places(situation: Situation, fire: SeparateFire) -> list[Cell]:
    """The settlements that have most to lose by this fire."""
    cells = (one.cell for one in situation.settlements)
    return [cell for cell in cells if nearest(situation.fires, np.array(cell)) is fire]
