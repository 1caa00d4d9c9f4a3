"""NASA FIRMS's detections by MODIS and VIIRS, as a table or as points."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from wetline._arrays import Bools, Floats
from wetline.errors import InputError
from wetline.formats.gis import date_line
from wetline.formats.gis.features import Features

CREDIT = "Fire detections: NASA FIRMS."

_LOW_CONFIDENCE_PCT = 30  # FIRMS's own bound between low and nominal, for MODIS
_VIIRS_PIXEL_KM = 0.375
_KM_PER_DEGREE = 111.2


def is_detections(features: Features) -> bool:
    return features.find("acq_date") is not None and not features.dimensions.any()


def trusted(features: Features) -> Features:
    """Without detections of low confidence, and those that FIRMS puts down to other sources."""
    doubts = {"of low confidence": _low_confidence(features)}
    if kind := features.find("type"):
        doubts["not from vegetation"] = features.table(kind).numbers(0, missing=True) > 0
    doubted = np.logical_or.reduce(list(doubts.values()))
    notes = [f"{out.sum():,} {why} are left out" for why, out in doubts.items() if out.any()]
    if doubted.all():
        remedy = "Wait for the next overpass, or give the fire as a perimeter."
        raise InputError(f"no detection is left: {'; '.join(notes)}", remedy, features.label)
    return replace(features.where(~doubted), notes=(*features.notes, *notes))


def footprints(features: Features) -> tuple[NDArray[Any], Floats]:
    """Each pixel as a box, and its mean side in metres. The scan runs roughly east to west."""
    lon, lat = shapely.get_coordinates(shapely.centroid(features.geometries)).T
    scan_km, track_km = _size_km(features, "scan"), _size_km(features, "track")
    east = scan_km / 2 / _KM_PER_DEGREE / np.cos(np.radians(lat.clip(-89, 89)))
    north = track_km / 2 / _KM_PER_DEGREE
    boxes = shapely.box(lon - east, lat - north, lon + east, lat + north)
    return date_line.cut_all(np.asarray(boxes)), 500 * (scan_km + track_km)


def _size_km(features: Features, name: str) -> Floats:
    if field := features.find(name):
        return features.table(field).numbers(0, 0.1, 10)
    return np.full(len(features), _VIIRS_PIXEL_KM)


def _low_confidence(features: Features) -> Bools:
    if not (field := features.find("confidence")):
        return np.zeros(len(features), bool)
    table = features.table(field)
    words = np.char.lower(table.texts(0))
    worded = np.isin(words, ("l", "low", "n", "nominal", "h", "high"))
    rows = tuple(("",) if word else row for word, row in zip(worded, table.rows, strict=True))
    numbers = replace(table, rows=rows).numbers(0, 0, 100, missing=True)
    return np.isin(words, ("l", "low")) | (numbers < _LOW_CONFIDENCE_PCT)
