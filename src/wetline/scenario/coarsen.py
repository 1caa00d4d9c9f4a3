"""Fuel on larger cells, without losing the narrow barriers in it."""

from __future__ import annotations

import numpy as np

from wetline._arrays import Bools, Ints

_PAIRS_AT_ONCE = 50_000


def coarse_fuel(samples: Ints, burns: Bools, per_side: int) -> Ints:
    """The class of each cell, from `per_side` × `per_side` samples of it. `burns` is by class.

    A cell that is mostly fuel takes the fuel nearest to its centre, which keeps the share of each
    class. But where fire cannot pass from one such cell to the next, as across a river, the one
    with less fuel becomes the barrier.
    """
    rows, cols = samples.shape[0] // per_side, samples.shape[1] // per_side
    cells = samples.reshape(rows, per_side, cols, per_side).swapaxes(1, 2)
    offsets = np.abs(np.indices((per_side, per_side)) - (per_side - 1) / 2 - 0.01)
    inside_out = np.hypot(*offsets).reshape(-1).argsort(kind="stable")
    ranked = cells.reshape(rows, cols, -1)[:, :, inside_out]
    fuel = burns[ranked]
    share, first = fuel.mean(axis=2), fuel.argmax(axis=2)
    open_ = (share > 0.5) | ((share == 0.5) & fuel[:, :, 0])
    middle = np.divmod(inside_out[first], per_side)
    for down, right in ((0, 1), (1, 0)):
        here, there = np.s_[: rows - down, : cols - right], np.s_[down:, right:]
        pairs = np.argwhere(open_[here] & open_[there] & (share[here] + share[there] < 2))
        for some in np.array_split(pairs, len(pairs) // _PAIRS_AT_ONCE + 1):
            a, b = tuple(some.T), tuple((some + np.array([down, right])).T)
            both = burns[np.concatenate([cells[a], cells[b]], axis=1 + right)]
            ends = (
                (middle[0][a], middle[1][a]),
                (middle[0][b] + down * per_side, middle[1][b] + right * per_side),
            )
            cut = ~_joined(both, *ends)
            barrier = some + (share[b] < share[a])[:, None] * (down, right)
            open_[tuple(barrier[cut].T)] = False
    chosen = np.where(open_, first, fuel.argmin(axis=2))
    return np.take_along_axis(ranked, chosen[:, :, None], axis=2)[:, :, 0]


def _joined(fuel: Bools, start: tuple[Ints, Ints], end: tuple[Ints, Ints]) -> Bools:
    """Whether fuel leads from start to end in each of a stack of small maps."""
    from scipy import ndimage

    sides = np.zeros((3, 3, 3), bool)
    sides[1] = ndimage.generate_binary_structure(2, 1)
    labels, each = ndimage.label(fuel, sides)[0], np.arange(len(fuel))
    return np.asarray(labels[(each, *start)] == labels[(each, *end)])
