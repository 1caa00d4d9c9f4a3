"""The fuel map, and the grid that follows from it."""

from __future__ import annotations

import math
import re

import numpy as np
from shapely.geometry.base import BaseGeometry

from wetline._arrays import Bools, Ints
from wetline.behavior.fuels import NO_DATA, NON_FUEL, FuelClass
from wetline.errors import InputError
from wetline.formats.build.coarsening import coarsened
from wetline.formats.build.job import BuildJob
from wetline.formats.gis import align, date_line, extent, legends, roles
from wetline.formats.gis.fuel_models import read_fuel_models
from wetline.formats.gis.raster import Raster
from wetline.formats.gis.source import some
from wetline.scenario.grid import Grid
from wetline.scenario.terrain import Terrain

DEFAULT_RADIUS_KM = 15.0

_WHOLE_UP_TO_CELLS = 30_000_000
_LAND_COVER_CELL_M = 30.0, 100.0
MAX_CLASSES = 250  # Cells hold a class in one byte, and painting on the map adds a few.


def choose_grid(job: BuildJob, raster: Raster, fire: BaseGeometry | None) -> Grid:
    """The whole fuel map, or the part around the fire if it is asked for or the map is vast."""
    radius_km, size = job.inputs.map.radius_km, job.inputs.map.cell_size_m
    if radius_km is None and fire is not None and math.prod(raster.shape) > _WHOLE_UP_TO_CELLS:
        radius_km = DEFAULT_RADIUS_KM
        job.tell("Map", f"{radius_km:g} km around the fire are kept; --radius changes that")
    window = None
    if radius_km is not None:
        fire = middle_of(raster) if fire is None else fire
        window = fire, radius_km * 1000
    centre = date_line.middle(window[0] if window else middle_of(raster))
    if size is None and _system(job, raster) in legends.LAND_COVERS:
        pixel_m = align.pixel_size_m(raster, *centre)
        finest, coarsest = _LAND_COVER_CELL_M
        size = finest if pixel_m < 0.95 * finest else coarsest if pixel_m > coarsest else None
    return align.grid_for(raster, centre, size, window)


def middle_of(raster: Raster) -> BaseGeometry:
    assert raster.crs is not None
    middle = extent.reproject(raster.outline.centroid, raster.crs, extent.WGS84)
    if not (np.abs(middle.bounds[:2]) <= (360, 90)).all():
        cause = f"its coordinates cannot be in {extent.crs_name(raster.crs)}"
        raise InputError(cause, "Give its true coordinate system.", raster.label)
    return middle


def burnable(terrain: Terrain) -> Bools:
    return np.array([fuel.burns for fuel in terrain.classes])[terrain.fuel]


def read_fuel(job: BuildJob, raster: Raster, grid: Grid) -> tuple[tuple[FuelClass, ...], Ints]:
    """The classes on the map, and each cell's index among them."""
    values = job.resample(raster, align.subdivided(grid, raster), "nearest")
    np.nan_to_num(values, copy=False, nan=NO_DATA.code)
    codes = np.unique(values)
    present = [code for code in codes.tolist() if code != NO_DATA.code]
    if len(present) > MAX_CLASSES or any(code % 1 for code in present):
        cause = f"it holds {len(present):,} values from {present[0]:g} to {present[-1]:g}"
        remedy = f"Give a map of up to {MAX_CLASSES} whole codes, resampled by nearest neighbour."
        raise InputError(f"{cause}, which cannot be fuel codes", remedy, raster.label)
    legend, meaning = _legend(job, raster, present)
    if (
        0 not in legend
        and 0 in present
        and _system(job, raster) != "fbp"
        and not job.inputs.fuel.lookup
    ):
        legend[0] = FuelClass(0, NO_DATA.name, NON_FUEL)  # what clipping leaves outside an area
    if unknown := [code for code in present if code not in legend]:
        counts = [f"{code:g} ({np.count_nonzero(values == code):,} cells)" for code in unknown[:8]]
        listed = some(counts + [""] * (len(unknown) - len(counts)))
        us = any(fuel.system == "us" for fuel in legend.values())
        remedy = f"Give --lookup with a table that lists them{', or --fuel-models' * us}."
        remedy += _candidates(present)
        raise InputError(f"unknown fuel codes, not in {meaning}: {listed}", remedy, raster.label)
    classes = tuple(legend.get(int(code), NO_DATA) for code in codes)
    samples = np.searchsorted(codes, values).astype(np.uint8)
    classes, fuel = coarsened(job, raster, grid, classes, samples)
    shares = np.bincount(fuel.ravel()) / fuel.size
    burning = sum(share for share, kind in zip(shares, classes, strict=True) if kind.burns)
    if not burning:
        cause = f"nothing on it can burn, read as {meaning}"
        raise InputError(cause, "Check --fuel-system and --lookup.", raster.label)
    job.tell("Fuel", raster.label, meaning, f"{len(present)} classes, {burning:.0%} burnable")
    for share, kind in zip(shares, classes, strict=True):
        if kind.name == NO_DATA.name and share >= 0.01:
            job.tell("Fuel", f"{share:.0%} of the map has no data, and counts as non-fuel")
    return classes, fuel


