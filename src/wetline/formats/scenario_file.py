"""The scenario file: one JSON document that holds every field of a `Scenario`.

A field that is added with a default needs no change here, since older files just lack the key.
Raise `VERSION` whenever older programs could not read the new files.
"""

from __future__ import annotations

import codecs
import dataclasses
import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import msgspec
import numpy as np
from pyproj import CRS
from pyproj.exceptions import CRSError

from wetline.errors import InputError
from wetline.formats import atomic, codec
from wetline.formats.atomic import StrPath
from wetline.formats.packed import unpacked_bytes
from wetline.scenario.scenario import Scenario
from wetline.scenario.weather import Weather

FORMAT = "wetline-scenario"
VERSION = 2
MAX_FILE_BYTES = 2 * 2**30
MAX_UNPACKED_BYTES = 8 * 2**30

_REMAKE = "Restore it from a copy, or make it again with `wetline new`."
_SHRINK = "Make it again with a larger --cell-size or a smaller area."


def save(scenario: Scenario, path: StrPath) -> None:
    """Write a scenario. If that fails, the file stays as it was."""
    try:
        check(scenario)
    except codec.Malformed as error:
        cause = f"the scenario could not be read back ({error})"
        raise InputError(cause, "Correct that field and save it again.", path) from error
    data = dumps(scenario)
    _limit(len(data), MAX_FILE_BYTES, "it would hold", path)
    atomic.write_file(path, data)


def load(path: StrPath) -> Scenario:
    """Read a scenario, or raise InputError."""
    try:
        _limit(Path(path).stat().st_size, MAX_FILE_BYTES, "it holds", path)
        data = Path(path).read_bytes()
    except OSError as error:
        cause = f"it cannot be read ({error.strerror})"
        remedy = "Give a file made by `wetline new`, or the word demo."
        raise InputError(cause, remedy, path) from error
    return loads(data, path)


def dumps(scenario: Scenario) -> bytes:
    return msgspec.json.format(msgspec.json.encode(to_document(scenario)), indent=1) + b"\n"


def loads(data: bytes | str, source: StrPath = "") -> Scenario:
    try:
        document = msgspec.json.decode(_without_mark(data))
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        cause = f"this is not a scenario file, or it is damaged ({error})"
        raise InputError(cause, _REMAKE, source) from error
    return from_document(document, source)


def to_document(scenario: Scenario) -> dict[str, Any]:
    return {"format": FORMAT, "version": VERSION, **codec.encode(scenario)}


def from_document(document: object, source: StrPath = "") -> Scenario:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("this is not a scenario file", "Make one with `wetline new`.", source)
    fields = {key: value for key, value in document.items() if key not in ("format", "version")}
    try:
        version = codec.decode(int, document.get("version"), "version")
        if version > VERSION:
            cause = f"a newer Wetline wrote it (format version {version}; this one reads {VERSION})"
            raise InputError(cause, "Upgrade Wetline to open it.", source)
        _require(version >= 1, "version", f"there is no version {version}")
        _limit(unpacked_bytes(fields), MAX_UNPACKED_BYTES, "its layers unpack to", source)
        scenario: Scenario = codec.decode(Scenario, fields)
        if "known_minutes" not in fields["weather"] and len(scenario.weather.periods) > 1:
            # Version 1 held the weather of its own run, and no more.
            weather = replace(scenario.weather, known_minutes=(0.0, scenario.end_minute))
            scenario = replace(scenario, weather=weather)
        if version == 1 and "uncertainty" in fields:
            scenario = replace(scenario, uncertainty=scenario.uncertainty.upgraded())
        check(scenario)
    except (codec.Malformed, RecursionError) as error:
        raise InputError(f"the scenario is damaged ({error})", _REMAKE, source) from error
    return scenario


def _without_mark(data: bytes | str) -> bytes | str:
    """Windows editors and shells add a byte-order mark, and some write UTF-16."""
    if isinstance(data, str):
        return data
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    return data.removeprefix(codecs.BOM_UTF8)


def _limit(size: int, most: int, verb: str, source: StrPath) -> None:
    if size > most:
        cause = f"{verb} {size // 2**20:,} MiB, and the limit is {most // 2**20:,} MiB"
        raise InputError(cause, _SHRINK, source)


def check(scenario: Scenario) -> None:
    """What the types cannot say. Kernels do not check bounds, so the layers must be right."""
    for key, leaf in _leaves(scenario, ""):
        if isinstance(leaf, np.ndarray):
            shape = scenario.grid.shape
            _require(leaf.shape == shape, key, f"its shape is {leaf.shape}, the grid's {shape}")
            _require(leaf.dtype.kind != "f" or np.isfinite(leaf).all(), key, "it has gaps")
        elif isinstance(leaf, float):
            unbounded = key.startswith("fleet.types") and leaf > 0
            _require(math.isfinite(leaf) or unbounded, key, f"it cannot be {leaf}")
    fuel, classes = scenario.terrain.fuel, scenario.terrain.classes
    _require(0 <= fuel.min() <= fuel.max() < len(classes), "terrain.fuel", "a class is not listed")
    _check_weather(scenario.weather)
    _require(scenario.start.utcoffset() is not None, "start", "it has no UTC offset")
    _require(scenario.hours > 0, "hours", "it must be above 0")
    _require(scenario.step_minutes > 0, "step_minutes", "it must be above 0")
    half_life = scenario.uncertainty.half_life_minutes
    _require(
        half_life is None or half_life > 0, "uncertainty.half_life_minutes", "it must be above 0"
    )
    shares = scenario.uncertainty.lasting_share, scenario.uncertainty.passed_chance
    _require(0 <= min(shares) <= max(shares) <= 1, "uncertainty", "a share must be from 0 to 1")
    for correction in scenario.uncertainty.fitted:
        factors = (*correction.sector_factors, *(one for _, one in correction.fuel_factors))
        least = min(correction.wind_factor, correction.spread_factor, *factors)
        _require(least > 0, "uncertainty.fitted", "its factors must be above 0")
    try:
        projected = CRS(scenario.grid.crs).is_projected
    except CRSError:
        projected = False
    _require(projected, "grid.crs", "it is not a known projection")


def _check_weather(weather: Weather) -> None:
    series = {f"weather.members[{at}]": member for at, member in enumerate(weather.members)}
    named = {None, *range(len(weather.grids))}
    for key, periods in ({"weather.periods": weather.periods} | series).items():
        minutes = [period.minute for period in periods]
        in_order = minutes and minutes[0] <= 0 and all(a <= b for a, b in pairwise(minutes))
        _require(in_order, key, "they must start at minute 0 and go on in order")
        grids = {period.grid for period in weather.earlier + periods}
        _require(grids <= named, key, "one names a wind grid that is not listed")


def _require(holds: object, key: str, otherwise: str) -> None:
    if not holds:
        raise codec.Malformed(f"{key}: {otherwise}")


def _leaves(value: object, key: str) -> Iterator[tuple[str, object]]:
    if dataclasses.is_dataclass(value):
        for field in dataclasses.fields(value):
            yield from _leaves(getattr(value, field.name), f"{key}.{field.name}".lstrip("."))
    elif isinstance(value, tuple):
        for index, item in enumerate(value):
            yield from _leaves(item, f"{key}[{index}]")
    else:
        yield key, value
