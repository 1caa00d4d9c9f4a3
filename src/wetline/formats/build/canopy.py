"""The tree layer of a US landscape."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.build import canopy_units, shares
from wetline.formats.build.canopy_units import KG_PER_M3, Reading
from wetline.formats.build.inputs import OPTIONS, flag
from wetline.formats.build.job import BuildJob
from wetline.formats.gis import lengths
from wetline.formats.gis.raster import Raster
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Scenario
from wetline.scenario.terrain import Canopy, Terrain

# Each role's field in a `Canopy`.
FIELDS = {
    "canopy_cover": "cover_pct",
    "canopy_height": "height_m",
    "canopy_base": "base_height_m",
    "canopy_density": "bulk_density_kg_per_m3",
}
_HEIGHT, _BASE, _DENSITY = "canopy_height", "canopy_base", "canopy_density"
_COVER_OF_CLASS_PCT = np.array([0, 10, 35, 65, 90], np.float32)  # middles of FARSITE's classes
_LCP_HEIGHTS = {"1": "m", "2": "ft", "3": "dm", "4": "ft-x10"}
_LCP_DENSITIES = {"1": "kg/m3", "2": "lb/ft3", "3": "kg/m3-x100", "4": "lb/ft3-x1000"}
_LCP_TAGS = {_HEIGHT: "CANOPY_HT_UNIT", _BASE: "CBH_UNIT", _DENSITY: "CBD_UNIT"}
_MOST = {_HEIGHT: 120, _BASE: 120, _DENSITY: 2}
_GAPS = "no trees stand there"

# Assumptions, for a landscape that has canopy cover but not the other layers.
_HEIGHT_M, _BASE_M, _DENSITY_KG_PER_M3, _CLOSED_PCT = 15.0, 4.0, 0.2, 40.0
_USUAL_WORDS = {
    _HEIGHT: f"a height of {_HEIGHT_M:g} m",
    _BASE: f"crowns from {_BASE_M:g} m up",
    _DENSITY: f"crowns that can burn ({_DENSITY_KG_PER_M3:g} kg/m³) only in timber with "
    f"{_CLOSED_PCT:g} % cover or more",
}


def apply(job: BuildJob, scenario: Scenario) -> Scenario:
    """A layer that is given replaces the scenario's own."""
    terrain, assumed = scenario.terrain, " ".join(scenario.assumptions)
    old = {
        role: getattr(terrain.canopy, name)
        for role, name in FIELDS.items()
        if terrain.canopy and (role not in _USUAL_WORDS or _USUAL_WORDS[role] not in assumed)
    }
    layers = old | (new := read(job, scenario.grid, old.get(_HEIGHT)))
    us = any(fuel.system == "us" for fuel in terrain.classes)
    if new and "canopy_cover" in layers:
        lacking = " and ".join(words for role, words in _USUAL_WORDS.items() if role not in layers)
        job.assume("Canopy", [f"For want of layers, trees have {lacking}."] * bool(lacking))
        layers = _usual(terrain, layers["canopy_cover"]) | layers
        terrain = replace(terrain, canopy=Canopy(**{FIELDS[role]: layers[role] for role in FIELDS}))
        if not us:
            job.warnings.append("The canopy has no effect, since FBP fuel types bring their own.")
    elif new:
        job.warnings.append("The canopy is left out, since it lacks --canopy-cover.")
    if terrain.canopy is None:
        job.assume("Canopy", ["None was given, so no wind is sheltered and no crowns burn."] * us)
    return replace(scenario, terrain=terrain)


def _usual(terrain: Terrain, cover_pct: Floats) -> dict[str, Floats]:
    """Scattered trees over grass or brush shelter it, but carry no crown fire."""
    trees = (cover_pct > 0).astype(np.float32)
    timber = np.array([fuel.cover == "timber" for fuel in terrain.classes])[terrain.fuel]
    return {
        _HEIGHT: trees * _HEIGHT_M,
        _BASE: trees * _BASE_M,
        _DENSITY: trees * (timber & (cover_pct >= _CLOSED_PCT)) * _DENSITY_KG_PER_M3,
    }


