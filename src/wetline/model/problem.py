"""The one interface between planners and fires, and the article's grid as its simplest case."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from wetline._arrays import Floats, Ints
from wetline.errors import InputError
from wetline.model.graph import View
from wetline.model.lattice import OFFSETS, lattice
from wetline.model.state import Action, State


class Problem(ABC):
    """A fire to be fought in steps, on one of the article's grids or on a landscape."""

    @staticmethod
    def uniform(
        cost: ArrayLike, spread: ArrayLike = 0.06, success: ArrayLike = 0.8, teams: int = 4
    ) -> GridProblem:
        """The article's model: four neighbours, and teams that can reach any cell in a step.

        Args:
            cost: (rows, columns), paid for each step that a cell burns.
            spread: the chance in a step that one burning cell ignites one neighbour. A number,
                (rows, columns) for the cell that is ignited, or (4, rows, columns) for the
                burning cell's neighbours above, below, to the left and to the right.
            success: the chance that one team puts a cell out. A number or (rows, columns).
            teams: the number of resources.
        """
        return GridProblem(cost, spread, success, teams)

    @property
    @abstractmethod
    def shape(self) -> tuple[int, int]:
        """Rows and columns."""

    @property
    @abstractmethod
    def teams(self) -> int:
        """The number of resources, which is the length of an action."""

    @abstractmethod
    def step(self, state: State, action: Action, rng: np.random.Generator) -> tuple[State, float]:
        """The next state and the reward, which is minus the cost of the step."""

    @abstractmethod
    def view(self, state: State, max_nodes: int = 900) -> View:
        """The article's model of `state`. A landscape is coarsened to at most `max_nodes`."""

    def is_over(self, state: State) -> bool:
        """Whether the episode has ended."""
        return state.is_out

    def check(self, state: State, action: Action | None = None) -> None:
        """Raise ValueError unless the state, and the action if given, fit this problem."""
        if state.shape != self.shape:
            raise ValueError(f"the state has shape {state.shape}, the problem {self.shape}")
        if action is None:
            return
        if len(action.cells) != self.teams:
            raise ValueError(f"the action has {len(action.cells)} cells for {self.teams} resources")
        rows, cols = self.shape
        for cell in action.cells:
            if cell is not None and not (0 <= cell[0] < rows and 0 <= cell[1] < cols):
                raise ValueError(f"cell {cell} lies outside the {rows} × {cols} grid")


class GridProblem(Problem):
    """See `Problem.uniform`, which builds it."""

    def __init__(self, cost: ArrayLike, spread: ArrayLike, success: ArrayLike, teams: int) -> None:
        costs = np.asarray(cost, dtype=np.float64)
        if costs.ndim != 2 or costs.size == 0:
            raise InputError(f"cost has shape {costs.shape}", "Give a 2-D array with some cells.")
        if not (np.isfinite(costs) & (costs >= 0)).all():
            raise InputError("cost is negative or not finite", "Give costs, not rewards.")
        if not isinstance(teams, int | np.integer) or teams < 0:
            raise InputError(f"teams is {teams!r}", "Give a whole number, 0 or more.")
        self._shape, self._teams = (costs.shape[0], costs.shape[1]), int(teams)
        chances = _chances("spread", spread, self._shape, (4, *self._shape))
        if chances.ndim == 2:
            chances = np.stack([np.roll(chances, (-r, -c), (0, 1)) for r, c in OFFSETS[:4]])
        self.graph = lattice(chances, costs, _chances("success", success, self._shape))

    @property
    def shape(self) -> tuple[int, int]:
        return self._shape

    @property
    def teams(self) -> int:
        return self._teams

    def step(self, state: State, action: Action, rng: np.random.Generator) -> tuple[State, float]:
        """Takes one draw for each cell whatever happens, so equal seeds give common numbers."""
        from wetline.model.dynamics import advance  # Numba is slow to import.

        self.check(state, action)
        now = self.view(state)
        draws = rng.random(len(now.burning))
        burning, fuel = advance(self.graph, now.burning, now.fuel, self.to_nodes(action), draws)
        after = State(burning.reshape(self.shape), fuel.reshape(self.shape))
        return after, -float(self.graph.cost[now.burning].sum())

    def view(self, state: State, max_nodes: int = 900) -> View:
        burning, fuel = state.burning.flatten(), state.fuel.flatten()
        return View(self.graph, burning, fuel, self.teams, self.to_action)

    def to_action(self, nodes: Ints) -> Action:
        """The action that sends each team to a node, or nowhere for -1."""
        return Action(None if node < 0 else divmod(int(node), self.shape[1]) for node in nodes)

    def to_nodes(self, action: Action) -> Ints:
        """The inverse of `to_action`."""
        nodes = [-1 if cell is None else cell[0] * self.shape[1] + cell[1] for cell in action.cells]
        return np.array(nodes, dtype=np.int32)


def _chances(name: str, value: ArrayLike, *shapes: tuple[int, ...]) -> Floats:
    chances = np.asarray(value, dtype=np.float64)
    if chances.ndim and chances.shape not in shapes:
        allowed = " or ".join(map(str, shapes))
        raise InputError(f"{name} has shape {chances.shape}", f"Give a number, or shape {allowed}.")
    if not ((chances >= 0) & (chances <= 1)).all():
        raise InputError(f"{name} is not a probability", "Give values from 0 to 1.")
    return chances if chances.ndim else np.full(shapes[0], chances)
