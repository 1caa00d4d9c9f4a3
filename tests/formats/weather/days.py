"""Four made-up summer days at Dogrib, by the hour, and writing them as tables."""

import math
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from tests.formats.weather.building import build

FIRST = datetime.fromisoformat("2025-08-12T00:00-06:00")
START = FIRST + timedelta(days=3, hours=13)
CODES = 90, 50, 400


class Hour(NamedTuple):
    time: datetime
    temp: float  # °C
    rh: float
    ws: float  # km/h at 10 m
    wd: float
    rain: float  # mm in the hour before
    total: float  # mm since the first hour

    @property
    def local(self):
        return f"{self.time:%Y-%m-%d %H:%M}"

    @property
    def dew_point(self):
        """By Magnus's formula with Sonntag's constants, which are not the reader's."""
        vapour = math.log(self.rh / 100) + 17.62 * self.temp / (243.12 + self.temp)
        return 243.12 * vapour / (17.62 - vapour)

    @property
    def uv(self):
        angle = math.radians(self.wd)
        return -self.ws / 3.6 * math.sin(angle), -self.ws / 3.6 * math.cos(angle)


def _hours():
    total = 0.0
    for at in range(96):
        warmth = math.cos((at - 16.5) / 24 * 2 * math.pi)
        rain = {17: 1.2, 18: 2.4, 43: 0.8}.get(at, 0.0)
        total = round(total + rain, 1)
        air = round(21 + 9 * warmth, 1), round(42 - 22 * warmth), round(14 + 10 * warmth, 1)
        yield Hour(FIRST + timedelta(hours=at), *air, 200 + 10 * (at % 9), rain, total)


HOURS = tuple(_hours())


def table(header, row, hours=HOURS):
    return [header, *(",".join(map(str, row(hour))) for hour in hours)]


PLAIN = table("time,temp,rh,ws,wd,rain", lambda h: (h.local, *h[1:6]))


def afternoon(*paths, **options):
    usual = {"start": START, "hours": 6, "systems": ("fbp", "us"), "starting_codes": CODES}
    return build(*paths, **usual | options)


def figures(built):
    """For each half hour of the afternoon, the wind's speed and direction, and the dryness."""
    periods = map(built.weather.at, range(0, 360, 30))
    return np.array([(one.wind_kmh, one.wind_from_deg, *one.conditions[:5]) for one in periods])