def _system(job: BuildJob, raster: Raster) -> str | None:
    named = legends.system_named_in(roles.name_of(raster))
    return job.inputs.fuel.system or (None if job.inputs.fuel.lookup else named)


def _legend(job: BuildJob, raster: Raster, codes: list[float]) -> tuple[legends.Legend, str]:
    system, lookup = _system(job, raster), job.inputs.fuel.lookup
    named = legends.system_named_in(roles.name_of(raster))
    job.assume("Fuel", ())
    if (cover := system or named) in legends.LAND_COVERS:
        source = legends.LAND_COVERS[cover or ""]
        job.assume("Fuel", [f"Approximate. It is inferred from {source}, not surveyed."])
    if system and named and system != named:
        job.warnings.append(f"{raster.label} is named like {named}, but is read as {system}.")
    custom, needs = _custom(job, codes), raster.band.tags.get("FUEL_MODEL_OPTION", "0")
    if lookup is not None:
        table = legends.read_lookup(lookup, custom, job.inputs.run.encoding)
        return (legends.legend_of(system) if system else {}) | custom | table, f"the table {lookup}"
    if needs != "0" and not (needs == "1" and custom):
        cause = f"it needs {'custom fuel models' if needs == '1' else 'its codes converted'}"
        remedy = "Give --fuel-models with its .fmd file, or --lookup with a model for each code."
        raise InputError(cause, remedy, raster.label)
    standard = legends.legend_of("fbfm13") | legends.legend_of("fbfm40")
    if custom:
        return standard | custom, "the US fuel models and your own"
    if system:
        by_name = "" if job.inputs.fuel.system else " (going by its name)"
        return legends.legend_of(system), legends.SYSTEMS[system] + by_name
    if roles.is_landscape(raster):
        return standard, "the US fuel models"
    beside = (path.name for path in raster.source.path.parent.iterdir())
    tables = sorted(name for name in beside if re.search(r"lookup|\.lut$", name, re.IGNORECASE))
    table_hint = f" ({tables[0]} lies beside it)" if tables else ""
    remedy = f"Give --lookup with its table{table_hint}, or --fuel-system.{_candidates(codes)}"
    raise InputError("its codes alone do not tell the fuel system", remedy, raster.label)


def _custom(job: BuildJob, codes: list[float]) -> legends.Legend:
    if (path := job.inputs.fuel.models) is None:
        return {}
    if job.inputs.fuel.system not in (None, "fbfm13", "fbfm40"):
        cause = f"custom models are US ones, but the map is {job.inputs.fuel.system}"
        raise InputError(cause, "Leave out --fuel-system or --fuel-models.", path)
    custom = read_fuel_models(path)
    used = [f"{code} ({fuel.name})" for code, fuel in custom.items() if code in codes]
    job.tell("Fuel models", path, f"{len(custom)} of your own; on the map: {some(used) or 'none'}")
    return custom


def _candidates(codes: list[float]) -> str:
    fitting = legends.systems_that_fit(codes)
    return f" Its codes would fit --fuel-system {' or '.join(fitting)}." if fitting else ""
