"""What the stated weather tells a lookout to prepare for."""

from __future__ import annotations

import numpy as np

from wetline._arrays import Floats, Records, copy

WARNING_MINUTES = 75.0  # at the least, of a change that is in the forecast
_DAY_MINUTES, _SOON_MINUTES = 12 * 60.0, 180.0


def worst_to_come(stated: Records) -> Records:
    """For each period, the one in the next hours that departs from it most dangerously."""
    minutes, wind = stated["minute"], stated["wind_kmh"] * np.exp(1j * stated["wind_from_rad"])
    ends = minutes.searchsorted(np.append(minutes[1:], np.inf) + WARNING_MINUTES)
    index, chosen = _severity(stated), np.arange(len(stated))
    for at, end in enumerate(ends):
        turned = np.abs(np.angle(wind[at:end] * np.conj(wind[at]) + 1e-9))
        chosen[at] += (
            index[at:end] + 2 * turned * np.minimum(np.abs(wind[at:end]) / 15, 1)
        ).argmax()
    return _without_embers(stated[chosen])


def worst_of_the_day(stated: Records) -> Records:
    """For each period, the fiercest of the last twelve hours and next three, in its own wind."""
    minutes, index = stated["minute"], _severity(stated)
    starts, ends = (minutes.searchsorted(minutes + lag) for lag in (-_DAY_MINUTES, _SOON_MINUTES))
    table = _without_embers(
        stated[[a + index[a:b].argmax() for a, b in zip(starts, ends, strict=True)]]
    )
    table["wind_from_rad"], table["wind_column"] = stated["wind_from_rad"], stated["wind_column"]
    return table


def _severity(periods: Records) -> Floats:
    """Roughly the logarithm of the rate of spread, in either system of fuels."""
    dryness = 0.07 * periods["ffmc"] - 0.04 * periods["dead_1h"]
    return np.asarray(0.06 * periods["wind_kmh"] + dryness)


def _without_embers(periods: Records) -> Records:
    table = copy(np.ascontiguousarray(periods))
    table["embers_per_ha"] = 0
    return table
