"""Satellite fire detections from the area API of NASA's FIRMS."""

from __future__ import annotations

import csv
import io
import re
from datetime import UTC, datetime, timedelta
from pathlib import Path

import httpx

from wetline.errors import InputError
from wetline.formats.atomic import write_file
from wetline.sources.area import Area
from wetline.sources.cache import cache_path, is_fresh
from wetline.sources.service import Service

SERVICE = Service(
    "NASA FIRMS",
    "WETLINE_FIRMS_URL",
    "https://firms.modaps.eosdis.nasa.gov/api",
    "leave out the key and give --ignition",
)
CREDIT = "Fire detections: NASA's Fire Information for Resource Management System (FIRMS)."

_LOOK_BACK = timedelta(hours=24)
_KEEPS_S = 600.0  # also the span over which the service counts a key's requests
_COLUMNS = (
    *("latitude", "longitude", "scan", "track", "acq_date", "acq_time"),
    *("satellite", "instrument", "confidence", "frp"),
    "type",  # The archive flags volcanoes and factories in it.
)


def fetch_detections(
    client: httpx.Client, area: Area, start: datetime, key: str, after: datetime | None = None
) -> Path | None:
    """What was seen in the day before `start` and not before `after`, or None if nothing was."""
    if not re.fullmatch("[0-9A-Za-z]+", key):
        raise InputError("the key is malformed", "Copy the MAP_KEY from FIRMS again.", SERVICE.name)
    until = min(start, datetime.now(UTC)).astimezone(UTC)
    since = max(until - _LOOK_BACK, (after or until - _LOOK_BACK).astimezone(UTC))
    path = cache_path("firms.csv", SERVICE.url, area, start.timestamp(), after)
    if not is_fresh(path, _KEEPS_S):
        boxes = [",".join(f"{edge:.2f}" for edge in part) for part in area.parts]
        rows = [
            row
            for source in _sources(client, key, since, until)
            for box in boxes
            # The date is the first of the days asked for.
            for row in _rows(
                client, key, f"/area/csv/{key}/{source}/{box}/2/{since.date()}", "acq_time"
            )
            if f"{since:%Y-%m-%d%H%M}"
            <= row["acq_date"] + row["acq_time"].zfill(4)
            <= f"{until:%Y-%m-%d%H%M}"
        ]
        text = io.StringIO()
        writer = csv.DictWriter(text, _COLUMNS, extrasaction="ignore", lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
        write_file(path, text.getvalue())
    return path if path.read_bytes().count(b"\n") > 1 else None


def _sources(client: httpx.Client, key: str, since: datetime, until: datetime) -> list[str]:
    """The VIIRS products that reach these days, or else those of the coarser MODIS."""
    products = _rows(client, key, f"/data_availability/csv/{key}/ALL", "data_id")
    names = [
        row["data_id"]
        for row in products
        if row.get("min_date", "") <= f"{until.date()}"
        and row.get("max_date", "") >= f"{since.date()}"
    ]
    for pattern in (r"VIIRS_\w+_(NRT|SP)", "MODIS_(NRT|SP)"):
        if found := [name for name in names if re.fullmatch(pattern, name)]:
            return found
    raise SERVICE.failure(f"it has no detections at all for {until.date()}", "Change --start")


def _rows(client: httpx.Client, key: str, path: str, column: str) -> list[dict[str, str]]:
    """The service reports some faults as plain text with status 200."""
    reply = SERVICE.get(client, path)
    lines = reply.text.splitlines() or [""]
    if reply.status != 200 or column not in lines[0].split(","):
        if "invalid map_key" in lines[0].lower():
            raise SERVICE.failure("it does not know the key", "Copy the MAP_KEY from FIRMS again")
        raise SERVICE.refusal(reply, lines[0].replace(key, "…"))
    return list(csv.DictReader(lines, restval=""))
