"""Which zone the times of a table are in."""

from __future__ import annotations

import re
from datetime import UTC, timedelta, timezone, tzinfo
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats
from wetline.formats.tables import Table
from wetline.formats.tables.numbers import parse_number
from wetline.formats.text import fold
from wetline.formats.weather import clocks
from wetline.formats.weather.options import parse_zone
from wetline.formats.weather.record import ReadingContext
from wetline.formats.weather.series import DAY_S, HOUR_S, zone_name
from wetline.formats.weather.tabular.exports import export_of
from wetline.formats.weather.tabular.stamps import Stamps

_WARMEST_SOLAR_H = 15.0
_FITS_H, _MISFITS_H = 2.5, 4.5  # from that hour
_ZONE_COLUMNS = "timezone", "tz", "utcoffset"
_ABOVE = re.compile(
    r"(?:time ?zone\W{1,4}|(?:dates?|times?|hours?)\b.{0,70}\bin )"
    r"(local standard time|[a-z]+/\w+|[a-z]{3,4}(?: ?[+-][\d:]+)?\b)",
    re.IGNORECASE,
)


class Placed(NamedTuple):
    seconds: Floats
    zone: tzinfo
    account: str  # which zone, and why
    doubt: str = ""


def place(table: Table, stamps: Stamps, warmth: Floats | None, context: ReadingContext) -> Placed:
    """`warmth` rises and falls with the day, row by row, which shows a clock that is far out."""
    times, options = stamps.times, context.options

    def placed(zone: tzinfo, account: str, doubt: str = "") -> Placed:
        if not times[0].tzinfo and (row := clocks.skipped(times, zone)) is not None:
            cause = f"{times[row]:%Y-%m-%d %H:%M} does not exist in {zone}, where the clocks jump"
            remedy = "If the file keeps standard time, give its offset as --weather-zone."
            raise table.error(row, cause, remedy)
        return Placed(clocks.to_seconds(times, zone), zone, account, doubt)

    if own := times[0].tzinfo:
        idle = ", so --weather-zone has no effect" if options.time_zone else ""
        return placed(own, f"in {zone_name(times[0])}, as they say{idle}")
    if zone := options.zone():
        return placed(zone, f"in {options.time_zone}, from --weather-zone")
    export, said = export_of(table), _stated(table, stamps.columns)
    if isinstance(said, tzinfo):
        return placed(said, f"in {said}, as the file says")
    clock = export.clock if said is None or (said, export.clock) == ("standard", "solar") else said
    if context.start is None:
        unsaid = "without a zone, so that of --start or --weather-zone applies"
        return placed(UTC, f"in UTC, as in {export.custom.maker}" if clock == "utc" else unsaid)
    if clock in ("standard", "solar") and (zone := _standard(clock, context)):
        return placed(zone, f"in local {clock} time, {zone} (if not, give --weather-zone)")
    zone = clocks.local_zone(times, context)
    local = placed(zone, f"taken to be in {zone} like the start (if not, give --weather-zone)")
    if said:
        return local
    utc = placed(UTC, f"in UTC, as in {export.custom.maker} (if not, give --weather-zone)")
    return _by_the_sun(local, utc, clock, warmth, context)


def _stated(table: Table, columns: list[int]) -> tzinfo | str | None:
    """A zone, "standard" or "local", from the header, a column of its own or the lines above."""
    texts = []
    for column in columns:
        name = f"{table.header[column]} {table.units[column] if table.units else ''}"[:200]
        texts += re.findall(r"[(\[](.*?)[)\]]", name) + re.findall(
            r"[a-zA-Z]+(?:[+-][\d:]+)?", name
        )
        texts += re.findall("^utc|(?:utc|gmt|lst|z)$", fold(name))
    for column in (at for at, name in enumerate(table.header) if fold(name) in _ZONE_COLUMNS):
        values = set(table.texts(column))
        texts += [re.sub(r"^(?=\d)", "+", text) for text in values if len(values) == 1]
    for names, row in zip(table.preamble, table.preamble[1:], strict=False):  # Open-Meteo
        offset = dict(zip(map(fold, names), row, strict=False)).get("utcoffsetseconds", "")
        if abs(seconds := parse_number(offset)) <= 14 * HOUR_S:
            return timezone(timedelta(seconds=seconds))
    texts += [found for row in table.preamble for found in _ABOVE.findall(" ".join(row)[:500])]
    for text in texts:
        if zone := parse_zone(text):
            return zone
    words = " ".join(map(fold, texts))
    if re.search(r"\b(lst|hnl)\b|standard", words):
        return "standard"
    return "local" if "local" in words else None


def _standard(clock: str, context: ReadingContext) -> tzinfo | None:
    if clock == "solar" and context.place:
        return timezone(timedelta(hours=round(context.place[0] / 15)))
    if context.start is None or (zone := clocks.civil_zone(context)) is None:
        return None
    moment = context.start.astimezone(zone)
    return timezone(
        (moment.utcoffset() or timedelta()) - max(moment.dst() or timedelta(), timedelta())
    )


def _by_the_sun(
    local: Placed, utc: Placed, clock: str, warmth: Floats | None, context: ReadingContext
) -> Placed:
    """The usual reading, unless it puts the warmest hour of the day where that cannot be."""
    usual, other = (utc, local) if clock == "utc" else (local, utc)
    offset_h = (utc.seconds[0] - local.seconds[0]) / HOUR_S
    lon = context.place[0] if context.place else 15 * offset_h
    peak, other_peak = (_warmest_h(one.seconds, warmth, lon) for one in (usual, other))
    if peak is None or other_peak is None:
        if clock == "either" and offset_h:
            doubt = f"such files are often in UTC, but its times are taken to be in {local.zone}."
            return local._replace(doubt=f"{doubt} To settle it, give --weather-zone.")
        return usual
    off, other_off = (abs((hour - _WARMEST_SOLAR_H + 12) % 24 - 12) for hour in (peak, other_peak))
    if off <= (_FITS_H if clock == "either" else _MISFITS_H):
        return usual
    odd = f"in {usual.zone} its days would be warmest at {peak:.0f}:00 by the sun"
    if other_off > _FITS_H:
        return usual._replace(doubt=f"{odd}. Check the zone of its times, and give --weather-zone.")
    doubt = f"{odd}, so its times are read as {other.zone}. To settle it, give --weather-zone."
    return other._replace(account=f"in {other.zone}, by the warmth of its days", doubt=doubt)


def _warmest_h(seconds: Floats, warmth: Floats | None, lon: float) -> float | None:
    """The solar hour at which a daily wave peaks, if one explains most of the changes."""
    if warmth is None:
        return None
    seconds, warmth = seconds[np.isfinite(warmth)], warmth[np.isfinite(warmth)]
    if len(np.unique(seconds % DAY_S // (3 * HOUR_S))) < 7:
        return None
    days = ((seconds - seconds.min()) // DAY_S).astype(int)
    swing = warmth - (np.bincount(days, warmth) / np.maximum(np.bincount(days), 1))[days]
    wave = 2 * np.mean(swing * np.exp(2j * np.pi * (seconds / DAY_S + lon / 360)))
    if abs(wave) < 2 or abs(wave) ** 2 / 2 < 0.5 * swing.var():
        return None
    return float(np.angle(wave) / (2 * np.pi) * 24 % 24)
