"""Shapes in WGS 84 at the 180th meridian. They are kept cut there, as RFC 7946 has it."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry


def wrapped(lon: float) -> float:
    return lon if abs(lon) <= 180 else (lon + 180) % 360 - 180


def joined(geometry: BaseGeometry) -> BaseGeometry:
    """In one piece, with longitudes past 180° if it lies on both sides."""
    lon = shapely.get_coordinates(geometry)[:, 0]
    if not lon.size or not np.isfinite(lon).all() or not 0 < np.ptp(lon % 360) < 180 < np.ptp(lon):
        return geometry
    return shapely.transform(geometry, lambda xy: np.column_stack((xy[:, 0] % 360, xy[:, 1])))


def cut(geometry: BaseGeometry) -> BaseGeometry:
    """With longitudes from -180° to 180°, and no edge that goes round the Earth."""
    whole = joined(geometry)
    if not (abs(np.array(whole.bounds[::2])) > 180).any():
        return whole
    parts = []
    for part in shapely.get_parts(shapely.get_parts(whole)):
        for turn in (0, -360, 360):
            parts += list(shapely.get_parts(_on_the_globe(translate(part, turn))))
    dimension = shapely.get_dimensions(whole)
    kept = [one for one in parts if not one.is_empty and shapely.get_dimensions(one) == dimension]
    if len(kept) < 2:
        return kept[0] if kept else geometry
    gather = (shapely.multipoints, shapely.multilinestrings, shapely.multipolygons)[dimension]
    together: BaseGeometry = gather(kept)
    return together


def _on_the_globe(part: BaseGeometry) -> BaseGeometry:
    if part.length and not part.area:  # This keeps a line's direction.
        return shapely.clip_by_rect(part, -180, -91, 180, 91)
    return shapely.make_valid(part, method="structure") & shapely.box(-180, -90, 180, 90)


def cut_all(geometries: NDArray[Any]) -> NDArray[Any]:
    west, _, east, _ = shapely.bounds(geometries).T
    found = geometries.copy()
    for at in np.flatnonzero((east - west > 180) | (east > 180) | (west < -180)):
        found[at] = cut(geometries[at])
    return found


def middle(geometry: BaseGeometry) -> tuple[float, float]:
    """The longitude and latitude of its centroid."""
    centre = joined(geometry).centroid
    return wrapped(centre.x), centre.y
