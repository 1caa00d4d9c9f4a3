"""A field of wind as one general wind, and what each cell makes of it."""

from __future__ import annotations

import math

import numpy as np

from wetline._arrays import Floats
from wetline.scenario.weather import WindGrid

_EVEN_DEG, _EVEN_SHARE = 2.0, 0.02  # A wind that varies less than this needs no grid.
_COHERENT = 0.7  # the least length of the mean wind vector, over the mean speed


def general_wind(speed: Floats, direction: Floats, fire: int) -> tuple[float, float]:
    """The mean speed and direction of cells. Where winds oppose, that of the cell `fire` counts."""
    known = np.isfinite(speed) & np.isfinite(direction)
    if not known.any():
        return math.nan, math.nan
    mean = np.mean(speed[known] * np.exp(1j * np.radians(direction[known])))
    coherent = abs(mean) >= _COHERENT * speed[known].mean() or not known.flat[fire]
    way = np.degrees(np.angle(mean)) if coherent else direction.flat[fire]
    return float(speed[known].mean()), float(way) % 360


def departures(speed: Floats, direction: Floats, mean_kmh: float, from_deg: float) -> WindGrid:
    """Beyond the data, the general wind blows."""
    known = np.isfinite(speed) & np.isfinite(direction)
    turn = np.where(known, (direction - from_deg + 180) % 360 - 180, 0).astype(np.float32)
    factor = np.where(known, speed / (mean_kmh or 1), 1).astype(np.float32)
    return WindGrid(from_deg, turn, factor)


def is_even(wind: WindGrid) -> bool:
    turn_deg, change = abs(wind.turn_deg).max(), abs(wind.speed_factor - 1).max()
    return bool(turn_deg < _EVEN_DEG and change < _EVEN_SHARE)
