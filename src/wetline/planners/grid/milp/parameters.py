"""The choices between the article's program and the one that scales."""

from __future__ import annotations

import math
from dataclasses import dataclass

from wetline.planners.grid.on_graph import GraphParameters
from wetline.planners.parameters import option


@dataclass(frozen=True)
class ProgramParameters(GraphParameters):
    horizon: int = option(10, "T: steps to look ahead.", minimum=1, maximum=40)
    calibration: str = option(
        "auto",
        "auto linearises the chance of burning, or is tight if burnout is not scheduled. "
        "Ī grows without limit at the true P if tight, and at 1 as in the article.",
        choices=("auto", "tight", "article"),
    )
    assignments: str = option(
        "relaxed",
        "Whole teams in no step (they go to the highest scores), in the first, or in all.",
        choices=("relaxed", "first", "integer"),
    )
    burnout: str = option(
        "scheduled",
        "z is fixed from each cell's fuel, or left to the solver as a fraction or a binary.",
        choices=("scheduled", "relaxed", "integer"),
    )
    threshold: float = option(0.1, "δ: the least fuel that sustains fire.", minimum=1e-3, maximum=1)
    window: int = option(
        3, "If linearised: the first steps, whose teams are variables.", minimum=1, maximum=40
    )
    end_value: bool = option(True, "If linearised: whether what burns at T counts for later steps.")

    @property
    def is_linearised(self) -> bool:
        return self.calibration == "auto" and self.burnout == "scheduled"

    @property
    def whole_steps(self) -> int:
        """How many of the first steps have whole teams."""
        return {"relaxed": 0, "first": 1, "integer": self.free_steps}[self.assignments]

    @property
    def free_steps(self) -> int:
        """How many steps have variables."""
        return min(self.window, self.horizon) if self.is_linearised else self.horizon

    def most_nodes(self, teams: int) -> float:
        """How many nodes have variables: half as many again as the teams can attack."""
        return math.ceil(1.5 * max(teams, 1) * self.free_steps) if self.is_linearised else math.inf
