"""Good ways to share members among fires, going by the fires' curves."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from wetline._arrays import Bools, Floats, Ints
from wetline.allocation.response import ResponseCurve

_BROOD, _PARENTS = 160, 8


def reshuffle(
    curves: Sequence[ResponseCurve],
    allowed: Bools,
    start: Ints,
    rounds: int,
    rng: np.random.Generator,
) -> Ints:
    """Rows that give each member's fire, the best first. `allowed` is (members, fires).

    Members move in groups as well as alone, which crosses the flat foot of a curve.
    """
    strengths, members = np.column_stack([c.strengths for c in curves]), np.arange(len(start))

    def losses(rows: Ints) -> Floats:
        slots = rows + len(curves) * np.arange(len(rows))[:, None]
        size = len(rows) * len(curves)
        forces = np.bincount(slots.ravel(), strengths[members, rows].ravel(), size)
        each = zip(curves, forces.astype(float).reshape(len(rows), -1).T, strict=True)
        return np.asarray(np.sum([curve.loss(force) for curve, force in each], axis=0))

    ranked = start[None]
    for _ in range(rounds):
        parents = ranked[rng.integers(min(len(ranked), _PARENTS), size=_BROOD)]
        children = _changed(parents, len(curves), rng)
        rows = np.vstack(
            [ranked[:_PARENTS], np.where(allowed[members, children], children, parents)]
        )
        ranked = rows[np.unique(losses(rows), return_index=True)[1]]
    return ranked


def _changed(parents: Ints, fires: int, rng: np.random.Generator) -> Ints:
    """One member moves, two swap, a fire draws a group from all sides, or two fires trade."""
    count, size = parents.shape
    rows, kind = np.arange(count), rng.integers(4, size=(count, 1))
    one, other = (rng.integers(size, size=count) for _ in range(2))
    source, goal = parents[rows, one][:, None], rng.integers(fires, size=(count, 1))
    moved, swapped = parents.copy(), parents.copy()
    moved[rows, one] = goal[:, 0]
    swapped[rows, one], swapped[rows, other] = parents[rows, other], parents[rows, one]
    luck, (give, take) = rng.random(parents.shape), rng.random((2, count, 1))
    drawn = np.where(luck < give**2, goal, parents)
    traded = np.where((parents == source) & (luck < 1.5 * give), goal, parents)
    traded = np.where((parents == goal) & (luck < 1.5 * take - 0.5), source, traded)
    return np.asarray(np.choose(kind, [moved, swapped, drawn, traded]))
