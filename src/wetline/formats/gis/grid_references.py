"""Positions in metres: MGRS (which USNG follows), UTM, and bare x and y. All take `plain` text."""

from __future__ import annotations

import math
import re

from pyproj import CRS

from wetline.formats.gis import extent
from wetline.formats.gis.angles import Point
from wetline.formats.tables.numbers import parse_number

_BANDS = "CDEFGHJKLMNPQRSTUVWX"  # 8° each from 80° S, and the last 12°
_COLUMNS = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # eight for each zone, in turn
_ROWS = "ABCDEFGHJKLMNPQRSTUV"
_SQUARE_M = 100_000

_ZONE = r"(?:(?:MGRS|USNG|UTM|ZONE):? ?)*(?P<zone>0?[1-9]|[1-5]\d|60) ?(?P<band>[C-HJ-NP-X])?"
_MGRS = re.compile(
    rf"{_ZONE} ?(?P<column>[A-HJ-NP-Z]) ?(?P<row>[A-HJ-NP-V]) ?(?P<digits>\d+(?:[ ,]+\d+)?)"
)
_UTM = re.compile(rf"{_ZONE}(?:[ ,;:]+|(?<=[A-Z]))(?P<metres>.*)")
_LABEL = r"EASTING|NORTHING|[XYEN]"
_METRES = re.compile(rf"(?:({_LABEL}) ?[:=]? ?)?([+-]?\d[\d.,']*) ?(?:M|FT)? ?([EN])?")


def from_mgrs(text: str) -> list[Point]:
    """The middle of the square that is named. It must be known to 1 km or better."""
    if not (match := _MGRS.fullmatch(text)) or not match["band"]:
        return []
    digits = re.findall(r"\d+", match["digits"])
    if len(digits) == 1:
        half = len(digits[0]) // 2
        digits = [digits[0][:half], digits[0][half:]]
    zone, band = int(match["zone"]), match["band"]
    column = _COLUMNS.index(match["column"]) - 8 * ((zone - 1) % 3)
    if not 2 <= len(digits[0]) == len(digits[1]) <= 5 or not 0 <= column < 8:
        return []
    row = (_ROWS.index(match["row"]) - 5 * (zone % 2 == 0)) % len(_ROWS)
    east, north = ((int(part) + 0.5) * _SQUARE_M / 10 ** len(part) for part in digits)
    east += (column + 1) * _SQUARE_M
    # The rows repeat every 2,000 km, and the band tells which is meant.
    norths = (north + (row + len(_ROWS) * turn) * _SQUARE_M for turn in range(5))
    points = (_from_zone(zone, band >= "N", east, one) for one in norths)
    return [point for point in points if _in_band(point, band)]


def from_utm(text: str) -> list[Point]:
    """An S after the zone may be the south, or the band from 32° N to 40° N."""
    if not (match := _UTM.fullmatch(text)) or not (metres := x_and_y(match["metres"])):
        return []
    (east, north), zone, letter = metres, int(match["zone"]), match["band"]
    if not (0 < east < 1e6 and 0 <= north <= 1e7):
        return []
    northern, southern = (_from_zone(zone, side, east, north) for side in (True, False))
    if not letter:
        return [northern, southern]
    banded = northern if letter >= "N" else southern
    points = [banded] if letter == "N" or _in_band(banded, letter) else []
    return points + [southern] * (letter == "S")


def x_and_y(text: str) -> Point | None:
    """Two numbers too large to be degrees. The easting is first unless they are labelled."""
    found = set()
    for cut in re.finditer(r"[ ,;/]+", text):
        halves = _METRES.fullmatch(text[: cut.start()]), _METRES.fullmatch(text[cut.end() :])
        if not (halves[0] and halves[1]):
            continue
        for mark in ".,":
            x, y = parse_number(halves[0][2], mark), parse_number(halves[1][2], mark)
            if math.isfinite(x + y) and min(abs(x), abs(y)) > 1000:
                northing_first = (halves[0][1] or halves[0][3] or "X")[0] in "NY"
                found.add((y, x) if northing_first else (x, y))
    return found.pop() if len(found) == 1 else None


def from_system(point: Point, crs: CRS) -> Point:
    lon, lat = extent.transformer(crs, extent.WGS84).transform(*point)
    return float(lon), float(lat)


def _from_zone(zone: int, northern: bool, east: float, north: float) -> Point:
    return from_system((east, north), extent.utm_zone(6 * zone - 183, 1 if northern else -1))


def _in_band(point: Point, band: str) -> bool:
    south = 8 * _BANDS.index(band) - 80
    return south - 0.5 <= point[1] <= south + (12.5 if band == "X" else 8.5)
