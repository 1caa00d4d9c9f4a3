"""The state of the vegetation: leaves, grass, and curing from a number, a map or greenness."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from wetline._arrays import Floats
from wetline.behavior.season import default_season
from wetline.errors import InputError
from wetline.formats.build.job import BuildJob
from wetline.formats.gis.raster import Raster
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Scenario

CURED_NDVI, GREEN_NDVI = 0.2, 0.8

_LANDSAT_SCALE, _LANDSAT_OFFSET = 2.75e-5, -0.2  # Collection 2 surface reflectance
_LANDSAT_DARKEST = 6000  # Zero reflectance is stored as 7,273; other products store it near 0.
_NDVI_SCALE = 1e-4


def apply(job: BuildJob, scenario: Scenario, fresh: bool) -> tuple[Scenario, float | None]:
    """The scenario, and the typical curing if the user gave any. `fresh` guesses the rest."""
    inputs, terrain = job.inputs, scenario.terrain
    curing_pct, layer = _curing(job, scenario)
    if curing_pct is not None:
        terrain = replace(terrain, curing_pct=layer)
    stated = {
        "curing_pct": curing_pct,
        "green": None if inputs.season.leaves is None else inputs.season.leaves == "green",
        "standing_grass": None
        if inputs.season.grass is None
        else inputs.season.grass == "standing",
        "foliar_moisture_pct": inputs.season.foliar_moisture_pct,
    }
    systems = {fuel.system for fuel in terrain.classes}
    if "fbp" not in systems and (idle := inputs.given("leaves", "grass")):
        job.warnings.append(f"No effect, since the map has no FBP fuel: {', '.join(idle)}.")
    if not fresh:
        if all(value is None for value in stated.values()):
            return scenario, None
        for name, value in stated.items():
            stated[name] = getattr(scenario.season, name) if value is None else value
    height = None if terrain.elevation_m is None else float(terrain.elevation_m.mean())
    day = scenario.start.date()
    season, guesses = default_season(*scenario.grid.centre, day, height, systems=systems, **stated)  # type: ignore[arg-type]
    if not fresh:
        guesses = (
            f"Trees are {'in leaf' if season.green else 'leafless'}, grass is "
            f"{'standing' if season.standing_grass else 'matted'} and {season.curing_pct:g} % "
            f"cured, and foliar moisture is {season.foliar_moisture_pct:.0f} %.",
        )
    job.assume("Season", guesses)
    return replace(scenario, terrain=terrain, season=season), curing_pct


def _curing(job: BuildJob, scenario: Scenario) -> tuple[float | None, Floats | None]:
    inputs, terrain = job.inputs, scenario.terrain
    if inputs.season.curing is not None:
        job.assume("Curing", ())
        try:
            return float(str(inputs.season.curing).rstrip("% ")), None
        except ValueError:
            pass  # a path
    if raster := job.raster("curing"):
        layer = job.resample(raster, scenario.grid, "nearest")
        _check_range(layer, 0, 100, "curing in percent", raster)
        origin = raster.label
    elif found := _ndvi(job, scenario.grid):
        layer = (100 * (GREEN_NDVI - found[0]) / (GREEN_NDVI - CURED_NDVI)).clip(0, 100)
        origin = found[1]
        line = f"100 % at an NDVI of {CURED_NDVI} to 0 % at {GREEN_NDVI}"
        job.assume("Curing", [f"Approximate. It is taken to fall from {line}."])
    else:
        return None, None
    grass = np.array([fuel.cover == "grass" for fuel in terrain.classes])[terrain.fuel]
    known = np.isfinite(layer)
    typical = round(float(layer[known & grass if (known & grass).any() else known].mean()))
    job.tell("Curing", origin, f"{typical} % on average in grass, which also fills any gaps")
    if any(fuel.system == "us" for fuel in terrain.classes):
        job.tell("Curing", "US fuel models take that average, as the moisture of live herbs")
    return typical, np.nan_to_num(layer, nan=typical).astype(np.float32)


def _ndvi(job: BuildJob, grid: Grid) -> tuple[Floats, str] | None:
    if raster := job.raster("ndvi"):
        ndvi = job.resample(raster, grid, "smooth")
        if scaled := np.nanmax(abs(ndvi)) > 255:
            ndvi *= _NDVI_SCALE
        _check_range(ndvi, -1, 1, "NDVI", raster)
        return ndvi, f"{raster.label}, as NDVI{' × 10,000' if scaled else ''}"
    red, infrared = job.raster("red"), job.raster("near_infrared")
    if not (red and infrared):
        if half := red or infrared:
            raise InputError("NDVI needs two bands", "Give --red and --near-infrared.", half.label)
        return None
    bands = np.array([job.resample(band, grid, "smooth") for band in (red, infrared)])
    if landsat := np.nanpercentile(bands[0], 1) > _LANDSAT_DARKEST:
        bands = bands * _LANDSAT_SCALE + _LANDSAT_OFFSET
    low, high = bands.clip(1e-6)
    scale = ", in Landsat Collection 2's scale" if landsat else ""
    return (high - low) / (high + low), f"NDVI from {red.label} and {infrared.label}{scale}"


def _check_range(values: Floats, low: float, high: float, what: str, raster: Raster) -> None:
    least, most = np.nanmin(values), np.nanmax(values)
    if least < low or most > high:
        cause = f"it runs from {least:g} to {most:g}, so it is not {what}"
        raise InputError(cause, f"Give values from {low} to {high}.", raster.label)
