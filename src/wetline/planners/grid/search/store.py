"""The search tree as compiled code keeps it: states and actions alternate in one table."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wetline._arrays import Bools, Ints
from wetline._jit import inner, kernel
from wetline.planners.grid.rollouts.bits import Word, branch

ROOT, NOBODY = 0, -1

_FIELDS = np.dtype(
    [
        ("key", "u8"),  # a hash of the path from the first root
        ("value", "f8"),  # of an action: Q, its mean return
        ("score", "f8"),  # of an action: Q, less the luck that it shares with its siblings
        ("visits", "i4"),
        ("draws", "i4"),  # of an action: how many transitions have been sampled
        ("width", "i4"),  # the number of children
        ("parent", "i4"),
        ("child", "i4"),  # the newest
        ("sibling", "i4"),  # the next older
        ("is_action", "?"),
    ],
    align=True,
)
NODE = np.dtype((np.record, _FIELDS))


class NodeStore(NamedTuple):
    """A parent always stands before its children."""

    nodes: NDArray[Any]  # (capacity,) NODE
    teams: Ints  # (capacity, teams) int32: the graph node of each team, in the rows of actions
    slots: Ints  # (2 × capacity,) int32: a hash table from keys to rows
    size: Ints  # (1,) rows in use


def planted(key: int, teams: int, room: int) -> NodeStore:
    """A tree that is only a root."""
    root = np.array([(key, 0, 0, 0, 0, 0, NOBODY, NOBODY, NOBODY, False)], NODE)
    return repotted(root, np.zeros((1, teams), np.int32), room)


def repotted(nodes: NDArray[Any], teams: Ints, room: int) -> NodeStore:
    """A store of these rows, with `room` for more."""
    size, capacity = len(nodes), len(nodes) + room
    store = NodeStore(
        np.zeros(capacity, NODE),
        np.zeros((capacity, teams.shape[1]), np.int32),
        np.full(2 * capacity, NOBODY, np.int32),
        np.array([size]),
    )
    store.nodes[:size], store.teams[:size] = nodes, teams
    _index(store)
    return store


def subtree(store: NodeStore, root: int, room: int) -> NodeStore:
    """A copy of all that hangs from the state in row `root`."""
    rows, level = [], np.array([root])
    parents = store.nodes["parent"][: store.size[0]]
    while len(level):
        rows.append(level)
        level = np.flatnonzero(np.isin(parents, level, kind="table"))
    kept = np.sort(np.concatenate(rows))
    moved = np.full(len(parents) + 1, NOBODY)  # The last entry maps NOBODY to itself.
    moved[kept] = np.arange(len(kept))
    nodes = store.nodes[kept]
    for link in ("parent", "child", "sibling"):
        nodes[link] = moved[nodes[link]]
    return repotted(nodes, store.teams[kept], room)


def children(store: NodeStore, row: int) -> Ints:
    """The rows of a node's children, oldest first."""
    found, child = [], int(store.nodes["child"][row])
    siblings = store.nodes["sibling"]
    while child != NOBODY:
        found.append(child)
        child = int(siblings[child])
    return np.array(found[::-1], dtype=np.int64)


@kernel
def action_row(store: NodeStore, state: int, teams: Ints) -> int:
    """The row of an action, which is added if it is new. The order of the teams is ignored."""
    key, size = Word(0), store.size[0]
    for node in teams:
        key += branch(store.nodes[state].key, node)
    row = _child(store, state, key)
    if row == size:
        for team in range(len(teams)):
            store.teams[row, team] = teams[team]
    return row


@inner
def state_row(store: NodeStore, action: int, burning: Bools, fuel: Ints) -> int:
    """The row of a state that follows an action, which is added if it is new."""
    return _child(store, action, _state_key(store.nodes[action].key, burning, fuel))


@kernel
def known_state(store: NodeStore, action: int, burning: Bools, fuel: Ints) -> int:
    """The row of a state that follows an action, or NOBODY."""
    return store.slots[_slot(store, _state_key(store.nodes[action].key, burning, fuel))]  # type: ignore[no-any-return]


@inner
def _state_key(above: Word, burning: Bools, fuel: Ints) -> Word:
    key = Word(0)
    for node in range(len(fuel)):
        key += branch(above, (2 * fuel[node] + burning[node]) * len(fuel) + node)
    return key


@inner
def _child(store: NodeStore, parent: int, key: Word) -> int:
    slot = _slot(store, key)
    if store.slots[slot] == NOBODY:
        row = store.slots[slot] = store.size[0]
        store.size[0] += 1
        new, above = store.nodes[row], store.nodes[parent]
        new.key, new.parent, new.child, new.sibling = key, parent, NOBODY, above.child
        new.is_action, above.child = not above.is_action, row
        above.width += 1
    return np.int64(store.slots[slot])  # type: ignore[return-value]


@inner
def _slot(store: NodeStore, key: Word) -> int:
    slot = np.int64(key % Word(len(store.slots)))
    while store.slots[slot] != NOBODY and store.nodes[store.slots[slot]].key != key:
        slot = (slot + 1) % len(store.slots)
    return slot  # type: ignore[return-value]


@kernel
def _index(store: NodeStore) -> None:
    for row in range(store.size[0]):
        store.slots[_slot(store, store.nodes[row].key)] = row
