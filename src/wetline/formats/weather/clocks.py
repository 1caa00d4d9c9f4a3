"""Times on a wall clock, as seconds since 1970 in UTC."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np

from wetline._arrays import Floats
from wetline.formats.weather.record import ReadingContext
from wetline.scenario.zone import zone_at


def to_seconds(times: Sequence[datetime], zone: tzinfo) -> Floats:
    """Naive times are in `zone`. When the clocks go back, an hour comes twice."""
    backwards = len(times) > 1 and times[0] > times[-1]
    seconds, seen = [], set()
    for time in reversed(times) if backwards else times:
        placed = time if time.tzinfo else time.replace(tzinfo=zone, fold=int(time in seen))
        seconds.append(placed.timestamp())
        seen.add(time)
    return np.array(seconds[::-1] if backwards else seconds)


def skipped(times: Sequence[datetime], zone: tzinfo) -> int | None:
    """The first of the naive times that never comes, since the clocks jump over it."""
    if isinstance(zone, timezone):
        return None
    return next((at for at, time in enumerate(times) if _jump(time, zone) > timedelta()), None)


def local_zone(times: Sequence[datetime], context: ReadingContext) -> tzinfo:
    """The zone of naive local times: the start's offset, with summer time if they show it."""
    start = context.start
    assert start is not None
    fixed = timezone(start.utcoffset() or timedelta())
    zone = civil_zone(context)
    if zone is None or start.astimezone(zone).utcoffset() != start.utcoffset():
        return fixed
    if skipped(times, zone) is not None:
        return fixed
    if zone is start.tzinfo:
        return zone
    twice = (time for time, count in Counter(times).items() if count > 1)
    if any(_jump(time, zone) for time in twice):
        return zone
    # In spring, rows that are an hour apart or less show the jump as an hour that is missing.
    naive = np.diff(to_seconds(ordered := sorted(set(times)), fixed))
    local = np.diff(to_seconds(ordered, zone))
    return zone if ((local < naive) & (local <= 3600)).any() else fixed


def civil_zone(context: ReadingContext) -> ZoneInfo | None:
    """The zone that the start names, or else that of the place."""
    if context.start and isinstance(context.start.tzinfo, ZoneInfo):
        return context.start.tzinfo
    return zone_at(*context.place) if context.place else None


def _jump(time: datetime, zone: tzinfo) -> timedelta:
    """Above 0 for a time that the clocks skip, and below for one that they repeat."""
    early, late = (zone.utcoffset(time.replace(fold=fold)) or timedelta() for fold in (0, 1))
    return late - early
