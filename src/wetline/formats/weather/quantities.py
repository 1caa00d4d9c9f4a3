"""What a weather table can hold, and the names and units that it goes by."""

from __future__ import annotations

import re
from typing import NamedTuple

from wetline.formats.text import fold


class UnitOfMeasure(NamedTuple):
    name: str
    spellings: str  # a pattern for folded text
    factor: float = 1.0
    zero: float = 0.0


class Quantity(NamedTuple):
    label: str
    names: str  # a pattern for folded text
    units: tuple[UnitOfMeasure, ...]  # the first is the one used inside
    low: float
    high: float


KMH = UnitOfMeasure("km/h", "kmh|kph|kmhr|kmperh(our)?|kilomet(er|re)s(per)?hour")
MPH = UnitOfMeasure("mph", "mph|mih|miles(per)?hour", 1.609344)
METRES_PER_SECOND = UnitOfMeasure("m/s", "ms|ms1|mps|msec|met(er|re)s(per)?second", 3.6)
KNOTS = UnitOfMeasure("knots", "kn|kts?|knots?", 1.852)
CELSIUS = UnitOfMeasure(
    "°C", "(deg(rees?)?|o|a)?c|celsius"
)  # Â° and º are what careless exports make of °.
FAHRENHEIT = UnitOfMeasure("°F", "(deg(rees?)?|o|a)?f|fahrenheit", 5 / 9, 32)
MILLIMETRES = UnitOfMeasure("mm", "mm|mmh|millimet(er|re)s")
INCHES = UnitOfMeasure("inches", "in|inch(es)?", 25.4)

SPEEDS = (KMH, MPH, METRES_PER_SECOND, KNOTS)
TEMPERATURES = (CELSIUS, FAHRENHEIT, UnitOfMeasure("K", "k|kelvin", 1, 273.15))
_ANGLES = (
    UnitOfMeasure("degrees", "deg|degrees?|degtrue|o|a"),
    UnitOfMeasure("tens of degrees", "10sdeg", 10),
)
_PERCENT = (UnitOfMeasure("%", "pct|percent"),)
_CODE = (UnitOfMeasure("", "code|index"),)

# To 10 m. US fire stations measure at 20 ft; the ratio for 2 m is the log profile over short grass.
HEIGHTS = {"10m": 1.0, "20ft": 1.15, "2m": 1.337}


def _dead(hours: int) -> Quantity:
    names = (
        f"(fm|dfm|mc|m|(fuel)?moisture){hours}(hr?|hour)?|{hours}(hr?|hour)(fm|(fuel)?moisture)?"
    )
    return Quantity(f"{hours}-hour fuel moisture", names, _PERCENT, 1, 100)


# fmt: off
QUANTITIES = {
    "wind": Quantity(
        "wind speed", "(avg|mean)?wi?ndsp(ee)?d(avg)?|wind|ws|wspd|speed|windvelocity|ff",
        SPEEDS, 0, 200),
    "direction": Quantity(
        "wind direction", "(avg|mean)?wi?nd(from)?dir(ection)?|windfrom|wd|wdir|dir(ection)?|drct",
        _ANGLES, 0, 360),
    "east": Quantity("eastward wind", "u10|ugrd|uwind|windu", SPEEDS, -200, 200),
    "north": Quantity("northward wind", "v10|vgrd|vwind|windv", SPEEDS, -200, 200),
    "temperature": Quantity(
        "temperature", "(air|drybulb)?temp(erature)?|tmp|tair|t2m", TEMPERATURES, -70, 60),
    "humidity": Quantity(
        "humidity", "(rel(ative)?)?hum(idity)?|rh|relh|rhum", _PERCENT, 0.5, 105),
    "dew_point": Quantity(
        "dew point", "dew(point)?(temp(erature)?)?|dwpt?|dewpt|d2m", TEMPERATURES, -90, 45),
    "rain": Quantity(
        "rain", "(hourly|hrly)?(precip(itation)?|pcp)(amount)?|rain(fall)?|prec|prcp|apcp|pr",
        (MILLIMETRES, INCHES), 0, 1000),
    "ffmc": Quantity("FFMC", "h?ffmc|finefuelmoisturecode", _CODE, 0, 101),
    "dmc": Quantity("DMC", "dmc|duffmoisturecode", _CODE, 0, 1000),
    "dc": Quantity("DC", "dc|droughtcode", _CODE, 0, 3000),
    "bui": Quantity("BUI", "bui|buildupindex", _CODE, 0, 1000),
    "moisture_1h_pct": _dead(1),
    "moisture_10h_pct": _dead(10),
    "moisture_100h_pct": _dead(100),
    "moisture_herb_pct": Quantity(
        "live herb moisture", "(live)?herb(aceous)?(fm|moisture)?|moistureherb", _PERCENT, 1, 300),
    "moisture_woody_pct": Quantity(
        "live woody moisture", "(live)?woody(fm|moisture)?|moisturewoody", _PERCENT, 1, 300),
}
# fmt: on
MOISTURES = tuple(key for key in QUANTITIES if key.startswith("moisture"))

_METAR = {"sknt": "windspeedkt", "sped": "windspeedmph", "p01i": "rainin", "p01m": "rainmm"}
_PATTERNS = {
    key: re.compile(
        f"(?:{quantity.names})(?:at)?(?P<height>{'|'.join(HEIGHTS)})?"
        f"(?P<unit>{'|'.join(unit.spellings for unit in quantity.units)})?(?:set1d?)?"
    )
    for key, quantity in QUANTITIES.items()
}


class Name(NamedTuple):
    """What a column's name says."""

    key: str
    unit: UnitOfMeasure | None
    height: str | None


def parse_name(name: str) -> Name | None:
    folded = _plain(name)
    for key, pattern in _PATTERNS.items():
        if match := pattern.fullmatch(_METAR.get(folded, folded)):
            return Name(
                key, parse_unit(match["unit"] or "", QUANTITIES[key].units), match["height"]
            )
    return None


def parse_unit(text: str, units: tuple[UnitOfMeasure, ...]) -> UnitOfMeasure | None:
    return next((unit for unit in units if re.fullmatch(unit.spellings, _plain(text))), None)


def _plain(text: str) -> str:
    """Folded, and without the letters that another code page makes of a degree sign."""
    return fold(text[:80]).encode("ascii", "ignore").decode()
