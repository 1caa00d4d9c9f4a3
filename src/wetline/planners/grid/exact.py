"""Dynamic programming over every state of a tiny grid."""

from __future__ import annotations

import itertools
import math
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats, Ints
from wetline._jit import inner, kernel
from wetline.errors import InputError
from wetline.model.dynamics import chance_of_burning
from wetline.model.graph import Graph, View
from wetline.model.problem import GridProblem
from wetline.model.state import Action, State
from wetline.planners.base import Decision, Planner
from wetline.planners.budget import Timer
from wetline.planners.grid.on_graph import rehearsal
from wetline.planners.parameters import Parameters

MOST_CELLS, MOST_ACTIONS, MOST_STATES = 16, 5000, 2**25
_WORK_PER_SECOND = 1.5e8  # About half of what one core does.
_REMEDY = "Use fewer cells, less fuel or fewer teams, or the planner auto."


class _Moves(NamedTuple):
    """Every action, by what it may do. A set of cells is a bit mask."""

    attacked: Ints  # (actions,)
    first: Ints  # (actions + 1,) where each action's outcomes start
    put_out: Ints  # (outcomes,)
    chance: Floats  # (outcomes,)


class Exact(Planner[Parameters]):
    """The best action, by dynamic programming. For tiny grids only, as ground truth.

    It never approximates: a state that it does not expect to solve in the time allowed is refused
    at once. One solution serves all later states with no more fuel in any cell.
    """

    def warm_up(self) -> None:
        problem, cells = self.problem, math.prod(self.problem.shape)
        if not isinstance(problem, GridProblem) or cells > MOST_CELLS:
            raise InputError(
                f"{cells:,} cells are too large for exact, which takes {MOST_CELLS}", _REMEDY
            )
        actions = math.comb(cells + problem.teams, cells)
        if actions > MOST_ACTIONS:
            cause = f"{actions:,} actions are too large for exact, which takes {MOST_ACTIONS:,}"
            raise InputError(cause, _REMEDY)
        self._grid = problem
        teams = itertools.combinations_with_replacement((*range(cells), -1), problem.teams)
        self._actions = np.array(list(teams), dtype=np.int32).reshape(actions, problem.teams)
        self._moves = _moves(self._actions, problem.graph.success)
        self._fuel: Ints = np.full(cells, -1, dtype=np.int32)
        self._table: Floats = np.empty((0, 0))
        tiny = rehearsal()
        _solve(tiny.graph, _moves(np.array([[-1]]), tiny.graph.success), tiny.fuel)
        chance_of_burning(tiny.graph, tiny.burning, tiny.fuel, tiny.fuel[:0])

    def choose(self, state: State, timer: Timer) -> Decision:
        view = self._grid.view(state)
        alive = int((view.burning & (view.fuel > 0)) @ (1 << np.arange(len(view.fuel))))
        useful = self._actions[(self._moves.attacked & ~alive) == 0]
        if len(useful) > 1:
            self._cover(view.fuel, timer.remaining)
            useful = useful[[np.argmin([self._cost_after(view, teams) for teams in useful])]]
        return Decision(view.to_action(useful[0]))

    def cost_to_go(self, state: State, action: Action | None = None) -> float:
        """The least expected cost from `state`, or the least if `action` is taken first."""
        self.problem.check(state, action)
        view = self._grid.view(state)
        self._cover(view.fuel, math.inf)
        teams = self._grid.to_nodes(action or self.decide(state).action)
        return float(view.graph.cost[view.burning].sum()) + self._cost_after(view, teams)

    def _cost_after(self, view: View, teams: Ints) -> float:
        fuel = view.fuel - (view.burning & (view.fuel > 0))
        values = self._table[np.ravel_multi_index(tuple(fuel), tuple(self._fuel + 1), order="F")]
        for chance in chance_of_burning(view.graph, view.burning, view.fuel, teams):
            values = values[0::2] * (1 - chance) + values[1::2] * chance
        return float(values[0])

    def _cover(self, fuel: Ints, seconds: float) -> None:
        """Make the table hold every state with at most this fuel."""
        if (fuel <= self._fuel).all():
            return
        states = math.prod(2 * (int(steps) + 1) for steps in fuel)
        cause = f"this fire is too large for exact: it has {states:.2g} states"
        if states > MOST_STATES:
            raise InputError(f"{cause}, and the limit is {MOST_STATES:.2g}", _REMEDY)
        needed = states * _work_per_state(fuel, self._moves) / _WORK_PER_SECOND
        if needed > seconds:
            raise InputError(
                f"{cause}, which may take {needed:.2g} s", f"Allow that, or {_REMEDY.lower()}"
            )
        self._fuel, self._table = fuel, _solve(self._grid.graph, self._moves, fuel)


