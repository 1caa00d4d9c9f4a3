"""When a feature was observed, from its fields or from a name."""

from __future__ import annotations

import re
from dataclasses import replace
from datetime import datetime, timedelta

from wetline.formats.gis.features import Features
from wetline.formats.tables.times import read_clocks, read_times

# The likeliest first. WFIGS often lacks the time of the survey, and then has that of the last edit.
# EFFIS's FIREDATE is when the fire began, and so comes after the dates of its outline.
_DATES = (
    *("when", "datetime", "date_time", "timestamp", "observed", "poly_PolygonDateTime"),
    *("PolygonDateTime", "poly_DateCurrent", "DateCurrent", "CAPTURDATE", "capture_date"),
    *("finaldate", "lastupdate", "lastdate", "acq_date", "date", "time", "firedate", "ig_date"),
)
_CLOCKS = "acq_time", "time"
_IN_NAME = re.compile(r"((?:19|20)\d\d)-?(\d\d)-?(\d\d)[ _T-]?(\d\d):?(\d\d)(?!\d|to)")


def feature_times(
    features: Features, order: str | None = None
) -> tuple[list[datetime | None], list[str]]:
    """Each feature's time, which may be naive, and the fields that gave any."""
    times: list[datetime | None] = [None] * len(features)
    used: list[str] = []
    clock = features.find(*_CLOCKS)
    dates = list(dict.fromkeys(filter(None, map(features.find, _DATES))))
    for field in dates:
        table = features.table(field, clock or field)
        rows = [row for row, texts in enumerate(table.rows) if texts[0] and not times[row]]
        if not rows or (field == clock and max(len(table.rows[row][0]) for row in rows) <= 8):
            continue
        table = replace(table, rows=tuple(table.rows[row] for row in rows))
        table = replace(table, lines=[row + 1 for row in rows])
        found = read_times(table, 0, order)
        used.append(field)
        whole_days = not any(time.hour or time.minute for time in found)
        if clock and clock != field and whole_days and all(table.texts(1)):
            found = [day + at for day, at in zip(found, read_clocks(table, 1), strict=True)]
            used.append(clock)
        for row, time in zip(rows, found, strict=True):
            times[row] = time
    for row, name in enumerate(features.names):
        if not times[row] and (named := time_in(name)):
            times[row] = named
            used.append("the name")
    return times, list(dict.fromkeys(used))


def time_in(name: str) -> datetime | None:
    """The naive time in a name such as perimeter_20011016_1300. A span (1300to1942) is none."""
    if not (match := _IN_NAME.search(name)):
        return None
    try:
        day = datetime.fromisoformat("-".join(match.groups()[:3]))
    except ValueError:
        return None
    hour, minute = int(match[4]), int(match[5])
    return day + timedelta(hours=hour, minutes=minute) if hour < 24 and minute < 60 else None
