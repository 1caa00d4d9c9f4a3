"""Layers of shapes as a GeoPackage."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wetline.formats.export.features import Feature, tidy

_GDAL_UTC = 100


class FeatureTable(NamedTuple):
    """One layer. Properties that are not among `fields` are left out, and missing ones are null."""

    name: str
    geometry_type: str
    fields: Mapping[str, type]  # str, int, float, or datetime for text in ISO 8601
    features: Sequence[Feature]


def geopackage(*tables: FeatureTable) -> bytes:
    """In WGS 84. Times are stored in UTC, as the standard demands."""
    from pyogrio import raw  # It loads a second GDAL, which other formats can do without.

    with tempfile.TemporaryDirectory() as folder:  # In memory, GDAL writes only one layer.
        path = Path(folder, "layers.gpkg")
        for name, geometry_type, fields, features in tables:
            columns = [[feature.properties.get(key) for feature in features] for key in fields]
            shapes = [tidy(feature.geometry) for feature in features]
            if any(shape.geom_type.startswith("Multi") for shape in shapes):  # cut at 180°
                geometry_type = "Multi" + geometry_type.removeprefix("Multi")
            times = (key for key, kind in fields.items() if kind is datetime)
            raw.write(
                path,
                np.array([shape.wkb for shape in shapes], object),
                list(map(_column, columns, fields.values())),
                list(fields),
                field_mask=[np.array([value is None for value in own], bool) for own in columns],
                layer=name,
                driver="GPKG",
                geometry_type=geometry_type,
                promote_to_multi=geometry_type.startswith("Multi"),
                crs="EPSG:4326",
                gdal_tz_offsets={key: np.full(len(features), _GDAL_UTC) for key in times},
                dataset_options={"VERSION": "1.2"},  # Older GIS programs warn about later ones.
            )
        return path.read_bytes()


def _column(values: Sequence[Any], kind: type) -> NDArray[Any]:
    if kind is datetime:
        times = (value and datetime.fromisoformat(value).astimezone(UTC) for value in values)
        return np.array([time and time.replace(tzinfo=None) for time in times], "datetime64[ms]")
    if kind is str:
        return np.array([(value or "").replace("\0", " ") for value in values], object)
    return np.array([value or 0 for value in values], kind)
