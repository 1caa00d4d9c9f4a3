"""The units of a canopy's layers, where the files state none.

LANDFIRE multiplies heights by 10 and bulk density by 100, and other makers keep plain units. How
tall trees grow, and that a crown's base lies below its top, mostly tell which it is.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats
from wetline.formats.gis.lengths import METRES

_POUND_PER_CUBIC_FOOT = 16.0185
KG_PER_M3 = {
    "kg/m3": 1.0,
    "kg/m3-x100": 0.01,
    "g/m3": 0.001,
    "lb/ft3": _POUND_PER_CUBIC_FOOT,
    "lb/ft3-x1000": _POUND_PER_CUBIC_FOOT / 1000,
}

# The middles of LANDFIRE's classes of height, before 2016 and since.
_LANDFIRE_DM = {25, 75, 175, 375, 500, *range(30, 511, 40)}
_TALL_M, _TALLEST_M = 35, 60  # for all but the top twentieth of a map's stands
_TALL_FT, _TALLEST_FT = 115, 250
_SPARSE_KG_PER_M3, _DENSEST_KG_PER_M3 = 0.025, 0.6


class Reading(NamedTuple):
    unit: str | None  # None if the values do not tell
    basis: str
    sure: bool = True


def top(values: Floats) -> float:
    """What the values reach, leaving aside the top twentieth."""
    trees = values[values > 0]
    return float(np.percentile(trees, 95)) if trees.size else 0.0


def of_density(values: Floats, height_unit: str | None) -> Reading:
    most = top(values)
    basis = f"since it reaches {most:g}"
    if most > 100 * _DENSEST_KG_PER_M3:
        return Reading("g/m3", basis, sure=False)
    if most >= 1 and (most > 2 or _are_whole(values)):
        return Reading("kg/m3-x100", basis, sure=height_unit not in ("ft", "ft-x10"))
    if height_unit == "ft" and 0 < most < 2 * _SPARSE_KG_PER_M3:
        return Reading("lb/ft3", f"{basis} and heights are in feet", sure=False)
    return Reading("kg/m3", basis)


def of_height(values: Floats, density: Floats | None, density_unit: str | None) -> Reading:
    most = top(values)
    basis = f"since it reaches {most:g}"
    scaled = density_unit == "kg/m3-x100"
    classes = set(np.unique(values[values > 0]).tolist()) <= _LANDFIRE_DM
    if not most:
        return Reading("m", "since it holds no trees")
    if classes and (scaled or most > _TALLEST_M):
        return Reading("dm", "since it holds LANDFIRE's classes", sure=most > _TALLEST_M)
    if density_unit in ("lb/ft3", "lb/ft3-x1000") or most > 12 * _TALLEST_M:
        return Reading(None, basis)
    if most > (_TALLEST_M if scaled else _TALLEST_FT):
        return Reading(
            "dm", basis + " and bulk density is scaled too" * scaled, sure=most > _TALL_FT
        )
    sparse = density is not None and not scaled and 0 < top(density) < _SPARSE_KG_PER_M3
    if most > _TALLEST_M or (sparse and most > 2 * _TALL_M / 3):  # as feet and pounds would be
        return Reading(None, basis)
    return Reading("m", basis, sure=most <= _TALL_M and not scaled)


def of_base(values: Floats, height_m: Floats, height_unit: str | None) -> Reading:
    """`height_unit` is None if the height is a typed number."""
    plain = not _are_whole(values) and top(values) < 15
    if height_unit == "dm" and plain and _are_whole((height_m * 10).round(3)):
        return Reading("m", "since it has decimals", sure=False)
    if height_unit and lies_below(values * METRES[height_unit], height_m):
        return Reading(height_unit, "like the canopy's height")
    for unit in ("m", "dm"):
        if lies_below(values * METRES[unit], height_m):
            return Reading(unit, "which puts it below the trees' tops", sure=False)
    return Reading(None, f"since it reaches {top(values):g}")


def lies_below(base_m: Floats, height_m: Floats) -> bool:
    """LANDFIRE gives broadleaf stands a base of 10 m whatever their height, so some may not."""
    trees = (base_m > 0) & (height_m > 0) & (abs(base_m - 10) > 1e-3)
    return not trees.any() or bool((base_m <= height_m)[trees].mean() > 0.9)


def _are_whole(values: Floats) -> bool:
    return not (values % 1).any()
