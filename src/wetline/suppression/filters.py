"""The least or greatest value nearby. SciPy has these, but its import would slow every plan."""

from __future__ import annotations

import numpy as np

from wetline._arrays import Floats


def spread_out(values: Floats, radius: int, pick: np.ufunc) -> Floats:
    """The `np.minimum` or `np.maximum` within a square around each place in a 2-D array."""
    for axis in (0, 1):
        before, values = values.swapaxes(0, axis), values.copy()
        after = values.swapaxes(0, axis)
        for step in range(1, radius + 1):
            pick(after[step:], before[:-step], out=after[step:])
            pick(after[:-step], before[step:], out=after[:-step])
    return values
