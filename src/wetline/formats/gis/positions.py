"""A position as somebody types it, in an option, a table or a field of the page."""

from __future__ import annotations

import re
from contextlib import suppress

import shapely
from pyproj import CRS
from shapely.geometry.base import BaseGeometry

from wetline.errors import InputError
from wetline.formats.gis import angles, date_line, extent, grid_references
from wetline.formats.gis.angles import Point
from wetline.formats.text import quoted

MAX_CHARACTERS = 120
MAX_CORNERS = 1000
FORMS = "Write it like 45.008,-117.008 or 45°00.5'N 117°00.5'W, or as MGRS or UTM."

_MOST_WORDS = 10  # in one position


def parse_position(text: str, crs: CRS | None = None, area: BaseGeometry | None = None) -> Point:
    """Longitude and latitude, from degrees, MGRS, UTM, or x and y in `crs`.

    `area` is the map's outline in WGS 84. It settles text that can be read in two ways, and a
    position outside it is still returned.
    """
    tidy = angles.plain(text) if len(text) <= MAX_CHARACTERS else ""
    if wkt := re.fullmatch(r"POINT ?\((-?\d{1,3}\.\d+) (-?\d\d?\.\d+)", tidy):
        tidy = f"{wkt[2]}; {wkt[1]}"
    points = grid_references.from_mgrs(tidy) or grid_references.from_utm(tidy)
    pairs = angles.pairs_in(tidy.removeprefix("GEO:"))
    points = points or [(date_line.wrapped(x), y) for x, y in pairs if _on_earth(x, y)]
    swapped = any(abs(lon) <= 90 < abs(lat) <= 180 for lon, lat in pairs)
    if not points and not swapped and (metres := grid_references.x_and_y(tidy)):
        return projected(metres, crs, area)
    if not points:
        if swapped:
            remedy = "Latitude and longitude look swapped: give LAT,LON."
            raise InputError(f"{quoted(text)} has a latitude beyond 90°", remedy)
        raise InputError(f"{quoted(text)} is not a position on the Earth", FORMS)
    points = _within(points, area) or points
    if len(points) > 1:
        both = " or ".join(show(point) for point in points[:2])
        raise InputError(f"{quoted(text)} may be {both}", "Write the one that you mean.")
    return points[0]


def projected(metres: Point, crs: CRS | None, area: BaseGeometry | None) -> Point:
    """From x and y in `crs`. Off the map, its UTM zone and the other order are tried too."""
    systems = systems_for(crs, area)
    if not systems:
        cause = f"{metres[0]:.0f}, {metres[1]:.0f} is x and y in an unknown coordinate system"
        raise InputError(cause, "Name it with --crs, or put the UTM zone first, as in 11T.")
    for order in (metres, metres[::-1]):
        for system in systems:
            point = grid_references.from_system(order, system)
            if abs(point[1]) <= 90 and (area is None or _within([point], area)):
                return point
    cause = f"x {metres[0]:.0f}, y {metres[1]:.0f} in {extent.crs_name(systems[0])} is off the map"
    raise InputError(cause, "Name its coordinate system with --crs, or give LAT,LON.")


def systems_for(crs: CRS | None, area: BaseGeometry | None) -> list[CRS]:
    """Those in which bare x and y may be meant, the likeliest first."""
    systems = [crs] if crs is not None and crs.is_projected else []
    return systems if area is None else [*systems, extent.utm_zone(*date_line.middle(area))]


def parse_path(text: str, crs: CRS | None = None, area: BaseGeometry | None = None) -> list[Point]:
    """Several positions in one form, with a space, a semicolon or "to" between them."""
    if len(text) > MAX_CORNERS * MAX_CHARACTERS // 4:
        raise InputError(f"it is too long for the limit of {MAX_CORNERS:,} corners", "Use fewer.")
    splits = [re.split(r";|->|→|\bto\b", text, flags=re.IGNORECASE)]
    for words in (text.split(), re.findall(r"[^\s,;]+", text)):
        sizes = (size for size in range(1, _MOST_WORDS + 1) if len(words) % size == 0)
        splits += [
            [" ".join(words[at : at + size]) for at in range(0, len(words), size)] for size in sizes
        ]
    paths = []
    for parts in (parts for parts in splits if 2 <= len(parts) <= MAX_CORNERS):
        with suppress(InputError):
            paths.append([parse_position(part.strip(" ,;"), crs, area) for part in parts])
            if _within(paths[-1], area) == paths[-1]:
                return paths[-1]
    if not paths:
        raise InputError(f"{quoted(text)} is not 2 to {MAX_CORNERS:,} positions", FORMS)
    return paths[0]


def show(point: Point) -> str:
    return f"{point[1]:.5f},{point[0]:.5f}"


def _within(points: list[Point], area: BaseGeometry | None) -> list[Point]:
    return [point for point in points if area is None or shapely.intersects_xy(area, *point)]


def _on_earth(lon: float, lat: float) -> bool:
    return -181 <= lon <= 360 and abs(lat) <= 90
