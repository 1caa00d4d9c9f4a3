"""The part of the Earth that is asked for."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from wetline.errors import InputError

MAX_RADIUS_KM = 50.0

_KM_PER_DEGREE = 110.5  # the least that a degree of latitude measures
_MARGIN = 1.1  # for the corners of a square in another projection


class Area(NamedTuple):
    """In degrees. Across the date line, `west` is below −180 or `east` above 180."""

    west: float
    south: float
    east: float
    north: float

    @property
    def parts(self) -> list[Area]:
        """With longitudes from −180 to 180: two where it crosses the date line."""
        spans = ((max(self.west + by, -180), min(self.east + by, 180)) for by in (0, -360, 360))
        return [Area(west, self.south, east, self.north) for west, east in spans if west < east]


def area_around(lon: float, lat: float, radius_km: float) -> Area:
    if not (-180 <= lon <= 180 and -60 <= lat <= 83):
        cause = f"there is no land cover for latitude {lat:g}, longitude {lon:g}"
        raise InputError(cause, "Give the latitude first, between -60 and 83.", "--around")
    if not 0 < radius_km <= MAX_RADIUS_KM:
        cause = f"the radius is {radius_km:g} km"
        raise InputError(cause, f"Give more than 0 and at most {MAX_RADIUS_KM:g}.", "--around")
    tall = _MARGIN * radius_km / _KM_PER_DEGREE
    wide = tall / math.cos(math.radians(abs(lat) + tall))
    # Rounded outwards, so that a nearby request finds the same window in the cache.
    west, south = (math.floor(100 * edge) / 100 for edge in (lon - wide, lat - tall))
    east, north = (math.ceil(100 * edge) / 100 for edge in (lon + wide, lat + tall))
    return Area(west, south, east, north)


def in_km_from(geometry: BaseGeometry, lon: float, lat: float) -> BaseGeometry:
    """Roughly, in km east and north of a point nearby."""

    def moved(xy: NDArray[np.float64]) -> NDArray[np.float64]:
        east = ((xy[:, 0] - lon + 180) % 360 - 180) * math.cos(math.radians(lat))
        return 111.2 * np.column_stack([east, xy[:, 1] - lat])

    return shapely.transform(geometry, moved)
