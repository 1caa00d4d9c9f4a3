"""Builds weather for the Dogrib map."""

from dataclasses import replace
from datetime import datetime

from wetline.formats.weather import WeatherOptions, build_weather
from wetline.scenario.grid import Grid

GRID = Grid("EPSG:3400", 457_900, 5_739_100, 100, 223, 357)
START = datetime.fromisoformat("2001-10-16T13:00-06:00")


def build(*paths, start=START, hours=2, systems=("fbp",), grid=GRID, **options):
    """Unless `whole`, the periods after the run are dropped."""
    whole = options.pop("whole", False)
    about = {key: options.pop(key, None) for key in ("curing_pct", "terrain", "fire", "earlier")}
    if isinstance(start, str):
        start = datetime.fromisoformat(start)
    built = build_weather(
        WeatherOptions(paths, **options),
        start=start,
        hours=hours,
        grid=grid,
        systems=systems,
        **about,
    )
    during = built.weather.edited(lambda periods: (p for p in periods if p.minute < 60 * hours))
    return built if whole else replace(built, weather=during)


def winds(built):
    return [(each.minute, each.wind_kmh, each.wind_from_deg) for each in built.weather.periods]


def said(built):
    return "\n".join(built.understood + built.assumptions)
