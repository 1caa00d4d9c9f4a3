"""A planner by name, as plain data that can be sent to another process."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from wetline.errors import InputError
from wetline.landscape.problem import Landscape
from wetline.model.state import Action, State
from wetline.planners import Planner, planner

_PLANNERS_STREAM = 1


@dataclass(frozen=True, slots=True)
class Strategy:
    """Which planner decides, with what budget for one decision, and how often in a simulated fire.

    It decides at every step unless `replan_minutes` is given. Only a budget of `iterations` makes
    a search repeatable. With `opening_seconds`, all runs begin with one plan that has that budget.
    """

    planner: str = "auto"
    seconds: float | None = None
    iterations: int | None = None
    parameters: Mapping[str, Any] = field(default_factory=dict)
    replan_minutes: float | None = None
    opening_seconds: float | None = None

    def __post_init__(self) -> None:
        if self.replan_minutes is not None and not self.replan_minutes > 0:
            cause = f"decisions cannot be {self.replan_minutes:g} minutes apart"
            raise InputError(cause, "Give a time above 0.")

    def build(self, landscape: Landscape, seed: int = 0, run: int = 0) -> Planner[Any]:
        """The planner. It gets a seed of its own, so that the fires which it tries out are not
        those on which it is judged."""
        own = np.random.SeedSequence([seed, run, _PLANNERS_STREAM]).generate_state(1)[0]
        return planner(
            self.planner,
            landscape,
            seconds=self.seconds,
            iterations=self.iterations,
            seed=int(own),
            **self.parameters,
        )

    def opening(self, landscape: Landscape, state: State, seed: int) -> Action | None:
        if self.opening_seconds is None:
            return None
        return (
            replace(self, seconds=self.opening_seconds).build(landscape, seed).decide(state).action
        )

    def interval_minutes(self, step_minutes: float) -> float:
        """The time between decisions, in whole steps."""
        wanted = self.replan_minutes or step_minutes
        return wanted if math.isinf(wanted) else max(round(wanted / step_minutes), 1) * step_minutes
