"""The combination that the article leaves as future work."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.model.graph import View
from wetline.planners.base import Decision
from wetline.planners.budget import Budget, Timer
from wetline.planners.grid.milp.control import advise
from wetline.planners.grid.milp.parameters import ProgramParameters
from wetline.planners.grid.on_graph import in_turn, rehearsal, targets
from wetline.planners.grid.search.parameters import SearchParameters
from wetline.planners.grid.search.planner import Search
from wetline.planners.parameters import option

_ROUNDINGS = 4


@dataclass(frozen=True)
class HybridParameters(ProgramParameters, SearchParameters):
    share: float = option(0.5, "Most of the time for the program.", minimum=0.01, maximum=0.99)


class Hybrid(Search[HybridParameters]):
    """Tree search that starts from the actions which the mixed-integer program proposes."""

    Parameters = HybridParameters

    def warm_up(self) -> None:
        super().warm_up()
        advise(rehearsal(), ProgramParameters(horizon=1), Budget(iterations=1).start())

    def plan(self, view: View, timer: Timer) -> Decision:
        advice = advise(view, self.parameters, timer.part(self.parameters.share))
        suggested = list(advice.actions)
        if advice.scores is not None:
            suggested += [self._round(view, advice.scores) for _ in range(_ROUNDINGS)]
        return self.search(view, timer, suggested)

    def _round(self, view: View, scores: Floats) -> Ints:
        """Nodes drawn without replacement, with chances in proportion to their scores."""
        nodes = targets(view)
        arrival = self.rng.exponential(size=len(nodes)) / np.maximum(scores[nodes], 1e-6)
        return in_turn(nodes[np.argsort(arrival)], view.teams)
