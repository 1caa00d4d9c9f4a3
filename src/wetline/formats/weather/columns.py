"""The weather columns of a table, in km/h, °C and mm."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.tables import Table
from wetline.formats.text import fold, quoted
from wetline.formats.weather import quantities as q
from wetline.formats.weather.options import WeatherOptions
from wetline.formats.weather.quantities import QUANTITIES, Name, UnitOfMeasure

_POINTS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
_WORDS = {
    "direction": {point: str(22.5 * place) for place, point in enumerate(_POINTS.split())}
    | dict.fromkeys(("calm", "vrb", "var", "variable"), ""),
    "wind": {"calm": "0"},
    "rain": {"t": "0", "trace": "0"},
}
_SIGNS = {"direction": "°", "humidity": "%"}
_NO_READING = (-99, -99.9, -999, -999.9, -9999, 999, 999.9, 9999)


@dataclass(frozen=True, slots=True, eq=False)
class WeatherColumn:
    index: int
    values: Floats  # NaN where there is no reading
    account: str  # what it was taken for


def find_names(table: Table) -> dict[str, tuple[int, Name]]:
    """The first column for each quantity. Those that a better one makes needless are left out."""
    found: dict[str, tuple[int, Name]] = {}
    for index, text in enumerate(table.header):
        name = q.parse_name(text)
        if name is None or not any(table.texts(index)):
            continue
        table.find(text)  # Two columns of one name are refused.
        if table.units and name.unit is None:
            name = name._replace(unit=_unit_below(table, index, name.key))
        if name.key not in found or (name.height == "10m" != found[name.key][1].height):
            found[name.key] = index, name
    needless = {"dew_point"} if "humidity" in found or "temperature" not in found else set()
    if {"wind", "direction"} <= found.keys() or not {"east", "north"} <= found.keys():
        needless |= {"east", "north"}
    if "bui" in found or not {"dmc", "dc"} <= found.keys():
        needless |= {"dmc", "dc"}
    return {key: found[key] for key in QUANTITIES if key in found and key not in needless}


def read_columns(table: Table, options: WeatherOptions) -> dict[str, WeatherColumn]:
    names, units, columns = find_names(table), dict[str, UnitOfMeasure](), {}
    for key, (index, name) in names.items():
        unit, why = _unit(table, index, name, options, units, "ffmc" in names)
        units[key], quantity = unit, QUANTITIES[key]
        values = _values(table, index, key, unit, stated=not why)
        details = [f"in {unit.name}"] if len(quantity.units) > 1 else []
        if quantity.units is q.SPEEDS:
            height = name.height or "10m"
            values = values * q.HEIGHTS[height]
            details.append(f"{'at' if name.height else 'taken as at'} {_spaced(height)}")
        details += [f"({why})"] if why else []
        header = table.header[index]
        meaning = "is read" if fold(header) == fold(quantity.label) else f"is {quantity.label}"
        account = " ".join([header, meaning, *details])
        columns[key] = WeatherColumn(index, values, account)
    return columns


def _spaced(height: str) -> str:
    return re.sub(r"(\d+)", r"\1 ", height)


def _unit_below(table: Table, index: int, key: str) -> UnitOfMeasure | None:
    text, units = table.units[index], QUANTITIES[key].units
    unit = q.parse_unit(text, units)
    if unit is None and fold(text) and len(units) > 1:
        cause = f"{table.header[index]} is in {quoted(text)}, which is not a unit of it"
        remedy = f"Use one of {', '.join(unit.name for unit in units)}."
        raise InputError(cause, remedy, table.source)
    return unit


def _unit(
    table: Table,
    index: int,
    name: Name,
    options: WeatherOptions,
    earlier: dict[str, UnitOfMeasure],
    canadian: bool,
) -> tuple[UnitOfMeasure, str]:
    """The column's unit and, unless the file states it, where that comes from."""
    units, header = QUANTITIES[name.key].units, table.header[index]
    option, text = {
        q.SPEEDS: ("--wind-unit", options.wind_unit),
        q.TEMPERATURES: ("--temperature-unit", options.temperature_unit),
    }.get(units, ("", None))
    given = q.parse_unit(text or "", units)
    if name.unit and given and given != name.unit:
        cause = f"the file gives {header} in {name.unit.name}, but {option} says {given.name}"
        raise InputError(cause, f"Leave out {option}, or correct the header.", table.source)
    if name.unit:
        return name.unit, ""
    if given:
        return given, f"from {option}"
    if units is q.SPEEDS:
        if canadian or fold(header) == "ws":
            return q.KMH, f"as in the FWI System; if not, give {option}"
        cause = f"{header} has no unit, and may be in km/h, mph, m/s or knots"
        raise InputError(cause, f"Give {option}, or put the unit in the header.", table.source)
    if units is q.TEMPERATURES:
        if "temperature" in earlier:
            return earlier["temperature"], "like the temperature"
        if earlier.get("wind") == q.MPH:
            cause = f"{header} has no unit, and beside wind in mph it may be in °F or °C"
            raise InputError(cause, f"Give {option} F or C.", table.source)
        return q.CELSIUS, f"if not, give {option}"
    if name.key == "rain" and earlier.get("temperature") == q.FAHRENHEIT:
        return q.INCHES, "as the temperature is in °F"
    return units[0], ""


def _values(table: Table, index: int, key: str, unit: UnitOfMeasure, stated: bool) -> Floats:
    quantity, header = QUANTITIES[key], table.header[index]
    words, suffix = _WORDS.get(key, {}), _SIGNS.get(key, "")
    texts = (words.get(text.lower(), text).removesuffix(suffix) for text in table.texts(index))
    rows = (
        (*row[:index], text.rstrip(), *row[index + 1 :])
        for row, text in zip(table.rows, texts, strict=True)
    )
    plain = replace(table, rows=tuple(rows)) if words or suffix else table
    written = plain.numbers(index, missing=True)
    values = (written - unit.zero) * unit.factor
    impossible = (values < quantity.low) | (values > quantity.high)
    for row in np.flatnonzero(impossible & ~np.isin(written, _NO_READING))[:1].tolist():
        low, high = (limit / unit.factor + unit.zero for limit in (quantity.low, quantity.high))
        cause = (
            f"{header} is {written[row]:g}, which is impossible: {quantity.label} lies between "
            f"{low:.4g} and {high:.4g} {unit.name}"
        )
        doubtful = quantity.units is q.TEMPERATURES and not stated
        raise table.error(
            row, cause.rstrip(), "Give --temperature-unit." if doubtful else "Correct the row."
        )
    values[impossible] = np.nan
    if key == "humidity" and not (values > 1).any() and (values <= 1).any():
        row = int(np.argmax(values <= 1))
        raise table.error(row, f"{header} is never above 1", "Give humidity in percent.")
    return np.minimum(values, 100) if key == "humidity" else values
