"""Coordinate systems, and the choice of a scenario's grid."""

from __future__ import annotations

import math
import re
from functools import lru_cache

import numpy as np
import shapely
from pyproj import CRS, Proj, Transformer
from pyproj.exceptions import ProjError
from shapely.geometry.base import BaseGeometry

from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.gis import date_line
from wetline.scenario.grid import Grid

WGS84 = CRS.from_epsg(4326)
_MAX_SCALE_ERROR = 0.01
_from_epsg = lru_cache(CRS.from_epsg)
_NAMES_A_FILE = re.compile(r"(PARAMETERFILE\[[^\]]*|(grids|file|init|model)\s*=\s*\S*)[/\\]", re.I)


def parse_crs(text: str, source: StrPath = "--crs") -> CRS:
    _refuse_paths_in(text, source)
    try:
        crs = CRS.from_user_input(text.strip())
    except ProjError as error:
        cause = f"{text[:60]!r} is not a known coordinate system"
        raise InputError(cause, "Give a code such as EPSG:3400, or WKT.", source) from error
    if not (crs.is_projected or crs.is_geographic):
        cause = f"{crs.name} does not place a map on the Earth"
        raise InputError(cause, "Give a projected or a geographic system.", source)
    return crs


def stated_crs(text: str | None, source: StrPath) -> CRS | None:
    """A file's own system, unless it has none that places it on the Earth."""
    _refuse_paths_in(text or "", source)
    try:
        crs = parse_crs(text) if text else None
    except InputError:
        return None
    return None if crs is None or crs.name.lower().startswith("undefined") else crs


def _refuse_paths_in(crs_text: str, source: StrPath) -> None:
    """A coordinate system may name a file of corrections, which PROJ would then open."""
    if _NAMES_A_FILE.search(crs_text):
        cause = "its coordinate system names another file, and that is not followed"
        raise InputError(cause, "Use a standard system, such as EPSG:4326.", source)


def missing_crs(source: StrPath) -> InputError:
    remedy = "Name it with --crs, as in --crs EPSG:3400, or put its .prj file beside it."
    return InputError("it has no coordinate reference system (CRS)", remedy, source)


def crs_name(crs: CRS) -> str:
    if crs.name.lower() not in ("unknown", "unnamed"):
        return crs.name
    return crs.coordinate_operation.method_name if crs.coordinate_operation else "degrees"


@lru_cache(maxsize=32)
def transformer(old: CRS | str | None, new: CRS | None) -> Transformer:
    """Kept, since PROJ searches its database for each one that it makes."""
    return Transformer.from_crs(old, new, always_xy=True)


def reproject(geometry: BaseGeometry, old: CRS, new: CRS) -> BaseGeometry:
    convert = transformer(old, new).transform
    return shapely.transform(geometry, lambda xy: np.column_stack(convert(xy[:, 0], xy[:, 1])))


def is_true_to_scale(crs: CRS, lon: float, lat: float) -> bool:
    """Whether a unit of the projection is a metre on the ground, in every direction."""
    if not crs.is_projected or any(axis.unit_conversion_factor != 1 for axis in crs.axis_info):
        return False
    if {axis.direction for axis in crs.axis_info[:2]} != {"east", "north"}:
        return False
    try:
        factors = Proj(crs).get_factors(lon, lat)
    except ProjError:
        return False
    scales = factors.tissot_semimajor, factors.tissot_semiminor
    return all(abs(scale - 1) <= _MAX_SCALE_ERROR for scale in scales)


def utm_zone(lon: float, lat: float) -> CRS:
    return _from_epsg((32601 if lat >= 0 else 32701) + math.floor((lon + 180) / 6) % 60)


def footprint(grid: Grid) -> BaseGeometry:
    """The map's outline in WGS 84."""
    width, height = grid.cols * grid.cell_size_m, grid.rows * grid.cell_size_m
    box = shapely.box(grid.west_m, grid.north_m - height, grid.west_m + width, grid.north_m)
    return whole(grid.unproject(box.segmentize(max(width, height) / 16)))


def whole(outline: BaseGeometry) -> BaseGeometry:
    """An outline in WGS 84, in two parts if it crosses the 180th meridian."""
    corners = shapely.get_coordinates(outline)
    if not np.isfinite(corners).all():  # a map of the world, whose corners lie off the globe
        return shapely.box(-180, -90, 180, 90)
    return date_line.cut(outline)


def span(area: BaseGeometry) -> str:
    """Where something lies, for a message."""
    west, south, east, north = date_line.joined(area).bounds
    west, east = date_line.wrapped(west), date_line.wrapped(east)
    if (west, south) == (east, north):
        return f"latitude {south:.4f}, longitude {west:.4f}"
    return f"latitude {south:.3f} to {north:.3f}, longitude {west:.3f} to {east:.3f}"


def off_the_map(
    what: str, geometry: BaseGeometry, area: BaseGeometry, source: StrPath
) -> InputError:
    """The error for something outside the map's `area`, with the likely slip if there is one."""
    cause = f"{what} ({span(geometry)}) is off the map ({span(area)})"
    slips = {
        "Latitude and longitude look swapped: an option takes LAT,LON, and a file holds x "
        "(longitude) first.": lambda xy: xy[:, ::-1],
        "The longitude looks to have the wrong sign: west is negative.": lambda xy: xy * (-1, 1),
        "The latitude looks to have the wrong sign: south is negative.": lambda xy: xy * (1, -1),
    }
    for remedy, undo in slips.items():
        if area.intersects(shapely.transform(geometry, undo)):
            return InputError(cause, remedy, source)
    return InputError(cause, "Check its coordinates and CRS, or use a map that covers it.", source)
