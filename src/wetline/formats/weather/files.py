"""Tells weather files apart, gathers those that belong together, and reads them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from pathlib import Path

from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.weather.farsite import atm, inputs, streams
from wetline.formats.weather.farsite.moistures import read_moistures
from wetline.formats.weather.farsite.slope_winds import stream_record
from wetline.formats.weather.farsite.switches import is_input
from wetline.formats.weather.gridded import rasters, windninja
from wetline.formats.weather.record import ReadingContext, WeatherRecord
from wetline.formats.weather.tabular.columns import find_names
from wetline.formats.weather.tabular.spot import is_spot_forecast, read_spot
from wetline.formats.weather.tabular.stamps import is_stamp
from wetline.formats.weather.tabular.station import read_weather_table, to_records

_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_TEXTS = ("", ".txt", ".text", ".fws", ".htm", ".html", ".input", ".inputs", ".in")
_BY_SUFFIX = {".atm": "atm", ".fms": "moistures", ".input": "input", ".nc": "netcdf"}
_BY_SUFFIX |= {".nc4": "netcdf", ".cdf": "netcdf"} | dict.fromkeys(streams.SUFFIXES, "stream")
_BY_SUFFIX |= dict.fromkeys((".grib", ".grib2", ".grb", ".grb2"), "grib")
_READ_AS_ONE = "atm", "windninja", "raster"
_PARTNERS = {".wtr": ".wnd", ".wnd": ".wtr"}
_ANY_YEAR = date(2000, 12, 31)  # a leap year, for a file that has none


def kind_of(path: Path) -> str:
    """Which reader a file goes to, once it is known to be weather."""
    suffix = path.suffix.lower()
    if windninja.is_wind_grid(path):
        return "windninja"
    if suffix in _TEXTS and is_spot_forecast(path):
        return "spot"
    if suffix in _TEXTS and is_input(path):
        return "input"
    return "raster" if suffix in rasters.SUFFIXES else _BY_SUFFIX.get(suffix, "table")


def is_weather(path: StrPath) -> bool:
    path = Path(path)
    if (kind := kind_of(path)) == "raster":
        return rasters.is_weather_raster(path)
    if kind == "netcdf":
        from wetline.formats.weather.gridded.netcdf import holds_weather

        return holds_weather(path)
    if kind != "table" or path.suffix.lower() not in _TABLES:
        return kind not in ("table", "grib")
    try:
        table = read_weather_table(path)
        return len(find_names(table)[0]) > 1 and any(map(is_stamp, table.header))
    except InputError:
        return False


def gather(paths: Iterable[Path]) -> list[Path]:
    """Each file once: with the other half of a pair, and without those that another one names."""
    files = [file for path in paths for file in _inside(path)]
    suffixes = {file.suffix.lower() for file in files}
    kinds = {file: kind_of(file) for file in files}
    lone_raster = list(kinds.values()).count("raster") == 1
    for file, kind in kinds.items():
        if (wanted := _PARTNERS.get(file.suffix.lower())) and wanted not in suffixes:
            files += _partner(file, wanted)
        elif kind == "raster" and lone_raster:
            files += rasters.partners(file)
    named = [one for file in kinds if kinds[file] == "input" for one in inputs.named_files(file)]
    listings = [file for file in (*files, *named) if file.suffix.lower() == ".atm"]
    named += [one for file in listings for one in atm.named_files(file)]
    taken = {file.resolve() for file in named}
    return list({file.resolve(): file for file in files if file.resolve() not in taken}.values())


def gives_series(files: Sequence[Path], wind_unit: str | None) -> bool:
    """Whether gathered files say what the weather is, and not only how to adjust another."""
    grids = [file for file in files if kind_of(file) == "windninja"]
    timed = bool(wind_unit and grids) and any(pair.time for pair in windninja.pairs_of(grids))
    return timed or any(kind_of(file) not in ("windninja", "moistures") for file in files)


def read_files(files: Sequence[Path], context: ReadingContext) -> Iterator[list[WeatherRecord]]:
    """For each gathered file, or set of grids, its record; of an ensemble, each member's."""
    near = context.start.date() if context.start else _ANY_YEAR
    groups: dict[object, list[Path]] = {}
    for file in files:
        kind = kind_of(file)
        groups.setdefault(kind if kind in _READ_AS_ONE else file, []).append(file)
    for group in groups.values():
        match kind_of(path := group[0]):
            case "windninja":
                yield [windninja.read_grids(windninja.pairs_of(group), context)]
            case "atm":
                yield [atm.read_atm(group, context, near)]
            case "raster":
                yield [rasters.read_rasters(group, context)]
            case "netcdf":
                from wetline.formats.weather.gridded.netcdf import read_netcdf

                yield read_netcdf(path, context)
            case "input":
                yield [inputs.read_input(path, context, near)]
            case "moistures":
                yield [read_moistures(path)]
            case "stream":
                yield [stream_record(streams.read_stream(path, near), context)]
            case "spot":
                yield to_records(read_spot(path), context)
            case "grib":
                raise InputError("GRIB is not read", "Download or convert it as NetCDF.", path)
            case _:
                yield to_records(read_weather_table(path), context)


def _inside(path: Path) -> list[Path]:
    """Of a folder, the grids. Its tables may be of any station, so they must be named."""
    if not path.exists():
        raise InputError("there is no such file", "Check the path.", path)
    if not path.is_dir():
        return [path]
    found = [
        file
        for file in sorted(path.rglob("*"))
        if file.is_file() and kind_of(file) in (*_READ_AS_ONE, "netcdf") and is_weather(file)
        if kind_of(file) != "atm" or atm.read_listing(file).is_timed
    ]
    if not found:
        raise InputError("this folder holds no weather grids", "Give the file itself.", path)
    return found


def _partner(path: Path, suffix: str) -> list[Path]:
    """The file of the same name, or the other half of the only pair in the folder."""
    beside = list(path.parent.glob("*"))
    found = [file for file in beside if file.suffix.lower() == suffix]
    alone = sum(file.suffix.lower() == path.suffix.lower() for file in beside) == len(found) == 1
    return found if alone else [file for file in found if file.stem == path.stem]
