"""Elevation, slope and aspect."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.build.job import BuildJob
from wetline.formats.gis import align, roles
from wetline.formats.gis.raster import Raster
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Scenario

FOOT_M = 0.3048

_LOWEST_M, _HIGHEST_M = -500, 9000
_STEEP_PCT = 10  # where an aspect is clear enough to compare


def apply(job: BuildJob, scenario: Scenario) -> Scenario:
    grid, terrain = scenario.grid, scenario.terrain
    if raster := job.raster("elevation"):
        heights = _elevation_m(job, raster, grid)
        terrain = replace(terrain, elevation_m=heights, slope_pct=None, aspect_deg=None)
    elif job.inputs.relief.elevation_unit:
        raise InputError("there is no elevation layer", "Give --elevation too.", "--elevation-unit")
    slope, aspect = job.raster("slope"), job.raster("aspect")
    if slope and aspect:
        implied = None if terrain.elevation_m is None else _implied(terrain.elevation_m, grid)
        slope_pct = _slope_pct(job, slope, grid, implied)
        aspect_deg = _aspect_deg(job, aspect, grid, implied)
        slope_pct[np.isnan(aspect_deg)] = 0
        terrain = replace(terrain, slope_pct=slope_pct, aspect_deg=np.nan_to_num(aspect_deg))
    elif half := slope or aspect:
        job.tell("Not used", f"{half.label}, since slope and aspect are read only as a pair")
    flat = terrain.elevation_m is None and terrain.slope_pct is None
    job.assume("Relief", ["No elevation was given, so the ground is flat."] * flat)
    return replace(scenario, terrain=terrain)


def _elevation_m(job: BuildJob, raster: Raster, grid: Grid) -> Floats:
    heights = job.resample(raster, grid, "smooth", "the nearest heights fill the gaps")
    stated = raster.band.tags.get("ELEVATION_UNIT_NAME", raster.band.unit).lower()
    unit = job.inputs.relief.elevation_unit or ("ft" if stated.startswith(("f", "us")) else "m")
    heights *= FOOT_M if unit == "ft" else 1
    heights[heights == -32768] = np.nan  # SRTM's voids
    low, high = np.nanmin(heights), np.nanmax(heights)
    if not _LOWEST_M <= low <= high <= _HIGHEST_M:
        remedy = "Give --elevation-unit ft if they are feet, or declare its no-data value."
        raise InputError(f"its heights run from {low:g} to {high:g} m", remedy, raster.label)
    job.tell("Elevation", raster.label, f"read in {unit}", f"{low:.0f} to {high:.0f} m")
    if (gaps := np.isnan(heights)).any():
        from scipy.ndimage import distance_transform_edt

        nearest = distance_transform_edt(gaps, return_distances=False, return_indices=True)
        heights = heights[tuple(nearest)]
    return heights


def _implied(heights: Floats, grid: Grid) -> tuple[Floats, Floats] | None:
    """The slope and the aspect that follow from the heights, if the ground is steep anywhere."""
    if min(grid.shape) < 2:
        return None
    south, east = np.gradient(heights, grid.cell_size_m)
    slope_pct = 100 * np.hypot(south, east)
    return (
        (slope_pct, np.degrees(np.arctan2(-east, south))) if slope_pct.max() > _STEEP_PCT else None
    )


def _slope_pct(
    job: BuildJob, raster: Raster, grid: Grid, implied: tuple[Floats, Floats] | None
) -> Floats:
    values = job.resample(raster, grid, "nearest", "the ground there is flat").clip(min=0)
    np.nan_to_num(values, copy=False)
    from_degrees = 100 * np.tan(np.radians(values.clip(max=85)))
    name = f"{roles.name_of(raster)} {raster.band.unit} {raster.band.tags.get('SLOPE_UNIT_NAME')}"
    if any(word in name.lower() for word in ("slpp", "percent", "%")) or values.max() > 90:
        degrees = False
    elif any(word in name.lower() for word in ("slpd", "deg")):
        degrees = True
    elif implied and align.pixel_size_m(raster, *grid.centre) > 0.7 * grid.cell_size_m:
        degrees = abs(from_degrees - implied[0]).mean() < abs(values - implied[0]).mean()
    else:
        degrees = roles.is_landscape(raster)
    job.tell("Slope", raster.label, f"read in {'degrees' if degrees else 'percent'}")
    return from_degrees if degrees else values


def _aspect_deg(
    job: BuildJob, raster: Raster, grid: Grid, implied: tuple[Floats, Floats] | None
) -> Floats:
    """Programs differ in their north, and some point uphill. The heights show which it is."""
    stated = raster.band.tags.get("ASPECT_UNIT", "2")
    if stated != "2":
        remedy = "Export the landscape with aspect in degrees of azimuth."
        raise InputError("its aspect is in GRASS's units", remedy, raster.label)
    values = job.resample(raster, grid, "nearest")
    values[(values < 0) | (values > 360)] = np.nan  # flat ground
    norths = {"true north": -grid.up_azimuth_deg, "the map's north": align.turn_deg(raster, grid)}
    turns = {f"downhill from {north}": turn for north, turn in norths.items()}
    turns |= {f"uphill from {north}": turn + 180 for north, turn in norths.items()}
    reading = next(iter(turns))
    if implied:
        gap = np.radians(implied[1] - values)[implied[0] > _STEEP_PCT]
        reading = max(turns, key=lambda key: np.nansum(np.cos(gap - np.radians(turns[key]))))
    job.tell("Aspect", raster.label, f"read as degrees {reading}")
    return ((values + turns[reading]) % 360).astype(np.float32)
