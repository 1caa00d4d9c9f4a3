"""Shapes with attributes, and GeoJSON."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import msgspec
import shapely
from shapely.geometry import mapping
from shapely.geometry.base import BaseGeometry

from wetline.formats.gis import date_line

Value = str | int | float | bool | None

_DECIMALS = 6  # of a degree: 11 cm


@dataclass(frozen=True, slots=True)
class Feature:
    geometry: BaseGeometry  # WGS 84
    properties: Mapping[str, Value]
    colour: str = "#d7301f"  # where the format has styles


def geojson(features: Sequence[Feature]) -> bytes:
    """A feature collection as RFC 7946 has it, with outer rings counter-clockwise."""
    collection = [
        {
            "type": "Feature",
            "properties": dict(feature.properties),
            "geometry": mapping(tidy(feature.geometry)),
        }
        for feature in features
    ]
    return msgspec.json.encode({"type": "FeatureCollection", "features": collection})


def tidy(geometry: BaseGeometry) -> BaseGeometry:
    """Cut at the date line, without needless digits, and wound as GeoJSON and KML want it."""
    rounded = shapely.transform(date_line.cut(geometry), lambda xy: xy.round(_DECIMALS))
    return shapely.orient_polygons(rounded)
