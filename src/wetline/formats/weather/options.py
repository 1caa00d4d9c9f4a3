"""What a user says about the weather."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, tzinfo
from pathlib import Path
from zoneinfo import ZoneInfo

from wetline.errors import InputError
from wetline.formats.tables.times import ORDERS, parse_offset
from wetline.formats.weather.quantities import (
    MOISTURES,
    QUANTITIES,
    SPEEDS,
    TEMPERATURES,
    height_in,
    parse_unit,
)


@dataclass(frozen=True, slots=True)
class WeatherOptions:
    """None means not given. A value given here takes the place of the files' own."""

    paths: tuple[Path, ...] = ()
    starting_codes: tuple[float, ...] | None = None  # FFMC, DMC and DC before the first row
    hourly_ffmc: str | None = None  # "diurnal" or "van-wagner"
    wind_speed_kmh: float | None = None
    wind_from_deg: float | None = None
    ffmc: float | None = None
    bui: float | None = None
    moisture_pct: tuple[float, ...] | None = None  # 1-hour, 10-hour, 100-hour, herb, woody
    wind_shift_deg: float | None = None
    wind_shift_until: datetime | None = None
    wind_unit: str | None = None
    temperature_unit: str | None = None
    date_order: str | None = None
    time_zone: str | None = None
    ensemble: tuple[Path, ...] = ()  # one file for each member, laid over `paths`
    wind_height: str | None = None  # such as "20ft" or "2m"
    station: str | None = None
    rain: str | None = None  # "amounts" or "totals"
    repeated_rows: str | None = None  # "first" or "last"

    def __post_init__(self) -> None:
        _check("--wind-speed", ["wind"], [self.wind_speed_kmh])
        _check("--wind-from", ["direction"], [self.wind_from_deg])
        _check("--ffmc", ["ffmc"], [self.ffmc])
        _check("--bui", ["bui"], [self.bui])
        _check("--starting-codes", ["ffmc", "dmc", "dc"], self.starting_codes)
        _check("--moisture", MOISTURES, self.moisture_pct)
        if not abs(self.wind_shift_deg or 0) <= 360:
            raise InputError("the shift is out of range", "Give -360 to 360.", "--wind-shift")
        if self.wind_shift_until and self.wind_shift_deg is None:
            raise InputError("there is no shift to end", "Add --wind-shift.", "--wind-shift-until")
        for option, text, units in (
            ("--wind-unit", self.wind_unit, SPEEDS),
            ("--temperature-unit", self.temperature_unit, TEMPERATURES),
        ):
            if text is not None and parse_unit(text, units) is None:
                remedy = f"Use one of {', '.join(unit.name.lstrip('°') for unit in units)}."
                raise InputError(f"{text!r} is not a unit", remedy, option)
        if self.date_order not in (None, *ORDERS):
            cause = f"{self.date_order!r} is not an order of dates"
            raise InputError(cause, "Use dmy, mdy or ymd.", "--date-order")
        if self.hourly_ffmc not in (None, "diurnal", "van-wagner"):
            cause = f"{self.hourly_ffmc!r} is not a method"
            raise InputError(cause, "Use diurnal or van-wagner.", "--hourly-ffmc")
        self.zone()
        self.wind_height_m()

    def zone(self) -> tzinfo | None:
        if self.time_zone is None:
            return None
        if (zone := parse_zone(self.time_zone, by_any_name=True)) is None:
            remedy = "Give UTC, an offset such as -07:00, or a name such as America/Edmonton."
            raise InputError(f"{self.time_zone!r} is not a time zone", remedy, "--weather-zone")
        return zone

    def wind_height_m(self) -> float | None:
        if (text := self.wind_height) is None:
            return None
        height_m = height_in(text)
        if height_m is None or not 1 <= height_m <= 200:
            remedy = "Give 1 to 200 m with the unit, such as 20ft or 2m."
            raise InputError(f"{text!r} is not a height", remedy, "--wind-height")
        return height_m


def parse_zone(text: str, by_any_name: bool = False) -> tzinfo | None:
    """An offset, an abbreviation or a name. Unless `by_any_name`, that is one like Europe/Rome."""
    try:
        return parse_offset(text) or (ZoneInfo(text) if by_any_name or "/" in text else None)
    except (KeyError, ValueError, OSError):
        return None


def _check(option: str, keys: Sequence[str], values: Sequence[float | None] | None) -> None:
    if values is None:
        return
    quantities = [QUANTITIES[key] for key in keys]
    if len(values) != len(keys):
        remedy = f"Give {', '.join(quantity.label for quantity in quantities)}."
        raise InputError(f"it takes {len(keys)} numbers, not {len(values)}", remedy, option)
    for quantity, value in zip(quantities, values, strict=True):
        if value is not None and not quantity.low <= value <= quantity.high:
            remedy = f"Give {quantity.low:g} to {quantity.high:g} {quantity.units[0].name}"
            raise InputError(f"{quantity.label} is {value:g}", f"{remedy.rstrip()}.", option)
