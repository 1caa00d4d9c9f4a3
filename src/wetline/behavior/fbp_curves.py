"""The curves of the FBP System that every cell needs, as tables. Numbers are its equations'.

Those of wind and slope take the square, which spares waiting for a root.
"""

from __future__ import annotations

import numpy as np

from wetline._arrays import Floats
from wetline._tabulated import tabulated
from wetline.behavior.fbp_types import TYPES

PUSH_PER_KMH = 0.05039
EXPONENTS = sorted({1.0, *(fuel.spread.c for fuel in TYPES.values())})
HEAD_PUSH, BACK_PUSH, FOREST_BREADTH, GRASS_BREADTH = range(4)


def _saturation(x: Floats) -> Floats:
    return np.asarray((-np.expm1(-x)) ** np.array(EXPONENTS)[:, None])  # 26


def _by_wind(square: Floats) -> list[Floats]:
    wind = np.sqrt(square)
    push = np.exp(PUSH_PER_KMH * wind)
    return [
        np.where(wind > 40, -12 * np.expm1(-0.0818 * (wind - 28)), push),  # 53, 53a
        1 / push,  # 75
        1 / (1 + 8.729 * (-np.expm1(-0.03 * wind)) ** 2.155),  # 79
        1 / np.where(wind >= 1, 1.1 * wind**0.464, 1),  # 80, 81
    ]


# (1 − exp(−x))^c, with a row for each of the EXPONENTS.
saturation = tabulated(_saturation, -20, 5)
# ln x, from −ln(1 − exp(−x)). It undoes a saturation, and works in logarithms.
unsaturation = tabulated(lambda shortfall: np.log(-np.log1p(-np.exp(-shortfall))), -7, 6)  # 41
# What a wind multiplies the ISI by, and the fire's breadth as a share of its length.
by_wind = tabulated(_by_wind, -40, 16)
log_slope_factor = tabulated(lambda square: 3.533 * square**0.6, -40, 0)  # 39
