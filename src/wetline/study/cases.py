"""The settings in which planners meet: one of the article's grids, or a scenario."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from wetline.model.article import GridOne, GridTwo
from wetline.model.problem import Problem
from wetline.model.state import State

if TYPE_CHECKING:
    from wetline.landscape.problem import Landscape
    from wetline.scenario.scenario import Scenario

Factors = dict[str, str | int | float]


@dataclass(frozen=True)
class GridCase:
    grid: GridOne | GridTwo
    teams: int

    @property
    def factors(self) -> Factors:
        """What an experiment may vary, by the names of the study file."""
        if isinstance(self.grid, GridOne):
            return {"grid": "one", "k": self.grid.k, "teams": self.teams}
        return {"grid": "two", "k": self.grid.k, "teams": self.teams, "rate": self.grid.rate}

    @cached_property
    def key(self) -> str:
        return " ".join(f"{name}={value}" for name, value in self.factors.items())

    @cached_property
    def problem(self) -> Problem:
        """What the planner is told."""
        return self.grid.problem(self.teams)

    def start(self, rng: np.random.Generator) -> tuple[Problem, State]:
        """The world in which one fire unfolds, and its first state."""
        return self.problem, self.grid.initial_fire(rng)


@dataclass(frozen=True)
class ScenarioCase:
    name: str
    digest: str  # of the scenario's content, so that an edited file is a new case
    scenario: Scenario = field(compare=False, repr=False)

    @property
    def factors(self) -> Factors:
        return {"scenario": self.name}

    @property
    def key(self) -> str:
        return f"scenario={self.digest}"

    @cached_property
    def problem(self) -> Landscape:
        from wetline.landscape.problem import Landscape

        return Landscape(self.scenario)

    def start(self, rng: np.random.Generator) -> tuple[Problem, State]:
        """Each fire has weather of its own, which the planner does not see coming."""
        return self.problem.realise(int(rng.integers(2**63))), self.problem.initial_state()


Case = GridCase | ScenarioCase
