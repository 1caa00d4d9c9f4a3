"""Fire from house to house, by Hamada's model with the coefficients that ELMFIRE has for it."""

from __future__ import annotations

import math

from wetline._jit import inner
from wetline.behavior.site import Fire, Site, direction

# Assumptions: a suburb, of which half the houses resist fire, and what burns as the front passes.
_HOUSE_M, _GAP_M, _RESISTANT = 15.0, 15.0, 0.5
_HEAT_KJ_PER_M2 = 36_000.0


@inner
def town_fire(site: Site) -> Fire:
    wind_kmh, x, y = direction(site.wind_x_kmh, site.wind_y_kmh)
    wind = wind_kmh / 3.6 / 1.15  # m/s at 20 ft
    head = _rate(1.6 * (1 + 0.1 * wind + 0.007 * wind * wind), 25 + 2.5 * wind)
    flank = _rate(1 + 0.005 * wind * wind, 5 + 0.25 * wind)
    back = _rate(1 + 0.002 * wind * wind, 5 + 0.2 * wind)
    intensity = _HEAT_KJ_PER_M2 * head / 60
    return Fire(head, flank, back, x, y, intensity, _HEAT_KJ_PER_M2, math.inf, 0.0)


@inner
def _rate(push: float, reach: float) -> float:
    """m/min, from the minutes that a fire needs to get from one house to the next."""
    wooden = 3 + 0.375 * _HOUSE_M + 8 * _GAP_M / reach
    resistant = 5 + 0.625 * _HOUSE_M + 16 * _GAP_M / reach
    return (_HOUSE_M + _GAP_M) * push / ((1 - _RESISTANT) * wooden + _RESISTANT * resistant)