def read(job: BuildJob, grid: Grid, height_m: Floats | None = None) -> dict[str, Floats]:
    """The layers that are given, by role, in percent, metres and kg/m³."""
    job.check_units_have_layers(*FIELDS)
    layers = {} if (cover := _cover(job, grid)) is None else {"canopy_cover": cover}
    rasters, raw, readings = dict[str, Raster](), dict[str, Floats](), dict[str, Reading]()
    for role in (_HEIGHT, _BASE, _DENSITY):
        if (number := shares.typed(job, role)) is not None:
            unit = job.inputs.get(f"{role}_unit") or ("kg/m3" if role == _DENSITY else "m")
            everywhere = np.full(grid.shape, number, np.float32)
            layers[role] = _converted(job, role, flag(role), everywhere, Reading(unit, "as typed"))
        elif raster := job.raster(role):
            values = job.resample(raster, grid, "nearest", _GAPS)
            rasters[role], raw[role] = raster, np.nan_to_num(values).clip(0)
            if stated := _stated(job, role, raster):
                readings[role] = stated

    def unit_of(role: str) -> str | None:
        return readings[role].unit if role in readings else None

    if _DENSITY in raw:
        readings.setdefault(_DENSITY, canopy_units.of_density(raw[_DENSITY], unit_of(_HEIGHT)))
    for role in (role for role in (_DENSITY, _HEIGHT, _BASE) if role in raw):
        height_m = layers.get(_HEIGHT, height_m)
        if role == _HEIGHT and role not in readings:
            readings[role] = canopy_units.of_height(raw[role], raw.get(_DENSITY), unit_of(_DENSITY))
        elif role not in readings:
            tops_m = np.full_like(raw[role], _HEIGHT_M) if height_m is None else height_m
            readings[role] = canopy_units.of_base(raw[role], tops_m, unit_of(_HEIGHT))
        layers[role] = _converted(job, role, rasters[role].label, raw[role], readings[role])
    height_m = layers.get(_HEIGHT, height_m)
    if (
        _BASE in raw
        and height_m is not None
        and not canopy_units.lies_below(layers[_BASE], height_m)
    ):
        job.warnings.append("The canopy's base lies above its top. Check --canopy-base-unit.")
    return layers


def _cover(job: BuildJob, grid: Grid) -> Floats | None:
    role, given = "canopy_cover", job.inputs.canopy.cover_unit
    if (percent := shares.typed_percent(job, role)) is not None:
        return np.full(grid.shape, percent, np.float32)
    if (raster := job.raster(role)) is None:
        return None
    codes = np.nan_to_num(job.resample(raster, grid, "nearest")).clip(0)
    stated = given == "classes" or (not given and raster.band.tags.get("CANOPY_COV_UNIT") == "0")
    classes = {2, 3, 4} & (found := set(np.unique(codes).tolist())) and found <= {0, 1, 2, 3, 4, 99}
    if (stated and (given or found <= {0, 1, 2, 3, 4, 99})) or (classes and not given):
        if not stated:
            job.warnings.append(
                f"The canopy cover {raster.label} is read as FARSITE's classes 1 to 4. "
                "Give --canopy-cover-unit to be sure."
            )
        job.tell("Canopy cover", raster.label, "read as FARSITE's four classes")
        return np.asarray(_COVER_OF_CLASS_PCT[np.where(codes > 4, 0, codes).astype(int)])
    values, account = shares.percent_layer(job, role, raster, grid, _GAPS)
    job.tell("Canopy cover", raster.label, account)
    return np.nan_to_num(values)


def _stated(job: BuildJob, role: str, raster: Raster) -> Reading | None:
    if unit := job.inputs.get(f"{role}_unit"):
        return Reading(unit, f"as {flag(f'{role}_unit')} says")
    codes = _LCP_DENSITIES if role == _DENSITY else _LCP_HEIGHTS
    if unit := codes.get(raster.band.tags.get(_LCP_TAGS[role], "")):
        return Reading(unit, "as its header says")
    if role != _DENSITY:
        return Reading(*stated) if (stated := lengths.stated_unit(raster)) else None
    unit = raster.band.unit.lower().replace("^", "").replace("³", "3").replace(" ", "")
    return Reading(unit, "as its header says") if unit in KG_PER_M3 else None


def _converted(job: BuildJob, role: str, label: str, raw: Floats, reading: Reading) -> Floats:
    topic, option = role.replace("_", " "), OPTIONS[f"{role}_unit"]
    remedy = f"Give {option.flag} {option.placeholder}."
    if reading.unit is None:
        cause = f"its {topic} reaches {canopy_units.top(raw):g}, in a unit that nothing tells"
        raise InputError(cause, remedy, label)
    values = raw * np.float32((KG_PER_M3 if role == _DENSITY else lengths.METRES)[reading.unit])
    metric = "kg/m³" if role == _DENSITY else "m"
    if not 0 <= values.min() <= values.max() <= _MOST[role]:
        cause = f"read in {reading.unit}, its {topic} reaches {values.max():g} {metric}"
        raise InputError(f"{cause}, which cannot be", remedy, label)
    account = f"read in {reading.unit}, {reading.basis}", f"up to {values.max():.3g} {metric}"
    job.tell(topic.capitalize(), label, *account)
    if not reading.sure:
        job.warnings.append(f"The {topic} {label} states no unit, and is {account[0]}. {remedy}")
    return np.asarray(values)
