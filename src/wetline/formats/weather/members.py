"""Lays the files of a run over each other, once for each member of an ensemble."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

from wetline.errors import InputError
from wetline.formats.weather.files import gather, is_weather, read_files
from wetline.formats.weather.record import ReadingContext, WeatherRecord, check_members

Layer = list[WeatherRecord]  # one record, or one for each member


def read_members(context: ReadingContext) -> list[WeatherRecord]:
    """A single record, unless a file or the options bring an ensemble."""
    layers = list(read_files(gather(map(Path, context.options.paths)), context))
    if paths := [file for path in context.options.ensemble for file in _member_files(Path(path))]:
        check_members(len(paths), "--ensemble")
        each = (_combined(list(read_files(gather([path]), context))) for path in paths)
        layers.append([record for records in each for record in records])
    return _combined(layers)


def _member_files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    files = sorted(file for file in path.iterdir() if file.is_file())
    check_members(len(files) // 2, path)  # before all are opened
    if found := list(filter(is_weather, files)):
        return found
    raise InputError("this folder holds no weather files", "Give one for each member.", path)


def _combined(layers: Sequence[Layer]) -> list[WeatherRecord]:
    sizes = {len(layer) for layer in layers} - {1}
    if len(sizes) > 1:
        cause = f"its files have {' and '.join(map(str, sorted(sizes)))} members"
        raise InputError(cause, "Give files of one ensemble.", "the weather")
    count = max(sizes, default=1)
    check_members(count, "the weather")
    return [_overlaid([layer[at % len(layer)] for layer in layers]) for at in range(count)]


def _overlaid(records: Iterable[WeatherRecord]) -> WeatherRecord:
    """The later file holds. But a wind that varies across the map goes before a station's."""
    whole, gridded = WeatherRecord(), WeatherRecord()
    for record in records:
        old, new = whole.series.get("wind"), record.series.get("wind")
        if old and new and not (whole.timed or record.timed):
            hidden = new.seconds[0] <= old.seconds[0] and old.seconds[-1] <= new.seconds[-1]
            whole.warnings += [
                f"{Path(new.source).name} covers all the times of {Path(old.source).name}, and "
                "takes its place. If they are members of an ensemble, give them as --ensemble."
            ] * bool(hidden)
        whole.add(record)
        if record.timed:
            keys = record.series.keys() & {"wind", "direction"}
            gridded.add(WeatherRecord({key: record.series[key] for key in keys}))
    whole.add(gridded)
    whole.series = whole.spare | whole.series
    return whole
