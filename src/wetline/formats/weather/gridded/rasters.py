"""Weather as GeoTIFFs or ASCII grids, whose files or bands are named by quantity and time."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.gis import limits
from wetline.formats.gis.raster import Raster, open_raster
from wetline.formats.weather import quantities as q
from wetline.formats.weather.gridded import bands, fields
from wetline.formats.weather.names import QuantityName, needed, parse_name
from wetline.formats.weather.record import ReadingContext, WeatherRecord
from wetline.formats.weather.series import ALWAYS_S, HOUR_S
from wetline.formats.weather.units import Custom, conversion_for

SUFFIXES = ".tif", ".tiff", ".asc"
MAX_BANDS = 5000

_TIME = re.compile(
    r"(?<!\d)((?:19|20)\d\d)-?(\d\d)-?(\d\d)[T_ -]?(\d\d)(?:[:h-]?(\d\d))?(?::?\d\d)?(?!\d)"
    r"[_ ]?(z\b|utc|gmt|[+-]\d\d:\d\d)?",
    re.IGNORECASE,
)
_ELMFIRE = Custom("ELMFIRE", {"wind": q.MPH}, q.TWENTY_FEET_M)
_FEWER = "Keep the times of the run."
_LIVE = {"lh": "mlh", "lw": "mlw"}
_WINDS = {"wind", "direction"}, {"wind", "toward"}, {"east", "north"}


class WeatherBand(NamedTuple):
    """One band: a quantity at one time."""

    raster: Raster
    title: str
    name: QuantityName
    time: datetime | None


def is_weather_raster(path: Path) -> bool:
    """By its name, where a wind lies beside it; or by the names of its bands."""
    if path.suffix.lower() not in SUFFIXES:
        return False
    if _name_in(path.stem):
        return _has_wind({name.key for name in _named_beside(path).values()})
    if path.suffix.lower() == ".asc":
        return False
    try:
        names = [_name_in(band.description) for band in open_raster(path).bands[:20]]
    except InputError:
        return False
    return _has_wind({name.key for name in names if name})


def partners(path: Path) -> list[Path]:
    """The other half of a wind, if one file beside it can be that."""
    name, beside = _name_in(path.stem), _named_beside(path)
    wanted = {key for wind in _WINDS if name and name.key in wind for key in wind - {name.key}}
    found = [file for file, other in beside.items() if other.key in wanted]
    return found if len(found) == 1 else []


def read_rasters(paths: Sequence[Path], context: ReadingContext) -> WeatherRecord:
    slices: dict[str, list[WeatherBand]] = defaultdict(list)
    count = 0
    for path in paths:
        limits.check(max(count, len(paths)), MAX_BANDS, "bands of weather", str(path), _FEWER)
        raster = open_raster(path)
        limits.check(count := count + len(raster.bands), MAX_BANDS, "bands", str(path), _FEWER)
        for one in _slices(raster, path):
            slices[one.name.key].append(one)
    elmfire = {"ws", "wd", "m1"} <= {path.stem.lower() for path in paths}
    given, units, notes = {}, dict[str, q.UnitOfMeasure](), WeatherRecord()
    for key in needed(slices):
        seconds = _seconds(slices[key], context, notes)
        order = np.argsort(seconds)[fields.times_wanted(np.sort(seconds), context)]
        first, custom = slices[key][0], _ELMFIRE if elmfire else Custom()
        try:
            written = first.raster.sample(10_000)
            conversion = conversion_for(
                first.title, first.name, written, context.options, custom, units
            )
        except InputError as error:
            raise error.about(first.raster.source.path) from None
        units[key] = conversion.unit
        read = bands.reader(
            [partial(_raster_of, slices[key][at]) for at in order], conversion.applied
        )
        name = first.name._replace(unit=conversion.unit)
        given[key] = fields.WeatherField(first.title, name, seconds[order], read)
        notes.understood.append(f"{conversion.account}.")
    if not given:
        raise InputError("half of a pair is missing", "Give u with v, or DMC with DC.", paths[0])
    notes.add(fields.to_record(given, context, paths[0], instants=not elmfire))
    return notes


def _raster_of(one: WeatherBand) -> Raster:
    return one.raster


def _slices(raster: Raster, path: Path) -> list[WeatherBand]:
    found = []
    for band in raster.bands:
        own = _name_in(band.description)
        if name := own or _name_in(path.stem):
            units = q.QUANTITIES[name.key].units
            name = name._replace(unit=name.unit or q.parse_unit(band.unit, units))
            texts = band.description, *band.tags.values(), path.stem
            time = next(filter(None, map(_time_in, texts)), None)
            title = _TIME.sub("", band.description).strip(" _-") if own else path.name
            found.append(WeatherBand(raster.with_band(band.number), title, name, time))
    if not found:
        remedy = "Name it or its bands like wind_speed_kmh, wind_direction, temperature or rh."
        raise InputError("its name does not say what weather it holds", remedy, path)
    return found


def _seconds(slices: list[WeatherBand], context: ReadingContext, notes: WeatherRecord) -> Floats:
    first, times = slices[0], [one.time for one in slices if one.time]
    if len(set(times)) == len(slices):
        return bands.seconds_of(times, context)
    if len(slices) == 1:
        return np.array([ALWAYS_S])
    if len({one.raster.source.path for one in slices}) > 1:
        cause = f"several rasters give {q.QUANTITIES[first.name.key].label}, not each for a time"
        remedy = "Put the time in each name, like ws_20250815T1300.tif."
        raise InputError(cause, remedy, first.raster.source.path)
    doubt = "The rasters' bands have no times, so they are taken to be one hour apart"
    notes.warnings.append(f"{doubt}{'' if times else ', from the start'}.")
    since = bands.seconds_of([times[0] if times else context.start or datetime.now(UTC)], context)
    return since + HOUR_S * np.arange(len(slices))


def _name_in(text: str) -> QuantityName | None:
    """The longest ending of a name that is a quantity's, once its time is taken out."""
    words = re.split(r"[_\s]+", _TIME.sub(" ", text[:100]).strip(" _-"))
    endings = (" ".join(words[at:]) for at in range(len(words)))
    return next(filter(None, (parse_name(_LIVE.get(one.lower(), one)) for one in endings)), None)


def _time_in(text: str) -> datetime | None:
    if not (match := _TIME.search(text[:200])):
        return None
    zone = (match[6] or "") if (match[6] or "+")[0] in "+-" else "+00:00"
    try:
        return datetime.fromisoformat(
            f"{match[1]}-{match[2]}-{match[3]}T{match[4]}:{match[5] or '00'}{zone}"
        )
    except ValueError:
        return None


def _named_beside(path: Path) -> dict[Path, QuantityName]:
    return _named_in(path.parent, path.parent.stat().st_mtime_ns)


@lru_cache(maxsize=4)
def _named_in(folder: Path, _changed_ns: int) -> dict[Path, QuantityName]:
    """Each file of a folder asks this, so the answer is kept while the folder stays as it is."""
    files = (file for file in folder.glob("*") if file.suffix.lower() in SUFFIXES)
    return {file: name for file in files if (name := _name_in(file.stem))}


def _has_wind(keys: set[str]) -> bool:
    return any(wind <= keys for wind in _WINDS)
