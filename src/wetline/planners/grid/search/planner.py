"""The anytime loop around the compiled search."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.model.graph import Graph, View
from wetline.planners.base import Decision
from wetline.planners.budget import Budget, Timer
from wetline.planners.grid.fw import Weights
from wetline.planners.grid.on_graph import GraphPlanner, in_turn, rehearsal, targets
from wetline.planners.grid.rollouts.lanes import Policy, fixed_policy
from wetline.planners.grid.search import store as stores
from wetline.planners.grid.search.parameters import SearchParameters
from wetline.planners.grid.search.proposals import Proposer
from wetline.planners.grid.search.simulate import Rules, Start, simulate
from wetline.planners.grid.search.store import ROOT, NodeStore
from wetline.planners.grid.search.tree import Tree

S = TypeVar("S", bound=SearchParameters)

_BATCH_SECONDS = 0.02  # between looks at the clock
_MOST_ROWS = 2**22  # of the tree: about 250 MB, and 16 MB more for each team


@dataclass(frozen=True, slots=True)
class _Last:
    graph: Graph
    store: NodeStore
    action: int


class Search(GraphPlanner[S]):
    """The article's Monte Carlo tree search, with double progressive widening."""

    Parameters = SearchParameters
    _last: _Last | None = None

    def warm_up(self) -> None:
        self._weights, view = Weights(), rehearsal()
        for _ in range(2):  # The second time looks for a tree to carry over.
            self.search(view, Budget(iterations=1).start())
        self._weights.prepare(self.problem)

    def plan(self, view: View, timer: Timer) -> Decision:
        return self.search(view, timer)

    def search(self, view: View, timer: Timer, suggested: Sequence[Ints] = ()) -> Decision:
        """Search, trying the `suggested` actions first. The first stands unless it is beaten."""
        settings = self.parameters
        policy, proposer = self._guides(view)
        rules = Rules(*(getattr(settings, name) for name in Rules._fields))
        store = self._store(view, len(suggested) + 1)
        first = [
            stores.action_row(store, ROOT, a) for a in (*suggested, self._opening(view, proposer))
        ]
        scores, rows = store.nodes["score"], stores.children(store, ROOT)
        scores[rows] -= _level(store, rows, first[0])
        start = Start(view.burning, view.fuel, store.teams[first[0]], np.empty(0), np.zeros(2))
        done, batch = 0, 1
        while timer.allows(done) and store.size[0] < _MOST_ROWS:
            started = timer.elapsed
            batch = min(batch, (timer.iterations or done + batch) - done)
            store, start = _with_room(store, start, batch)
            simulate(view.graph, policy, proposer, rules, start, store, batch)
            done += batch
            each = (timer.elapsed - started) / batch + 1e-9
            batch = max(1, int(min(4 * batch, min(_BATCH_SECONDS, timer.remaining) / each)))
        chosen = _choose(store, first[0], start.scatter, settings.caution)
        self._last = _Last(view.graph, store, chosen)
        action = view.to_action(store.teams[chosen])
        return Decision(action, iterations=done, tree=Tree(store, view.to_action))

    def _guides(self, view: View) -> tuple[Policy, Proposer]:
        settings, nodes = self.parameters, np.arange(len(view.fuel), dtype=np.int32)
        ones = np.ones(len(nodes))
        weights: Floats = ones
        if settings.rollout == "fw" or settings.proposal != "uniform":
            weights = self._weights.of(view.graph, nodes)
        ranked = np.argsort(-weights, kind="stable").astype(np.int32)
        policy = fixed_policy(ranked, view.teams, settings.depth, settings.rollout == "random")
        if settings.proposal == "uniform":
            return policy, Proposer(ones, ones, nodes[:0], 0.0, 0.0)
        genes = (
            (settings.mutate, settings.recombine) if settings.proposal == "genetic" else (0.0, 0.0)
        )
        weights = np.maximum(weights / (weights.max() or 1), 1e-9)
        return policy, Proposer(weights, np.maximum(1 - view.graph.success, 0.05), ranked, *genes)

    def _opening(self, view: View, proposer: Proposer) -> Ints:
        """FW's action, or one drawn uniformly if that is how actions are proposed."""
        if len(proposer.ranked):
            return in_turn(proposer.ranked[np.isin(proposer.ranked, targets(view))], view.teams)
        return self.rng.choice(targets(view), view.teams)

    def _store(self, view: View, room: int) -> NodeStore:
        """What the last search found out about this state, if it met it."""
        last = self._last
        if self.parameters.reuse and last is not None and last.graph is view.graph:
            row = stores.known_state(last.store, last.action, view.burning, view.fuel)
            if row != stores.NOBODY:
                return stores.subtree(last.store, row, room)
        return stores.planted(int(self.rng.integers(2**63)), view.teams, room)


def _level(store: NodeStore, rows: Ints, reference: int) -> float:
    """The reference action's score in a tree that was carried over, or failing that the mean."""
    nodes = store.nodes
    if nodes["visits"][reference] or not nodes["visits"][ROOT]:
        return float(nodes["score"][reference])
    return float(np.average(nodes["score"][rows], weights=nodes["visits"][rows]))


def _with_room(store: NodeStore, start: Start, iterations: int) -> tuple[NodeStore, Start]:
    size = int(store.size[0])
    if size + 2 * iterations > len(store.nodes):
        store = stores.repotted(store.nodes[:size], store.teams[:size], size + 2 * iterations)
    futures = int(store.nodes["visits"][ROOT]) + iterations
    if futures > len(start.returns):
        start = start._replace(returns=np.append(start.returns, np.full(futures, np.nan)))
    return store, start


def _choose(store: NodeStore, first: int, scatter: Floats, caution: float) -> int:
    """The root's action with the best Q, after a deduction for being little tried."""
    rows = stores.children(store, ROOT)
    rows = rows[store.nodes["visits"][rows] > 0]
    if len(rows) == 0 or (caution > 0 and scatter[1] == 0):
        return first
    actions = store.nodes[rows]
    error = np.sqrt(max(scatter[0], 0) / max(scatter[1], 1) / actions["visits"])
    return int(rows[np.argmax(actions["score"] - caution * error * (rows != first))])
