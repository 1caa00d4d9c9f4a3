"""The article's Floyd-Warshall heuristic."""

from __future__ import annotations

import math

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from wetline._arrays import Floats, Ints
from wetline.model.graph import Graph, View
from wetline.model.problem import GridProblem, Problem
from wetline.planners.base import Decision
from wetline.planners.budget import Timer
from wetline.planners.grid.on_graph import GraphParameters, GraphPlanner, in_turn

_DISTANCES_AT_ONCE = 2**22
_MOST_CELLS_AHEAD = 2500  # Past this, all pairs take too long: weights wait until their cell burns.


def fw_weights(graph: Graph, nodes: Ints | None = None) -> Floats:
    """W(x) = Σ cost(y) / D(x, y) over y ≠ x, for `nodes` or for all.

    As in the article, D is the shortest path when an edge is as long as its chance of spread.
    Edges that fire cannot cross are left out. Dijkstra's algorithm gives the same distances as
    Floyd and Warshall's, sooner.
    """
    size = len(graph.cost)
    sources = np.arange(size) if nodes is None else nodes
    lengths = csr_array((graph.spread, graph.target, graph.first), (size, size), copy=True)
    lengths.eliminate_zeros()
    weights = []
    for chunk in np.array_split(sources, 1 + len(sources) * size // _DISTANCES_AT_ONCE):
        distance = dijkstra(lengths, indices=chunk)
        distance[np.arange(len(chunk)), chunk] = np.inf
        weights.append((graph.cost / distance).sum(axis=1))
    return np.concatenate(weights)


class Weights:
    """FW weights, each computed when first wanted and kept for as long as the graph is the same."""

    def __init__(self) -> None:
        self._graph: Graph | None = None
        self._known: Floats = np.empty(0)

    def prepare(self, problem: Problem) -> None:
        """Compute all of a grid's weights now. A landscape's graph changes with its fire."""
        if isinstance(problem, GridProblem):
            self.of(problem.graph, np.arange(len(problem.graph.cost)))

    def of(self, graph: Graph, nodes: Ints) -> Floats:
        if graph is not self._graph:
            self._graph, self._known = graph, np.full(len(graph.cost), np.nan)
        missing = nodes[np.isnan(self._known[nodes])]
        if len(missing):
            self._known[missing] = fw_weights(graph, missing)
        return self._known[nodes]


class FloydWarshall(GraphPlanner[GraphParameters]):
    """The article's heuristic: the burning cells that lie closest to the most value."""

    def warm_up(self) -> None:
        self._weights = Weights()
        if math.prod(self.problem.shape) <= _MOST_CELLS_AHEAD:
            self._weights.prepare(self.problem)

    def plan(self, view: View, timer: Timer) -> Decision:
        burning = np.flatnonzero(view.burning)
        order = np.argsort(-self._weights.of(view.graph, burning), kind="stable")
        return Decision(view.to_action(in_turn(burning[order], view.teams)))
