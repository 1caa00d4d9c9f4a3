"""The tables of a spot forecast by the US National Weather Service (its product FWS)."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from datetime import datetime, timedelta, timezone
from pathlib import Path

from wetline.errors import InputError
from wetline.formats.tables import Table
from wetline.formats.tables.times import parse_offset
from wetline.formats.text import quoted
from wetline.formats.weather.small_files import head_of, read_lines

_HEADER = "time", "temp (F)", "rh", "wind speed 20ft (mph)", "wind direction"
_WIDEST = 200  # The product is 69 characters wide.
_DAYS = "mon", "tue", "wed", "thu", "fri", "sat", "sun"
_ISSUED = re.compile(
    r"\s*(\d{1,2}):?(\d\d) ([ap])m (\w{3,4}) \w{3} (\w{3} +\d{1,2} \d{4})\s*", re.IGNORECASE
)
_SECTION = re.compile(r"\.([a-z][a-z '`]*)\.\.\.", re.IGNORECASE)
_TIMES = re.compile(r"time \((\w+)\)", re.IGNORECASE)
_HOUR = re.compile(r"(\d{1,2}) ?([ap])m?\b|\b(\d\d)00\b|\b(noon|mid\w*)", re.IGNORECASE)
_ROW = re.compile(r"([a-z0-9][^.]{0,20})\.+", re.IGNORECASE)
_WIND = r"(20[ -]?f(oo)?t|surface|sfc) wi?nds?"
_LABELS = {
    "temperature": r"temp(erature)?( \(f\))?",
    "humidity": r"(rh|humidity)( \(%\))?",
    "direction": rf"{_WIND} dir",
    "speed": rf"{_WIND} spd( \(?mph\)?)?",
    "wind": rf"{_WIND}( \(?mph\)?)?",
}
_DOWN_THE_PAGE = re.compile(r"\s*(\d\d)00\s+(-?\d+)\s+(\d+)\s+([a-z].*)", re.IGNORECASE)
_WIND_CELL = re.compile(
    r"([a-z]*) ?(?:(\d{1,3})(?: ?(?:-|to) ?(\d{1,3}))?)?( ?g[a-z]* ?\d+)?( ?mph)?"
)
_ZONES = {"ast": -4, "sst": -11, "chst": 10, "hdt": -9}

Row = tuple[int, int, dict[str, str]]  # its line, its hour, and its cells


def is_spot_forecast(path: Path) -> bool:
    return re.search(r"(^|>) *spot forecast for\b", head_of(path), re.I | re.M) is not None


def read_spot(path: Path) -> Table:
    lines = [html.unescape(re.sub("<[^<>]*>", "", line)) for line in read_lines(path)]
    lines = [line.lstrip("> \t").rstrip()[:_WIDEST] for line in lines]  # as mail quotes it
    issued = _issued(lines, path)
    rows, numbers, last = list[tuple[str, ...]](), list[int](), None
    for section, zone_name, found in _tables(lines):
        zone = _zone(zone_name) or issued.tzinfo
        for at, (number, hour, cells) in enumerate(found):
            day = _first_day(section, hour, issued, last) if at == 0 or last is None else last
            time = day.replace(hour=hour, minute=0, tzinfo=zone)
            last = time + timedelta(days=last is not None and time < last)
            wind = cells.get("wind") or f"{cells.get('direction', '')} {cells.get('speed', '')}"
            air = cells.get("temperature", ""), cells.get("humidity", "")
            rows.append((last.isoformat(), *air, *_wind(wind, number, path)))
            numbers.append(number)
    if not any(row[3] for row in rows):
        cause = "this spot forecast has no table of the 20-foot wind by the hour"
        remedy = "Request one in tabular form, or give --wind-speed and --wind-from from its text."
        raise InputError(cause, remedy, path)
    note = f"A spot forecast of {issued:%Y-%m-%d %H:%M}. Only its tables are read: not its text."
    return Table(path, _HEADER, tuple(rows), numbers, notes=(note,))


def _zone(name: str) -> timezone | None:
    hours = _ZONES.get(name.lower())
    return parse_offset(name) if hours is None else timezone(timedelta(hours=hours))


def _issued(lines: list[str], path: Path) -> datetime:
    for match in filter(None, map(_ISSUED.fullmatch, lines)):
        clock = f"{match[1]}:{match[2]} {match[3]}m {match[5]}"
        try:
            if zone := _zone(match[4]):
                return datetime.strptime(clock, "%I:%M %p %b %d %Y").replace(tzinfo=zone)
        except ValueError:
            continue
    remedy = "Keep its head, with a line like 306 AM PDT Wed May 27 2015."
    raise InputError("this spot forecast does not say when it was issued", remedy, path)


def _tables(lines: list[str]) -> Iterator[tuple[str, str, list[Row]]]:
    """Each table with the title of its section, and the zone that it names."""
    section, zone, rows, starts = "", "", list[Row](), list[int]()
    for number, line in enumerate([*lines, ".END..."], 1):
        title, times = _SECTION.match(line), _TIMES.search(line)
        if (title or times) and rows:
            yield section, zone, rows
            rows, starts = [], []
        if title:
            section, zone = title[1].lower(), ""
        elif times:
            hours = list(_HOUR.finditer(line, times.end()))
            zone, starts = times[1], [hour.start() for hour in hours]
            rows = [(number, _hour(hour), {}) for hour in hours]
        elif not line.strip() and any(cells for *_, cells in rows):
            starts = []
        elif starts and (label := _ROW.match(line)):
            for key in (key for key in _LABELS if re.fullmatch(_LABELS[key], label[1], re.I)):
                cells = _cells(line, label.end(), starts, key)
                for (*_, found), cell in zip(rows, cells, strict=True):
                    found[key] = cell
        elif (row := _DOWN_THE_PAGE.fullmatch(line)) and int(row[1]) <= 24 and not starts:
            across = {"temperature": row[2], "humidity": row[3], "wind": row[4]}
            rows.append((number, int(row[1]) % 24, across))


def _cells(line: str, first: int, starts: list[int], key: str) -> list[str]:
    """By count where no cell is empty, since pasting may lose spaces, and otherwise by place."""
    words = re.findall(r"(?:[a-zA-Z]+ +(?=\d))?\S+" if key == "wind" else r"\S+", line[first:])
    if len(words) == len(starts):
        return words
    return [line[a:b].strip(" .") for a, b in zip(starts, [*starts[1:], None], strict=True)]


def _hour(match: re.Match[str]) -> int:
    if match[4]:
        return 12 if match[4].lower() == "noon" else 0
    return int(match[3]) % 24 if match[3] else int(match[1]) % 12 + 12 * (match[2] in "pP")


def _first_day(section: str, hour: int, issued: datetime, last: datetime | None) -> datetime:
    """The date of a table's first column. A night is named after the day on which it begins."""
    night = "night" in section
    if named := [at for at, day in enumerate(_DAYS) if re.search(rf"\b{day}\w*day", section)]:
        ahead = (named[0] - issued.weekday()) % 7
        return issued + timedelta(days=ahead + (night and hour < 12))
    if last is not None:
        return last
    under_way = night and issued.hour < 6 and (hour < 12 or re.search("rest|over", section))
    return issued + timedelta(days=(night and hour < 12) - bool(under_way))


def _wind(text: str, line: int, path: Path) -> tuple[str, str]:
    """The speed and direction in "NW 8", "W 26G40" or "VRBL 1-5". A range gives its middle."""
    match = _WIND_CELL.fullmatch(" ".join(text.lower().split()))
    if not match:
        raise InputError(f"line {line}: {quoted(text)} is not a wind", "Write it like NW 8.", path)
    if match[1] == "calm" or not match[2]:
        return "0" * (match[1] == "calm"), ""
    return f"{(int(match[2]) + int(match[3] or match[2])) / 2:g}", match[1]
