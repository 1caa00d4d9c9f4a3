"""The iterations of the search: descend, expand, roll out, back up.

Sibling actions meet the same futures, and at the root each future is also played with one
reference action. Scores there are differences from that, so the luck of a future cancels.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from wetline._arrays import Bools, Floats, Ints
from wetline._jit import inner, kernel
from wetline.model.dynamics import chance_of_burning
from wetline.model.graph import Graph
from wetline.planners.grid.rollouts.bits import Word, branch, fraction
from wetline.planners.grid.rollouts.lanes import Policy, rollout
from wetline.planners.grid.search.proposals import Proposer, propose
from wetline.planners.grid.search.store import NOBODY, ROOT, NodeStore, action_row, state_row


class Rules(NamedTuple):
    """See `SearchParameters`."""

    exploration: float
    widening: bool
    action_k: float
    action_alpha: float
    state_k: float
    state_alpha: float
    prior_visits: float
    prior_value: float


class Start(NamedTuple):
    """The root's state, and what has been learned of its futures."""

    burning: Bools
    fuel: Ints
    reference: Ints  # an action
    returns: Floats  # (futures,) of the reference; NaN until played
    scatter: Floats  # (2,) the sum of squares within the root's actions, and its degrees of freedom


@kernel
def simulate(
    graph: Graph,
    policy: Policy,
    proposer: Proposer,
    rules: Rules,
    start: Start,
    store: NodeStore,
    iterations: int,
) -> None:
    """Each iteration adds at most one action and one state to `store`."""
    path, rewards = np.empty(policy.steps, np.int64), np.empty(policy.steps)
    weights, teams = np.empty(len(start.fuel)), np.empty(policy.teams, np.int32)
    for _ in range(iterations):
        burning, fuel = start.burning.copy(), start.fuel.copy()
        state, depth, future, total = int(np.int64(ROOT)), 0, 0, 0.0
        while depth < policy.steps:
            here = store.nodes[state]
            action, wants_more = _select(rules, store, state)
            if wants_more:
                size, key = store.size[0], branch(~here.key, here.visits)
                propose(proposer, store, state, burning, fuel, key, weights, teams)
                if action_row(store, state, teams) == size:
                    action = size
            draw = _widen(rules, store, action)
            future = draw if depth == 0 else future
            key = branch(here.key ^ Word(1), draw)
            path[depth], rewards[depth] = (
                action,
                _step(graph, burning, fuel, store.teams[action], key),
            )
            depth += 1
            size, state = store.size[0], state_row(store, action, burning, fuel)
            if state == size:
                total = -rollout(graph, policy, burning, fuel, teams[:0], policy.steps - depth, key)
            if state == size or not burning.any():
                break
        if math.isnan(start.returns[future]):
            burning, fuel = start.burning.copy(), start.fuel.copy()
            key = branch(store.nodes[ROOT].key ^ Word(1), future)
            reward = _step(graph, burning, fuel, start.reference, key)
            later = rollout(graph, policy, burning, fuel, teams[:0], policy.steps - 1, key)
            start.returns[future] = reward - later
        for level in range(depth - 1, -1, -1):
            total += rewards[level]
            squares = _back_up(store, path[level], total, 0.0 if level else start.returns[future])
            if level == 0 and store.nodes[path[0]].visits > 1:
                start.scatter[0] += squares
                start.scatter[1] += 1


@inner
def _select(rules: Rules, store: NodeStore, state: int) -> tuple[int, bool]:
    """The action with the highest upper bound, and whether to try a new one in its place.

    Scores are scaled so that the state's worst action has 0 and its best 1.
    """
    here, low, high = store.nodes[state], math.inf, -math.inf
    row = np.int64(here.child)
    while row != NOBODY:
        if store.nodes[row].visits == 0:
            return row, False  # type: ignore[return-value]
        low, high = min(low, store.nodes[row].score), max(high, store.nodes[row].score)
        row = store.nodes[row].sibling
    prior, scale = rules.prior_visits, 1 / (high - low) if high > low else 0.0
    reach = rules.exploration * math.sqrt(math.log(max(here.visits + here.width * prior, 1.0)))
    chosen, best, row = NOBODY, -math.inf, here.child
    while row != NOBODY:
        action = store.nodes[row]
        earned = action.visits * (action.score - low) * scale + prior * rules.prior_value
        bound = earned / (action.visits + prior) + reach / math.sqrt(action.visits + prior)
        if bound > best:
            chosen, best = row, bound
        row = action.sibling
    if rules.widening:
        return chosen, here.width < rules.action_k * (here.visits + 1.0) ** rules.action_alpha
    return chosen, prior == 0 or rules.prior_value + reach / math.sqrt(prior) >= best


@inner
def _widen(rules: Rules, store: NodeStore, row: int) -> int:
    """The number of the transition to follow: a new one, or at the limit an earlier one."""
    action = store.nodes[row]
    if (
        rules.widening
        and action.width >= rules.state_k * (action.visits + 1.0) ** rules.state_alpha
    ):
        return int(fraction(branch(~action.key, action.visits)) * action.draws)
    action.draws += 1
    return action.draws - 1  # type: ignore[no-any-return]


@kernel
def _step(graph: Graph, burning: Bools, fuel: Ints, teams: Ints, key: Word) -> float:
    """Change the state in place and return the reward."""
    chance, reward = chance_of_burning(graph, burning, fuel, teams), 0.0
    for node in range(len(fuel)):
        if burning[node]:
            reward -= graph.cost[node]
            fuel[node] = max(fuel[node] - 1, 0)
        burning[node] = fraction(branch(~key, node)) < chance[node]
    return reward


@inner
def _back_up(store: NodeStore, row: int, total: float, luck: float) -> float:
    """Count a return, and give its share of the sum of squares (Welford)."""
    action = store.nodes[row]
    store.nodes[action.parent].visits += 1
    action.visits += 1
    action.value += (total - action.value) / action.visits
    surprise = total - luck - action.score
    action.score += surprise / action.visits
    return surprise * (total - luck - action.score)  # type: ignore[no-any-return]
