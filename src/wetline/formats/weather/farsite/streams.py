"""FARSITE's and FlamMap's weather streams, as ordinary tables."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np

from wetline.errors import InputError
from wetline.formats.tables import Table
from wetline.formats.tables.limits import check_size
from wetline.formats.tables.numbers import is_number
from wetline.formats.tables.times import read_clocks
from wetline.formats.text import fold, read_text

SUFFIXES = (".wxs", ".raws", ".wtr", ".wnd")

_HOURLY = "Year Month Day Time Temp RH HrlyPcp WindSpd WindDir CloudCov"
_LAYOUTS = {
    ".wnd": "Month Day Time WindSpd WindDir CloudCov",
    ".wtr": "Month Day Precip Hour1 Hour2 Temp1 Temp2 Humid1 Humid2 Elevation Rain1 Rain2",
}
_OPTIONAL = {".wtr": 2}  # the hours in which the rain fell
_UNITS = {
    "english": {"Temp": "F", "HrlyPcp": "in", "WindSpd": "20ft mph"},
    "metric": {"Temp": "C", "HrlyPcp": "mm", "WindSpd": "10m km/h"},
}
_MAX_DAYS = 3660


def read_stream(path: Path, near: date) -> Table:
    """Files without years get those that put them closest to `near`."""
    lines = read_text(path).split("\n")
    return parse_stream(path, path.suffix.lower(), list(enumerate(lines, 1)), near)


def parse_stream(path: Path, kind: str, lines: Sequence[tuple[int, str]], near: date) -> Table:
    """`kind` is the suffix that such numbered lines have as a file of their own."""
    table, system = _read_rows(path, kind, lines)
    if kind == ".wtr":
        table = _hourly(table, dates_of(table, near), system)
    elif kind == ".wnd":
        rows = zip(dates_of(table, near), table.rows, strict=True)
        dated = tuple((str(day), *row[2:]) for day, row in rows)
        table = replace(table, header=("Date", *table.header[2:]), rows=dated)
    else:  # FARSITE allows air with no humidity at all, in which its equations fail.
        moist = tuple((*row[:5], "1", *row[6:]) if row[5] == "0" else row for row in table.rows)
        table = replace(table, rows=moist)
    if kind in _LAYOUTS:
        table = replace(table, notes=(*table.notes, "It gives no year; that of the run is used."))
    units = _UNITS[system]
    return replace(
        table, header=tuple(f"{n} ({units[n]})" if n in units else n for n in table.header)
    )


def _read_rows(path: Path, kind: str, lines: Sequence[tuple[int, str]]) -> tuple[Table, str]:
    header = tuple(_LAYOUTS.get(kind, _HOURLY).split())
    try:
        check_size(len(lines) - 1, 0)
    except InputError as error:
        raise error.about(path) from None
    rows, numbers, system = list[tuple[str, ...]](), list[int](), None
    for number, line in lines:
        cells = line.replace(";", " ").split()
        if len(cells) < 4:
            cells = line.replace(",", " ").split()
        if not fold(line) or line.lstrip().startswith("#"):
            continue
        if not rows and (len(cells) < 4 or not is_number(cells[0]) or not is_number(cells[1])):
            match = re.fullmatch("(?:[a-z]*units)?(english|metric)", fold(line[:100]))
            system = match[1] if match else system
            continue
        if not len(header) - _OPTIONAL.get(kind, 0) <= len(cells) <= len(header):
            cause = f"line {number} has {len(cells)} values, not {len(header)}"
            raise InputError(cause, f"Give {' '.join(header)}.", path)
        rows.append((*cells, *[""] * (len(header) - len(cells))))
        numbers.append(number)
    if not rows:
        raise InputError("it holds no rows of weather", f"Give {' '.join(header)}.", path)
    if system is None:
        line = "ENGLISH" if kind in _LAYOUTS else "RAWS_UNITS: ENGLISH"
        raise InputError("it does not state its units", f"Begin it with {line}, or METRIC.", path)
    return Table(path, header, tuple(rows), numbers), system


def dates_of(table: Table, near: date) -> list[date]:
    """From the month and the day in the first two columns."""
    months, days = table.numbers(0, 1, 12).astype(int), table.numbers(1, 1, 31).astype(int)
    years = np.cumsum(np.diff(months, prepend=months[0]) < -6)  # December turns to January.
    since = (months[0], days[0]) > (near.month, near.day) and years[-1] > 0
    dates = []
    for row, fields in enumerate(zip(years + near.year - since, months, days, strict=True)):
        try:
            dates.append(date(*fields))
        except ValueError:
            raise table.error(row, "{}-{:02}-{:02} is not a date".format(*fields)) from None
    return dates


def _hourly(table: Table, days: list[date], system: str) -> Table:
    """Hourly rows from each day's extremes, joined by half cosine waves as FARSITE joins them."""
    first = datetime.fromisoformat(str(days[0]))
    offsets = np.array([(day - days[0]).days for day in days])
    for row in np.flatnonzero((np.diff(offsets) != 1) | (offsets[1:] > _MAX_DAYS))[:1].tolist():
        cause = f"{days[row + 1]} does not follow {days[row]}, or is day {_MAX_DAYS} or later"
        raise table.error(row + 1, cause, "Give one row for each day.")
    hours = np.arange(24 * len(days))
    clocks = [[at / timedelta(hours=1) for at in read_clocks(table, column)] for column in (3, 4)]
    extremes = (24 * offsets + np.array(clocks)).ravel()
    order = np.argsort(extremes, kind="stable")
    whole, part = np.divmod(np.interp(hours, extremes[order], np.arange(order.size)), 1)
    eased = whole + (1 - np.cos(np.pi * part)) / 2

    def wave(columns: tuple[int, int], low: float, high: float) -> list[str]:
        values = np.concatenate([table.numbers(column, low, high) for column in columns])
        values = np.maximum(values, 1) if low == 0 else values
        return [f"{value:.2f}" for value in np.interp(eased, np.arange(order.size), values[order])]

    # Rain falls in the stated hours, and otherwise all day.
    rain = table.numbers(2, 0, 4000) / (100 if system == "english" else 1)
    since, until = (table.numbers(column, 0, 2400, missing=True) // 100 for column in (10, 11))
    wet = (np.arange(24) >= since[:, None]) & (np.arange(24) <= until[:, None])
    wet[~wet.any(axis=1)] = True
    columns = (
        [str(first + timedelta(hours=hour)) for hour in hours.tolist()],
        wave((5, 6), -94, 140),
        wave((7, 8), 0, 100),
        [f"{amount:.5f}" for amount in (wet * (rain / wet.sum(axis=1))[:, None]).ravel()],
        np.repeat(table.texts(9), 24).tolist(),
    )
    return Table(
        table.source,
        ("Date", "Temp", "RH", "HrlyPcp", "Elevation"),
        tuple(zip(*columns, strict=True)),
        np.repeat(table.lines, 24).tolist(),
        notes=("Hourly values are interpolated between each day's extremes.",),
    )
