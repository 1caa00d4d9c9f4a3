"""One run's departures from the stated weather and the fire models, hour by hour."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats
from wetline.fire.records import EDGE_SECTORS, FUEL_KINDS
from wetline.scenario.uncertainty import SECTORS, Correction, Uncertainty

DRIFT_HALF_LIFE_HOURS = 4.0
SHIFT_DEG = 70.0
FAST_TAIL = 1.5  # A run that is faster than the models is off by this much more than a slower one.
# With a correction, the hours keep this share of their errors. The correction holds the rest.
_OWN_SHARE = 0.5
_EDGES_ALIKE = 0.3  # the correlation between far stretches of one fire's edge
_WAKING_HOURS = 96.0  # in which the chance that an edge needs in order to spread falls to 1/e

# The columns of an error: degrees, and then logarithms.
TURN, GUST, PACE = range(3)
BY_SECTOR = slice(3, 3 + SECTORS)
BY_FUEL = slice(BY_SECTOR.stop, BY_SECTOR.stop + FUEL_KINDS)
COLUMNS = BY_FUEL.stop


class RunErrors(NamedTuple):
    """The arrays have a row for each period."""

    general: Floats  # (periods, COLUMNS)
    wind_kmh: Floats  # (periods, 2): added to the wind
    moisture_factor: float


class ErrorSource:
    """Draws errors for periods that have these `middles`, on a map with these fuel `models`."""

    def __init__(self, uncertainty: Uncertainty, middles: Floats, models: Sequence[str]) -> None:
        self._sizes, self._models = uncertainty, models
        self._hour = (middles // 60).astype(int)
        self._left = uncertainty.share_left(middles)[:, None]
        self._waking = np.exp(-middles / 60 / _WAKING_HOURS)[:, None]

    def row_of(self, correction: Correction) -> Floats:
        row = np.zeros(COLUMNS)
        row[:3], row[BY_SECTOR] = correction.point, np.log(correction.sector_factors or 1.0)
        for model, factor in correction.fuel_factors:
            if model in self._models[:FUEL_KINDS]:
                row[BY_FUEL.start + self._models.index(model)] = math.log(factor)
        return row

    def draw(self, rng: np.random.Generator, correction: Correction | None) -> RunErrors:
        """`correction` takes the place of the run's own errors, and of any fitted one."""
        sizes, lasting = self._sizes, rng.standard_normal(COLUMNS + 1)
        pick, passed = rng.random(2)
        # Hours are drawn last and in order, so that a longer run begins as a shorter one does.
        hours = rng.standard_normal((self._hour[-1] + 1, 7))
        hourly = sizes.hourly_direction_deg, sizes.hourly_speed, sizes.hourly_spread
        strays = np.zeros((len(self._hour), COLUMNS))
        if correction:
            strays[:, :3] = _OWN_SHARE * hours[self._hour, :3] * hourly
            return RunErrors(self.row_of(correction) + strays, np.zeros((len(strays), 2)), 1.0)

        drift = _drifted(hours[:, :5], steady=True)[self._hour]
        strays[:, :3] = drift[:, :3] * hourly
        strays[:, PACE] -= sizes.hourly_spread**2 / 2  # Drift alone makes no run faster.
        own = lasting[:COLUMNS] * sizes.local_spread
        own[:3] = lasting[:3] * (sizes.wind_direction_deg, sizes.wind_speed, sizes.spread)
        own[PACE] *= FAST_TAIL if own[PACE] > 0 else 1.0
        own[BY_SECTOR] = _smoothed(own[BY_SECTOR])
        left, general = np.zeros_like(self._left), np.zeros_like(strays)
        if sizes.fitted and passed >= sizes.passed_chance:
            left = self._left
            general += left * self.row_of(sizes.fitted[int(pick * len(sizes.fitted))])
        unknown = np.sqrt(1 - left**2)
        general[:, :3] += unknown * own[:3]
        strays[:, 3:] = own[3:]
        general += np.maximum(unknown, _OWN_SHARE) * strays

        shifts = SHIFT_DEG * hours[:, 5] * (_shares(hours[:, 6]) < sizes.shifts_per_day / 24)
        general[:, TURN] += _drifted(shifts, steady=False)[self._hour]
        wind_kmh = unknown * sizes.local_wind_kmh * drift[:, 3:]
        return RunErrors(general, wind_kmh, math.exp(unknown[0, 0] * sizes.moisture * lasting[-1]))

    def edge_needs(self, rng: np.random.Generator) -> Floats:
        """(periods, EDGE_SECTORS): the chance that an old edge must have in order to spread."""
        common, *each = rng.standard_normal(1 + EDGE_SECTORS)
        luck = _EDGES_ALIKE**0.5 * common + (1 - _EDGES_ALIKE) ** 0.5 * _smoothed(np.array(each))
        return np.asarray(_shares(luck) * self._waking)


def _drifted(news: Floats, steady: bool) -> Floats:
    """Each hour keeps a share of the last and adds its own. `steady` holds the variance."""
    return np.asarray(_memory(len(news), steady) @ news)


@lru_cache(maxsize=8)
def _memory(hours: int, steady: bool) -> Floats:
    kept = 0.5 ** (1 / DRIFT_HALF_LIFE_HOURS)
    weights = np.tril(kept ** np.abs(np.subtract.outer(np.arange(hours), np.arange(hours))))
    if steady:
        weights[:, 1:] *= math.sqrt(1 - kept**2)
    return np.asarray(weights)


def _smoothed(ring: Floats) -> Floats:
    """Independent errors around a circle, made like their neighbours at the same variance."""
    wrapped = np.concatenate([ring[-1:], ring, ring[:1]])
    return np.asarray((wrapped[:-2] + wrapped[1:-1] + wrapped[2:]) / math.sqrt(3))


def _shares(normals: Floats) -> Floats:
    """Standard normal numbers, as even ones between 0 and 1."""
    return np.array([math.erfc(-one / math.sqrt(2)) / 2 for one in normals.tolist()])
