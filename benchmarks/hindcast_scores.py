"""How a forecast of growth compares with what burned."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from wetline.incident.ensemble import simulate
from wetline.scenario.scenario import Scenario

BINS = np.array([0.0, 0.05, 0.2, 0.4, 0.6, 0.8, 0.9, 1.01])


@dataclass(frozen=True)
class Verdict:
    """The maps leave out what had burned at the start. Ground that is mapped as non-fuel counts."""

    cell_ha: float
    known: np.ndarray
    known_inside: int  # cells, within the later perimeter
    grew: np.ndarray
    chance: np.ndarray
    range_ha: tuple[float, float]

    @property
    def growth_ha(self) -> float:
        return self.grew.sum() * self.cell_ha

    @property
    def is_covered(self) -> bool:
        return bool(self.range_ha[0] <= self.growth_ha <= self.range_ha[1])

    @property
    def overlap(self) -> float:
        """As in `wetline score`: what had burned at the start counts, inside the perimeter."""
        likely = self.chance >= 0.5
        both, either = (likely & self.grew).sum(), (likely | self.grew).sum()
        return (both + self.known_inside) / max(either + self.known_inside, 1)

    @property
    def growth_overlap(self) -> float:
        likely = self.chance >= 0.5
        return (likely & self.grew).sum() / max((likely | self.grew).sum(), 1)

    @property
    def sure_burned(self) -> float:
        """The share of the cells given 90 % that burned, or NaN if there is none."""
        sure = self.chance >= 0.9
        return self.grew[sure].mean() if sure.any() else np.nan

    @property
    def foreseen(self) -> float:
        """The share of the growth that had a chance of 5 % or more."""
        return (self.chance[self.grew] >= 0.05).mean() if self.grew.any() else np.nan

    @property
    def brier_ha(self) -> float:
        """Squared errors summed over the map. Forecasting no growth scores `growth_ha`."""
        return np.square(self.chance - self.grew).sum(dtype=float) * self.cell_ha

    @property
    def skill(self) -> float:
        """1 is perfect, and 0 is as good as forecasting no growth."""
        return 1 - self.brier_ha / max(self.growth_ha, self.cell_ha)


def reliability(verdicts: Sequence[Verdict]) -> np.ndarray:
    """(2, bins): the mean chance and the share that burned. Every forecast weighs the same."""
    sums = np.zeros((3, len(BINS) - 1))
    for verdict in verdicts:
        some = verdict.chance > 0
        chance, grew = verdict.chance[some], verdict.grew[some].astype(float)
        for row, weights in zip(sums, (None, chance, grew), strict=True):
            row += np.histogram(chance, BINS, weights=weights)[0] / max(chance.sum(), 1)
    return (sums[1:] / np.maximum(sums[0], 1e-12))[:, sums[0] > 0]


def judge(scenario: Scenario, burned: BaseGeometry, runs: int, seed: int = 0) -> Verdict:
    grid, forecast = scenario.grid, simulate(scenario, runs=runs, seed=seed)
    known = grid.mask(*(one.geometry for one in scenario.ignitions if one.minute <= 0))
    if scenario.burned is not None:
        known |= scenario.burned
    chance = forecast.raster()
    growth_ha = forecast.outcomes.burned_ha - chance[known].sum() * grid.cell_ha
    low, high = np.quantile(growth_ha, (0.1, 0.9))
    seen = grid.mask(burned)
    inside = int((seen & known).sum())
    return Verdict(grid.cell_ha, known, inside, seen & ~known, chance * ~known, (low, high))
