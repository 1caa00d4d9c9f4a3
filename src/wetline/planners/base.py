"""What every planner is."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Generic, Protocol, TypeVar, cast

import numpy as np

from wetline.model.problem import Problem
from wetline.model.state import Action, State
from wetline.planners import parameters as options
from wetline.planners.budget import Budget, Timer

P = TypeVar("P", bound=options.Parameters)


class SearchTree(Protocol):
    """What a search explored. A state has `actions`, and an action `children`."""

    @property
    def root(self) -> Any: ...

    @property
    def size(self) -> tuple[int, int]:
        """The numbers of states and of actions."""


@dataclass(frozen=True, slots=True)
class Decision:
    """An action, and what it took to find it."""

    action: Action
    seconds: float = 0.0  # on the budget's clock
    iterations: int = 0
    tree: SearchTree | None = field(default=None, repr=False, compare=False)


class Planner(ABC, Generic[P]):
    """Chooses actions for one problem. A subclass implements `choose`.

    The first line of a subclass's docstring is its summary in lists of planners.
    """

    Parameters: ClassVar[type[options.Parameters]] = options.Parameters

    def __init__(
        self,
        problem: Problem,
        budget: Budget | None = None,
        seed: int = 0,
        parameters: P | None = None,
    ) -> None:
        self.problem = problem
        self.budget = budget or Budget()
        self.parameters = parameters or cast(P, self.Parameters())
        self.rng = np.random.default_rng(seed)
        self.warm_up()

    def decide(self, state: State) -> Decision:
        """What to do in `state`, which need not follow from the last one."""
        timer = self.budget.start()
        self.problem.check(state)
        return replace(self.choose(state, timer), seconds=timer.elapsed)

    def warm_up(self) -> None:
        """Compile kernels and do other one-off work, so that no decision pays for it."""

    @abstractmethod
    def choose(self, state: State, timer: Timer) -> Decision:
        """The decision, within what `timer` allows. `decide` fills in its seconds."""
