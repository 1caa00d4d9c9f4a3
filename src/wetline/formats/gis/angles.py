"""Latitudes and longitudes as people write them: degrees, minutes and seconds, with any marks."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

Point = tuple[float, float]  # longitude and latitude, or x and y

_MARKS = str.maketrans(
    dict.fromkeys("º˚⁰∘*", "°")
    | dict.fromkeys("′’‘´`ʹ", "'")
    | dict.fromkeys("″”“ʺ", '"')
    | dict.fromkeys("−–—‐", "-")
)
_SPELLED = (
    (r"(\d)D ?(\d+)M ?([\d.,]+)S", "\\1°\\2'\\3\""),
    (r"(?<=\d) ?(DEGREES?|DEG|D)(?![A-Z])", "°"),
    (r"(?<=\d) ?(MINUTES?|MIN)(?![A-Z])", "'"),
    (r"(?<=\d) ?(SECONDS?|SEC)(?![A-Z])|''", '"'),
    (r"(?<![A-Z])(NORTH|NORTE|NORD)\b", "N"),
    (r"(?<![A-Z])(SOUTH|SUD|SUR|SUL)\b", "S"),
    (r"(?<![A-Z])(EAST|ESTE|EST|OST|LESTE)\b", "E"),
    (r"(?<![A-Z])(WEST|OUEST|OESTE|OVEST)\b", "W"),
    (r"(?<![\d.])(\d{1,3})\.(\d\d)\.(\d\d(?:\.\d+)?)(?![\d.])", r"\1 \2 \3"),
)
_NUMBER = r"\d+(?:[.,]\d*)?|\.\d+"
_ANGLE = re.compile(
    r"(?:(?P<axis>LAT|LON|LNG)[A-Z]*\.? ?[:=]? ?)?(?P<before>[NSEWO])? ?(?P<sign>[+-])? ?"
    rf"(?P<degrees>{_NUMBER})(?:(?: ?° ?|[ :-])(?P<minutes>{_NUMBER})"
    rf"(?:(?: ?' ?|[ :-])(?P<seconds>{_NUMBER}) ?\"?| ?')?| ?°)?[ ,]?(?P<after>[NSEWO])?"
)
_BETWEEN = " ,;/|"


class Angle(NamedTuple):
    degrees: float  # an O is left positive
    side: str  # N, S, E, W, O (east in German, west in Spanish), or empty
    is_latitude: bool | None
    parts: int


def plain(text: str) -> str:
    """In capitals, with one kind of each mark and single spaces."""
    text = unicodedata.normalize("NFKC", text.translate(_MARKS))
    text = re.sub(r"\d+(\.\d+)?e-\d+(?![\d.])", lambda tiny: f"{float(tiny[0]):.12f}", text)
    return " ".join(text.upper().split()).strip("()[] ")


def _marked(text: str) -> str:
    for pattern, mark in _SPELLED:
        text = re.sub(pattern, mark, text)
    return text


def parse_angle(text: str) -> Angle | None:
    """One coordinate, from `plain` text."""
    return _angle(_marked(text))


def _angle(text: str) -> Angle | None:
    if not (match := _ANGLE.fullmatch(text)) or (match["before"] and match["after"]):
        return None
    side = match["before"] or match["after"] or ""
    parts = [part for part in match.group("degrees", "minutes", "seconds") if part]
    if side and len(parts) == 1:
        parts = _unpacked(parts[0], 2 if side in "NS" else 3)
    numbers = [float(part.replace(",", ".")) for part in parts]
    if not all(map(str.isdigit, parts[:-1])) or any(number > 60 for number in numbers[1:]):
        return None
    is_latitude = side in "NS" if side else match["axis"] == "LAT" if match["axis"] else None
    if (match["sign"] == "-" and side in ("N", "E")) or (
        match["sign"] == "+" and side in ("S", "W")
    ):
        return None
    if match["axis"] and is_latitude != (match["axis"] == "LAT"):
        return None
    size = sum(number / 60**place for place, number in enumerate(numbers))
    negative = match["sign"] == "-" or side in ("S", "W")
    return Angle(-size if negative else size, side, is_latitude, len(parts))


def _unpacked(number: str, digits: int) -> list[str]:
    """Pilots and GPS units run the parts together, as in 450030N or 11700.5W."""
    match = re.fullmatch(rf"(\d{{{digits}}})(\d\d)?(\d\d(?:[.,]\d+)?)", number)
    return [part for part in match.groups() if part] if match else [number]


def pairs_in(text: str) -> list[Point]:
    """Every longitude and latitude that `plain` text may mean. Unmarked, the latitude is first."""
    halves = list(_halves(text := _marked(text)))
    alike = [pair for pair in halves if pair[0].parts == pair[1].parts]
    marked = re.search(r"[°'NSEWO]|[,;] ", text)
    points: list[Point] = []
    for lat, lon in alike or (halves if marked else ()):
        if lat.is_latitude is False or lon.is_latitude:
            lat, lon = lon, lat
        if lat.is_latitude is not False and not lon.is_latitude:
            points += [(east, lat.degrees) for east in meanings(lon)]
    return list(dict.fromkeys(points))


def meanings(angle: Angle) -> tuple[float, ...]:
    either = angle.side == "O" and angle.degrees > 0
    return (angle.degrees, -angle.degrees) if either else (angle.degrees,)


def _halves(text: str) -> Iterator[tuple[Angle, Angle]]:
    for cut in re.finditer(r"""[ ,;/|]+|(?<=[NSEWO'"°])(?=[\d+-])|(?<=[\d'"°])(?=[NSEWO])""", text):
        first, second = text[: cut.start()].strip(_BETWEEN), text[cut.end() :].strip(_BETWEEN)
        if re.search(r"\d,\d", f"{first} {second}") and "." in text:
            continue  # Nobody uses both decimal marks.
        if (one := _angle(first)) and (other := _angle(second)):
            yield one, other
