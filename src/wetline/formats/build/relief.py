"""Elevation, slope and aspect, each checked against the others."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.build import elevation, inclines
from wetline.formats.build.inclines import InclineMatch
from wetline.formats.build.job import BuildJob
from wetline.formats.build.slope import Implied
from wetline.formats.gis import align, lengths
from wetline.formats.gis.raster import Raster
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Scenario
from wetline.scenario.terrain import Terrain

_COMPARED_SIDE = 700  # cells


def apply(job: BuildJob, scenario: Scenario) -> Scenario:
    terrain = read(job, scenario.grid, scenario.terrain)
    flat = terrain.elevation_m is None and terrain.slope_pct is None
    job.assume("Relief", ["No elevation was given, so the ground is flat."] * flat)
    return replace(scenario, terrain=terrain)


def read(job: BuildJob, grid: Grid, terrain: Terrain) -> Terrain:
    job.check_units_have_layers("elevation", "slope", "aspect")
    raster, slope, aspect = job.raster("elevation"), _layer(job, "slope"), _layer(job, "aspect")
    if raster:
        raw = elevation.resampled(job, raster, grid, "the nearest heights fill the gaps")
        unit = elevation.unit_of(job, raster)
        terrain = replace(terrain, slope_pct=None, aspect_deg=None)
    else:
        raw, unit = terrain.elevation_m, elevation.HeightUnit("m", "", True)  # type: ignore[assignment]
    comparison = None
    if (layer := slope or aspect) and raw is not None:
        comparison = _comparison(job, raster, layer, grid, raw)
        if (
            slope
            and not unit.certain
            and (other := inclines.height_unit(job, slope, comparison, unit.name))
        ):
            unit = elevation.HeightUnit(other, f"as the slopes of {slope.label} show", True)
        comparison = comparison._replace(
            implied=comparison.implied.scaled(lengths.METRES[unit.name])
        )
    if raster:
        terrain = replace(terrain, elevation_m=elevation.in_metres(job, raster, grid, raw, unit))
    if layer is None:
        return terrain
    if raw is None or np.nanmin(raw) == np.nanmax(raw):
        return _without_heights(job, grid, terrain, slope, aspect)
    implied = Implied.of(raw, grid.cell_size_m).scaled(lengths.METRES[unit.name])
    slope_pct = inclines.slope_pct(job, slope, grid, comparison) if slope else implied.slope_pct
    aspect_deg = (
        inclines.aspect_deg(job, aspect, grid, comparison)
        if aspect
        else (implied.aspect_deg, False)
    )
    if slope_pct is None or aspect_deg is None:
        return replace(terrain, slope_pct=None, aspect_deg=None)
    direction, flat = aspect_deg
    slope_pct = np.where(np.isnan(slope_pct), implied.slope_pct, slope_pct)
    direction = np.where(np.isnan(direction), implied.aspect_deg, direction)
    return _inclined(terrain, slope_pct, np.where(flat, np.nan, direction))


def _layer(job: BuildJob, role: str) -> Raster | None:
    """Heights that an option gives replace the slope and aspect that came with the old ones."""
    raster = job.raster(role)
    if raster and job.inputs.given("elevation") and not job.inputs.given(role, f"{role}_unit"):
        job.tell("Not used", f"{raster.label}, since the {role} follows from --elevation")
        return None
    return raster


def _comparison(
    job: BuildJob, heights: Raster | None, layer: Raster, grid: Grid, raw: Floats
) -> InclineMatch:
    """On cells no larger than the layer's own, since large ones smooth slopes away."""
    size = align.pixel_size_m(layer, *grid.centre)
    if heights and size < 0.7 * grid.cell_size_m:
        rows, cols = (
            min(math.floor(n * grid.cell_size_m / size), _COMPARED_SIDE) for n in grid.shape
        )
        west = grid.west_m + (grid.cols * grid.cell_size_m - cols * size) // (2 * size) * size
        north = grid.north_m - (grid.rows * grid.cell_size_m - rows * size) // (2 * size) * size
        fine = Grid(grid.crs, west, north, size, rows, cols)
        with suppress(InputError):  # The middle of the map may lie in a gap of either.
            job.resample(layer, fine, "nearest")
            return InclineMatch(fine, Implied.of(elevation.resampled(job, heights, fine), size))
    return InclineMatch(grid, Implied.of(raw, grid.cell_size_m))


def _without_heights(
    job: BuildJob, grid: Grid, terrain: Terrain, slope: Raster | None, aspect: Raster | None
) -> Terrain:
    """Heights that are the same everywhere only hold a place, and settle nothing."""
    if not (slope and aspect):
        role, half, other = ("slope", slope, "aspect") if slope else ("aspect", aspect, "slope")
        assert half is not None
        cause = f"{role} alone does not say how the ground lies"
        if job.inputs.given(role):
            raise InputError(cause, f"Give --{other} or --elevation too.", half.label)
        job.warnings.append(f"{half.label} is not used: {cause}. Give --{other} or --elevation.")
        return terrain
    slope_pct, faces = inclines.slope_pct(job, slope, grid), inclines.aspect_deg(job, aspect, grid)
    assert slope_pct is not None
    assert faces is not None
    if terrain.elevation_m is not None and np.nanmax(slope_pct) > 0:
        job.warnings.append(
            f"The elevation is level, but the slope {slope.label} is not, and counts."
        )
    return _inclined(terrain, slope_pct, faces[0])


def _inclined(terrain: Terrain, slope_pct: Floats, aspect_deg: Floats) -> Terrain:
    slope_pct = np.nan_to_num(np.where(np.isnan(aspect_deg), 0, slope_pct)).astype(np.float32)
    return replace(
        terrain, slope_pct=slope_pct, aspect_deg=np.nan_to_num(aspect_deg).astype(np.float32)
    )
