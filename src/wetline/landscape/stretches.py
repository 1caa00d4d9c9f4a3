"""The cells that a unit works along a fire's edge, joined into lines."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
import shapely

from wetline.model.state import Cell

_MOST_CELLS = 400
_SHORTEST_CELLS = 3
# The gaps that a stretch runs across: work that others have done, or ground that needs none.
_GAP_CELLS, _GAP_M, _AIR_GAP_M = 3, 300, 450


def gap_cells(cell_m: float, flies: bool) -> float:
    return max((_AIR_GAP_M if flies else _GAP_M) / cell_m, _GAP_CELLS)


def leading(path: Sequence[Cell], cell_m: float) -> list[int]:
    """Which cells of a ground unit's path lie on the stretch that its order names."""
    line = stretches(path, gap_cells(cell_m, False), lambda *_: False)[0]
    on_it = shapely.dwithin(shapely.LineString([line[0], *line]), shapely.points(path), 1.0)
    return list(map(int, np.flatnonzero(on_it)))


def stretches(
    path: Sequence[Cell],
    link_cells: float,
    is_barred: Callable[[Cell, Cell], bool],
    flies: bool = False,
) -> list[list[Cell]]:
    """In the order of time. If the unit `flies`, the first that is of some length leads.

    A ground unit's first leads however short it is, since it reports there and escapes from there.

    Units leapfrog and change flanks, so each cell joins the nearest that was worked before it,
    across a gap of up to `link_cells`.
    """
    step = len(path) // _MOST_CELLS + 1
    cells = [*path[:-1:step], path[-1]]
    spots = np.array(cells) @ (1, 1j)
    gaps = np.where(np.tri(len(cells), k=-1, dtype=bool), np.abs(spots[:, None] - spots), np.inf)
    before, gap = gaps.argmin(axis=1).tolist(), gaps.min(axis=1).tolist()
    joins = [
        gap[at] < 2 or (gap[at] <= link_cells + step and not is_barred(cells[before[at]], cell))
        for at, cell in enumerate(cells)
    ]
    reach, onward = [0.0] * len(cells), dict[int, int]()
    for at in reversed(range(len(cells))):
        if joins[at] and reach[at] + gap[at] >= reach[before[at]]:
            reach[before[at]], onward[before[at]] = reach[at] + gap[at], at

    found = []
    for at in set(range(len(cells))) - set(onward.values()):
        chain = [before[at], at] if joins[at] else [at]
        while chain[-1] in onward:
            chain.append(onward[chain[-1]])
        found.append(chain)
    found.sort(key=lambda chain: chain[len(chain) > 1])
    lines = [[cells[at] for at in chain] for chain in found]
    lengths = list(map(length_cells, lines))
    least = min(_SHORTEST_CELLS, max(lengths)) * flies
    lead = next(at for at, own in enumerate(lengths) if own >= least)
    others = (at for at, own in enumerate(lengths) if at != lead and own >= _SHORTEST_CELLS)
    return [_smoothed(lines[at]) for at in (lead, *others)]


def length_cells(line: Sequence[Cell]) -> float:
    return sum(math.dist(*ends) for ends in pairwise(line))


def _smoothed(line: list[Cell]) -> list[Cell]:
    """Stair steps would add a tenth to its length."""
    if len(line) < 3:
        return line
    corners = shapely.get_coordinates(shapely.LineString(line).simplify(0.5)).astype(int)
    return [(row, col) for row, col in corners.tolist()]
