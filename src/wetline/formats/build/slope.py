"""The units of a layer of slope and of one of aspect, as the heights show them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats

_STEEP_DEG = 6  # where a slope and an aspect are clear enough to compare
_FEWEST_CELLS = 9

# Slopes that differ by less than this share agree, and directions whose mean cosine is above this.
MOST_MISMATCH, LEAST_ALIGNMENT = 0.45, 0.6

# For each unit: the largest number that it can hold, and the way to percent.
SLOPE_UNITS: dict[str, tuple[float, Callable[[Floats], Floats]]] = {
    "percent": (np.inf, lambda slope: slope),
    "degrees": (90, lambda slope: 100 * np.tan(np.radians(slope.clip(max=85)))),
    "ratio": (10, lambda slope: 100 * slope),
    "radians": (1.58, lambda slope: 100 * np.tan(slope.clip(max=1.48))),
}


class Convention(NamedTuple):
    words: str
    zero_deg: float  # the azimuth that its zero stands for
    step_deg: float  # and its unit, negative if anticlockwise

    def azimuth_deg(self, aspect: Floats) -> Floats:
        """Downhill, with NaN where a mark says that the ground is flat."""
        signed = (
            np.nanmin(aspect, initial=0) < 0
            and ((aspect < 0) & (aspect % 1 != 0) | ((aspect < -2) & (aspect > -9))).any()
        )
        flat = (abs(aspect * self.step_deg) > 360.5) | (aspect == -1 if signed else aspect < 0)
        return np.where(flat, np.nan, self.zero_deg + aspect * self.step_deg)


_RADIAN = float(np.degrees(1))
ASPECT_UNITS = {
    "degrees": Convention("degrees clockwise from north, facing downhill", 0, 1),
    "uphill": Convention("degrees clockwise from north, facing uphill", 180, 1),
    "from-east": Convention("degrees anticlockwise from east", 90, -1),
    "radians": Convention("radians clockwise from north", 0, _RADIAN),
    "radians-uphill": Convention("radians clockwise from north, facing uphill", 180, _RADIAN),
    "radians-from-east": Convention("radians anticlockwise from east", 90, -_RADIAN),
    "from-east-uphill": Convention("degrees anticlockwise from east, facing uphill", 270, -1),
    "classes": Convention("GRASS's classes of 15° from east", 105, -15),
}


class Implied(NamedTuple):
    """What follows from the heights. Both are NaN beside a gap."""

    slope_pct: Floats
    aspect_deg: Floats  # downhill, from the grid's up

    @classmethod
    def of(cls, heights_m: Floats, cell_size_m: float) -> Implied:
        if min(heights_m.shape) < 2:
            return cls(np.zeros_like(heights_m), np.zeros_like(heights_m))
        south, east = np.gradient(heights_m, cell_size_m)
        return cls(100 * np.hypot(south, east), np.degrees(np.arctan2(-east, south)) % 360)

    def scaled(self, factor: float) -> Implied:
        return Implied(self.slope_pct * np.float32(factor), self.aspect_deg)

    def mismatch(self, slope_pct: Floats) -> float:
        """How far the two slopes differ, as a share of their mean. On gentle ground it is small."""
        ours, theirs = (np.degrees(np.arctan(one / 100)) for one in (self.slope_pct, slope_pct))
        known = np.isfinite(ours + theirs)
        steep = known & (np.maximum(ours, theirs) > _STEEP_DEG)
        if np.count_nonzero(steep) < max(_FEWEST_CELLS, 0.01 * np.count_nonzero(known)):
            return float(abs(ours - theirs)[known].sum() / max(known.sum(), 1) / (3 * _STEEP_DEG))
        return float(2 * abs(ours - theirs)[steep].sum() / (ours + theirs)[steep].sum())

    def alignment(self, aspect_deg: Floats) -> float | None:
        """The mean cosine between the two aspects on steep ground, or None without any."""
        steep = self.slope_pct > 100 * np.tan(np.radians(_STEEP_DEG))
        if np.count_nonzero(steep) < _FEWEST_CELLS:
            return None
        cosines = np.nan_to_num(np.cos(np.radians(self.aspect_deg - aspect_deg)[steep]))
        return float(np.average(cosines, weights=self.slope_pct[steep]))
