"""Hourly weather from Open-Meteo: its forecast, or for past fires its archive."""

from __future__ import annotations

from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import httpx
import msgspec

from wetline.formats.atomic import write_file
from wetline.sources.cache import cache_path, is_fresh
from wetline.sources.service import Reply, Service

FORECAST = Service(
    "Open-Meteo",
    "WETLINE_WEATHER_URL",
    "https://api.open-meteo.com/v1/forecast",
    "give --weather, or --wind-speed and --wind-from",
)
ARCHIVE = replace(
    FORECAST,
    variable="WETLINE_ARCHIVE_URL",
    default_url="https://archive-api.open-meteo.com/v1/archive",
)
CREDIT = "Weather data by Open-Meteo.com (CC BY 4.0)."

_SPIN_UP = timedelta(days=60)
_BEYOND = timedelta(days=3)  # the run, which may be lengthened
_FORECAST_BACK, _FORECAST_AHEAD = timedelta(days=92), timedelta(days=15)
_ARCHIVE_LAG, _ARCHIVE_START = timedelta(days=6), date(1940, 1, 1)
_FORECAST_KEEPS_S = 3600.0
_UNITS = {
    "wind_speed_10m": "km/h",
    "wind_direction_10m": "°",
    "temperature_2m": "°C",
    "relative_humidity_2m": "%",
    "precipitation": "mm",
}


class _Answer(msgspec.Struct):
    hourly: dict[str, list[float | None]]
    hourly_units: dict[str, str]


class _Refusal(msgspec.Struct):
    reason: str


def fetch_weather(
    client: httpx.Client, lon: float, lat: float, start: datetime, hours: float
) -> tuple[Path, str]:
    """A table for the run and the weeks before it, which dry the fuel, and a note on its kind."""
    today, first = datetime.now(UTC).date(), start.astimezone(UTC).date()
    end = start.astimezone(UTC) + timedelta(hours=hours)
    if first < _ARCHIVE_START or end.date() > today + _FORECAST_AHEAD:
        cause = f"it has weather from {_ARCHIVE_START} to {today + _FORECAST_AHEAD} only"
        raise FORECAST.failure(cause, "Change --start or --hours")
    past = end.date() <= today - _ARCHIVE_LAG
    service, earliest = (ARCHIVE, _ARCHIVE_START) if past else (FORECAST, today - _FORECAST_BACK)
    latest = today - _ARCHIVE_LAG if past else today + _FORECAST_AHEAD
    query = {
        "latitude": f"{lat:.3f}",
        "longitude": f"{lon:.3f}",
        "hourly": ",".join(_UNITS),
        "start_date": str(max(first - _SPIN_UP, earliest)),
        "end_date": str(min(end.date() + _BEYOND, latest)),
        "timezone": "GMT",
        "timeformat": "unixtime",
    }
    path = cache_path("open-meteo.csv", service.url, query)
    if not (is_fresh(path) if past else is_fresh(path, _FORECAST_KEEPS_S)):
        rows = _rows(service, service.get(client, "", query))
        if not rows or rows[0][0] > start.timestamp() or rows[-1][0] + 3600 < end.timestamp():
            raise service.failure("it has no weather for some or all of the run")
        write_file(path, _table(rows))
    fetched = datetime.fromtimestamp(path.stat().st_mtime, UTC)
    kind = "reanalysis" if past else f"forecast of {fetched:%Y-%m-%d %H:%M} UTC"
    return path, f"The weather is a model's {kind}, which misses local winds; check it on site."


def _rows(service: Service, reply: Reply) -> list[tuple[float, ...]]:
    """The hours that have every value. The service sends null for those that it lacks."""
    try:
        if reply.status != 200:
            raise service.refusal(reply, msgspec.json.decode(reply.body, type=_Refusal).reason)
        answer = msgspec.json.decode(reply.body, type=_Answer)
        columns = [answer.hourly[name] for name in ("time", *_UNITS)]
    except (msgspec.DecodeError, KeyError):
        if reply.status != 200:
            raise service.refusal(reply) from None
        raise service.failure("its reply is not hourly weather") from None
    if any(answer.hourly_units.get(name) != unit for name, unit in _UNITS.items()):
        raise service.failure("its reply is in unexpected units")
    return [row for row in zip(*columns, strict=False) if None not in row]


def _table(rows: list[tuple[float, ...]]) -> str:
    lines = [",".join(["time", *(f"{name} ({unit})" for name, unit in _UNITS.items())])]
    for seconds, *values in rows:
        time = datetime.fromtimestamp(seconds, UTC)
        lines.append(",".join([f"{time:%Y-%m-%dT%H:%MZ}", *(f"{value:g}" for value in values)]))
    return "\n".join(lines) + "\n"
