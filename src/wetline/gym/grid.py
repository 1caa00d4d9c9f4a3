"""The article's two grids as an environment."""

from __future__ import annotations

import numpy as np
from gymnasium import spaces

from wetline._arrays import Bools, Floats, Ints
from wetline._jit import kernel
from wetline.errors import InputError
from wetline.gym.base import FireEnv, Observation, Picture, Step
from wetline.model.article import GridOne, GridTwo
from wetline.model.dynamics import chance_of_burning
from wetline.model.graph import Graph
from wetline.model.problem import GridProblem
from wetline.model.state import Action, State

_CHEAP, _DEAR = np.array([[214, 232, 196], [52, 110, 74]])
_SPENT, _FRESH = np.array([[214, 47, 14], [255, 214, 64]])
_ASH, _TEAM = (75, 63, 59), (0, 90, 200)
_PICTURE_PX = 480


class GridEnv(FireEnv):
    """Each episode is a new initial fire, and ends when it is out. `rate` is λ of grid two."""

    problem: GridProblem

    def __init__(
        self,
        grid: str = "one",
        k: int = 8,
        teams: int = 4,
        rate: float | None = None,
        render_mode: str | None = None,
    ) -> None:
        if grid not in ("one", "two"):
            raise InputError(f"grid is {grid!r}", 'Give "one" or "two".')
        if grid == "one" and rate is not None:
            raise InputError("rate applies to grid two only", 'Leave it out, or give grid="two".')
        self._grid: GridOne | GridTwo = GridOne(k)
        if grid == "two":
            self._grid = GridTwo(k) if rate is None else GridTwo(k, rate)
        super().__init__(self._grid.problem(teams), render_mode)
        self.cost = self._grid.cost
        self._most_fuel = self._grid.unburnt_fuel
        self.observation_space = spaces.Dict(self._fire_spaces(self._most_fuel))  # type: ignore[assignment]

    @property
    def state(self) -> State:
        return State(self._burning, self._fuel)

    def step(self, action: Ints | Action) -> Step:
        """As `problem.step`, but in place, since its checks and copies take most of its time."""
        if isinstance(action, Action):
            self.problem.check(self.state, action)
            self._teams = self.problem.to_nodes(action)
        else:
            nodes = [-1 if number == self._idle else number for number in self._numbers(action)]
            self._teams = np.array(nodes, np.int32)
        draws = self.np_random.random(self._idle)
        cost, is_out = _advance(*self.problem.graph, self._burning, self._fuel, self._teams, draws)
        return self._observe(), -cost, is_out, False, {}

    def _start(self) -> None:
        fire = self._grid.initial_fire(self.np_random)
        self._burning, self._fuel = fire.burning.copy(), fire.fuel.copy()
        self._teams = np.empty(0, np.int32)

    def _observe(self) -> Observation:
        return {"burning": self._burning.astype(np.int8), "fuel": self._fuel.copy()}

    def _draw(self) -> Picture:
        """Dearer ground is darker, fire runs from yellow to red, and teams are blue squares."""
        burning, fuel = self._burning, self._fuel
        cells = _CHEAP + (self.cost / self.cost.max())[..., None] * (_DEAR - _CHEAP)
        cells[fuel == 0] = _ASH
        cells[burning] = _SPENT + fuel[burning, None] / self._most_fuel * (_FRESH - _SPENT)
        size = max(_PICTURE_PX // len(cells), 4)
        picture: Picture = cells.astype(np.uint8).repeat(size, axis=0).repeat(size, axis=1)
        for row, column in filter(None, self.problem.to_action(self._teams).cells):
            cell = picture[row * size :, column * size :][:size, :size]
            cell[size // 4 : -(size // 4), size // 4 : -(size // 4)] = _TEAM
        return picture


@kernel
def _advance(
    first: Ints,
    target: Ints,
    spread: Floats,
    costs: Floats,
    success: Floats,
    burning_map: Bools,
    fuel_map: Ints,
    teams: Ints,
    draws: Floats,
) -> tuple[float, bool]:
    """The graph comes as its arrays, which Numba takes in far sooner than a named tuple."""
    burning, fuel = burning_map.ravel(), fuel_map.ravel()
    chance = chance_of_burning(Graph(first, target, spread, costs, success), burning, fuel, teams)
    cost, is_out = 0.0, True
    for node in range(len(fuel)):
        if burning[node]:
            cost += costs[node]
            fuel[node] = max(fuel[node] - 1, 0)
        burning[node] = draws[node] < chance[node]
        is_out = is_out and not burning[node]
    return cost, is_out
