"""Figures as people read them: rounded, in their units, and in local time."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from wetline.behavior.fire import flame_length_m
from wetline.errors import InputError
from wetline.reports import positions
from wetline.scenario.scenario import Scenario

UnitSystem = Literal["metric", "us"]

NOT_VALIDATED = (
    "This model is not validated for operational use. "
    "Check every order against the fire that you see."
)
_POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_NUMBER = r"\d+(?:,\d{3})*(?:\.\d+)?"
_QUANTITY = re.compile(
    rf"(?<![\w.,])(?:({_NUMBER})( to | and | or | × ))?({_NUMBER}) (km/h|kW/m|km|ha|mm|m)(?![\w/²])"
)


@dataclass(frozen=True, slots=True)
class Measure:
    """A unit, and how many of it make one of the model's."""

    symbol: str
    factor: float = 1.0

    def __call__(self, value: float) -> str:
        return f"{figure(value * self.factor)} {self.symbol}"


@dataclass(frozen=True, slots=True)
class Notation:
    """How a reader wants figures. Each measure takes hectares, metres, km/h or litres."""

    area: Measure
    short: Measure
    long: Measure
    speed: Measure
    volume: Measure
    chains: Measure | None = None  # for fireline, where that has a unit of its own
    position_format: str = "ddm"

    @staticmethod
    def named(system: str, position_format: str = "ddm") -> Notation:
        if system not in _SYSTEMS:
            raise InputError(f"there are no units {system!r}", "Choose metric or us.")
        if position_format not in positions.FORMAT_NAMES:
            cause = f"there is no format of positions {position_format!r}"
            raise InputError(cause, "Choose ddm, mgrs or degrees.")
        return replace(_SYSTEMS[system], position_format=position_format)

    def length(self, metres: float) -> str:
        return self._for(metres)(metres)

    def line(self, metres: float) -> str:
        """A length of fireline."""
        return self.chains(metres) if self.chains else self.about(metres)

    def about(self, metres: float) -> str:
        """A distance to two digits, since cells bear no more."""
        measure = self._for(metres)
        rounded = float(f"{metres * measure.factor:.2g}")
        if measure is self.short and rounded > 10:
            rounded = round(rounded, -1)
        return self.length(rounded / measure.factor)

    def at_least(self, metres: float) -> str:
        """A distance for safety, which is never rounded down."""
        short = metres * self.short.factor
        step = 10 if short <= 1000 else 100
        return self.short(math.ceil(short / step - 1e-9) * step / self.short.factor)

    def flames(self, intensity_kw_per_m: float) -> str:
        """Byram's flame length."""
        return self.short(float(flame_length_m(intensity_kw_per_m)))

    def position(self, point: positions.LonLat | None) -> str:
        return "" if point is None else positions.position(point, self.position_format)

    def restate(self, sentence: str) -> str:
        """A sentence that was stored with metric figures, in these units and with flame lengths."""

        def convert(found: re.Match[str]) -> str:
            first, link, last, symbol = found.groups()
            if symbol != "kW/m" and self.chains is None:
                return found[0]
            measures: dict[str, tuple[Callable[[float], str], float]] = {
                "km/h": (self.speed, 1),
                "kW/m": (self.flames, 1),
                "km": (self.long, 1000),
                "ha": (self.area, 1),
                "mm": (_INCHES, 1),
                "m": (self.short, 1),
            }
            measure, factor = measures[symbol]
            low, high = (measure(factor * float(n.replace(",", ""))) for n in (first or last, last))
            words = f"{low.split()[0]}{link}{high}" if first else high
            return words + " flames" * (symbol == "kW/m")

        return _QUANTITY.sub(convert, sentence)

    def round_length(self, most_m: float) -> tuple[float, str]:
        """For a scale bar: the longest of 1, 2, 5, 10 and so on that fits, in metres and words."""
        measure = self._for(most_m)
        most = most_m * measure.factor
        power = 10.0 ** math.floor(math.log10(most))
        length = power * max(step for step in (1, 2, 5) if step == 1 or step * power <= most)
        return length / measure.factor, measure(length / measure.factor)

    def _for(self, metres: float) -> Measure:
        return self.long if metres * self.long.factor >= 1 else self.short


METRIC = Notation(Measure("ha"), Measure("m"), Measure("km", 1e-3), Measure("km/h"), Measure("L"))
US = Notation(
    Measure("acres", 1 / 0.40468564224),
    Measure("ft", 1 / 0.3048),
    Measure("mi", 1 / 1609.344),
    Measure("mph", 1 / 1.609344),
    Measure("gal", 1 / 3.785411784),
    Measure("ch", 1 / 20.1168),
)
_INCHES = Measure("in", 1 / 25.4)
_SYSTEMS = {"metric": METRIC, "us": US}


def figure(value: float, signed: bool = False) -> str:
    """At most three significant digits and one decimal, since a forecast bears no more."""
    size = abs(value)
    rounded = round(size, 1) if size < 10 else round(size, min(2 - int(math.log10(size)), 0))
    sign = "" if not rounded else "−" if value < 0 else "+" * signed
    return sign + f"{rounded:,.1f}".removesuffix(".0")


def percent(share: float) -> str:
    """Rounding never makes something that happened look impossible, or certain."""
    return "<1 %" if 0 < share < 0.01 else ">99 %" if 0.99 < share < 1 else f"{share * 100:.0f} %"


def clock(scenario: Scenario, minute: float | None) -> str:
    """Local time, rounded down, with the day unless it is the first."""
    if minute is None:
        return "–"
    time = scenario.time_at(math.floor(minute + 1e-3))
    return (
        f"{time:%H:%M}" if time.date() == scenario.start.date() else f"{time.day} {time:%b %H:%M}"
    )


def between(scenario: Scenario, start: float, end: float | None) -> str:
    """Such as "16 Jul 08:00 to 13:00", or "from 08:00" if there is no end."""
    first, last = clock(scenario, start), clock(scenario, end)
    if end is None or first == last:
        return f"from {first}"
    return f"{first} to {last.removeprefix(first[: -len('00:00')])}"


def dated(scenario: Scenario, minute: float) -> str:
    """Such as "16 Oct 2001, 13:00 UTC−06:00"."""
    time = scenario.time_at(minute)
    offset = f"{time:%z}".replace("-", "−")
    return f"{time.day} {time:%b %Y, %H:%M} UTC{offset[:3]}:{offset[3:5]}"


def compass(azimuth_deg: float) -> str:
    return _POINTS[round(azimuth_deg / 45) % 8]


def type_title(name: str) -> str:
    """A type of resource, to head a column."""
    return "UAV" if name == "uav" else name[:1].upper() + name[1:]


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
