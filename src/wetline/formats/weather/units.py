"""Settles the unit of a column or a grid, and the height of its wind."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.weather import quantities as q
from wetline.formats.weather.names import QuantityName
from wetline.formats.weather.options import WeatherOptions
from wetline.formats.weather.quantities import QUANTITIES, UnitOfMeasure


class Custom(NamedTuple):
    """What the maker of a file does without saying so. The file itself and options come first."""

    maker: str = ""
    units: Mapping[str, UnitOfMeasure] = {}  # by quantity; "wind" serves its components too
    height_m: float | None = None


class Conversion(NamedTuple):
    unit: UnitOfMeasure
    stated: bool  # whether the file gives the unit
    to_ten_metres: float
    account: str

    def applied(self, written: Floats) -> Floats:
        return (written - self.unit.zero) * (self.unit.factor * self.to_ten_metres)


def conversion_for(
    title: str,
    name: QuantityName,
    written: Floats,
    options: WeatherOptions,
    custom: Custom,
    others: Mapping[str, UnitOfMeasure],
) -> Conversion:
    """`others` are the units settled so far in the same file. Errors name no file."""
    quantity = QUANTITIES[name.key]
    unit, why = _unit(title, name, written, options, custom, others)
    details = [f"in {unit.name}"] if len(quantity.units) > 2 or unit != quantity.units[0] else []
    details += [f"({why})"] if why and details else []
    factor = 1.0
    if quantity.units is q.SPEEDS:
        height_m, how = _height(title, name, options, custom)
        factor = q.to_ten_metres(height_m)
        details.append(how)
    meaning = "is read" if q.plain(title) == q.plain(quantity.label) else f"is {quantity.label}"
    return Conversion(unit, not why, factor, " ".join([title, meaning, *details]))


def _unit(
    title: str,
    name: QuantityName,
    written: Floats,
    options: WeatherOptions,
    custom: Custom,
    others: Mapping[str, UnitOfMeasure],
) -> tuple[UnitOfMeasure, str]:
    """The unit and, unless the file states it, where that comes from."""
    units = QUANTITIES[name.key].units
    option, text = {
        q.SPEEDS: ("--wind-unit", options.wind_unit),
        q.TEMPERATURES: ("--temperature-unit", options.temperature_unit),
    }.get(units, ("", None))
    given = q.parse_unit(text or "", units)
    if name.unit and given and given != name.unit:
        cause = f"the file gives {title} in {name.unit.name}, but {option} says {given.name}"
        raise InputError(cause, f"Leave out {option}, or correct the header.")
    if name.unit:
        return name.unit, ""
    if given:
        return given, f"from {option}"
    if usual := custom.units.get("wind" if units is q.SPEEDS else name.key):
        return usual, f"as in {custom.maker}" + f"; if not, give {option}" * bool(option)
    if units is q.SPEEDS:
        cause = f"{title} has no unit, and may be in km/h, mph, m/s or knots"
        raise InputError(cause, f"Give {option}, or put the unit in its name.")
    if units is q.TEMPERATURES:
        return _temperature_unit(title, written, others)
    if name.key == "rain" and others.get("temperature") == q.FAHRENHEIT:
        return q.INCHES, "as the temperature is in °F"
    return units[0], ""


def _temperature_unit(
    title: str, written: Floats, others: Mapping[str, UnitOfMeasure]
) -> tuple[UnitOfMeasure, str]:
    if np.count_nonzero((written > 180) & (written < 340)) > np.isfinite(written).sum() / 2:
        return q.KELVIN, "as no other unit fits"
    if "temperature" in others:
        return others["temperature"], "like the temperature"
    if others.get("wind") == q.MPH:
        cause = f"{title} has no unit, and beside wind in mph it may be in °F or °C"
        raise InputError(cause, "Give --temperature-unit F or C.")
    return q.CELSIUS, "if not, give --temperature-unit"


def _height(
    title: str, name: QuantityName, options: WeatherOptions, custom: Custom
) -> tuple[float, str]:
    given = options.wind_height_m()
    if name.height_m and given and abs(name.height_m - given) > 0.15:
        said = f"at {q.height_name(name.height_m)}, but --wind-height says {options.wind_height}"
        raise InputError(f"the file gives {title} {said}", "Leave out --wind-height.")
    if height_m := name.height_m or given:
        return height_m, f"at {q.height_name(height_m)}"
    if custom.height_m:
        return custom.height_m, f"at {q.height_name(custom.height_m)} (as in {custom.maker})"
    return 10.0, "taken as at 10 m (if not, give --wind-height)"
