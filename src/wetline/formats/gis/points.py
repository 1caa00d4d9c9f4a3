"""Tables whose rows have a position: in two columns of degrees or metres, or typed in one."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.gis import angles, extent, positions, vector
from wetline.formats.gis.features import NAME_FIELDS, NO_HINTS, Features, ReadingHints
from wetline.formats.gis.source import Source, locate
from wetline.formats.tables import Table, read_table
from wetline.formats.tables.numbers import is_number
from wetline.formats.text import fold, quoted

MAX_TYPED_ROWS = 20_000  # in any form but plain numbers

_TABLES = ".csv", ".tsv", ".txt", ".lut", ".xlsx", ".xlsm", ".xls", ".ods"
_UNIT = r"(dd|ddm|dms|dm|deg|degrees|decimal|decimaldegrees|wgs84|wgs|utm|m|n|e|[xy])*"
# Names of the columns for east and north, in the order in which they are looked for.
_PAIRS = (
    ("(gps|decimal)?(lon|long|lng|longitude?|longitudine|lange|laenge|langengrad)",
     "(gps|decimal)?(lat|latitude?|latitudine|breite|breitengrad)"),
    ("(utm)?(easting|east|rechtswert)|utme", "(utm)?(northing|north|hochwert)|utmn"),
    ("(point|coord|utm)?x(coord|coordinate)?", "(point|coord|utm)?y(coord|coordinate)?"),
)  # fmt: skip
_WHOLE = "wkt|geometry|geom|mgrs|usng|utm|gridref|"
_WHOLE += "lat(itude)?lon(g|gitude)?|coordinates|coords|position|gps"
_ZONE = "(utm)?zone"
_WKT = re.compile(r"(MULTI)?(POINT|LINESTRING|POLYGON)\b", re.IGNORECASE)


class PositionColumns(NamedTuple):
    east: int  # or the whole position
    north: int | None = None
    zone: int | None = None


def is_table(source: Source) -> bool:
    return source.path.suffix.lower() in _TABLES


def read_shapes(path: StrPath, hints: ReadingHints = NO_HINTS, prefer: str = "") -> Features:
    """Features from a vector file or a table."""
    source = locate(path)
    if not is_table(source):
        return vector.read_features(source, hints, prefer)
    with source.blamed():
        table = read_positions(source, encoding=hints.encoding)
        features = shapes_in(table, hints)
    rest = table.unused(columns_in(table) or ())
    fields = {
        name: np.array(table.texts(column), object)
        for column, name in enumerate(table.header)
        if name in rest
    }
    notes = (*(note.rstrip(".") for note in table.notes), *features.notes)
    return replace(
        features, label=source.label, fields=fields, notes=notes, spelling=table.spelling
    )


def read_positions(
    source: Source, known: Collection[str] = (), encoding: str | None = None
) -> Table:
    names = set(map(fold, (*NAME_FIELDS, *known)))
    ours = re.compile(f"({'|'.join((*(one for pair in _PAIRS for one in pair), _WHOLE))}){_UNIT}")
    return read_table(
        source.path,
        lambda name: fold(name) in names or bool(ours.fullmatch(fold(name[:40]))),
        encoding,
    )


def columns_in(table: Table) -> PositionColumns | None:
    def find(pattern: str) -> int | None:
        found = [
            name for name in table.header if re.fullmatch(f"({pattern}){_UNIT}", fold(name[:40]))
        ]
        return table.find(found[0]) if found else None

    for east, north in ((find(one), find(other)) for one, other in _PAIRS):
        if east is not None and north is not None:
            return PositionColumns(east, north, find(_ZONE))
    whole = find(_WHOLE)
    return None if whole is None else PositionColumns(whole)


def shapes_in(table: Table, hints: ReadingHints) -> Features:
    """One shape for each row, without fields."""
    if (columns := columns_in(table)) is None:
        raise table.lacks("for the position", "Name two latitude and longitude, or one position.")
    texts = [table.texts(column) for column in columns[:2] if column is not None]
    if len(texts) == 1 and _WKT.match(texts[0][0]):
        return _placed(table, _from_wkt(table, texts[0]), hints)
    if columns.north is not None and all(
        is_number(text) or not text for one in texts for text in set(one)
    ):
        x, y = table.numbers(columns.east), table.numbers(columns.north)
        if (abs(x) <= 360).all() or columns.zone is None:
            _check_latitudes(table, x, y)
            return _placed(table, np.asarray(shapely.points(x, y)), hints)
    if len(table) > MAX_TYPED_ROWS:
        cause = f"it has {len(table):,} typed positions, and the limit is {MAX_TYPED_ROWS:,}"
        raise InputError(cause, "Give plain numbers in two columns.", table.source)
    points = []
    for at, row in enumerate(table.rows):
        try:
            points.append(
                positions.parse_position(_typed(row, columns), hints.metres_in, hints.area)
            )
        except InputError as error:
            cause = error.cause
            if columns.north is not None and error.remedy == positions.FORMS:
                pair = (
                    f"{table.header[one]} {quoted(row[one])}"
                    for one in (columns.north, columns.east)
                )
                cause = f"{' and '.join(pair)} are not a position on the Earth"
            raise table.error(at, cause, error.remedy) from error
    return Features(str(table.source), np.asarray(shapely.points(points)), {}, borrowed_crs=True)


def _typed(row: tuple[str, ...], columns: PositionColumns) -> str:
    if columns.north is None:
        return row[columns.east]
    east, north = row[columns.east], row[columns.north]
    sides = [angles.parse_angle(angles.plain(text[:60])) for text in (east, north)]
    if all(side and abs(side.degrees) <= 360 for side in sides):
        return f"{north}; {east}"
    return f"{'' if columns.zone is None else row[columns.zone]} {east} {north}"


def _from_wkt(table: Table, texts: list[str]) -> NDArray[Any]:
    with np.errstate(over="ignore", invalid="ignore"):
        shapes = shapely.from_wkt(
            [one if _WKT.match(one) else None for one in texts], on_invalid="ignore"
        )
    if (bad := np.flatnonzero(shapely.is_missing(shapes) | shapely.is_empty(shapes))).size:
        raise table.error(int(bad[0]), "its shape is not a point, line or polygon in WKT")
    return np.asarray(shapely.force_2d(shapes))


def _check_latitudes(table: Table, x: Floats, y: Floats) -> None:
    """In a table that is mostly in degrees, name the row that is not."""
    beyond = np.flatnonzero((abs(y) > 90) | (abs(x) > 360))
    if beyond.size and np.median(np.maximum(abs(x), abs(y))) <= 360:
        at = int(beyond[0])
        remedy = (
            "Latitude and longitude look swapped."
            if abs(x[at]) <= 90 < abs(y[at]) <= 180
            else "Correct it."
        )
        raise table.error(at, f"the latitude is {y[at]:g} and the longitude {x[at]:g}", remedy)


def _placed(table: Table, shapes: NDArray[Any], hints: ReadingHints) -> Features:
    """Metres are in the first of the likely systems that puts any row on the map."""
    features = Features(str(table.source), shapes, {})
    if vector.in_degrees(features):
        return vector.in_wgs84(features, extent.WGS84)
    tried = []
    for system in positions.systems_for(hints.metres_in, hints.area):
        note = f"x and y are read in {extent.crs_name(system)}"
        copy = replace(features, geometries=shapes.copy(), notes=(note,), borrowed_crs=True)
        tried.append(vector.in_wgs84(copy, system))
        if hints.area is None or shapely.intersects(hints.area, tried[-1].geometries).any():
            return tried[-1]
    if not tried:
        raise extent.missing_crs(table.source)
    return tried[0]
