"""Where the search's new actions come from."""

from __future__ import annotations

from typing import NamedTuple

from wetline._arrays import Bools, Floats, Ints
from wetline._jit import inner
from wetline.planners.grid.rollouts.bits import Word, branch, fraction
from wetline.planners.grid.search.store import NOBODY, NodeStore

_ENTRY = 0.3  # the chance that an action takes part in a tournament


class Proposer(NamedTuple):
    """Uniform sampling has equal weights and `repeat` 1; only the genetic scheme has parents."""

    weights: Floats  # (nodes,) above 0
    repeat: Floats  # (nodes,) above 0: the factor on a node's weight for each team that it has
    ranked: Ints  # nodes, best first, for a state's first action; empty to draw that too
    mutate: float
    recombine: float


@inner
def propose(
    proposer: Proposer,
    store: NodeStore,
    state: int,
    burning: Bools,
    fuel: Ints,
    key: Word,
    weights: Floats,
    teams: Ints,
) -> None:
    """Write an action for the state in row `state` into `teams`. `weights` is working space."""
    total = 0.0
    for node in range(len(weights)):
        weights[node] = proposer.weights[node] if burning[node] and fuel[node] > 0 else 0.0
        total += weights[node]
    for team in range(len(teams)):
        teams[team] = NOBODY
    if total == 0:
        return
    if store.nodes[state].width:
        _inherit(proposer, store, state, branch(key, len(teams)), teams)
    elif len(proposer.ranked):
        _in_turn(proposer.ranked, weights, teams)
    for node in teams:
        if node != NOBODY:
            weights[node] *= proposer.repeat[node]
    for team in range(len(teams)):
        if teams[team] == NOBODY:
            teams[team] = _draw(weights, fraction(branch(key, team)))
            weights[teams[team]] *= proposer.repeat[teams[team]]


@inner
def _inherit(proposer: Proposer, store: NodeStore, state: int, key: Word, teams: Ints) -> None:
    """Copy what a mutation or a recombination keeps. Other teams are left to be drawn."""
    way = fraction(branch(key, -1))
    if way >= proposer.mutate + proposer.recombine:
        return
    mother = father = _tournament(store, state, branch(key, -2))
    if way >= proposer.mutate:
        father = _tournament(store, state, branch(key, -3))
    for team in range(len(teams)):
        teams[team] = store.teams[mother if fraction(branch(key, team)) < 0.5 else father, team]
    if mother == father:
        teams[int(fraction(branch(key, -4)) * len(teams))] = NOBODY


@inner
def _tournament(store: NodeStore, state: int, key: Word) -> int:
    """The action with the best Q among some drawn at random, so better ones win more often."""
    winner = row = store.nodes[state].child
    best = (False, -1e300)
    while row != NOBODY:
        entry = (fraction(branch(key, row)) < _ENTRY, store.nodes[row].score)
        if entry[0] > best[0] or (entry[0] == best[0] and entry[1] > best[1]):
            winner, best = row, entry
        row = store.nodes[row].sibling
    return winner  # type: ignore[no-any-return]


@inner
def _in_turn(ranked: Ints, weights: Floats, teams: Ints) -> None:
    team = 0
    while True:
        for node in ranked:
            if weights[node] > 0:
                teams[team] = node
                team += 1
                if team == len(teams):
                    return


@inner
def _draw(weights: Floats, draw: float) -> int:
    """A node, with a chance in proportion to its weight."""
    left, chosen = 0.0, NOBODY
    for weight in weights:
        left += draw * weight
    for node in range(len(weights)):
        if weights[node] > 0 and left >= 0:
            chosen, left = node, left - weights[node]
    return chosen
