"""An example planner. Copy this folder to start your own."""

from dataclasses import dataclass

import numpy as np

from wetline import State
from wetline.planners import Decision, Planner
from wetline.planners.budget import Timer
from wetline.planners.parameters import Parameters, option


@dataclass(frozen=True)
class GreedyParameters(Parameters):
    fuel_power: float = option(1.0, "How much a cell's remaining fuel counts.", minimum=0)


class Greedy(Planner[GreedyParameters]):
    """Attacks the burning cells that would cost most if left to burn out."""

    Parameters = GreedyParameters

    def choose(self, state: State, timer: Timer) -> Decision:
        view = self.problem.view(state)  # Grids and landscapes both look like this.
        worth = view.burning * view.graph.cost * view.fuel**self.parameters.fuel_power
        nodes = np.full(view.teams, -1)
        for team in range(view.teams if worth.any() else 0):
            best = nodes[team] = worth.argmax()
            worth[best] *= 1 - view.graph.success[best]  # A second team helps if the first fails.
        return Decision(view.to_action(nodes))
