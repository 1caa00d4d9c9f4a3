"""A fuel map on cells larger than its own, and what that costs."""

from __future__ import annotations

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.behavior.fuels import FuelClass
from wetline.formats.build.job import BuildJob
from wetline.formats.gis import align
from wetline.formats.gis.raster import Raster
from wetline.formats.gis.source import some
from wetline.scenario.coarsen import coarse_fuel
from wetline.scenario.grid import Grid

_WORTH_A_WARNING = 0.03  # of the fuel
_REMEDY = "A smaller --cell-size keeps more."


def coarsened(
    job: BuildJob, raster: Raster, grid: Grid, classes: tuple[FuelClass, ...], samples: Ints
) -> tuple[tuple[FuelClass, ...], Ints]:
    """The classes that remain, and each cell's index among them, from samples inside the cells."""
    per_side, size_m = samples.shape[0] // grid.rows, grid.cell_size_m
    burns = np.array([fuel.burns for fuel in classes])
    cells = coarse_fuel(samples, burns, per_side) if per_side > 1 else samples
    own_m = align.pixel_size_m(raster, *grid.centre)
    if size_m / per_side > align.SAME_SIZE * own_m:
        job.warnings.append(
            f"{raster.label} is read every {size_m / per_side:.3g} m, so a narrower barrier may be "
            "lost. A smaller --radius keeps more, or give barriers as --fuel-breaks."
        )
    if per_side == 1:
        job.assume("Cells", ())
        return classes, cells
    job.tell("Fuel", f"from cells of {own_m:.3g} m; a barrier that divides the fuel fills a cell")
    loss = f"They are larger than the fuel map's, so a patch under {size_m:.3g} m may be lost."
    job.assume("Cells", [loss])
    before, after = (_shares(one, len(classes)) * burns for one in (samples, cells))
    if before.any() and abs(change := after.sum() / before.sum() - 1) >= _WORTH_A_WARNING:
        cause = "narrow barriers widen, and strips of fuel go" if change < 0 else "small gaps go"
        job.warnings.append(
            f"On cells of {size_m:.3g} m, {after.sum():.0%} of the map can burn, against "
            f"{before.sum():.0%} of {raster.label}: {cause}. {_REMEDY}"
        )
    vanished = (before * cells.size >= 1) & (after == 0)
    if lost := [classes[at].model for at in np.flatnonzero(vanished)]:
        job.warnings.append(f"No cell of {size_m:.3g} m is left of {some(lost)}. {_REMEDY}")
    kept = np.flatnonzero(_shares(cells, len(classes)))
    return tuple(classes[at] for at in kept), np.searchsorted(kept, cells).astype(np.uint8)


def _shares(cells: Ints, classes: int) -> Floats:
    return np.bincount(cells.ravel(), minlength=classes) / cells.size
