"""From the end of a race to advice: the winner, and the best plans of other kinds."""

from __future__ import annotations

import math

import numpy as np

from wetline.planners.fleet import advice
from wetline.planners.fleet.advice import AdvisedOrders
from wetline.planners.fleet.proposals import PlanProposer
from wetline.planners.fleet.race import FEWEST_FIRES, Entrant, PlanRace
from wetline.planners.fleet.rehearsal import Plan
from wetline.planners.fleet.situation import Situation
from wetline.scenario.orders import Orders

_LEAST_SHARE = 0.25  # of the ground units that another plan must employ differently


def advise(situation: Situation, race: PlanRace, proposer: PlanProposer) -> AdvisedOrders:
    leader, plan = race.leader, _without_idlers(situation, race.leader)
    own, best = _strategy(plan, proposer), dict[str, Orders]()
    walkers = [at for at in situation.free if situation.on_ground(at)] or situation.free
    judged = [one for one in race.entries.values() if one.ratio < math.inf]
    for entry in sorted(judged, key=lambda one: (len(one.scores) < FEWEST_FIRES, one.ratio)):
        met = [at for at in entry.scores if at in leader.scores]
        changed = sum(_task(entry.plan, at) != _task(plan, at) for at in walkers)
        differs = changed >= max(_LEAST_SHARE * len(walkers), min(len(walkers), 2))
        name = _strategy(entry.plan, proposer)
        if differs and name != own and entry.caught(met) <= leader.caught(met):
            best.setdefault(name, Orders(entry.plan))
    return AdvisedOrders(plan, own, best, proposer.teams(plan), final=False)


def _task(plan: Plan, number: int) -> str:
    order = plan[number]
    return order.task if order else "direct"


def _strategy(plan: Plan, proposer: PlanProposer) -> str:
    work = [order for order in plan if order and order.task != "direct"]
    keys = {proposer.projects.get(order, order.task) for order in work}
    if keys & {("box",), "line", "burnout", "improve", "hold"}:
        return advice.BOX
    return advice.PLACES if keys else advice.DIRECT


def _without_idlers(situation: Situation, leader: Entrant) -> Plan:
    """A unit that did no work in any fire gets no new order."""
    ends = [score.end for score in leader.scores.values() if score.end]
    known, standing = len(situation.rehearsal.state.front.marks), situation.standing()
    worked = {unit for end in ends for unit in np.unique(end.front.marks["unit"][known:]).tolist()}
    worked |= {at for at, kind in enumerate(situation.types) if kind.moves == "instantly"}
    return tuple(
        order if at in worked or order == standing[at] or not ends else None
        for at, order in enumerate(leader.plan)
    )
