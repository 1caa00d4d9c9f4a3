"""The weather columns of a table, in km/h, °C and mm."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, replace

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.tables import Table
from wetline.formats.text import fold, quoted
from wetline.formats.weather import quantities as q
from wetline.formats.weather.names import QuantityName, needed, parse_name
from wetline.formats.weather.options import WeatherOptions
from wetline.formats.weather.quantities import QUANTITIES, UnitOfMeasure
from wetline.formats.weather.record import check_members
from wetline.formats.weather.tabular.exports import export_of
from wetline.formats.weather.units import Conversion, conversion_for

Named = dict[str, tuple[int, QuantityName]]  # for each quantity, its column

_POINTS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
_SPELLED = {"north": "n", "south": "s", "east": "e", "west": "w", "nord": "n", "sud": "s"}
_SPELLED |= {"norte": "n", "sur": "s", "oeste": "w", "ouest": "w", "este": "e", "est": "e"}
_COMPASS = {point: str(22.5 * place) for place, point in enumerate(_POINTS.split())}
_WORDS = {
    "direction": _COMPASS | dict.fromkeys(("calm", "calma", "vrb", "vrbl", "var", "variable"), ""),
    "wind": {"calm": "0", "calma": "0"},
    "rain": {"t": "0", "tr": "0", "trace": "0"},
}
_WITH_UNIT = re.compile(r"([-−]?[\d.,]{1,12})\s?([^\d\s.,]\D{0,9})")
_SIGNS = {"direction": "°", "humidity": "%"}
_NO_READING = (-99, -99.9, -999, -999.9, -9999, -9999.9, 990, 999, 999.9, 9999, 9999.9)


@dataclass(frozen=True, slots=True, eq=False)
class WeatherColumn:
    index: int
    name: QuantityName
    values: Floats  # NaN where there is no reading
    account: str  # what it was taken for


def find_names(table: Table) -> list[Named]:
    """The best column for each quantity: once, or for each member that has columns of its own."""
    renamed, counts = export_of(table).names, Counter(map(fold, table.header))
    members: dict[int | None, Named] = defaultdict(dict)
    for index, text in enumerate(table.header):
        name = parse_name(renamed.get(fold(text), text))
        if name is None or not any(row[index] for row in table.rows):
            continue
        if counts[fold(text)] > 1:
            table.find(text)  # refuses them
        if table.units and name.unit is None:
            name = _with_unit_below(table, index, name)
        found = members[name.member]
        if name.key not in found or name.rank < found[name.key][1].rank:
            found[name.key] = index, name
    shared = members.pop(None, {})
    has_control = all(own.keys() <= shared.keys() for own in members.values())
    every = [shared] * has_control + [shared | own for own in members.values()]
    check_members(len(every), table.source)
    return [{key: found[key] for key in needed(found)} for found in every]


def read_columns(table: Table, names: Named, options: WeatherOptions) -> dict[str, WeatherColumn]:
    custom, units, columns = export_of(table).custom, dict[str, UnitOfMeasure](), {}
    for key, (index, name) in names.items():
        numbers, name = _without_units(table, index, name)
        written = _numbers(table, index, key, numbers)
        try:
            conversion = conversion_for(table.header[index], name, written, options, custom, units)
        except InputError as error:
            raise error.about(table.source) from None
        units[key] = conversion.unit
        values = _checked(table, index, key, written, conversion)
        name = name._replace(unit=conversion.unit)
        columns[key] = WeatherColumn(index, name, values, conversion.account)
    return columns


def _with_unit_below(table: Table, index: int, name: QuantityName) -> QuantityName:
    text, units = table.units[index], QUANTITIES[name.key].units
    unit = q.parse_unit(q.HEIGHT.sub("", text), units)
    if unit is None and fold(text) and len(units) > 2:
        cause = f"{table.header[index]} is in {quoted(text)}, which is not a unit of it"
        remedy = f"Use one of {', '.join(unit.name for unit in units)}."
        raise InputError(cause, remedy, table.source)
    return name._replace(unit=unit, height_m=name.height_m or q.height_in(text))


def _without_units(
    table: Table, index: int, name: QuantityName
) -> tuple[dict[str, str], QuantityName]:
    """The numbers in cells like "12 mph", if all that have a unit agree with the header on one."""
    found = [match for text in set(table.texts(index)) if (match := _WITH_UNIT.fullmatch(text))]
    signs = {match[2] for match in found}
    units = {q.parse_unit(sign, QUANTITIES[name.key].units) for sign in signs if fold(sign)}
    if len(units) != 1 or (unit := units.pop()) is None or name.unit not in (None, unit):
        return {}, name
    return {match[0]: match[1] for match in found}, name._replace(unit=unit)


def _numbers(table: Table, index: int, key: str, numbers: dict[str, str]) -> Floats:
    kind = "direction" if key == "toward" else key
    texts = table.texts(index)
    meant = {text: _word(text, kind) for text in set(texts)} | numbers
    if kind == "direction":
        meant |= _with_o_for_west(meant)
    if any(text != number for text, number in meant.items()):
        rows = ((*row[:index], meant[row[index]], *row[index + 1 :]) for row in table.rows)
        table = replace(table, rows=tuple(rows))
    return table.numbers(index, missing=True)


def _word(text: str, key: str) -> str:
    word = fold(text[:40])
    if key == "direction":
        for spelled, letter in _SPELLED.items():
            word = word.replace(spelled, letter)
    return _WORDS.get(key, {}).get(word, text).removesuffix(_SIGNS.get(key, "")).rstrip()


def _with_o_for_west(meant: dict[str, str]) -> dict[str, str]:
    """O is west in Romance languages and east in German, whose west is W. The others tell."""
    letters = set("".join(meant).lower())
    if ("e" in letters) == ("w" in letters):
        return {}
    points = {text: text.lower().replace("o", "w" if "e" in letters else "e") for text in meant}
    return {text: _COMPASS[point] for text, point in points.items() if point in _COMPASS}


def _checked(table: Table, index: int, key: str, written: Floats, conversion: Conversion) -> Floats:
    quantity, header, unit = QUANTITIES[key], table.header[index], conversion.unit
    values = (written - unit.zero) * unit.factor
    impossible = (values < quantity.low) | (values > quantity.high)
    missing = np.isin(written, _NO_READING) & (impossible | (key == "rain"))
    for row in np.flatnonzero(impossible & ~missing)[:1].tolist():
        low, high = (limit / unit.factor + unit.zero for limit in (quantity.low, quantity.high))
        cause = (
            f"{header} is {written[row]:g}, which is impossible: {quantity.label} lies between "
            f"{round(low, 1) + 0:.5g} and {high:.5g} {unit.name}"
        )
        doubtful = quantity.units is q.TEMPERATURES and not conversion.stated
        remedy = "Give --temperature-unit." if doubtful else "Correct the row."
        raise table.error(row, cause.rstrip(), remedy)
    values = np.where(missing, np.nan, conversion.applied(written))
    if key == "humidity" and not (values > 1).any() and (values <= 1).any():
        row = int(np.argmax(values <= 1))
        raise table.error(row, f"{header} is never above 1", "Give humidity in percent.")
    return np.minimum(values, 100) if key == "humidity" else values
