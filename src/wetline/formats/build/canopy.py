"""The tree layer of a US landscape."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.build.job import BuildJob
from wetline.formats.build.relief import FOOT_M
from wetline.formats.gis.raster import Raster
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Scenario
from wetline.scenario.terrain import Canopy, Terrain

_POUND_PER_CUBIC_FOOT = 16.0185  # kg/m³
_COVER_OF_CLASS_PCT = np.array([0, 10, 35, 65, 90], np.float32)  # middles of FARSITE's classes

# Assumptions, for a landscape that has canopy cover but not the other layers.
_HEIGHT_M, _BASE_M, _DENSITY_KG_PER_M3, _CLOSED_PCT = 15.0, 4.0, 0.2, 40.0
_USUAL_WORDS = {
    "canopy_height": f"a height of {_HEIGHT_M:g} m",
    "canopy_base": f"crowns from {_BASE_M:g} m up",
    "canopy_density": f"crowns that can burn ({_DENSITY_KG_PER_M3:g} kg/m³) only in timber with "
    f"{_CLOSED_PCT:g} % cover or more",
}

_HEIGHTS = {"1": ("m", 1), "2": ("ft", FOOT_M), "3": ("m × 10", 0.1), "4": ("ft × 10", FOOT_M / 10)}
_DENSITIES = {
    "1": ("kg/m³", 1),
    "2": ("lb/ft³", _POUND_PER_CUBIC_FOOT),
    "3": ("kg/m³ × 100", 0.01),
    "4": ("lb/ft³ × 1000", _POUND_PER_CUBIC_FOOT / 1000),
}
# For each layer: the tag with its unit in a .lcp file, the units by their codes there, the maximum.
_LAYERS: dict[str, tuple[str, dict[str, tuple[str, float]], float]] = {
    "canopy_cover": ("CANOPY_COV_UNIT", dict.fromkeys("013", ("percent", 1)), 100),
    "canopy_height": ("CANOPY_HT_UNIT", _HEIGHTS, 120),
    "canopy_base": ("CBH_UNIT", _HEIGHTS, 120),
    "canopy_density": ("CBD_UNIT", _DENSITIES, 2),
}


def apply(job: BuildJob, scenario: Scenario) -> Scenario:
    rasters = {role: raster for role in _LAYERS if (raster := job.raster(role))}
    terrain = scenario.terrain
    if "canopy_cover" in rasters:
        given = {role: _read(job, role, raster, scenario.grid) for role, raster in rasters.items()}
        layers = _usual(terrain, given["canopy_cover"]) | given
        terrain = replace(terrain, canopy=Canopy(*(layers[role] for role in _LAYERS)))
        lacking = " and ".join(words for role, words in _USUAL_WORDS.items() if role not in given)
        job.assume("Canopy", [f"For want of layers, trees have {lacking}."] * bool(lacking))
    elif rasters:
        job.warnings.append("The canopy is left out, since the layer of canopy cover is missing.")
    if terrain.canopy is None:
        us = any(fuel.system == "us" for fuel in terrain.classes)
        job.assume("Canopy", ["None was given, so no wind is sheltered and no crowns burn."] * us)
    return replace(scenario, terrain=terrain)


def _usual(terrain: Terrain, cover_pct: Floats) -> dict[str, Floats]:
    """Scattered trees over grass or brush shelter it, but carry no crown fire."""
    trees = (cover_pct > 0).astype(np.float32)
    timber = np.array([fuel.cover == "timber" for fuel in terrain.classes])[terrain.fuel]
    return {
        "canopy_height": trees * _HEIGHT_M,
        "canopy_base": trees * _BASE_M,
        "canopy_density": trees * (timber & (cover_pct >= _CLOSED_PCT)) * _DENSITY_KG_PER_M3,
    }


def _read(job: BuildJob, role: str, raster: Raster, grid: Grid) -> Floats:
    tag, units, most = _LAYERS[role]
    values = np.nan_to_num(job.resample(raster, grid, "nearest", "no trees stand there")).clip(0)
    # LANDFIRE scales its layers to whole numbers, so one with fractions is in plain units.
    code = raster.band.tags.get(tag, "1" if (values % 1).any() else "3")
    if code not in units:
        raise InputError(f"its unit has the code {code}", "Export it again.", raster.label)
    unit, factor = units[code]
    if code == "0":
        values, unit = _COVER_OF_CLASS_PCT[np.where(values > 4, 0, values).astype(int)], "classes"
    values, topic = values * np.float32(factor), role.replace("_", " ")
    if values.max() > most:
        cause = f"read in {unit}, its {topic} reaches {values.max():g}, which cannot be"
        raise InputError(cause, "Export it in LANDFIRE's units.", raster.label)
    job.tell(topic.capitalize(), raster.label, f"read in {unit}")
    return np.asarray(values)
