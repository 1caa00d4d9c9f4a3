from datetime import UTC, datetime

from tests.sources.services import LAT, LON
from wetline.sources import fetch_around

START = datetime(2024, 8, 10, 14, tzinfo=UTC)


def fetch(part, lon=LON, lat=LAT, **options):
    """The file for one part."""
    options = {"start": START, "hours": 6, "radius_km": 4} | options
    return getattr(fetch_around(lon, lat, parts=[part], **options), part)


def stored_warnings(scenario):
    """Those that every briefing repeats."""
    lines = (line.partition(": ") for line in scenario.assumptions)
    return [text for topic, _, text in lines if topic == "Warning"]
