"""What goes into a fire model for one cell, and what comes out. x is grid right and y grid up."""

from __future__ import annotations

import math
from typing import NamedTuple

from wetline._jit import inner


class Site(NamedTuple):
    """One cell. The wind is at 10 m in the open and points where it blows to."""

    wind_x_kmh: float = 0.0
    wind_y_kmh: float = 0.0
    rise_x: float = 0.0  # the gradient of elevation
    rise_y: float = 0.0
    curing_pct: float = 90.0
    load: float = 1.0  # a multiple of the standard fuel load
    canopy_cover_pct: float = 0.0
    canopy_height_m: float = 0.0
    canopy_base_m: float = 0.0
    canopy_density_kg_per_m3: float = 0.0


class Fire(NamedTuple):
    """A fire at equilibrium. Rates are as seen on the map; the flank's is the half-width's."""

    head_m_per_min: float
    flank_m_per_min: float
    back_m_per_min: float
    heading_x: float
    heading_y: float
    intensity_kw_per_m: float  # at the head, crowns included
    surface_kj_per_m2: float
    crowning_m_per_min: float  # the rate above which crowns burn; inf if they never do
    crown_fraction: float


@inner
def no_fire() -> Fire:
    return Fire(0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, math.inf, 0.0)


@inner
def direction(x: float, y: float) -> tuple[float, float, float]:
    """A vector's length and its unit vector, which points up the grid if it has no length."""
    length = math.sqrt(x * x + y * y)
    if length < 1e-12:
        return 0.0, 0.0, 1.0
    per_length = 1 / length
    return length, x * per_length, y * per_length


@inner
def foreshortening(site: Site, x: float, y: float) -> float:
    """Metres on the map for each metre over the ground, in the direction of a unit vector."""
    rise = site.rise_x * x + site.rise_y * y
    return 1 / math.sqrt(1 + rise * rise)
