"""What kind of file something is, from its format and its columns."""

from __future__ import annotations

import re
from collections.abc import Collection

from wetline.errors import InputError
from wetline.formats.gis import drivers, legends, names, points
from wetline.formats.gis.source import Source
from wetline.formats.tables import Table
from wetline.formats.text import fold
from wetline.formats.weather import is_weather
from wetline.scenario.resource_types import STANDARD_TYPES

_SIDECARS = (
    *(".prj", ".dbf", ".shx", ".cpg", ".sbn", ".sbx", ".qix", ".qmd", ".qml"),
    *(".tfw", ".ovr", ".aux", ".xml", ".clr", ".msk"),
)
_BY_SUFFIX = {".toml": "resource_types", ".fmd": "fuel_models"}
_TYPE, _UNIT = ("type", "resource_type"), ("name", "unit", "callsign")
_AMOUNTS = "people", "population", "buildings", "value"
_KNOWN = (
    "acq_date",
    "ncell",
    *legends.CODE_COLUMNS,
    *legends.TYPE_COLUMNS,
    *_TYPE,
    *_UNIT,
    *_AMOUNTS,
)


def is_sidecar(source: Source) -> bool:
    """Whether it only describes another file."""
    return source.path.suffix.lower() in _SIDECARS


def kind_of(source: Source, places: Collection[str] = ()) -> str | None:
    """A role, or "raster", "vector" or "scenario"; None for what Wetline has no use for."""
    driver = drivers.driver_of(source)
    if driver == "Scenario":
        return "scenario"
    if driver == "GeoJSON" and source.path.suffix.lower() != ".geojson":
        head = source.head(2**16).replace(b"\0", b"")
        if not re.search(rb'"(features|geometry|coordinates|geometries)"', head):
            return "weather" if is_weather(source.path) else None
    if driver in drivers.VECTORS:
        return "vector"
    if driver in drivers.RASTERS:
        return "weather" if is_weather(source.path) else "raster"
    if kind := _BY_SUFFIX.get(source.path.suffix.lower()):
        return kind
    if points.is_table(source):
        try:
            kind = _table_kind(points.read_positions(source, _KNOWN), source, places)
        except InputError as error:
            if "the limit is" in error.cause:  # No other reader would take it either.
                raise InputError(error.cause, error.remedy, source) from error
    return kind or ("weather" if is_weather(source.path) else None)


def _table_kind(table: Table, source: Source, places: Collection[str]) -> str | None:
    def has(*columns: str) -> bool:
        return table.find(*columns) is not None

    placed = points.columns_in(table) is not None
    if placed and has("acq_date"):
        return "fire"
    if has(*legends.CODE_COLUMNS) and has(*legends.TYPE_COLUMNS):
        return "lookup"
    if has("ncell"):
        return "ignition_cells"
    if not placed or is_weather(source.path):
        return None
    units = has(*_TYPE) and has(*_UNIT)
    if units and {*map(fold, table.texts(table.require(*_TYPE)))} & STANDARD_TYPES.keys():
        return "fleet"
    claims = names.claims(source.path.stem, names.VECTORS, places)
    if claims and claims[0].role in ("values", "ignition", "buildings", "water"):
        return claims[0].role
    if units and not has(*_AMOUNTS):
        return "fleet"
    return "values" if has("name", *_AMOUNTS) else None
