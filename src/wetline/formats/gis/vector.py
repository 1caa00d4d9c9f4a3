"""Reading a vector file into WGS 84, whatever it holds."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from pyproj import CRS

from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.gis import date_line, dbase, drivers, extent, limits, names
from wetline.formats.gis.features import NO_HINTS, Features, ReadingHints
from wetline.formats.gis.source import Source, locate, some
from wetline.formats.gis.vector_files import openable
from wetline.formats.text import fold

_FEWER_LAYERS = "Export the layers that you need."


def layer_names(path: StrPath) -> list[str]:
    file = openable(locate(path).only(drivers.is_vector, "vector file"))
    with _reading(file.source) as pyogrio:
        layers = [str(layer) for layer, kind in pyogrio.list_layers(file.name) if kind]
    limits.check(len(layers), limits.MAX_LAYERS, "layers", file.source.label, _FEWER_LAYERS)
    return layers


def read_features(
    path: StrPath, hints: ReadingHints = NO_HINTS, prefer: str = "", most: int | None = None
) -> Features:
    """Read one layer, or its first `most`. `PATH#NAME` picks a layer, or the features so named.

    Of several layers, the one is taken whose role, by its name, matches the pattern `prefer`.
    """
    file = openable(locate(path).only(drivers.is_vector, "vector file"), hints.encoding)
    source, shapefile = file.source, file.name.lower().endswith(".shp")
    how = {"encoding": dbase.BYTES} if shapefile else {}
    with _reading(source) as pyogrio:
        layers = [str(layer) for layer, kind in pyogrio.list_layers(file.name) if kind]
        limits.check(len(layers), limits.MAX_LAYERS, "layers", source.label, _FEWER_LAYERS)
        counts = {
            layer: pyogrio.read_info(file.name, layer, force_feature_count=True, **how)["features"]
            for layer in layers
            if source.part not in layers or layer == source.part
        }
        layer = _choose_layer([layer for layer in counts if counts[layer]], source, prefer)
        limits.check(counts[layer], limits.MAX_FEATURES, "features", source.label)
        about, _, wkb, columns = pyogrio.raw.read(
            file.name, layer, force_2d=True, datetime_as_string=True, max_features=most, **how
        )
    vertices = sum(len(one) for one in wkb if one) // 16
    limits.check(vertices, limits.MAX_VERTICES, "vertices", source.label)
    fields, spelling = dict(zip(about["fields"], columns, strict=True)), file.spelling
    if shapefile:
        fields, spelling = dbase.decoded(source, about["fields"], columns, hints.encoding)
    with np.errstate(invalid="ignore"):
        geometries = shapely.from_wkb(wkb, on_invalid="fix")
    notes = (f"layer {layer}",) if len(layers) > 1 else ()
    features = Features(source.label, geometries, fields, notes, layer, spelling=spelling)
    features = _without_blanks(features)
    if source.part and source.part != layer:
        features = named(features, source.part)
    if file.name.startswith("GeoJSON:"):  # Without a word it is in degrees, if the numbers allow.
        own = file.crs or (None if hints.crs and not in_degrees(features) else extent.WGS84)
    else:
        own = extent.stated_crs(about["crs"], source)
    if (system := own or hints.crs) is None:
        raise extent.missing_crs(source)
    return in_wgs84(replace(features, borrowed_crs=own is None), system)


def _choose_layer(layers: list[str], source: Source, prefer: str) -> str:
    if not layers:
        remedy = "Export the shapes themselves; links to other files are not followed."
        raise InputError("it holds no points, lines or polygons", remedy, source)
    if len(layers) == 1:
        return layers[0]
    places = names.places_in(layers)
    claimed = {layer: names.claims(layer, names.VECTORS, places) for layer in layers}
    preferred = [
        layer
        for layer, claims in claimed.items()
        if prefer and claims and re.search(prefer, claims[0].role)
    ]
    if len(preferred) == 1 and not source.part:
        return preferred[0]
    cause = f"it has {len(layers)} layers ({some(layers)})"
    raise InputError(cause, f"Name one, as in {source.label}#{layers[0]}.", source)


def _without_blanks(features: Features) -> Features:
    blank = shapely.is_missing(features.geometries) | shapely.is_empty(features.geometries)
    if blank.all():
        raise InputError("none of its features has a shape", "Export it again.", features.label)
    if not blank.any():
        return features
    note = f"{np.count_nonzero(blank):,} without a shape are left out"
    return replace(features.where(~blank), notes=(*features.notes, note))


def named(features: Features, wanted: str) -> Features:
    keep = np.array([fold(name) == fold(wanted) for name in features.names])
    if not keep.any():
        known = some(sorted(set(features.names) - {""}))
        remedy = f"The names in it are: {known}." if known else "Leave out the # and the name."
        raise InputError(f"it has no layer or feature named {wanted!r}", remedy, features.label)
    return replace(features.where(keep), label=f"{features.label}#{wanted}")


def in_degrees(features: Features) -> bool:
    return bool((abs(shapely.total_bounds(features.geometries)) <= 360).all())


def in_wgs84(features: Features, crs: CRS) -> Features:
    """Valid shapes, cut at the date line."""
    convert = extent.transformer(crs, extent.WGS84).transform
    points = np.column_stack(convert(*shapely.get_coordinates(features.geometries).T))
    if not (abs(points) <= (360, 90)).all():
        cause = f"its coordinates cannot be in {extent.crs_name(crs)}"
        remedy = "Name its true system with --crs, or export it in WGS 84."
        if (abs(points) <= (90, 180)).all():
            remedy = "Latitude and longitude look swapped: a file holds x (longitude) first."
        raise InputError(cause, remedy, features.label)
    shapes = date_line.cut_all(shapely.set_coordinates(features.geometries, points))
    return _repaired(replace(features, geometries=shapes))


def _repaired(features: Features) -> Features:
    invalid = ~shapely.is_valid(features.geometries)
    if not invalid.any():
        return features
    geometries = features.geometries.copy()
    geometries[invalid] = shapely.make_valid(geometries[invalid], method="structure")
    note = f"{np.count_nonzero(invalid):,} invalid repaired"
    return replace(features, geometries=geometries, notes=(*features.notes, note))


@contextmanager
def _reading(source: Source) -> Iterator[Any]:
    """Yield pyogrio, which is slow to import, and turn its errors into bad input."""
    import pyogrio
    from pyogrio.errors import DataLayerError, DataSourceError

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # GDAL's remarks on style, such as unclosed rings
            yield pyogrio
    except InputError:
        raise
    except (DataSourceError, DataLayerError, ValueError, OverflowError) as error:
        detail = str(error).replace(str(source.path), source.name).split(";")[0]
        cause = f"it is damaged or cut short ({detail.rstrip('. ')})"
        raise InputError(cause, "Export or download it again.", source) from error
