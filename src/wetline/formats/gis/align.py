"""Putting rasters of any projection and resolution onto one grid."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal

import numpy as np
import shapely
from pyproj import CRS, Geod
from rasterio import warp
from rasterio.windows import Window
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.gis import date_line, extent, limits
from wetline.formats.gis.raster import Raster
from wetline.scenario.grid import Grid

Method = Literal["nearest", "smooth", "average"]
Cleaner = Callable[[Floats], None]
SAME_SIZE = 1.05  # cells that are no more times as large as a raster's count as its own

_MOST_SAMPLES = 36_000_000
_MARGIN_CELLS = 2
_TURNS_DEG = 360, 0, -360  # A raster in degrees may count from 0 to 360, or run past 180.


def pixel_size_m(raster: Raster, lon: float, lat: float) -> float:
    """The side of a square as large as the raster's cell at that place."""
    to_wgs84 = extent.transformer(raster.crs, extent.WGS84)
    col, row = ~raster.transform @ to_wgs84.transform(lon, lat, direction="INVERSE")
    corners = raster.transform @ (col + np.array([0, 1, 1, 0]), row + np.array([0, 0, 1, 1]))
    area, _ = Geod(ellps="WGS84").polygon_area_perimeter(*to_wgs84.transform(*corners))
    return math.sqrt(abs(area))


def grid_for(
    raster: Raster,
    centre: tuple[float, float],
    cell_size_m: float | None = None,
    window: tuple[BaseGeometry, float] | None = None,
) -> Grid:
    """The raster's own grid where that is true to scale at `centre`, or else one in UTM.

    `window` is a WGS 84 geometry and the metres to keep around it.
    """
    assert raster.crs is not None
    step = raster.transform
    upright = step.b == step.d == 0 and step.a > 0 > step.e
    native = upright and extent.is_true_to_scale(raster.crs, *centre)
    crs = raster.crs if native else extent.utm_zone(*centre)
    size = cell_size_m or (step.a if native else float(f"{pixel_size_m(raster, *centre):.2g}"))
    if native:
        west, south, east, north = raster.outline.bounds
    else:
        west, south, east, north = _bounds_near(raster, crs, centre if window else None)
        west, north = math.floor(west / size) * size, math.ceil(north / size) * size
    if window:
        kept = extent.reproject(window[0], extent.WGS84, crs).envelope.buffer(window[1]).bounds
        west += max(0, math.floor((kept[0] - west) / size)) * size
        north -= max(0, math.floor((north - kept[3]) / size)) * size
        east, south = min(east, kept[2]), max(south, kept[1])
    sides = np.nan_to_num([north - south, east - west], nan=1e8, posinf=1e8) / size
    rows, cols = (max(1, math.ceil(side - 0.01)) for side in sides)
    remedy = "Keep the part around the fire with --radius KM, or give a larger --cell-size."
    limits.check(rows * cols, limits.MAX_MAP_CELLS, f"cells of {size:g} m", raster.label, remedy)
    return Grid(crs.to_wkt(), float(west), float(north), float(size), rows, cols)


def _bounds_near(
    raster: Raster, crs: CRS, centre: tuple[float, float] | None
) -> tuple[float, float, float, float]:
    """Far from its zone UTM folds up, so of a continental raster only the near part counts."""
    assert raster.crs is not None
    outline = raster.outline
    if centre:
        here = extent.reproject(shapely.Point(centre), extent.WGS84, crs)
        near = extent.reproject(here.buffer(500_000), crs, raster.crs)
        if raster.crs.is_geographic:
            near = date_line.joined(near)
            outline = shapely.union_all([translate(outline, turn) for turn in _TURNS_DEG])
        if np.isfinite(near.bounds).all() and near.is_valid and near.intersects(outline):
            outline = outline.intersection(near)
    return extent.reproject(outline, raster.crs, crs).bounds


