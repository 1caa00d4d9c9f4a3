"""The baselines that need no model."""

from __future__ import annotations

import numpy as np

from wetline.model.graph import View
from wetline.model.state import Action, State
from wetline.planners.base import Decision, Planner
from wetline.planners.budget import Timer
from wetline.planners.grid.on_graph import GraphParameters, GraphPlanner, in_turn
from wetline.planners.parameters import Parameters


class StandBy(Planner[Parameters]):
    """Sends nobody."""

    def choose(self, state: State, timer: Timer) -> Decision:
        return Decision(Action([None] * self.problem.teams))


class Random(GraphPlanner[GraphParameters]):
    """The article's straw man: burning cells drawn without replacement."""

    def plan(self, view: View, timer: Timer) -> Decision:
        shuffled = self.rng.permutation(np.flatnonzero(view.burning))
        return Decision(view.to_action(in_turn(shuffled, view.teams)))
