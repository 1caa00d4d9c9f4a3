"""Looks for the prices at which the bound is highest."""

from __future__ import annotations

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.model.graph import View
from wetline.model.problem import GridProblem, Problem
from wetline.model.state import State
from wetline.planners.grid.bound.cells import SIDES, CellGame, least_cost, slopes

_TRIES = 3  # teams on one cell that are told apart
_SOFTNESS = (0.3, 0.03)  # of a price, within which a choice is a tie: at first, and at last
_STRIDE = (0.3, 0.02)  # in a price's logarithm: at first, and at last
_MOMENTUM, _MEMORY, _FLOOR = 0.6, 0.9, 0.02  # Adam's β₁, β₂ and ε


def lower_bound(
    problem: Problem, state: State, iterations: int = 100, horizon: int | None = None
) -> float:
    """No planner's expected cost from `state` is below this.

    It holds after any number of `iterations`, and more make it tighter. Cost after `horizon` steps
    is left out; by default that is when the teams or the fuel will have ended most fires.
    """
    if not isinstance(problem, GridProblem):
        raise InputError("the bound holds only for the article's grids", "Give one of those.")
    if iterations < 1 or (horizon is not None and horizon < 1):
        raise InputError("iterations or horizon is below 1", "Give whole numbers, 1 or more.")
    problem.check(state)
    view = problem.view(state)
    game, steps = _game(view), horizon or _long_enough(view)
    gap = np.zeros((steps + 1, min(steps, int(view.fuel.max()) + 1) + 1, len(view.fuel)))

    # The first prices come from what each cell costs if it burns with nobody to help or harm it.
    wage, toll = np.full(steps, 1e100), np.zeros((steps, SIDES, len(view.fuel)))
    least_cost(game, wage, toll, gap)
    stake = gap[1:, 0] + 1e-9 * game.cost.max()
    wage, toll = 0.5 * stake.mean(axis=1), 0.5 * game.hazard * stake[:, None]
    wages, tolls, best = _Climber(wage), _Climber(toll), 0.0
    for share in np.linspace(0, 1, iterations):
        best = max(best, least_cost(game, wage, toll, gap))
        by_wage, by_toll = slopes(game, wage, toll, gap, _between(_SOFTNESS, share))
        wages.climb(by_wage / max(game.teams, 1), _between(_STRIDE, share))
        tolls.climb(by_toll, _between(_STRIDE, share))
    return best


class _Climber:
    """Adam's ascent on the logarithms of prices, in place. That keeps them above 0."""

    def __init__(self, prices: Floats) -> None:
        self._prices = prices
        self._mean, self._square = np.zeros_like(prices), np.zeros_like(prices)

    def climb(self, slope: Floats, stride: float) -> None:
        self._mean += (1 - _MOMENTUM) * (slope - self._mean)
        self._square += (1 - _MEMORY) * (slope**2 - self._square)
        self._prices *= np.exp(stride * self._mean / (np.sqrt(self._square) + _FLOOR))


def _between(ends: tuple[float, float], share: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** share)


def _long_enough(view: View) -> int:
    work = view.burning.sum() / max(view.teams * float(view.graph.success.mean()), 1e-9)
    return int(min(1.5 * work + 6, int(view.fuel.max()) + 10))


def _game(view: View) -> CellGame:
    """A cell's chance of ignition is split among its sides in a fixed order.

    The first has its whole P, and each later one its P times the chance that all before it fail.
    For any set of burning neighbours these add up to no more than the real chance. The side that
    is likely to burn longest goes first, so that little is lost.
    """
    graph, nodes = view.graph, len(view.fuel)
    tail = np.repeat(np.arange(nodes), np.diff(graph.first))
    order = np.lexsort((graph.cost[tail], ~view.burning[tail], graph.target))
    head = graph.target[order]
    side = np.arange(len(head)) - np.searchsorted(head, head)
    source, spread = np.tile(np.arange(nodes), (SIDES, 1)), np.zeros((SIDES, nodes))
    source[side, head], spread[side, head] = tail[order], graph.spread[order]
    spared = np.vstack([np.ones(nodes), np.cumprod(1 - spread, axis=0)[:-1]])
    burning, fuel = view.burning.astype(np.float64), view.fuel.astype(np.float64)
    tries = min(view.teams, _TRIES)
    return CellGame(
        source, spread * spared, graph.cost, graph.success, burning, fuel, view.teams, tries
    )
