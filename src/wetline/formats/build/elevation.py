"""A layer of heights: its unit, and the gaps that it does not declare."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from wetline._arrays import Bools, Floats
from wetline.errors import InputError
from wetline.formats.build.job import BuildJob
from wetline.formats.gis import align, lengths, names, roles
from wetline.formats.gis.raster import Raster
from wetline.scenario.grid import Grid

_LOWEST_M, _HIGHEST_M = -500, 9000
_FILLERS = 0, -1, -99, -999, 9999, 32767, 65535  # what clipping leaves outside an area
_WALL_PCT, _MOST_WALLS = 200, 0.02  # Real ground at 30 m is this steep in far fewer cells.
# Assumption: by latitude, a height that most of a map's vegetation cannot lie above.
_CEILING_M = (35, 45, 55, 70), (5500, 3800, 2800, 1800)
_IN_FEET = "although its coordinates are in feet"


class HeightUnit(NamedTuple):
    name: str
    basis: str
    certain: bool


def unit_of(job: BuildJob, raster: Raster) -> HeightUnit:
    if unit := job.inputs.relief.elevation_unit:
        return HeightUnit(unit, "as --elevation-unit says", True)
    if stated := lengths.stated_unit(raster, "ELEVATION_UNIT_NAME"):
        # A landscape file's header says metres unless somebody changes it.
        return HeightUnit(*stated, certain=raster.driver != "LCP")
    assert raster.crs is not None
    up = [axis.unit_name for axis in raster.crs.axis_info if axis.direction == "up"]
    if up and (unit := lengths.unit_in(up[0])):
        return HeightUnit(unit, "as its vertical datum says", True)
    if re.search("foot|feet", raster.crs.axis_info[0].unit_name, re.IGNORECASE):
        return HeightUnit("m", _IN_FEET, False)
    return HeightUnit("m", "since nothing says otherwise", False)


def resampled(job: BuildJob, raster: Raster, grid: Grid, otherwise: str = "") -> Floats:
    """In the file's unit, with NaN for gaps."""
    if job.fuel and (raster.source.path, raster.band) == (job.fuel.source.path, job.fuel.band):
        raise InputError("this is the fuel map", "Give a raster of heights.", raster.label)
    if names.has_word(roles.name_of(raster), "hillshade|shaded relief"):
        job.warnings.append(
            f"{raster.label} is named like a picture of relief, but is read as heights."
        )
    pixel_m = align.pixel_size_m(raster, *grid.centre)

    def clean(values: Floats) -> None:
        extremes = np.fmin.reduce(values, None), np.fmax.reduce(values, None)
        for filler in (*_FILLERS, *extremes):
            usual, cells = filler in _FILLERS, values == filler
            least = pixel_m * (0.5 if usual else 3)
            if cells.mean() > (0 if usual else 0.01) and _ends_in_a_wall(values, cells, least):
                values[cells] = np.nan
                job.tell("Elevation", f"its cells of {filler:g} end in a wall, and count as gaps")

    return job.resample(raster, grid, "smooth", otherwise, clean)


def _ends_in_a_wall(values: Floats, cells: Bools, least: float) -> bool:
    """A shore is about as steep as the land behind it. The edge of a clipped layer is not."""
    border, inland = [], []
    for heights, marked in ((values, cells), (values.T, cells.T)):
        steps = abs(np.diff(heights, axis=0))
        border.append(steps[(marked[1:] != marked[:-1]) & np.isfinite(steps)])
        inland.append(steps[~marked[1:] & ~marked[:-1] & np.isfinite(steps)][::7])
    jumps, usual = np.concatenate(border), np.concatenate([*inland, [0]])
    least = max(3 * np.percentile(usual, 90), least)
    return bool(jumps.size and np.percentile(jumps, 75) > least)


def in_metres(job: BuildJob, raster: Raster, grid: Grid, raw: Floats, unit: HeightUnit) -> Floats:
    """Checked, and with the nearest height in each gap."""
    heights = raw * np.float32(lengths.METRES[unit.name])
    low, high = np.nanmin(heights), np.nanmax(heights)
    if not _LOWEST_M <= low <= high <= _HIGHEST_M:
        remedy = "Give --elevation-unit ft, dm or cm, or declare its no-data value."
        raise InputError(f"its heights run from {low:g} to {high:g} m", remedy, raster.label)
    account = f"read in {unit.name}, {unit.basis}"
    job.tell("Elevation", raster.label, account, f"{low:.0f} to {high:.0f} m")
    if (gaps := np.isnan(heights)).any():
        from scipy.ndimage import distance_transform_edt

        nearest = distance_transform_edt(gaps, return_distances=False, return_indices=True)
        heights = heights[tuple(nearest)]
    if doubt := _doubt(heights, job.burnable, grid, unit):
        job.warnings.append(f"The elevation {raster.label} {doubt}.")
    return heights


def _doubt(heights: Floats, burnable: Bools | bool, grid: Grid, unit: HeightUnit) -> str:
    fuel = np.broadcast_to(burnable, heights.shape)
    walls = abs(np.diff(heights, axis=0)) > grid.cell_size_m * _WALL_PCT / 100
    across = abs(np.diff(heights, axis=1)) > grid.cell_size_m * _WALL_PCT / 100
    share = ((walls & fuel[1:]).sum() + (across & fuel[:, 1:]).sum()) / max(fuel.sum(), 1)
    if share > _MOST_WALLS:
        return (
            f"has slopes over {_WALL_PCT} % under {min(share, 1):.0%} of the fuel. Check that it "
            "holds heights, its no-data value, and --elevation-unit"
        )
    if unit.certain:
        return ""
    if unit.basis == _IN_FEET:
        return f"states no unit, and is read in metres {_IN_FEET}. Give --elevation-unit"
    middle = np.median(heights[fuel][::7]) if fuel.any() else 0
    if middle > np.interp(abs(grid.centre[1]), *_CEILING_M):
        return f"puts the fuel at {middle:,.0f} m, where little grows. Give --elevation-unit"
    return ""
