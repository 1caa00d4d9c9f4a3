"""The article's transition and a priority policy, on 64 lanes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from wetline._arrays import Bools, Floats, Ints
from wetline._jit import inner, kernel
from wetline.model.graph import Graph
from wetline.planners.grid.rollouts.bits import (
    ALL_LANES,
    LANES,
    NO_LANES,
    Word,
    Words,
    branch,
    count,
    count_down,
    fill,
    fraction,
    toss,
)

# The rows of the table of flags, which has a column for each node.
BURNING, FUELLED, DRY, NEXT, TRIES = range(5)


class Policy(NamedTuple):
    """Teams go to the first burning nodes of a list, which starts again if teams are left.

    Tables have a row for each step; the last row serves for all later steps.
    """

    order: Ints  # (rows, places) int32 nodes; one may stand in several places
    stakes: Floats  # (rows, 2, nodes) guesses of what it costs if an out or burning node burns next
    teams: int
    steps: int  # after which a rollout stops
    shuffled: bool  # whether to draw a new order at each step
    thrifty: bool  # whether to pass over nodes that are about to burn out


def fixed_policy(ranked: Ints, teams: int, steps: int, shuffled: bool = False) -> Policy:
    """The same list of all nodes at every step, with no stakes."""
    order = np.array([ranked], dtype=np.int32)
    return Policy(order, np.zeros((1, 2, len(ranked))), teams, steps, shuffled, False)


@kernel
def rollout(
    graph: Graph, policy: Policy, burning: Bools, fuel: Ints, first: Ints, steps: int, key: Word
) -> float:
    """The mean cost of 64 futures over `steps` steps, less the luck that the stakes explain.

    `first` holds each team's node or -1 for the first step, or is empty to ask the policy.
    Draws depend on `key`, the step and the place alone, so equal keys give common random numbers.
    """
    nodes, most = len(fuel), policy.teams
    for node in range(nodes):
        most = max(most, min(fuel[node], steps))
    digits = 1
    while most >> digits:
        digits += 1
    flags = np.empty((5, nodes), np.uint64)
    counters = np.empty((nodes + 1, digits), np.uint64)  # Each node's fuel, then the teams left.
    order = np.empty(policy.order.shape[1], np.int32)
    for node in range(nodes):
        flags[NEXT, node] = ALL_LANES if burning[node] else NO_LANES
        flags[FUELLED, node] = ALL_LANES if fuel[node] else NO_LANES
        fill(counters, node, min(fuel[node], steps))
    total, sent = 0.0, 0
    for node in first:
        sent += node >= 0 and burning[node]
    for step in range(steps):
        if not _begin_step(flags):
            break
        row, now = min(step, len(policy.order) - 1), branch(key, step)
        given = step == 0 and len(first) > 0
        places, teams = (first, sent) if given else (policy.order[row], policy.teams)
        if policy.shuffled and not given:
            _shuffle(places, order, branch(now, 0))
            places = order
        stakes, thrifty = policy.stakes[row], policy.thrifty and not given
        total -= _attack(graph, places, teams, thrifty, stakes[1], flags, counters, branch(now, 1))
        total += _burn(graph, stakes[0], flags, counters, branch(now, 2))
    return total / LANES


@kernel
def heats(
    graph: Graph, policy: Policy, burning: Bools, fuel: Ints, actions: Ints, keys: Words
) -> Floats:
    """(actions, keys) the cost of each first action in the futures of each key."""
    costs = np.empty((len(actions), len(keys)))
    for row in range(len(actions)):
        for heat in range(len(keys)):
            first, key = actions[row], keys[heat]
            costs[row, heat] = rollout(graph, policy, burning, fuel, first, policy.steps, key)
    return costs


@inner
def _begin_step(flags: Words) -> Word:
    """Make the next state the present one, and return the lanes in which anything burns."""
    alive = NO_LANES
    for node in range(flags.shape[1]):
        burning, fuelled = flags[NEXT, node], flags[FUELLED, node]
        flags[BURNING, node], flags[TRIES, node] = burning, 0
        flags[NEXT, node], flags[DRY, node] = burning & fuelled, ~burning & fuelled
        alive |= burning
    return alive


@inner
def _shuffle(places: Ints, order: Ints, key: Word) -> None:
    for place in range(len(places)):
        other = int(fraction(branch(key, place)) * (place + 1))
        order[place] = order[other]
        order[other] = places[place]


@inner
def _attack(
    graph: Graph,
    places: Ints,
    teams: int,
    thrifty: bool,
    stakes: Floats,
    flags: Words,
    counters: Words,
    key: Word,
) -> float:
    """Hand out the teams and let them try. Returns the luck, summed over the lanes."""
    success, nodes, luck = graph.success, len(graph.success), 0.0
    fill(counters, nodes, teams)
    free = ALL_LANES if teams else NO_LANES
    while free:
        served = NO_LANES
        for node in places:
            if node < 0:
                continue
            attacked = flags[BURNING, node] & free
            if thrifty:
                attacked &= flags[FUELLED, node]
            flags[TRIES, node] += Word(1)
            if attacked:
                served |= attacked
                tried = attacked & flags[NEXT, node]
                attempt = node + nodes * int(flags[TRIES, node])
                put_out = toss(tried, success[node], branch(key, attempt))
                flags[NEXT, node] ^= put_out
                luck += stakes[node] * (success[node] * count(tried) - count(put_out))
                free &= count_down(counters, nodes, attacked)
                if not free:
                    break
        free &= served
    return luck


@inner
def _burn(graph: Graph, stakes: Floats, flags: Words, counters: Words, key: Word) -> float:
    """Use up fuel and spread. Returns the step's cost less its luck, summed over the lanes."""
    total = 0.0
    for node in range(len(graph.cost)):
        burning = flags[BURNING, node]
        if not burning:
            continue
        total += graph.cost[node] * count(burning)
        flags[FUELLED, node] = count_down(counters, node, burning & flags[FUELLED, node])
        for edge in range(graph.first[node], graph.first[node + 1]):
            target = Word(graph.target[edge])
            exposed = burning & flags[DRY, target]
            if exposed:
                lit = toss(exposed, graph.spread[edge], branch(key, edge))
                flags[DRY, target] ^= lit
                flags[NEXT, target] |= lit
                total -= stakes[target] * (count(lit) - graph.spread[edge] * count(exposed))
    return total
