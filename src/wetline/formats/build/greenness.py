"""NDVI from a layer of it, or from a satellite's red and near infrared bands."""

from __future__ import annotations

import re

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.build.job import BuildJob
from wetline.formats.gis import names
from wetline.formats.gis.raster import Raster
from wetline.scenario.grid import Grid

# What is stored for an NDVI of 0, and for a step of 1.
_NDVI = {"1": (0, 1), "100": (0, 100), "1000": (0, 1000), "10000": (0, 10_000)}
_NDVI |= {"0-200": (100, 100), "0-255": (127.5, 127.5)}  # type: ignore[dict-item]
# What is stored for no reflectance. A scale alone does not change NDVI.
_BLACK = {"plain": 0.0, "sentinel2": 1000.0, "landsat": 0.2 / 2.75e-5, "landsat-l1": 5000.0}
_OFFSET_SINCE = "20220125"  # Sentinel-2's processing baseline 04.00
_SENTINEL = re.compile(r"(?:S2[A-D]_|T\d\d[A-Z]{3}_).*?(20\d{6})")
_BASELINE = re.compile(r"_N(\d{4})_R\d{3}_")


def read_ndvi(job: BuildJob, grid: Grid) -> tuple[Floats, str] | None:
    """With NaN for gaps, water, cloud and snow, and its origin in words."""
    job.check_units_have_layers("ndvi")
    red, infrared = job.raster("red"), job.raster("near_infrared")
    if not job.inputs.given("red") and (raster := job.raster("ndvi")):
        ndvi, origin = _from_layer(job, raster, grid)
    elif red and infrared:
        raster, (ndvi, origin) = red, _from_bands(job, red, infrared, grid)
    elif half := red or infrared:
        raise InputError("NDVI needs two bands", "Give --red and --near-infrared.", half.label)
    elif job.inputs.season.reflectance:
        raise InputError("there is no image", "Give --red and --near-infrared.", "--reflectance")
    else:
        return None
    bare = ndvi <= 0
    if bare.sum(where=job.burnable) > 0.9 * np.isfinite(ndvi).sum(where=job.burnable):
        remedy = "Check that red and near infrared are not swapped, and for cloud or snow."
        raise InputError("its NDVI shows no plants where the fuel is", remedy, raster.label)
    return np.where(bare, np.nan, ndvi), origin


def _from_layer(job: BuildJob, raster: Raster, grid: Grid) -> tuple[Floats, str]:
    def clean(values: Floats) -> None:
        values[(values == 0) | (values == -3000)] = np.nan  # clipped, and MODIS's gaps

    values, unit = job.resample(raster, grid, "smooth", clean=clean), job.inputs.season.ndvi_unit
    most = np.nanmax(abs(values))
    if unit is None and 1.001 < most <= 1000:
        cause = f"its NDVI reaches {most:g}, on a scale that nothing tells"
        raise InputError(cause, f"Give --ndvi-unit {'|'.join(_NDVI)}.", raster.label)
    zero, step = _NDVI[unit := unit or ("1" if most <= 1000 else "10000")]
    ndvi = (values - zero) / step
    if np.nanmax(abs(ndvi)) > 1.001:
        cause = f"it runs from {np.nanmin(ndvi):g} to {np.nanmax(ndvi):g}, so it is not NDVI"
        raise InputError(cause, "Give values from -1 to 1, or --ndvi-unit.", raster.label)
    return ndvi, f"{raster.label}, as NDVI on a scale of {unit}"


def _from_bands(job: BuildJob, red: Raster, infrared: Raster, grid: Grid) -> tuple[Floats, str]:
    def clean(values: Floats) -> None:
        values[values == 0] = np.nan  # Both satellites mark their gaps so.

    bands = np.array([job.resample(one, grid, "smooth", clean=clean) for one in (red, infrared)])
    if (np.nanmax(bands[0]) > 2) != (np.nanmax(bands[1]) > 2):
        cause = f"its numbers are on another scale than those of {infrared.label}"
        raise InputError(cause, "Give two bands of one image.", red.label)
    scale, basis = job.inputs.season.reflectance, "as --reflectance says"
    fractions = np.nanmax(bands[0]) <= 2
    if scale == "sentinel2" and fractions:
        bands *= 10_000
    if scale is None:
        scale, basis, sure = _scale(red, float(np.nanpercentile(bands[0], 1)))
        # Whoever divided it by 10,000 may have left the offset in.
        if fractions and _SENTINEL.search(red.source.name) and not red.band.offset:
            sure = np.nanpercentile(bands[0], 1) < 0.095
        if not sure:
            job.warnings.append(
                f"{red.label} is read as {scale}, {basis}. Sentinel-2 has an offset of 1,000 since "
                "2022, which some suppliers take off: give --reflectance sentinel2 or plain."
            )
    low, high = (bands - _BLACK[scale]).clip(1e-6)
    return (high - low) / (
        high + low
    ), f"NDVI from {red.label} and {infrared.label}, read as {scale}, {basis}"


def _scale(red: Raster, darkest: float) -> tuple[str, str, bool]:
    """The scale, the evidence, and whether that is enough. Nothing is darker than black."""
    name, seen = red.source.name, f"since its darkest ground is {darkest:,.4g}"
    if darkest < 0.95 * _BLACK["sentinel2"]:
        return "plain", seen, True
    if re.match(r"L[CO]0[89]_L1", name) and darkest > _BLACK["landsat-l1"]:
        return "landsat-l1", "as its name says", True
    if darkest > 6000:
        return "landsat", seen, True
    if baseline := _BASELINE.search(str(red.source.path)):
        return (
            "sentinel2" if int(baseline[1]) >= 400 else "plain",
            "by its processing baseline",
            True,
        )
    if (dated := _SENTINEL.search(name)) and dated[1] >= _OFFSET_SINCE:
        return "sentinel2", f"by its name and date, and {seen}", True
    likely = not dated and names.has_word(name, "b 04|sentinel|s 2")
    return "sentinel2" if likely else "plain", seen, False
