"""The fire about which the program is linearised: teams spread evenly over all that burns."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from wetline._arrays import Bools, Floats, Ints
from wetline._jit import kernel
from wetline.model.graph import Graph


class Reference(NamedTuple):
    """Each table is (steps + 1, nodes). Slopes are those of the next step's chance of burning."""

    chance: Floats  # Ī, of burning
    teams: Floats  # Ā, on the node
    lasting: Floats  # the slope in the node's own chance, for a given A; 0 once its fuel is spent
    room: Floats  # times P, the slope in a neighbour's chance
    worth: Floats  # the slope of all cost from this step on, in the node's chance


@kernel
def reference_fire(
    graph: Graph, burning: Bools, fuel: Ints, teams: int, steps: int, end_value: bool
) -> Reference:
    """Nodes are taken to be independent, and to burn until their expected fuel is spent.

    With `end_value`, a flame at the end is worth the steps that it would go on to last, were its
    last slope to hold for as long as it has fuel.
    """
    nodes = len(fuel)
    tables = np.zeros((5, steps + 1, nodes))
    chance, sent, lasting, room, worth = tables[0], tables[1], tables[2], tables[3], tables[4]
    used, spared, effort = np.zeros(nodes), np.empty(nodes), np.empty(steps)
    for x in range(nodes):
        chance[0, x], worth[steps, x] = burning[x], graph.cost[x]
    for t in range(steps):
        alight = 0.0
        for x in range(nodes):
            spared[x] = 1
            alight += chance[t, x]
        for y in range(nodes):
            for edge in range(graph.first[y], graph.first[y + 1]):
                spared[graph.target[edge]] *= 1 - graph.spread[edge] * chance[t, y]
        effort[t] = teams / max(alight, teams, 1e-9)
        for x in range(nodes):
            if used[x] < fuel[x]:
                now = chance[t, x]
                used[x] += now
                sent[t, x], lasting[t, x] = effort[t] * now, spared[x]
                room[t, x] = (1 - now) * spared[x]
                chance[t + 1, x] = 1 - room[t, x] - graph.success[x] * sent[t, x]
    for x in range(nodes if end_value else 0):
        slope = min(max(lasting[steps - 1, x] - graph.success[x] * effort[steps - 1], 0.0), 0.999)
        worth[steps, x] *= (1 - slope ** (1 + max(fuel[x] - used[x], 0.0))) / (1 - slope)
    for t in range(steps - 1, -1, -1):
        for y in range(nodes):
            later = max(lasting[t, y] - graph.success[y] * effort[t], 0.0) * worth[t + 1, y]
            for edge in range(graph.first[y], graph.first[y + 1]):
                x = graph.target[edge]
                later += graph.spread[edge] * room[t, x] * worth[t + 1, x]
            worth[t, y] = graph.cost[y] + later
    return Reference(chance, sent, lasting, room, worth)
