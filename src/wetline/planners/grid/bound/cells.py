"""Each cell's own problem, once prices stand in for all that ties it to the others.

A cell hires as many teams as it likes, at `wage[t]` each. Each neighbour that could ignite it does
so with a fixed chance, unless the cell pays `toll[t, side]` for that step. The neighbour is paid
the same toll whenever it is not burning. A real policy can be copied in this game by paying the
tolls of the neighbours that are out, and then tolls cancel and wages are at most the teams' worth.
So whatever the prices, the cells' least costs, less that worth, sum to a lower bound.

Where a cell would sooner burn now, to spend its fuel, the bound still holds: by paying no toll it
has the highest chance of ignition that the real fire can give it.

Tables are (step, fuel used, node), with the node last so that the loops vectorise.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats, Ints
from wetline._jit import hot, kernel

SIDES = 4


class CellGame(NamedTuple):
    source: Ints  # (SIDES, nodes) the neighbour on each side, or the node itself if it has none
    hazard: Floats  # (SIDES, nodes) whose sum over any sides is at most their real joint chance
    cost: Floats  # (nodes,)
    success: Floats  # (nodes,)
    burning: Floats  # (nodes,) 0 or 1, at the start
    fuel: Floats  # (nodes,) at the start
    teams: int
    tries: int  # the most teams on one cell that the game tells apart


@hot
def _gain(success: float, attempt: int, tries: int, teams: int) -> float:
    """The chance that one more team is the one to succeed. The last stands for all the rest."""
    failed = (1 - success) ** attempt
    return failed * success if attempt + 1 < tries or tries == teams else failed


@kernel
def least_cost(game: CellGame, wage: Floats, toll: Floats, gap: Floats) -> float:
    """The bound at these prices. Fills `gap`: the cost to come if burning, less that if out."""
    steps, depth, nodes = len(wage), gap.shape[1] - 1, len(game.cost)
    if_out, rent, saved = np.zeros((depth + 1, nodes)), np.empty(nodes), np.empty(nodes)
    gains, fuel = _gains(game), game.fuel
    total = 0.0
    for t in range(steps - 1, -1, -1):
        total -= wage[t] * game.teams
        for x in range(nodes):
            rent[x] = game.cost[x]
        for side in range(SIDES):
            for x in range(nodes):
                rent[game.source[side, x]] += toll[t, side, x]
                total -= toll[t, side, x]
        for used in range(min(t + 1, depth)):
            same, after, now = gap[t + 1, used], gap[t + 1, used + 1], gap[t, used]
            out, out_after, pay = if_out[used], if_out[used + 1], wage[t]
            for x in range(nodes):
                saved[x] = 0
            for attempt in range(game.tries):
                gain = gains[attempt]
                for x in range(nodes):
                    saved[x] += max(gain[x] * after[x] - pay, 0.0)
            for side in range(SIDES):
                price, hazard = toll[t, side], game.hazard[side]
                for x in range(nodes):
                    out[x] += min(price[x], hazard[x] * same[x]) if fuel[x] > used else 0.0
            for x in range(nodes):
                later = out_after[x] + after[x] - saved[x] if fuel[x] > used else 0.0
                now[x] = rent[x] + later - out[x] if fuel[x] >= used else 0.0
    for x in range(nodes):
        total += if_out[0, x] + game.burning[x] * gap[0, 0, x]
    return total


@kernel
def slopes(
    game: CellGame, wage: Floats, toll: Floats, gap: Floats, softness: float
) -> tuple[Floats, Floats]:
    """How the bound changes with each wage and toll, if near ties are shared out."""
    steps, depth, nodes = len(wage), gap.shape[1] - 1, len(game.cost)
    by_wage, by_toll = np.full(steps, -float(game.teams)), np.zeros((steps, SIDES, nodes))
    lit, out = np.zeros((depth + 1, nodes)), np.zeros((depth + 1, nodes))
    alight, hired, moved = np.empty(nodes), np.empty(nodes), np.empty(nodes)
    gains, fuel, sharp = _gains(game), game.fuel, np.empty((SIDES, nodes))
    for x in range(nodes):
        lit[0, x], out[0, x] = game.burning[x], 1 - game.burning[x]
    for t in range(steps):
        per_wage = 0.5 / (softness * wage[t] + 1e-12)
        for x in range(nodes):
            alight[x] = hired[x] = 0
        for side in range(SIDES):
            for x in range(nodes):
                sharp[side, x] = 0.5 / (softness * toll[t, side, x] + 1e-12)
        for used in range(min(t + 1, depth) - 1, -1, -1):
            same, after, here, idle = gap[t + 1, used], gap[t + 1, used + 1], lit[used], out[used]
            lit_after, out_after, pay = lit[used + 1], out[used + 1], wage[t]
            for x in range(nodes):
                alight[x] += here[x]
                here[x] = here[x] if fuel[x] > used and here[x] > 1e-12 else 0.0
                idle[x] = idle[x] if fuel[x] > used and idle[x] > 1e-12 else 0.0
                moved[x] = 0
            for attempt in range(game.tries):
                gain = gains[attempt]
                for x in range(nodes):
                    share = here[x] * _within(0.5 + (gain[x] * after[x] - pay) * per_wage)
                    hired[x] += share
                    moved[x] += share * gain[x]
            for x in range(nodes):
                lit_after[x] += here[x] - moved[x]
                out_after[x] += moved[x]
                here[x] = 0
            for side in range(SIDES):
                price, hazard, per, paid = (
                    toll[t, side],
                    game.hazard[side],
                    sharp[side],
                    by_toll[t, side],
                )
                for x in range(nodes):
                    share = idle[x] * _within(0.5 + (hazard[x] * same[x] - price[x]) * per[x])
                    paid[x] += share
                    here[x] += (idle[x] - share) * hazard[x]
            for x in range(nodes):
                idle[x] -= here[x]
        for x in range(nodes):
            by_wage[t] += hired[x]
        for side in range(SIDES):
            for x in range(nodes):
                by_toll[t, side, x] -= 1 - alight[game.source[side, x]]
    return by_wage, by_toll


@hot
def _within(share: float) -> float:
    share = share if share > 0.0 else 0.0
    return share if share < 1.0 else 1.0


@kernel
def _gains(game: CellGame) -> Floats:
    gains = np.empty((game.tries, len(game.cost)))
    for attempt in range(game.tries):
        for x in range(len(game.cost)):
            gains[attempt, x] = _gain(game.success[x], attempt, game.tries, game.teams)
    return gains
