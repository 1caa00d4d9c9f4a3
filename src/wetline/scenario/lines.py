"""The cells of a line."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from wetline.model.state import Cell


def rasterise(corners: Sequence[Cell]) -> list[Cell]:
    """Every cell along a polyline, each touching the last at a side or a corner."""
    cells = [corners[0]]
    for (row, col), (to_row, to_col) in pairwise(corners):
        steps = max(abs(to_row - row), abs(to_col - col))
        cells += [
            (row + round((to_row - row) * at / steps), col + round((to_col - col) * at / steps))
            for at in range(1, steps + 1)
        ]
    return cells