def subdivided(grid: Grid, raster: Raster) -> Grid:
    """Each cell cut into squares as small as the raster's, as far as memory allows."""
    ratio = grid.cell_size_m / pixel_size_m(raster, *grid.centre)
    if not SAME_SIZE < ratio < math.inf:
        return grid
    most = math.isqrt(_MOST_SAMPLES // (grid.rows * grid.cols))
    parts = max(min(math.ceil(ratio - 0.02), most), 1)
    size_m, rows, cols = grid.cell_size_m / parts, grid.rows * parts, grid.cols * parts
    return replace(grid, cell_size_m=size_m, rows=rows, cols=cols)


def resample(
    raster: Raster, grid: Grid, method: Method = "nearest", clean: Cleaner | None = None
) -> Floats:
    """The raster's values on the grid, with NaN where it has none.

    `clean` may mark more gaps among its own cells, before they are blended.
    """
    finer = grid.cell_size_m / pixel_size_m(raster, *grid.centre)
    if method == "smooth" and finer > 1.5:
        method = "average"
    every = int(finer / (1.5 if method == "nearest" else 3)) if math.isfinite(finer) else 1
    values, transform = window_under(raster, grid, max(every, 1))
    if clean:
        clean(values)
    return warp_onto(grid, values, transform, raster.crs, method)


def window_under(raster: Raster, grid: Grid, every: int = 1) -> tuple[Floats, Any]:
    """The part of the raster that lies under the grid, and its transform."""
    if raster.crs is None:
        raise extent.missing_crs(raster.source)
    cols, rows = np.meshgrid(np.linspace(0, grid.cols, 33), np.linspace(0, grid.rows, 33))
    x, y = extent.transformer(grid.crs, raster.crs).transform(*(grid.transform @ (cols, rows)))
    known = np.isfinite(x) & np.isfinite(y)
    x, y, turns = x[known], y[known], _TURNS_DEG if raster.crs.is_geographic else (0,)
    if raster.crs.is_geographic and x.size and np.ptp(x) > 180:
        x %= 360
    windows = [window for turn in turns if (window := _window(raster, x + turn, y))]
    if not windows:
        raise no_overlap(raster, extent.footprint(grid), grid.transform)
    # Where the edge of a map of the world runs through the grid, its two ends are put together.
    pieces = [raster.read(window, every) for window in windows]
    return np.hstack([values for values, _ in pieces]) if pieces[1:] else pieces[0][0], pieces[0][1]


def _window(raster: Raster, x: Floats, y: Floats) -> Any:
    cols, rows = ~raster.transform @ (x, y)
    slices = []
    for at, size in zip((rows, cols), raster.shape, strict=True):
        if not at.size or at.max() <= 0 or at.min() >= size:
            return None
        first, last = math.floor(at.min()) - _MARGIN_CELLS, math.ceil(at.max()) + _MARGIN_CELLS
        slices.append((max(first, 0), min(last, size)))
    return Window.from_slices(*slices)


def warp_onto(
    grid: Grid, values: Floats, transform: Any, crs: CRS | None, method: Method
) -> Floats:
    assert crs is not None
    same_cells = values.shape == grid.shape and transform.almost_equals(grid.transform)
    if same_cells and crs == CRS(grid.crs):
        return values
    result = np.full(grid.shape, np.nan, values.dtype)
    warp.reproject(
        values,
        result,
        src_transform=transform,
        src_crs=crs.to_wkt(),
        src_nodata=np.nan,
        dst_transform=grid.transform,
        dst_crs=grid.crs,
        dst_nodata=np.nan,
        resampling=warp.Resampling["bilinear" if method == "smooth" else method],
    )
    return result


def turn_deg(raster: Raster, grid: Grid) -> float:
    """What to add to a direction from the north of the raster's projection, to have it from the
    grid's up."""
    assert raster.crs is not None
    here = extent.reproject(shapely.Point(grid.centre), extent.WGS84, raster.crs)
    x, y = shapely.get_coordinates(here)[0]
    up = shapely.LineString([(x, y), (x, y + math.sqrt(abs(raster.transform.determinant)))])
    (x0, y0), (x1, y1) = shapely.get_coordinates(extent.reproject(up, raster.crs, CRS(grid.crs)))
    return math.degrees(math.atan2(x1 - x0, y1 - y0))


def no_overlap(raster: Raster, fuel_area: BaseGeometry, fuel_transform: Any) -> InputError:
    cause = (
        f"it does not overlap the fuel map: it lies at {extent.span(raster.footprint)}, "
        f"and the map at {extent.span(fuel_area)}"
    )
    return InputError(cause, origin_slip(raster, fuel_transform), raster.label)


def origin_slip(raster: Raster, fuel_transform: Any) -> str:
    """The remedy for a layer that misses the fuel map."""
    its, maps = raster.transform, fuel_transform
    for axis, one, other in (("x", its.c, maps.c), ("y", its.f, maps.f)):
        if abs(one + other) < abs(maps.a) < abs(other):
            return (
                f"Its {axis} origin is {one:.0f} and the fuel map's {other:.0f}, so one of them "
                "has the wrong sign. Correct that file's header."
            )
    return "Check the CRS of both, or give a layer of the same area."
