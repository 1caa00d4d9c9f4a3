"""Roads, water, fuel breaks and ground that has burned."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from wetline._arrays import Bools, Floats
from wetline.behavior.fuels import NON_FUEL, WATER, FuelClass
from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.build.fuel import burnable
from wetline.formats.build.job import BuildJob
from wetline.formats.gis import align, drivers
from wetline.formats.gis.raster import open_raster
from wetline.formats.gis.source import locate
from wetline.formats.text import fold
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Scenario
from wetline.scenario.terrain import Terrain

_OPEN_WATER = FuelClass(-1, "Water", WATER)
_FUEL_BREAK = FuelClass(-2, "Fuel break", NON_FUEL)
_WIDTHS = "width_m", "width_ft", "width"
_NARROW_M = 10


def apply(job: BuildJob, scenario: Scenario) -> Scenario:
    """Each layer adds to what the scenario has."""
    grid, terrain, burned = scenario.grid, scenario.terrain, scenario.burned
    for path in job.inputs.ground.roads:
        cells, edge = _cells(job, grid, path, "Roads", "roads")
        terrain = replace(terrain, roads=_joined(terrain.roads, cells | edge))
    for path in job.inputs.ground.water:
        cells, edge = _cells(job, grid, path, "Water", "water")
        terrain = replace(terrain, water=_joined(terrain.water, cells | edge))
        terrain = _cleared(terrain, cells & ~edge, _OPEN_WATER)
        job.assume("Water", ["Aircraft can refill anywhere on the water that was given."])
    for path in job.inputs.fuel.breaks:
        terrain = _cleared(terrain, _fuel_break(job, grid, path), _FUEL_BREAK)
        job.assume("Fuel breaks", ["They are at least one cell wide, and only embers cross them."])
    for path in job.inputs.fire.burned:
        burned = _joined(burned, _burned(job, scenario, path))
    return replace(scenario, terrain=terrain, burned=burned)


def carried_over(old: Terrain, new: Terrain) -> Terrain:
    """Lakes and fuel breaks from layers of their own outlast a change of the fuel map."""
    for bare in (_OPEN_WATER, _FUEL_BREAK):
        if bare in old.classes:
            new = _cleared(new, old.fuel == old.classes.index(bare), bare)
    return new


def _cells(
    job: BuildJob, grid: Grid, path: StrPath, topic: str, prefer: str
) -> tuple[Bools, Bools]:
    """The cells under a layer, and those that it only runs through, as a narrow river does."""
    if (shares := _from_raster(job, grid, path, topic)) is not None:
        return shares == 1, (shares > 0) & (shares < 1)
    features = job.features_on(grid, path, topic, prefer)
    if topic == "Roads" and not features.dimensions.any():
        raise InputError(f"it holds only {features.summary}", "Give lines.", features.label)
    parts = shapely.get_parts(features.geometries)
    areas = shapely.area(parts) > 0
    return grid.mask(*parts[areas]), grid.mask(*parts[~areas], *shapely.boundary(parts[areas]))


def _from_raster(job: BuildJob, grid: Grid, path: StrPath, topic: str) -> Floats | None:
    """The share of each cell that a mask covers, so that a narrow road is kept on larger cells."""
    if not drivers.is_raster(source := locate(path)):
        return None
    raster = job.placed(open_raster(source))
    values = job.resample(raster, align.subdivided(grid, raster), "nearest")
    cells = values > 0
    if (values == 0).any() and (values == 1).any() and (values == 255).any():
        cells &= values != 255  # a byte's mark for gaps
    if cells.all():
        cause = f"all its cells are above 0, so the whole map would count as {topic.lower()}"
        raise InputError(cause, "Give a mask of 1 and 0, or polygons.", source)
    if (kinds := np.unique(values[cells])).size > 1:
        span = f"{kinds[0]:g} to {kinds[-1]:g}"
        job.warnings.append(
            f"{source} is no plain mask: all its values from {span} count as {topic.lower()}."
        )
    parts = len(cells) // grid.rows
    shares = cells.reshape(grid.rows, parts, grid.cols, parts).mean(axis=(1, 3), dtype=np.float32)
    job.tell(topic, source, f"the {np.count_nonzero(shares):,} cells above 0")
    return np.asarray(shares)


def _joined(old: Bools | None, new: Bools) -> Bools:
    return new if old is None else old | new


def _fuel_break(job: BuildJob, grid: Grid, path: StrPath) -> Bools:
    if (shares := _from_raster(job, grid, path, "Fuel breaks")) is not None:
        return shares > 0
    features = job.features_on(grid, path, "Fuel breaks", "fuel_breaks")
    if not features.dimensions.any():
        cause = f"it holds only {features.summary}"
        raise InputError(cause, "Give lines or polygons.", features.label)
    shapes = features.geometries
    outlines = shapely.boundary(shapes[features.dimensions == 2])  # A thin one has no gaps either.
    wide = []
    if field := features.find(*_WIDTHS):
        widths_m = features.table(field).numbers(0, 0, 5000, missing=True)
        widths_m = (
            widths_m * (0.3048 if fold(field).endswith("ft") else 1) * (features.dimensions == 1)
        )
        job.tell("Fuel breaks", f"widths from the field {field}, up to {np.nanmax(widths_m):.3g} m")
        if narrow := np.count_nonzero((widths_m > 0) & (widths_m < _NARROW_M)):
            job.warnings.append(
                f"{features.label}: {narrow} fuel breaks are under {_NARROW_M} m wide, yet count "
                "as stopping any flame. Given as --roads, they hold only a mild fire."
            )
        for at in np.flatnonzero(widths_m > grid.cell_size_m):
            strip = grid.project(shapes[at]).buffer(widths_m[at] / 2, cap_style="flat")
            wide.append(grid.unproject(strip))
    return grid.mask(*shapes, *outlines, *wide)


def _cleared(terrain: Terrain, cells: Bools, bare: FuelClass) -> Terrain:
    """These cells cannot burn, whatever the fuel map says."""
    cells = cells & burnable(terrain)
    if not cells.any():
        return terrain
    classes = terrain.classes + (bare,) * (bare not in terrain.classes)
    fuel = np.where(cells, np.uint8(classes.index(bare)), terrain.fuel)
    return replace(terrain, classes=classes, fuel=fuel)


def _burned(job: BuildJob, scenario: Scenario, path: StrPath) -> Bools:
    grid = scenario.grid
    if (shares := _from_raster(job, grid, path, "Burned")) is not None:
        return shares >= 0.5
    areas = job.areas_on(grid, path, "Burned", "burned|fire").geometries
    # A point just outside the burned area may still fall in one of its cells.
    points = [one.geometry for one in scenario.ignitions if not one.geometry.length]
    outside = [point for point in points if not shapely.intersects(point, areas).any()]
    return grid.mask(*areas) & ~grid.mask(*outside)