def _work_per_state(fuel: Ints, moves: _Moves) -> float:
    """Roughly, the operations for an average state: a cell with fuel burns in half of them."""
    fuelled = fuel / (fuel + 1)
    cells = (moves.attacked[:, None] >> np.arange(len(fuel))) & 1
    possible = np.where(cells, fuelled / 2, 1).prod(axis=1)
    sets = np.unique(moves.attacked, return_index=True)[1]
    ignitions = np.where(cells, fuelled / 2, 1 + fuelled / 2).prod(axis=1)[sets].sum()
    return float(10 * len(fuel) + len(cells) + possible @ np.diff(moves.first) + ignitions)


def _moves(actions: Ints, success: Floats) -> _Moves:
    attacked, first = [], [0]
    put_out: list[int] = []
    chance: list[float] = []
    for action in actions:
        outcomes = {0: 1.0}
        for cell, teams in zip(*np.unique(action[action >= 0], return_counts=True), strict=True):
            lasts = (1 - success[cell]) ** teams
            hits = {mask | 1 << int(cell): p * (1 - lasts) for mask, p in outcomes.items()}
            outcomes = {mask: p * lasts for mask, p in outcomes.items()} | hits
        attacked.append(max(outcomes))
        put_out += outcomes.keys()
        chance += outcomes.values()
        first.append(len(chance))
    return _Moves(np.array(attacked), np.array(first), np.array(put_out), np.array(chance))


@kernel
def _solve(graph: Graph, moves: _Moves, most: Ints) -> Floats:
    """(fuel, burning) the least expected cost. Fuel is in mixed radix, with cell 0 fastest.

    A step uses up fuel unless only spent cells burn, and those are out after it. So one pass
    suffices: by rising fuel, and for each fuel with those states last.
    """
    cells, sets, rows = len(most), 1 << len(most), 1
    stride, fuel = np.empty(cells, np.int64), np.empty(cells, np.int64)
    for cell in range(cells):
        stride[cell] = rows
        rows *= most[cell] + 1
    table, lit, odds = np.empty((rows, sets)), np.empty(sets, np.int64), np.empty(sets)
    known, spared = np.empty(sets), np.empty((sets, cells))
    for burning in range(sets):
        _spare(graph, burning, spared[burning])
    for row in range(rows):
        fuelled, table[row, 0] = 0, 0.0
        for cell in range(cells):
            fuel[cell] = row // stride[cell] % (most[cell] + 1)
            fuelled |= int(fuel[cell] > 0) << cell
        for place in range(2 * sets):
            burning = place % sets
            alive = burning & fuelled
            if burning == 0 or (alive == 0) != (place >= sets):
                continue
            cost, after, ways, lit[0], odds[0] = 0.0, row, 1, 0, 1.0
            for cell in range(cells):
                if burning >> cell & 1:
                    cost += graph.cost[cell]
                    after -= stride[cell] * (alive >> cell & 1)
                elif fuel[cell] > 0 and spared[burning, cell] < 1:
                    for way in range(ways):
                        lit[ways + way] = lit[way] | 1 << cell
                        odds[ways + way] = odds[way] * (1 - spared[burning, cell])
                        odds[way] *= spared[burning, cell]
                    ways *= 2
            table[row, burning] = cost + _best(moves, alive, lit[:ways], odds, table[after], known)
    return table


@inner
def _spare(graph: Graph, burning: int, spared: Floats) -> None:
    for cell in range(len(spared)):
        spared[cell] = 1
    for cell in range(len(spared)):
        if burning >> cell & 1:
            for edge in range(graph.first[cell], graph.first[cell + 1]):
                spared[graph.target[edge]] *= 1 - graph.spread[edge]


@inner
def _best(
    moves: _Moves, alive: int, lit: Ints, odds: Floats, values: Floats, known: Floats
) -> float:
    """The least expected value, when the cells `lit[i]` ignite with chance `odds[i]`."""
    best = math.inf
    for attacked in moves.attacked:
        known[attacked] = -1
    for move in range(len(moves.attacked)):
        if moves.attacked[move] & ~alive:
            continue
        mean = 0.0
        for outcome in range(moves.first[move], moves.first[move + 1]):
            put_out = moves.put_out[outcome]
            if known[put_out] < 0:
                value = 0.0
                for way in range(len(lit)):
                    value += odds[way] * values[alive ^ put_out | lit[way]]
                known[put_out] = value
            mean += moves.chance[outcome] * known[put_out]
        best = min(best, mean)
    return best
