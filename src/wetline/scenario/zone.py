"""The time zone of a place."""

from __future__ import annotations

from datetime import datetime, timezone
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError


def zone_at(lon: float, lat: float) -> ZoneInfo:
    """The zone that clocks keep there, summer time included. At sea it follows the longitude."""
    import tzfpy

    lon = (lon + 180) % 360 - 180
    try:
        return ZoneInfo(tzfpy.get_tz(lon, lat))
    except (ZoneInfoNotFoundError, ValueError):  # a gap between outlines, or a zone too new
        return ZoneInfo(f"Etc/GMT{-round(lon / 15):+d}")


def with_fixed_offset(moment: datetime) -> datetime:
    """The same moment in a zone that is only its UTC offset, as a scenario's start is stored."""
    offset = moment.utcoffset()
    return moment if offset is None else moment.replace(tzinfo=timezone(offset), fold=0)
