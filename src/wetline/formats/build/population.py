"""People on the scenario's grid, from a raster of any resolution. Their total is kept."""

from __future__ import annotations

import numpy as np

from wetline._arrays import Floats
from wetline.behavior.fuels import WATER
from wetline.errors import InputError
from wetline.formats.build.job import BuildJob
from wetline.formats.gis import align, names, roles
from wetline.formats.gis.raster import Raster
from wetline.scenario.scenario import Scenario

_DENSITY = r"(pop)?(dens|density|densite|densidad)|pd|(per|sq) ?km|km 2"
_GAP_MARKS = 32767, 65535, 2**32
_CROWDED_PER_KM2 = 30_000  # on average over a whole map, as only the densest cities are


def read_population(job: BuildJob, raster: Raster, scenario: Scenario) -> Floats:
    grid, terrain = scenario.grid, scenario.terrain
    named = (
        "density"
        if names.has_word(f"{roles.name_of(raster)} {raster.band.unit}", _DENSITY)
        else "count"
    )
    unit = job.inputs.values.population_unit or named
    values, transform = align.window_under(raster, grid)
    values = np.where(np.isin(values, _GAP_MARKS), 0, np.nan_to_num(values).clip(0))
    pixel_m = align.pixel_size_m(raster, *grid.centre)
    per_km2 = values.mean() * (1 if unit == "density" else (1000 / pixel_m) ** 2)
    if per_km2 > _CROWDED_PER_KM2 and not job.inputs.values.population_unit:
        cause = f"read as a {unit}, it puts {per_km2:,.0f} people on each square kilometre"
        remedy = "Give --population-unit count or density, and check its no-data value."
        raise InputError(cause, remedy, raster.label)
    per_cell = values * (grid.cell_size_m / (1000 if unit == "density" else pixel_m)) ** 2
    people = np.nan_to_num(align.warp_onto(grid, per_cell, transform, raster.crs, "average"))
    if pixel_m > 2 * grid.cell_size_m:
        numbers = np.arange(1.0, values.size + 1).reshape(values.shape)
        pixels = np.nan_to_num(align.warp_onto(grid, numbers, transform, raster.crs, "nearest"))
        dry = np.array([fuel.model != WATER for fuel in terrain.classes])[terrain.fuel]
        # A density is that of the land, so only counts are moved out of the water.
        people = people * dry if unit == "density" else _ashore(people, pixels.astype(int), dry)
        job.assume("People", [f"They are spread evenly over the land of {pixel_m:,.0f} m squares."])
    else:
        job.assume("People", ())
    meaning = "people a square kilometre of land" if unit == "density" else "people a cell"
    hint = "" if job.inputs.values.population_unit else " (--population-unit changes that)"
    job.tell("Population", raster.label, f"read as {meaning}{hint}", f"{people.sum():,.0f} in all")
    if not people.any():
        job.warnings.append(f"{raster.label} has nobody on the map.")
    return people.astype(np.float32)


def _ashore(people: Floats, pixels: np.ndarray, dry: np.ndarray) -> Floats:
    """Move the people of each coarse pixel out of its water, where it has any land."""
    totals = np.bincount(pixels.ravel(), people.ravel())
    land = np.bincount(pixels.ravel(), dry.ravel())
    return np.where(land[pixels] > 0, dry * (totals / land.clip(1))[pixels], people)
