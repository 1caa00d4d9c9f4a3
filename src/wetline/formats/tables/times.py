"""Dates and times of day, however they are spelled."""

from __future__ import annotations

import math
import re
import unicodedata
from datetime import UTC, datetime, timedelta, timezone
from functools import lru_cache

from wetline.errors import InputError
from wetline.formats.tables.numbers import parse_number
from wetline.formats.tables.table import Table
from wetline.formats.text import quoted

ORDERS = ("dmy", "mdy", "ymd")

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
# Stations print these. Other abbreviations mean different zones in different places.
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7}
_ZONES |= {"mdt": -6, "pst": -8, "pdt": -7, "akst": -9, "akdt": -8, "hst": -10}
_ZONES |= {"wet": 0, "west": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "awst": 8, "aest": 10}
_ZONES |= {"aedt": 11, "nzst": 12, "nzdt": 13}
_CLOCK = re.compile(
    r"(?<![\d:])(\d{1,2})(?:[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\b\.?)?"
    r"|\s*([ap])\.?m\b\.?)"
)
_SPREADSHEET_EPOCH = datetime.fromisoformat("1899-12-30")
_YEARS = range(1900, 2200)


def read_times(
    table: Table, column: int, order: str | None = None, option: str = "--date-order"
) -> list[datetime]:
    """Dates, with the time and the UTC offset if they are given.

    Whether the day or the month comes first must follow from the whole column, or from `order`.
    """
    if order not in (None, *ORDERS):
        raise InputError(f"{order!r} is not an order of dates", "Use dmy, mdy or ymd.", option)
    texts, name = table.texts(column), table.header[column]
    readings = {text: _readings(text) for text in set(texts)}
    possible = [order] if order else list(ORDERS)
    for row, text in enumerate(texts):
        if not readings[text]:
            cause = f"{name} is {quoted(text)}, which is not a date"
            raise table.error(row, cause, "Write it like 2025-07-31 14:00.")
        possible = [each for each in possible if each in readings[text]]
        if not possible:
            expected = f"{option} {order}" if order else "the dates above it"
            raise table.error(row, f"{name} is {quoted(text)}, which does not fit {expected}")
    for row, text in enumerate(texts):
        if len({readings[text][each] for each in possible}) > 1:
            cause = f"{quoted(text)} may have the day or the month first"
            raise table.error(row, cause, f"Give {option} {' or '.join(possible)}.")
    return [readings[text][possible[0]] for text in texts]


def read_clocks(table: Table, column: int, hours: bool = False) -> list[timedelta]:
    """Times of day. A bare number is HHMM, or with `hours` an hour."""
    clocks = {text: _clock(_plain(text), hours) for text in set(table.texts(column))}
    found = []
    for row, text in enumerate(table.texts(column)):
        if (clock := clocks[text]) is None:
            cause = f"{table.header[column]} is {quoted(text)}, which is not a time of day"
            raise table.error(row, cause, "Write it like 14:00.")
        found.append(clock)
    return found


@lru_cache(maxsize=64)
def parse_offset(text: str) -> timezone | None:
    """A fixed zone such as "Z", "-07:00", "UTC+2" or "MDT"."""
    text = _plain(text).strip("() ")
    if text in _ZONES:
        return timezone(timedelta(hours=_ZONES[text]))
    match = re.fullmatch(r"(?:utc|gmt)?\s*([+-])(0?\d|1[0-4])(?::?([0-5]\d))?", text)
    if not match:
        return None
    offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
    return timezone(-offset if match[1] == "-" else offset)


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text[:80]).lower().replace("−", "-").strip()


@lru_cache(maxsize=4096)
def _clock(text: str, hours: bool) -> timedelta | None:
    if match := _CLOCK.fullmatch(text):
        hour, minute, half = int(match[1]), int(match[2] or 0), match[4] or match[5]
        second = float((match[3] or "0").replace(",", "."))
        if half and not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * (half == "p") if half else hour
    elif 0 <= (number := parse_number(text.replace(",", "."))) <= 2400:
        if hours:
            return timedelta(hours=number) if number <= 24 else None
        if number < 1:  # Spreadsheets keep a time as a share of the day.
            return timedelta(seconds=round(number * 86_400))
        if not number.is_integer():
            return None
        (hour, minute), second = divmod(int(number), 100), 0.0
    else:
        return None
    clock = timedelta(hours=hour, minutes=minute, seconds=round(second))
    return clock if minute < 60 and second <= 60 and clock <= timedelta(days=1) else None


def _readings(text: str) -> dict[str, datetime]:
    """What the text means in each order of day, month and year that it allows."""
    text = _plain(text)
    if not math.isnan(number := parse_number(re.sub(r"^(\d{5}),", r"\1.", text))):
        moment = _from_number(number)
        return dict.fromkeys(ORDERS, moment) if moment else {}
    clock, zone = timedelta(), None
    if match := _CLOCK.search(text):
        found, tail = _clock(match[0].strip(), False), text[match.end() :].strip()
        zone, text = parse_offset(tail), text[: match.start()].rstrip("t ,")
        if found is None or (tail and zone is None):
            return {}
        clock = found
    elif match := re.fullmatch(r"(\d+[-/.]\d+[-/.]\d+)[ t](\d{4})", text):
        if (found := _clock(match[2], False)) is None:
            return {}
        text, clock = match[1], found
    days = _days(text)
    times = {day: (day + clock).replace(tzinfo=zone) for day in set(days.values())}
    return {order: times[day] for order, day in days.items()}


def _from_number(number: float) -> datetime | None:
    if 10_000 <= number < 100_000:
        return _SPREADSHEET_EPOCH + timedelta(seconds=round(number * 86_400))
    digits = f"{number:.0f}"
    if len(digits) in (8, 10, 12, 14) and digits.startswith(("19", "20")):
        return _date(int(digits[:4]), *map(int, re.findall("..", digits[4:])))
    if 1e8 <= number < 5e12:
        seconds = number if number < 5e9 else number / 1000
        return datetime.fromtimestamp(round(seconds), UTC)
    return None


@lru_cache(maxsize=4096)
def _days(text: str) -> dict[str, datetime]:
    text = re.sub(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b", "", text)
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", text)
    parts = re.findall(r"[0-9]+|[a-z]+", text)
    names = [part for part in parts if part.isalpha()]
    if len(parts) != 3 or len(names) > 1 or (names and names[0][:3] not in _MONTHS):
        return {}
    if len(parts[0]) == 4:
        orders, certain = ["ymd"], True
    elif names:
        orders, certain = ["mdy" if parts[0] in names else "dmy"], True
    elif "." in text:  # Nobody puts the month first with dots.
        orders, certain = ["dmy"], True
    else:
        orders, certain = list(ORDERS if "-" in text and len(parts[2]) < 4 else ORDERS[:2]), False
    numbers = [_MONTHS.index(part[:3]) + 1 if part in names else int(part) for part in parts]
    days: dict[str, datetime] = {}
    for order in orders:
        year, month, day = (numbers[order.index(letter)] for letter in "ymd")
        if year < 100:
            year += 2000 if year < 70 else 1900
        if moment := _date(year, month, day):
            days |= dict.fromkeys(ORDERS if certain else [order], moment)
    return days


def _date(*fields: int) -> datetime | None:
    try:
        return datetime(*fields) if fields[0] in _YEARS else None  # type: ignore[arg-type]  # noqa: DTZ001
    except (ValueError, OverflowError):
        return None
