"""Smooth functions of a positive number, looked up in place of chains of `exp` and `log`.

Each doubling of the argument is cut into 16 cubic pieces, so its leading bits name its piece.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from wetline._arrays import Floats, record
from wetline._jit import hot

_SHIFT = 48  # leaves the exponent and four bits
_NODES = (1 - np.cos((np.arange(4) + 0.5) * np.pi / 4)) / 2  # Chebyshev's
_PIECE = record(f8="a b c d")


def tabulated(
    formula: Callable[[Floats], Any], low: int, high: int
) -> Callable[[float, int], float]:
    """An inner kernel that follows `formula` from 2**low to 2**high, and is level beyond.

    The formula takes a 1-D array. It may return several rows, of which the kernel's second
    argument picks one.
    """
    least, most = 2.0**low, float(np.nextafter(2.0**high, 0))
    first, end = (np.array([2.0**low, 2.0**high]).view(np.int64) >> _SHIFT).tolist()
    bounds = (np.arange(first, end + 1) << _SHIFT).view(np.float64)
    places = bounds[:-1, None] + np.diff(bounds)[:, None] * _NODES
    values = np.reshape(formula(places.reshape(-1)), (-1, *places.shape, 1))
    pieces = np.linalg.solve(places[..., None] ** np.arange(4), values).reshape(-1).view(_PIECE)

    @hot
    def look_up(x: float, row: int) -> float:
        x = x if x > least else least
        x = x if x < most else most
        at = (np.float64(x).view(np.int64) >> _SHIFT) + (row * (end - first) - first)
        piece = pieces[np.uint64(at)]
        return float(piece.a + piece.b * x + (piece.c + piece.d * x) * (x * x))

    return look_up
