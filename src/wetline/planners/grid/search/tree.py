"""A finished search, to be read or drawn."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from wetline._arrays import Ints
from wetline.model.state import Action
from wetline.planners.grid.search.store import ROOT, NodeStore, children


class Tree:
    """States and actions in turn, from the state that was decided. Nodes are made on demand."""

    def __init__(self, store: NodeStore, to_action: Callable[[Ints], Action]) -> None:
        self._store, self._to_action = store, to_action

    @property
    def root(self) -> StateNode:
        return StateNode(self, ROOT)

    @property
    def size(self) -> tuple[int, int]:
        """The numbers of states and of actions."""
        rows = int(self._store.size[0])
        actions = int(self._store.nodes["is_action"][:rows].sum())
        return rows - actions, actions


@dataclass(frozen=True, slots=True)
class _Node:
    _tree: Tree
    _row: int

    @property
    def visits(self) -> int:
        """N(s) or N(s, a): the iterations that chose an action here, or chose this action."""
        return int(self._tree._store.nodes["visits"][self._row])


class StateNode(_Node):
    @property
    def actions(self) -> list[ActionNode]:
        """In the order in which they were proposed."""
        return [ActionNode(self._tree, row) for row in children(self._tree._store, self._row)]


class ActionNode(_Node):
    @property
    def action(self) -> Action:
        return self._tree._to_action(self._tree._store.teams[self._row])

    @property
    def value(self) -> float:
        """Q(s, a): the mean reward to come, which is minus a cost."""
        return float(self._tree._store.nodes["value"][self._row])

    @property
    def children(self) -> list[StateNode]:
        """The different states that followed, in the order in which they were drawn."""
        return [StateNode(self._tree, row) for row in children(self._tree._store, self._row)]
