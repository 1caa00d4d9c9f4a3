"""How the rasters of a data set would be read, and why, before there is a scenario."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from wetline.behavior.fuels import NO_DATA
from wetline.errors import InputError
from wetline.formats.build import canopy, fuel, relief, shares
from wetline.formats.build.greenness import read_ndvi
from wetline.formats.build.inputs import Inputs
from wetline.formats.build.job import BuildJob
from wetline.formats.gis import align, date_line
from wetline.formats.gis.features import ReadingHints
from wetline.formats.gis.raster import Raster
from wetline.scenario.grid import Grid
from wetline.scenario.terrain import Terrain

_REACH_CELLS = 400  # around the middle of a larger map


def evidence(layers: dict[str, Raster], hints: ReadingHints) -> Iterator[str]:
    """The units that these layers, by role, are found to have when checked against each other."""
    layers = {role: replace(one, crs=one.crs or hints.crs) for role, one in layers.items()}
    base = layers.get("fuel") or layers.get("elevation") or next(iter(layers.values()), None)
    if base is None or base.crs is None:
        return
    middle = fuel.middle_of(base)
    centre = date_line.middle(middle)
    grid = align.grid_for(
        base, centre, None, (middle, _REACH_CELLS * align.pixel_size_m(base, *centre))
    )
    job = BuildJob(Inputs(), layers, fuel=layers.get("fuel"))
    if job.fuel:
        job.burnable = np.isfinite(align.resample(job.fuel, grid))
    bare = Terrain((NO_DATA,), np.zeros(grid.shape, np.uint8))
    steps: list[Callable[[], object]] = [
        partial(relief.read, job, grid, bare),
        partial(canopy.read, job, grid),
        partial(_season, job, grid),
    ]
    for step in steps:
        try:
            step()
        except InputError as error:
            job.warnings.append(str(error))
    yield from dict.fromkeys(job.understood)
    yield from (f"Doubt: {warning}" for warning in dict.fromkeys(job.warnings))


def _season(job: BuildJob, grid: Grid) -> None:
    for role in ("percent_conifer", "percent_dead_fir", "curing"):
        if raster := job.raster(role):
            account = shares.percent_layer(job, role, raster, grid)[1]
            job.tell(role.replace("_", " ").capitalize(), raster.label, account)
    if found := read_ndvi(job, grid):
        job.tell("Greenness", found[1], f"{np.nanmean(found[0]):.2f} on average")
