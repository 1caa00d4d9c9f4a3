"""WindNinja's grids of speed and direction: by time, or as what terrain makes of a general wind.

Their directions are from the north of their projection.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wetline.errors import InputError
from wetline.formats.gis import extent, limits
from wetline.formats.gis.align import resample
from wetline.formats.gis.raster import Raster, open_raster
from wetline.formats.weather import quantities as q
from wetline.formats.weather.gridded import bands, fields
from wetline.formats.weather.gridded.wind_shape import departures
from wetline.formats.weather.names import QuantityName
from wetline.formats.weather.record import ReadingContext, WeatherRecord
from wetline.formats.weather.series import ALWAYS_S
from wetline.scenario.grid import Grid
from wetline.scenario.weather import WindGrid

MAX_PAIRS = 2000

_NAME = re.compile(r"(.*)_(vel|ang)((?:-4326)?\.(?:asc|tiff?))", re.IGNORECASE)
_TIME = r"_(\d\d)-(\d\d)-(\d{4})_(\d\d)(\d\d)"
_GENERAL = re.compile(
    rf"_(\d{{1,3}})_\d{{1,3}}(?:{_TIME})?_\d+(?:m|ft)(?:_non_neutral_stability)?$"
)
_MOST_DEFLECTION_DEG = 35  # of the mean wind by terrain; a number further off is not its direction


class GridPair(NamedTuple):
    speed: Path
    direction: Path

    @property
    def stem(self) -> str:
        return match[1] if (match := _NAME.fullmatch(self.speed.name)) else self.speed.stem

    @property
    def named_from_deg(self) -> float | None:
        """The wind that WindNinja was given, which it writes before its speed and the cell size."""
        return float(match[1]) % 360 if (match := _GENERAL.search(self.stem)) else None

    @property
    def time(self) -> datetime | None:
        for month, day, year, hour, minute in re.findall(_TIME, self.stem)[-1:]:
            try:
                return datetime.fromisoformat(f"{year}-{month}-{day}T{hour}:{minute}")
            except ValueError:
                break
        return None


def is_wind_grid(path: Path) -> bool:
    return _NAME.fullmatch(path.name) is not None


def check_count(pairs: int, source: Path) -> None:
    limits.check(pairs, MAX_PAIRS, "pairs of wind grids", str(source), "Keep those of the run.")


def pairs_of(paths: Sequence[Path]) -> list[GridPair]:
    """Given either file of each. Copies in degrees give way to the grids that they were made of."""
    folders = {path.parent for path in paths}
    there = {(at, file.name.lower()): file for at in folders for file in at.glob("*")}
    pairs: dict[tuple[Path, str], GridPair] = {}
    for path in sorted(paths, key=lambda path: "-4326." in path.name):
        match = _NAME.fullmatch(path.name)
        assert match is not None
        names = [f"{match[1]}_{part}{match[3]}" for part in ("vel", "ang")]
        for name in names:
            if (path.parent, name.lower()) not in there:
                raise InputError(f"{name} is missing", "WindNinja's grids come in pairs.", path)
        pair = GridPair(*(there[path.parent, name.lower()] for name in names))
        pairs.setdefault((path.parent, match[1]), pair)
    check_count(len(pairs), paths[0].parent)
    return list(pairs.values())


def read_grids(pairs: Sequence[GridPair], context: ReadingContext) -> WeatherRecord:
    """Grids with times give the wind itself, if the options say in what unit."""
    options = context.options
    timed: dict[datetime | None, GridPair] = {pair.time: pair for pair in pairs if pair.time}
    if not timed or not (unit := q.parse_unit(options.wind_unit or "", q.SPEEDS)):
        record = read_patterns(pairs, context)
        if len(timed) > 1:
            record.warnings.append(
                "WindNinja's grids do not state their unit, so their speeds and times are not "
                "used. Give their .atm file, or --wind-unit."
            )
        return record
    height_m = options.wind_height_m() or (q.TWENTY_FEET_M if unit == q.MPH else 10)
    factor, source = unit.factor * q.to_ten_metres(height_m), pairs[0].speed
    record = read_timed(timed, factor, context, source)
    record.understood.append(
        f"{source.name}: speeds are in {unit.name}, from --wind-unit, at "
        f"{q.height_name(height_m)} (if not, give --wind-height)."
    )
    record.add(read_patterns([pair for pair in pairs if not pair.time], context))
    return record


def read_timed(
    grids: Mapping[datetime | None, GridPair], factor: float, context: ReadingContext, source: Path
) -> WeatherRecord:
    """Each holds until the next, and one with no time always. `factor` gives km/h at 10 m."""
    times = sorted(filter(None, grids))
    seconds = bands.seconds_of(times, context) if times else np.array([ALWAYS_S])
    wanted = fields.times_wanted(seconds, context)
    pairs = [grids[time] for time in times][wanted] or [grids[None]]
    speeds, directions = ([partial(_open, pair[at]) for pair in pairs] for at in (0, 1))
    north_deg = bands.north_deg(directions[0](), context.grid) if context.grid else 0
    reads = {
        "wind": bands.reader(speeds, lambda speed: speed * factor),
        "direction": bands.reader(directions, lambda way: np.where(way < 0, way + 360, way)),
    }
    given = {
        key: fields.WeatherField(f"its {key}", QuantityName(key), seconds[wanted], read, north_deg)
        for key, read in reads.items()
    }
    return fields.to_record(given, context, source, instants=False)


def read_patterns(pairs: Sequence[GridPair], context: ReadingContext) -> WeatherRecord:
    """Speeds count against their mean on the map, so neither their unit nor height matters."""
    record = WeatherRecord()
    for pair in pairs:
        if context.grid is None:
            wind = "" if pair.named_from_deg is None else f" for wind from {pair.named_from_deg:g}°"
            account = f"{pair.speed.name} and {pair.direction.name}: a WindNinja grid{wind}."
        else:
            cells = context.grid.rows * context.grid.cols * len(pairs)
            remedy = "Give fewer, or a smaller --radius or a larger --cell-size."
            limits.check(cells, 4 * limits.MAX_MAP_CELLS, "cells of wind", str(pair.speed), remedy)
            pattern, account = _pattern(pair, context.grid)
            record.patterns.append(pattern)
        record.understood.append(account)
    return record


def _pattern(pair: GridPair, grid: Grid) -> tuple[WindGrid, str]:
    rasters = [bands.placed(_open(path)) for path in pair]
    speed, direction = (resample(raster, grid, "nearest") for raster in rasters)
    covered = np.isfinite(speed) & np.isfinite(direction)
    if not covered.any():
        raise InputError("it holds no wind on the map", "Run WindNinja again.", pair.speed)
    if speed[covered].min() < 0 or not speed[covered].any():
        raise InputError("its speeds are negative or all 0", "Run WindNinja again.", pair.speed)
    if np.abs(direction[covered]).max() > 360:
        raise InputError("it holds directions above 360°", "Run WindNinja again.", pair.direction)
    mean = np.degrees(
        np.angle(np.sum(speed[covered] * np.exp(1j * np.radians(direction[covered]))))
    )
    north, named = bands.north_deg(rasters[1], grid), pair.named_from_deg
    general = round(float(mean + north), 1) % 360
    if named is not None:
        # Before version 3.13 the name is from the grid's north too. The grid's mean tells which.
        off = {one: abs((mean + one - named + 180) % 360 - 180) for one in (0.0, north)}
        if min(off.values()) <= _MOST_DEFLECTION_DEG:
            general, north = named, min(off, key=off.__getitem__) * (abs(north) > 1)
    wind = departures(speed, direction + north, float(speed[covered].mean()), general)
    account = (
        f"{pair.speed.name}: a wind grid for wind from {general:g}°, on {covered.mean():.0%} of "
        f"the map, with {wind.speed_factor.min():.1f} to {wind.speed_factor.max():.1f} times the "
        "general speed."
    )
    return wind, account


def _open(path: Path) -> Raster:
    raster = open_raster(path)
    return replace(raster, crs=raster.crs or extent.WGS84) if "-4326." in path.name else raster
