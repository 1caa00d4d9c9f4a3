"""The rules of thumb that fire services teach. They are the baselines for `auto`.

Each keeps the orders that are `kept`. A unit that is sent to flames which it cannot work finds the
nearest that it can.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from wetline._arrays import Floats
from wetline.landscape.fires import SeparateFire, nearest
from wetline.planners.fleet.rehearsal import Plan
from wetline.planners.fleet.situation import Situation
from wetline.scenario.orders import Order

Rank = Callable[[SeparateFire, bool], Floats]  # of the edge's cells, for work clockwise or not

_REOPENED_M = 500.0


def head(situation: Situation, kept: Plan) -> Plan:
    """Everyone to the head, and outwards from there."""
    return _converge(situation, kept, lambda fire, _: -fire.axes()[0])


def flanks(situation: Situation, kept: Plan) -> Plan:
    """Clockwise from the heel is up the left flank."""

    def rank(fire: SeparateFire, clockwise: bool) -> Floats:
        ahead, right = fire.axes()
        return np.asarray(ahead + 1e6 * ((right > 0.5) if clockwise else (right < -0.5)))

    return attack(situation, kept, rank)


def values(situation: Situation, kept: Plan) -> Plan:
    """The fastest builders ring the dearest places. The rest attack the edge nearest to those."""
    threatened = [one for one in situation.settlements if one.minute < np.inf]
    if not threatened:
        return head(situation, kept)
    plan, waiting = list(kept), [at for at in situation.free if kept[at] is None]
    builders = sorted(
        filter(lambda at: _builds_ahead(situation, at), waiting), key=situation.metres_per_hour
    )
    guarded = any(order and order.task == "protect" for order in situation.state.deployment.orders)
    for settlement in () if guarded else threatened:
        ring = Order("protect", (settlement.cell,))
        metres = len(situation.packed.dispatcher.cells_of(ring)) * situation.cell_m
        hours, clockwise = max(settlement.minute - situation.state.minute, 0) / 60, True
        while builders and metres > 0 and hours > 0:
            number = builders.pop()
            plan[number] = Order("protect", ring.cells, clockwise, then_attack=True)
            metres -= hours * situation.metres_per_hour(number) / 2
            clockwise = not clockwise
    dearest = threatened[0].cell
    return _converge(situation, tuple(plan), lambda fire, _: np.hypot(*(fire.edge - dearest).T))


def _builds_ahead(situation: Situation, number: int) -> bool:
    kind = situation.types[number]
    return kind.moves == "ground" or (kind.moves == "air" and kind.agent == "retardant")


def _converge(situation: Situation, kept: Plan, rank: Rank) -> Plan:
    """Aircraft go back to the lowest rank if the edge there has opened again."""
    plan, jobs = list(kept), situation.state.deployment.units.jobs
    for number in situation.free:
        order, aim = kept[number], np.array([jobs["aim_row"][number], jobs["aim_col"][number]])
        if (
            order
            and order.task == "direct"
            and not situation.on_ground(number)
            and jobs["began"][number] >= 0
        ):
            fire = nearest(situation.fires, aim)
            ranks = rank(fire, True)
            behind = ranks[np.square(fire.edge - aim).sum(axis=1).argmin()] - ranks.min()
            plan[number] = None if behind * situation.cell_m > _REOPENED_M else order
    return attack(situation, tuple(plan), rank)


def attack(situation: Situation, kept: Plan, rank: Rank) -> Plan:
    """Units without an order go to the lowest rank, shared among the fires and both ways round."""
    plan, burning = list(kept), situation.fires
    force = np.zeros((len(burning), 2))
    needs = np.array([len(fire.edge) + fire.growth**0.5 for fire in burning])
    for number, order in enumerate(kept):
        if order and order.task == "direct":
            at = burning.index(nearest(burning, np.array(order.cells[0])))
            force[at, int(order.clockwise)] += situation.metres_per_hour(number)
    aims = [[cell_of(fire, rank(fire, side)) for side in (False, True)] for fire in burning]
    for number in strongest_first(situation, [at for at in situation.free if kept[at] is None]):
        rate = situation.metres_per_hour(number)
        at = int(((force.sum(axis=1) + rate / 2) / needs).argmin())
        side = int(force[at, 1] <= force[at, 0])
        plan[number] = Order("direct", (aims[at][side],), bool(side))
        force[at, side] += rate * _can_reach(situation, number, burning[at])
    return tuple(plan)


def strongest_first(situation: Situation, numbers: Sequence[int]) -> list[int]:
    return sorted(numbers, key=situation.metres_per_hour, reverse=True)


def cell_of(fire: SeparateFire, ranks: Floats) -> tuple[int, int]:
    row, col = fire.edge[ranks.argmin()].tolist()
    return row, col


def _can_reach(situation: Situation, number: int, fire: SeparateFire) -> bool:
    reach = situation.types[number].road_reach_m
    return reach is None or bool(
        situation.road_m(fire.edge[:: len(fire.edge) // 50 + 1]).min() <= reach
    )
