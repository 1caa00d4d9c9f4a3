"""Solves the program at each step and takes its first assignments."""

from __future__ import annotations

import os

from wetline.model.graph import View
from wetline.model.state import State
from wetline.planners.base import Decision
from wetline.planners.budget import Budget, Timer
from wetline.planners.grid.milp.control import advise, build
from wetline.planners.grid.milp.parameters import ProgramParameters
from wetline.planners.grid.milp.solver import Solver
from wetline.planners.grid.on_graph import GraphPlanner, rehearsal


class Milp(GraphPlanner[ProgramParameters]):
    """The article's program over smoothed dynamics, cut to size and solved with HiGHS.

    A budget's iterations limit the nodes of branch and bound. A decision's iterations are the
    horizon that there was time to solve, or 0 if a rule of thumb had to answer.
    """

    Parameters = ProgramParameters

    def warm_up(self) -> None:
        advise(rehearsal(), ProgramParameters(horizon=1), Budget(iterations=1).start())

    def plan(self, view: View, timer: Timer) -> Decision:
        advice = advise(view, self.parameters, timer)
        return Decision(view.to_action(advice.actions[0]), iterations=advice.horizon)

    def write_mps(self, state: State, path: str | os.PathLike[str]) -> None:
        """Save the program for `state`, for any other solver to read."""
        self.problem.check(state)
        program = build(self.problem.view(state, self.parameters.max_nodes), self.parameters)
        Solver(program, relaxed=False).write_mps(path)
