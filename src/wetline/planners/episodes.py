"""Lets a planner fight a fire to its end, on random numbers that all planners share."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from wetline.errors import InputError
from wetline.model.article import GridOne, GridTwo
from wetline.model.problem import GridProblem
from wetline.model.state import State
from wetline.planners import registry
from wetline.planners.base import Planner
from wetline.planners.grid.luck import luck_of_step

_FIRE, _WORLD, _PLANNER = range(3)


@dataclass(frozen=True, slots=True)
class Episode:
    """One fire, fought by one planner."""

    cost: float
    luck: float  # the part of the cost that the draws explain; 0 unless asked for
    seconds: tuple[float, ...]  # for each decision

    @property
    def steps(self) -> int:
        return len(self.seconds)

    @property
    def adjusted_cost(self) -> float:
        """The same in the mean as `cost`, with far less noise."""
        return self.cost - self.luck


def play(
    planner: Planner[Any], state: State, rng: np.random.Generator, luck: bool = False
) -> Episode:
    """Run from `state` until the planner's problem is over. `rng` is the world's alone."""
    problem = planner.problem
    if luck and not isinstance(problem, GridProblem):
        raise InputError("luck can be measured only on the article's grids", "Leave it off.")
    cost, fortune, seconds = 0.0, 0.0, []
    referee = rng.spawn(1)[0]
    while not problem.is_over(state):
        decision = planner.decide(state)
        after, reward = problem.step(state, decision.action, rng)
        if luck and isinstance(problem, GridProblem):
            fortune += luck_of_step(problem, state, decision.action, after, referee)
        state, cost = after, cost - reward
        seconds.append(decision.seconds)
    return Episode(cost, fortune, tuple(seconds))


def initial_fire(grid: GridOne | GridTwo, fire: int, seed: int = 0) -> State:
    """Fire number `fire` of the series `seed`."""
    return grid.initial_fire(np.random.default_rng([seed, fire, _FIRE]))


def trial(
    grid: GridOne | GridTwo,
    teams: int,
    name: str,
    fire: int,
    seed: int = 0,
    luck: bool = False,
    **settings: Any,
) -> Episode:
    """Build planner `name` with `settings` and play `initial_fire(grid, fire, seed)`.

    Every planner meets the same draws, and none is given the seed behind them.
    """
    own = int(np.random.SeedSequence([seed, fire, _PLANNER]).generate_state(1)[0])
    planner = registry.planner(name, grid.problem(teams), seed=own, **settings)
    world = np.random.default_rng([seed, fire, _WORLD])
    return play(planner, initial_fire(grid, fire, seed), world, luck)
