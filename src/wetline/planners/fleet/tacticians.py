"""The base of planners for a fleet, and the doctrines as planners."""

from __future__ import annotations

from abc import abstractmethod
from importlib import import_module
from typing import TypeVar

import numpy as np

from wetline.errors import InputError
from wetline.landscape.problem import Landscape
from wetline.landscape.world import World
from wetline.model.state import State
from wetline.planners.base import Decision, Planner
from wetline.planners.budget import Timer
from wetline.planners.fleet import advice, boxes, doctrines
from wetline.planners.fleet.advice import AdvisedOrders
from wetline.planners.fleet.rehearsal import Rehearsal, stage_for
from wetline.planners.fleet.situation import Situation
from wetline.planners.parameters import Parameters
from wetline.scenario.orders import Orders
from wetline.suppression.flood import flood

P = TypeVar("P", bound=Parameters)

LOOKAHEAD_HOURS = 36.0


class Tactician(Planner[P]):
    """The base of planners that size up a situation on a landscape."""

    @property
    def landscape(self) -> Landscape:
        if not isinstance(self.problem, World):
            raise InputError("this planner runs only on landscapes", "Give it a scenario.")
        return Landscape.of(self.problem)

    @property
    def lookahead_hours(self) -> float:
        return LOOKAHEAD_HOURS

    def warm_up(self) -> None:
        landscape = self.landscape
        for module in ("scipy.ndimage", "scipy.sparse.csgraph"):
            import_module(module)
        flood(np.zeros((1, 1)), np.ones((1, 1)))
        landscape.run(landscape.initial_state(), None, 0.0)
        stage = Landscape(stage_for(landscape.packed)[1])
        stage.run(stage.initial_state(), None, 0.0)

    def choose(self, state: State, timer: Timer) -> Decision:
        # A world that was realised knows its weather, which no planner may.
        stated = self.landscape
        state = stated.fire_state(state)
        if state.is_out or not stated.teams:
            return Decision(Orders([None] * stated.teams))
        until = min(state.minute + 60 * self.lookahead_hours, stated.scenario.end_minute)
        rehearsal = Rehearsal(stated.packed, state, max(until, state.minute), timer.clock == "wall")
        situation = Situation(stated.packed, state, rehearsal, timer)
        if not (len(state.open_sides) and situation.free):
            return Decision(Orders(situation.standing()))
        return self.plan(situation, timer)

    @abstractmethod
    def plan(self, situation: Situation, timer: Timer) -> Decision:
        """The decision, given an open edge and a unit that is not pinned."""


class HeadDoctrine(Tactician[Parameters]):
    """Attacks the head, or as near to it as each unit can work."""

    def plan(self, situation: Situation, timer: Timer) -> Decision:
        return Decision(
            AdvisedOrders(doctrines.head(situation, situation.standing()), advice.DIRECT)
        )


class FlanksDoctrine(Tactician[Parameters]):
    """Anchors at the heel and works both flanks towards the head."""

    def plan(self, situation: Situation, timer: Timer) -> Decision:
        return Decision(
            AdvisedOrders(doctrines.flanks(situation, situation.standing()), advice.DIRECT)
        )


class ValuesDoctrine(Tactician[Parameters]):
    """Rings what is worth most with line, and attacks the edge that threatens it."""

    def plan(self, situation: Situation, timer: Timer) -> Decision:
        return Decision(
            AdvisedOrders(doctrines.values(situation, situation.standing()), advice.PLACES)
        )


class BoxDoctrine(Tactician[Parameters]):
    """Builds line on the best ground ahead of the fire, and burns out from it."""

    def plan(self, situation: Situation, timer: Timer) -> Decision:
        plan = boxes.box(situation, situation.standing(), timer)
        has_line = any(order and order.task != "direct" for order in plan)
        return Decision(AdvisedOrders(plan, advice.BOX if has_line else advice.DIRECT))
