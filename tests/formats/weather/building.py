"""Builds weather for the Dogrib map."""

from datetime import datetime

from wetline.formats.weather import WeatherOptions, build_weather
from wetline.scenario.grid import Grid

GRID = Grid("EPSG:3400", 457_900, 5_739_100, 100, 223, 357)
START = datetime.fromisoformat("2001-10-16T13:00-06:00")


def build(*paths, start=START, hours=2, systems=("fbp",), curing_pct=None, grid=GRID, **options):
    if isinstance(start, str):
        start = datetime.fromisoformat(start)
    return build_weather(
        WeatherOptions(paths, **options),
        start=start,
        hours=hours,
        grid=grid,
        systems=systems,
        curing_pct=curing_pct,
    )


def winds(built):
    return [(each.minute, each.wind_kmh, each.wind_from_deg) for each in built.weather.periods]


def said(built):
    return "\n".join(built.understood + built.assumptions)
