"""Roads, water and ground that has burned."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from wetline._arrays import Bools
from wetline.behavior.fuels import WATER, FuelClass
from wetline.formats.atomic import StrPath
from wetline.formats.build.fuel import burnable
from wetline.formats.build.job import BuildJob
from wetline.formats.gis import drivers
from wetline.formats.gis.raster import open_raster
from wetline.formats.gis.source import locate
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Scenario
from wetline.scenario.terrain import Terrain

_OPEN_WATER = FuelClass(-1, "Water", WATER)


def apply(job: BuildJob, scenario: Scenario) -> Scenario:
    """Each layer adds to what the scenario has."""
    grid, terrain, burned = scenario.grid, scenario.terrain, scenario.burned
    for path in job.inputs.ground.roads:
        cells, edge = _cells(job, grid, path, "Roads", "road|street|highway|line")
        terrain = replace(terrain, roads=_joined(terrain.roads, cells | edge))
    for path in job.inputs.ground.water:
        cells, edge = _cells(job, grid, path, "Water", "water|hydro|lake|river")
        terrain = replace(terrain, water=_joined(terrain.water, cells | edge))
        terrain = _flooded(terrain, cells & ~edge)
        job.assume("Water", ["Aircraft can refill anywhere on the water that was given."])
    for path in job.inputs.fire.burned:
        burned = _joined(burned, _burned(job, scenario, path))
    return replace(scenario, terrain=terrain, burned=burned)


def _cells(
    job: BuildJob, grid: Grid, path: StrPath, topic: str, prefer: str
) -> tuple[Bools, Bools]:
    """The cells under a layer, and those that it only runs through, as a narrow river does."""
    if (cells := _from_raster(job, grid, path, topic)) is not None:
        return cells, np.zeros_like(cells)
    features = job.features_on(grid, path, topic, prefer)
    parts = shapely.get_parts(features.geometries)
    areas = shapely.area(parts) > 0
    return grid.mask(*parts[areas]), grid.mask(*parts[~areas], *shapely.boundary(parts[areas]))


def _from_raster(job: BuildJob, grid: Grid, path: StrPath, topic: str) -> Bools | None:
    if not drivers.is_raster(source := locate(path)):
        return None
    cells = job.resample(job.placed(open_raster(source)), grid, "nearest") > 0
    job.tell(topic, source, f"the {np.count_nonzero(cells):,} cells above 0")
    return cells


def _joined(old: Bools | None, new: Bools) -> Bools:
    return new if old is None else old | new


def _flooded(terrain: Terrain, cells: Bools) -> Terrain:
    """Cells that lie wholly in water cannot burn, whatever the fuel map says."""
    cells = cells & burnable(terrain)
    if not cells.any():
        return terrain
    classes = terrain.classes + (_OPEN_WATER,) * (_OPEN_WATER not in terrain.classes)
    fuel = np.where(cells, np.uint8(classes.index(_OPEN_WATER)), terrain.fuel)
    return replace(terrain, classes=classes, fuel=fuel)


def _burned(job: BuildJob, scenario: Scenario, path: StrPath) -> Bools:
    grid = scenario.grid
    if (cells := _from_raster(job, grid, path, "Burned")) is not None:
        return cells
    areas = job.areas_on(grid, path, "Burned", "burn|perim|fire").geometries
    # A point just outside the burned area may still fall in one of its cells.
    points = [one.geometry for one in scenario.ignitions if not one.geometry.length]
    outside = [point for point in points if not shapely.intersects(point, areas).any()]
    return grid.mask(*areas) & ~grid.mask(*outside)
