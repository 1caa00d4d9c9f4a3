"""What many runs say about each cell, at a cost that follows the cells that burn."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.behavior.fire import flame_length_m
from wetline.scenario.grid import Grid

Layer = Literal[
    "probability", "arrival_minutes", "intensity_kw_per_m", "flame_length_m", "flare_probability"
]

FLARE_KW_PER_M = 4000.0  # where direct attack fails, even from the air
MAX_SAMPLES = 40_000_000
FEWEST_SAMPLES = 31


@dataclass(frozen=True, slots=True, eq=False)
class BurnMap:
    """The cells that any run reached, as sorted flat indices, and float32 layers beside them."""

    grid: Grid
    cells: Ints
    probability: Floats
    arrival_minutes: Floats  # the median over the runs that reach the cell
    intensity_kw_per_m: Floats  # the mean over those runs
    flare_probability: Floats  # the share of all runs in which it is yet to burn that fiercely

    @property
    def flame_length_m(self) -> Floats:
        """At the mean intensity."""
        return np.asarray(flame_length_m(self.intensity_kw_per_m), np.float32)

    def raster(self, name: Layer) -> Floats:
        """A layer on the grid. Where nothing burns, probabilities are 0 and the rest NaN."""
        dense = np.full(self.grid.shape, 0 if "probability" in name else np.nan, np.float32)
        dense.reshape(-1)[self.cells] = getattr(self, name)
        return dense

    def cropped(self) -> BurnMap:
        """The same on the smallest grid that holds it."""
        grid, size = self.grid, self.grid.cell_size_m
        rows, cols = np.divmod(self.cells, grid.cols)
        top, left = (int(rows.min()), int(cols.min())) if rows.size else (0, 0)
        small = replace(
            grid,
            west_m=grid.west_m + left * size,
            north_m=grid.north_m - top * size,
            rows=int(rows.max(initial=0)) - top + 1,
            cols=int(cols.max(initial=0)) - left + 1,
        )
        return replace(self, grid=small, cells=(rows - top) * small.cols + cols - left)


class Tally:
    """Adds up runs. The same runs in the same order give the same map, bit for bit.

    Medians are exact up to `max_samples` arrivals in all. After that, only cells that few runs have
    reached take more, so a median rests on the first 31 or more runs that reach its cell.
    """

    def __init__(self, grid: Grid, now_minute: float = 0, max_samples: int = MAX_SAMPLES) -> None:
        self._grid, self._now_minute, self._room = grid, now_minute, max_samples
        self._runs = 0
        # The system backs zeros with memory only where they are touched.
        self._burns, self._flares = np.zeros((2, grid.rows * grid.cols), np.int32)
        self._intensity = np.zeros(grid.rows * grid.cols)
        self._reached: list[Ints] = [np.empty(0, np.intp)]
        self._samples: list[Ints] = [np.empty(0, np.int64)]

    def add(self, cells: Ints, arrival_minutes: Floats, intensity_kw_per_m: Floats) -> None:
        """One run, in which no cell occurs twice."""
        cells = cells.astype(np.intp)
        before = self._burns[cells]
        self._burns[cells] = before + 1
        self._intensity[cells] += intensity_kw_per_m
        flaring = (intensity_kw_per_m >= FLARE_KW_PER_M) & (arrival_minutes >= self._now_minute)
        self._flares[cells[flaring]] += 1
        self._reached.append(cells[before == 0])
        self._runs += 1

        # Positive floats sort as their bits do, so one sort of these orders by cell and then time.
        bits = np.abs(np.maximum(arrival_minutes, 0), dtype=np.float32).view(np.int32)
        samples = cells.astype(np.int64) << 32 | bits
        self._samples.append(samples if self._room > 0 else samples[before < FEWEST_SAMPLES])
        self._room -= len(samples)

    def finish(self) -> BurnMap:
        cells = np.sort(np.concatenate(self._reached)).astype(np.int64)
        samples = np.concatenate(self._samples)
        self._samples = [samples]
        samples.sort()
        first, last = np.searchsorted(samples, np.stack([cells, cells + 1]) << 32)
        middles = samples[np.stack([(first + last - 1) // 2, (first + last) // 2])]
        burns = self._burns[cells]
        return BurnMap(
            self._grid,
            cells,
            probability=(burns / self._runs).astype(np.float32),
            arrival_minutes=middles.astype(np.int32).view(np.float32).mean(axis=0),
            intensity_kw_per_m=(self._intensity[cells] / burns).astype(np.float32),
            flare_probability=(self._flares[cells] / self._runs).astype(np.float32),
        )
