"""The article's two test grids, and their random initial fires.

The article omits the constants behind its fires, and its scale factor k^−0.25 does not give its
own Tables 1 and 2. The constants here, with a factor of k^−0.5, do.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.model.dynamics import burn_freely
from wetline.model.graph import Graph
from wetline.model.problem import GridProblem
from wetline.model.state import Cell, State

SUCCESS = 0.8


@dataclass(frozen=True, slots=True)
class GridOne:
    """k × k cells. The fire starts at the lower left, and costs rise toward the upper right."""

    k: int

    def __post_init__(self) -> None:
        _check_size(self.k)

    @property
    def cost(self) -> Floats:
        """(k, k), as in the article's Figure 5. Row 0 is the top."""
        cost = np.add.outer(np.arange(self.k)[::-1], np.arange(self.k)) + 1.0
        cost[0, -1] = 10
        return cost

    @property
    def unburnt_fuel(self) -> int:
        """The fuel of a cell that the initial fire has not reached."""
        return math.ceil(self._steps / math.sqrt(self.k))

    @property
    def _steps(self) -> int:
        return self.k * 100 // 12

    def problem(self, teams: int) -> GridProblem:
        return GridProblem(self.cost, 0.06, SUCCESS, teams)

    def initial_fire(self, rng: np.random.Generator) -> State:
        return _grow(self.k, self._steps, (self.k - 1, 0), 0.06, rng)


@dataclass(frozen=True, slots=True)
class GridTwo:
    """k × k cells. The fire starts at the centre, and costs fall as exp(−rate × column)."""

    k: int
    rate: float = 0.2

    def __post_init__(self) -> None:
        _check_size(self.k)

    @property
    def cost(self) -> Floats:
        """(k, k), scaled so that each row sums to 1."""
        row = np.exp(-self.rate * np.arange(self.k))
        return np.tile(row / row.sum(), (self.k, 1))

    @property
    def unburnt_fuel(self) -> int:
        """The fuel of a cell that the initial fire has not reached."""
        return math.ceil(self._steps / math.sqrt(self.k))

    @property
    def _steps(self) -> int:
        return self.k * 10 // 4

    def problem(self, teams: int) -> GridProblem:
        return GridProblem(self.cost, 0.02, SUCCESS, teams)

    def initial_fire(self, rng: np.random.Generator) -> State:
        return _grow(self.k, self._steps, (self.k // 2, self.k // 2), 0.1, rng)


def _check_size(k: int) -> None:
    if k < 2:
        raise InputError(f"k is {k}", "Give a grid of at least 2 cells a side.")


def _grow(k: int, steps: int, ignition: Cell, spread: float, rng: np.random.Generator) -> State:
    """Let a fire run until its first cell has burned out, then scale the fuel down."""
    burning = np.arange(k * k) == ignition[0] * k + ignition[1]
    fuel = np.full(k * k, steps, dtype=np.int32)
    burn_freely(_plain(k, spread), burning, fuel, rng.random((steps + 1, k * k)))
    return State(burning.reshape(k, k), np.ceil(fuel / math.sqrt(k)).reshape(k, k))


@lru_cache(maxsize=16)
def _plain(k: int, spread: float) -> Graph:
    return GridProblem(np.ones((k, k)), spread, SUCCESS, 0).graph
