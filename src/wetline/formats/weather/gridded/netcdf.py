"""Weather in NetCDF, by the CF conventions: from ERA5, GFS, HRRR, WRF and their like."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.gis import limits
from wetline.formats.gis.source import some
from wetline.formats.weather import quantities as q
from wetline.formats.weather.gridded import classic, fields
from wetline.formats.weather.gridded.nodes import Nodes, attribute, floats, locate
from wetline.formats.weather.names import QuantityName, needed, parse_name
from wetline.formats.weather.record import ReadingContext, WeatherRecord, check_members
from wetline.formats.weather.series import ALWAYS_S
from wetline.formats.weather.units import Custom, conversion_for
from wetline.scenario.grid import Grid

MAX_TIMES = 200_000
MAX_VALUES = 50_000_000  # of one variable, under the map

_MEMBERS = re.compile(r"number|member|reali[sz]ation|ens(emble)?(_member)?\d?")
_HEIGHTS = re.compile(r"height.*", re.IGNORECASE)
_CUT = "Cut it down to the area and the weeks of the fire."


def read_netcdf(path: Path, context: ReadingContext) -> list[WeatherRecord]:
    """One record, or one for each member of an ensemble."""
    with _opened(path) as file:
        variables = _weather_in(file)
        if not variables:
            names = some(list(file.variables), 12)
            cause = f"none of its variables ({names}) is weather near the ground"
            raise InputError(cause, "Name them like u10, v10, t2m and d2m, or as CF does.")
        units, accounts, read = dict[str, q.UnitOfMeasure](), [], {}
        for key, (variable, name) in variables.items():
            seconds, window, nodes = _window(file, variable, name, context)
            conversion = conversion_for(
                variable.name, name, window, context.options, Custom(), units
            )
            units[key], values = conversion.unit, conversion.applied(window)
            north_deg = nodes.up_deg if nodes and _is_along_the_grid(variable, key) else 0
            name = name._replace(unit=conversion.unit)
            read[key] = [
                fields.WeatherField(
                    variable.name, name, seconds, partial(_spread, nodes, one), north_deg
                )
                for one in values
            ]
            accounts.append(conversion.account)
    count = max(map(len, read.values()))
    members = ({key: each[at % len(each)] for key, each in read.items()} for at in range(count))
    records = [fields.to_record(member, context, path, instants=True) for member in members]
    records[0].understood.append(f"{path.name}: {'; '.join(accounts)}.")
    return records


def holds_weather(path: Path) -> bool:
    try:
        with _opened(path) as file:
            return bool(_weather_in(file))
    except InputError:
        return False


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    import netCDF4

    try:
        classic.check_whole(path)
        with netCDF4.Dataset(path.absolute()) as file, np.errstate(all="ignore"):
            yield file
    except InputError as error:
        raise error.about(path) from None
    except (
        OSError,
        RuntimeError,
        ValueError,
        TypeError,
        LookupError,
        AttributeError,
        OverflowError,
        MemoryError,
    ) as error:
        cause = f"it is damaged, or not laid out as CF says ({str(error).split(': ')[0][:100]})"
        raise InputError(cause, "Download or export it again.", path) from error


def _weather_in(file: Any) -> dict[str, tuple[Any, QuantityName]]:
    found: dict[str, tuple[Any, QuantityName]] = {}
    for variable in file.variables.values():
        texts = (
            variable.name,
            attribute(variable, "standard_name"),
            attribute(variable, "long_name"),
        )
        names = list(filter(None, map(parse_name, texts)))
        if not names or _is_aloft(variable):
            continue
        name, text = names[0], attribute(variable, "units")
        units = q.QUANTITIES[name.key].units
        unit = q.FRACTION if (name.key, text) == ("humidity", "1") else q.parse_unit(text, units)
        if unit is None and text and len(units) > 2:
            continue
        heights = [_level(file, variable, name.key)[1], *(one.height_m for one in names)]
        name = name._replace(unit=unit or name.unit, height_m=next(filter(None, heights), None))
        if name.key not in found or name.rank < found[name.key][1].rank:
            found[name.key] = variable, name
    return {key: found[key] for key in needed(found)}


def _is_aloft(variable: Any) -> bool:
    levels = re.compile("lev|isobaric|pres|bottom_top|_stag|sigma|altitude|depth", re.IGNORECASE)
    return any(levels.search(name) for name in variable.dimensions)


def _level(file: Any, variable: Any, key: str) -> tuple[dict[str, int], float | None]:
    """Of the heights above the ground, the one nearest to where such things are measured."""
    for name in (*variable.dimensions, *attribute(variable, "coordinates").split()):
        axis = file.variables.get(name) if _HEIGHTS.fullmatch(name) else None
        if axis is not None and axis.ndim <= 1 and 0 < axis.size < 1000:
            heights = floats(axis[...]).reshape(-1)
            at = int(np.abs(heights - (10 if key in q.WIND else 2)).argmin())
            if name in variable.dimensions:
                return {name: at}, float(heights[at])
            if (heights[at] > 2) == (key in q.WIND):  # Merged files list one height for all.
                return {}, float(heights[at])
    return {}, None


def _times(file: Any, variable: Any) -> tuple[str | None, Floats]:
    """The dimension of time, and its seconds. Times without an offset are in UTC, as CF says."""
    import cftime

    clocks = [
        one
        for one in file.variables.values()
        if " since " in attribute(one, "units")
        and {*one.dimensions} <= {*variable.dimensions}
        and sum(size > 1 for size in one.shape) <= 1
    ]
    if not clocks:
        return None, np.array([ALWAYS_S])
    issued = re.compile("ref|init")
    clock = max(
        clocks, key=lambda one: (one.size, "valid" in one.name, not issued.search(one.name))
    )
    limits.check(clock.size, MAX_TIMES, "times", "", _CUT)
    numbers, unit = floats(clock[...]).reshape(-1), attribute(clock, "units")
    if not numbers.size or not np.isfinite(numbers).all():
        raise InputError("it has no times, or gaps in them", "Download it again.")
    calendar = attribute(clock, "calendar") or "standard"
    times = cftime.num2pydate(numbers, unit, calendar)
    seconds = np.array([time.replace(tzinfo=UTC).timestamp() for time in times]).round()
    return clock.dimensions[int(np.argmax(clock.shape))] if clock.ndim else None, seconds


def _window(
    file: Any, variable: Any, name: QuantityName, context: ReadingContext
) -> tuple[Floats, Floats, Nodes | None]:
    """The times, and what lies under the map in the shape (members, times, *nodes)."""
    time, seconds = _times(file, variable)
    sizes = dict(zip(variable.dimensions, variable.shape, strict=True))
    member = next(filter(_MEMBERS.fullmatch, sizes), None)
    check_members(sizes.get(member, 1), "")
    seconds, order = np.unique(seconds, return_index=True)
    wanted = fields.times_wanted(seconds, context)
    seconds, order = seconds[wanted], order[wanted]
    if context.grid is None:
        return seconds, np.full((sizes.get(member, 1), 1), np.nan), None
    nodes = locate(file, variable, time, context.grid)
    spans = {member: slice(0, sizes.get(member, 1)), time: slice(order.min(), order.max() + 1)}
    spans |= {one: nodes.window(one) for one in nodes.indices}
    levels = _level(file, variable, name.key)[0]
    for other in sizes.keys() - spans.keys() - levels.keys():
        if sizes[other] != 1:
            cause = f"{variable.name} has a dimension, {other}, that is not time, place or member"
            raise InputError(cause, "Keep one step of it, and give each time once.")
    kept = [one for one in sizes if one in spans]
    count = math.prod(int(spans[one].stop - spans[one].start) for one in kept)
    limits.check(count, MAX_VALUES, f"values of {variable.name} under the map", "", _CUT)
    values = floats(variable[tuple(spans.get(one, levels.get(one, 0)) for one in sizes)])
    wanted_order = [member, time, *nodes.indices]
    values = values.transpose([kept.index(one) for one in wanted_order if one is not None])
    values = np.expand_dims(values, [at for at in (0, 1) if wanted_order[at] is None])
    return seconds, values[:, order - order.min()].astype(np.float32), nodes


def _is_along_the_grid(variable: Any, key: str) -> bool:
    """Whether a component of the wind follows the grid's axes, as those of regional models do."""
    if key not in ("east", "north"):
        return False
    if flag := attribute(variable, "GRIB_uvRelativeToGrid"):
        return flag == "1"
    said = (
        f"{variable.name} {attribute(variable, 'standard_name')} {attribute(variable, 'long_name')}"
    )
    return not re.search(r"(?<!grid_)(east|north)ward", said, re.IGNORECASE)


def _spread(nodes: Nodes | None, values: Floats, grid: Grid, times: slice) -> Floats:
    assert nodes is not None
    return nodes.spread(values[times], grid)
