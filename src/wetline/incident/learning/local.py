"""What a fit learns about each side of the fire and each fuel, beyond its general corrections."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.fire.records import FUEL_KINDS
from wetline.fire.surface import fuel_models, middle
from wetline.scenario.scenario import Scenario
from wetline.scenario.uncertainty import SECTORS, Correction

# The rate of spread is corrected by the ratio of observed to simulated area, to this power.
TRUST = 0.5
_MOST_FACTOR = 4.0
_EARLIER_LEG = 0.5  # its weight, against the leg after it
_LEAST_SHARE = 0.02  # A sector or fuel with less of the growth than this says little.


class LocalFactors(NamedTuple):
    by_sector: tuple[float, ...] = ()
    by_fuel: tuple[tuple[str, float], ...] = ()

    def added_to(self, correction: Correction) -> Correction:
        return replace(correction, sector_factors=self.by_sector, fuel_factors=self.by_fuel)


class SectorCounter:
    """Counts cells by sector and fuel model."""

    def __init__(self, scenario: Scenario) -> None:
        self._fuel, self._middle = scenario.terrain.fuel, middle(scenario)
        self.models = fuel_models(scenario)
        self._kinds = np.array([self.models.index(one.model) for one in scenario.terrain.classes])

    def of(self, cells: Ints) -> Ints:
        """(SECTORS, models)"""
        rows, cols = np.divmod(cells, self._fuel.shape[1])
        turns = np.arctan2(cols - self._middle[1], self._middle[0] - rows) / math.tau
        sectors, count = np.rint(turns * SECTORS).astype(int) % SECTORS, len(self.models)
        keys = sectors * count + self._kinds[self._fuel[rows, cols]]
        return np.bincount(keys, minlength=SECTORS * count).reshape(SECTORS, count)


def learn(seen: Floats, simulated: Floats, slack: Floats, models: Sequence[str]) -> LocalFactors:
    """From a census of each leg's growth, and the cells that its survey could be off by.

    A fuel answers only for what the sectors leave unexplained.
    """
    if not len(seen):
        return LocalFactors()
    weights = _EARLIER_LEG ** np.arange(len(seen))[::-1]
    weights /= (seen + simulated).sum(axis=(1, 2)) + slack
    seen, simulated = np.tensordot(weights, seen, 1), np.tensordot(weights, simulated, 1)
    floor = weights @ slack / SECTORS + _LEAST_SHARE * (seen + simulated).sum()
    sectors = (seen.sum(axis=1) + floor) / (simulated.sum(axis=1) + floor)
    expected = sectors @ simulated
    expected *= (seen.sum() + floor) / (expected.sum() + floor)
    fuels = _factors((seen.sum(axis=0) + floor) / (expected + floor))[:FUEL_KINDS]
    named = zip(models, fuels, strict=False)
    return LocalFactors(_factors(sectors), tuple(one for one in named if one[1] != 1))


def _factors(ratios: Floats) -> tuple[float, ...]:
    return tuple(np.clip(ratios**TRUST, 1 / _MOST_FACTOR, _MOST_FACTOR).round(2).tolist())
