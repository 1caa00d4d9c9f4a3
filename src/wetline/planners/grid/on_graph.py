"""The base of the planners that see a problem as the article's model."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.model.graph import View
from wetline.model.problem import GridProblem
from wetline.model.state import Action, State
from wetline.planners.base import Decision, Planner
from wetline.planners.budget import Timer
from wetline.planners.parameters import Parameters, option


@dataclass(frozen=True)
class GraphParameters(Parameters):
    max_nodes: int = option(400, "Most cells in the coarse picture of a landscape.", minimum=16)


G = TypeVar("G", bound=GraphParameters)


class GraphPlanner(Planner[G]):
    """Plans on `problem.view(state)`, and answers at once where there is nothing to decide."""

    Parameters = GraphParameters

    def choose(self, state: State, timer: Timer) -> Decision:
        if self.problem.teams == 0 or state.is_out:
            return Decision(Action([None] * self.problem.teams))
        view = self.problem.view(state, self.parameters.max_nodes)
        worthwhile = targets(view)
        if len(worthwhile) <= 1 or view.teams == 0:
            only = worthwhile[0] if len(worthwhile) else -1
            return Decision(view.to_action(np.full(view.teams, only, dtype=np.int32)))
        return self.plan(view, timer)

    @abstractmethod
    def plan(self, view: View, timer: Timer) -> Decision:
        """The decision, given at least one team and two cells worth attacking."""


def targets(view: View) -> Ints:
    """The burning nodes that would not go out by themselves in this step."""
    return np.flatnonzero(view.burning & (view.fuel > 0)).astype(np.int32)


def in_turn(ranked: Ints, teams: int) -> Ints:
    """One team for each node in order, starting again from the first if teams are left."""
    return np.resize(ranked, teams).astype(np.int32)


def by_gain(view: View, gain: Floats) -> Ints:
    """The best nodes for the teams, when a first team on a node gains `gain` (nodes,) and each
    further one (1 − Q) times the gain of the one before."""
    nodes = targets(view)
    gains = gain[nodes, None] * (1 - view.graph.success[nodes, None]) ** np.arange(view.teams)
    best = np.argsort(-gains.T, axis=None, kind="stable")[: view.teams]
    return nodes[best % len(nodes)]


def rehearsal() -> View:
    """A tiny fire on which to compile kernels."""
    ones = np.ones((1, 2), dtype=np.int32)
    return GridProblem(ones, 0.5, 0.5, 1).view(State(ones, ones))
