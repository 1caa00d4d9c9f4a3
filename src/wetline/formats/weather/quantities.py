"""What weather files can hold, in which units, and within which bounds."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats
from wetline.formats.text import fold


class UnitOfMeasure(NamedTuple):
    name: str
    spellings: str  # a pattern for folded text
    factor: float = 1.0
    zero: float = 0.0


class Quantity(NamedTuple):
    label: str
    units: tuple[UnitOfMeasure, ...]  # the first is the one used inside
    low: float
    high: float


KMH = UnitOfMeasure("km/h", "kmh1?|kph|kmph|kmhr|kmperh(our)?|kilomet(er|re)s?(per)?hour")
MPH = UnitOfMeasure("mph", "mph|mih|miles?(per)?h(our)?", 1.609344)
METRES_PER_SECOND = UnitOfMeasure("m/s", "ms1?|mps|msec|met(er|re)s?(per)?sec(ond)?", 3.6)
KNOTS = UnitOfMeasure("knots", "kn|kts?|knots?", 1.852)
# Â° and º are what careless exports make of °.
CELSIUS = UnitOfMeasure("°C", "(deg(rees?)?|o|a)?(c|celsius)")
FAHRENHEIT = UnitOfMeasure("°F", "(deg(rees?)?|o|a)?(f|fahrenheit)", 5 / 9, 32)
KELVIN = UnitOfMeasure("K", "(deg(rees?)?)?(k|kelvin)", 1, 273.15)
MILLIMETRES = UnitOfMeasure("mm", "mm(day|d)?|millimet(er|re)s|kgm2|lm2")
INCHES = UnitOfMeasure("inches", "in|inch(es)?", 25.4)
METRES = UnitOfMeasure("m", "m|met(er|re)s", 1000)
TENS_OF_DEGREES = UnitOfMeasure("tens of degrees", "10sdeg(rees)?", 10)
FRACTION = UnitOfMeasure("fractions", "fraction|01", 100)

SPEEDS = (KMH, MPH, METRES_PER_SECOND, KNOTS)
TEMPERATURES = (CELSIUS, FAHRENHEIT, KELVIN)
RAIN_RATES = (  # to mm an hour
    UnitOfMeasure("mm/h", "mmh1?|mmhr|mmhour"),
    UnitOfMeasure("inches/h", "inh|inhr|inhour", 25.4),
    UnitOfMeasure("mm/s", "mms1?|kgm2s1?", 3600),
)
_ANGLES = (UnitOfMeasure("degrees", "deg(rees?)?(true)?|grad(os)?|graus|o|a"), TENS_OF_DEGREES)
_PERCENT = UnitOfMeasure("%", "pct|percent")
_CODE = (UnitOfMeasure("", "code|index"),)

QUANTITIES = {
    "wind": Quantity("wind speed", SPEEDS, 0, 200),
    "direction": Quantity("wind direction", _ANGLES, 0, 360),
    "toward": Quantity("the direction that the wind blows to", _ANGLES, 0, 360),
    "east": Quantity("eastward wind", SPEEDS, -200, 200),
    "north": Quantity("northward wind", SPEEDS, -200, 200),
    "temperature": Quantity("temperature", TEMPERATURES, -70, 60),
    "humidity": Quantity("humidity", (_PERCENT, FRACTION), 0.5, 105),
    "dew_point": Quantity("dew point", TEMPERATURES, -90, 45),
    # Models round to slightly below 0, and a gauge's total may be that of a year.
    "rain": Quantity("rain", (MILLIMETRES, INCHES, METRES, *RAIN_RATES), -0.01, 20_000),
    "ffmc": Quantity("FFMC", _CODE, 0, 101),
    "dmc": Quantity("DMC", _CODE, 0, 1000),
    "dc": Quantity("DC", _CODE, 0, 3000),
    "bui": Quantity("BUI", _CODE, 0, 1000),
    "moisture_1h_pct": Quantity("1-hour fuel moisture", (_PERCENT,), 1, 100),
    "moisture_10h_pct": Quantity("10-hour fuel moisture", (_PERCENT,), 1, 100),
    "moisture_100h_pct": Quantity("100-hour fuel moisture", (_PERCENT,), 1, 100),
    "moisture_herb_pct": Quantity("live herb moisture", (_PERCENT,), 1, 300),
    "moisture_woody_pct": Quantity("live woody moisture", (_PERCENT,), 1, 300),
}
MOISTURES = tuple(key for key in QUANTITIES if key.startswith("moisture"))
DRYNESS = ("ffmc", "dmc", "dc", "bui", *MOISTURES)
WIND = ("wind", "direction", "toward", "east", "north")

TWENTY_FEET_M = 6.096
HEIGHT = re.compile(
    r"(?<![\d.])(\d{1,3}(?:[.,]\d+)?)[\s_-]?(m|met(?:er|re)s?|ft|f(?:ee|oo)t|['′’])(?![a-z/])", re.I
)


def parse_unit(text: str, units: tuple[UnitOfMeasure, ...]) -> UnitOfMeasure | None:
    return next((unit for unit in units if re.fullmatch(unit.spellings, plain(text))), None)


def height_in(text: str) -> float | None:
    """The metres in a text such as "20 ft" or "wind_speed_10m"."""
    if not (match := HEIGHT.search(text)):
        return None
    return float(match[1].replace(",", ".")) * (1 if match[2][0] in "mM" else 0.3048) or None


def to_ten_metres(height_m: float) -> float:
    """The factor for wind: US fire models' for 20 ft, or else FAO 56's log profile (eq. 47)."""
    if abs(height_m - TWENTY_FEET_M) < 0.15:
        return 1.15
    return math.log(67.8 * 10 - 5.42) / math.log(67.8 * max(height_m, 0.5) - 5.42)


def height_name(height_m: float) -> str:
    return "20 ft" if abs(height_m - TWENTY_FEET_M) < 0.01 else f"{height_m:.3g} m"


def humidity_pct(temperature_c: Floats, dew_point_c: Floats) -> Floats:
    """By Magnus's formula, with the constants of Alduchov and Eskridge (1996)."""
    air, dew = (17.625 * celsius / (243.04 + celsius) for celsius in (temperature_c, dew_point_c))
    return np.asarray(np.minimum(100 * np.exp(dew - air), 100))


def plain(text: str) -> str:
    """Folded, and without the letters that another code page makes of a degree sign."""
    return fold(text[:100]).encode("ascii", "ignore").decode()
