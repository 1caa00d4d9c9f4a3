"""Lets a FARSITE or FlamMap .input file fill in the options that were not given."""

from __future__ import annotations

from datetime import UTC, datetime
from pathlib import PureWindowsPath
from typing import Any

from wetline.errors import InputError
from wetline.formats.build import weather_files
from wetline.formats.build.inputs import OPTIONS, flag
from wetline.formats.build.job import BuildJob
from wetline.formats.gis.source import Source, locate
from wetline.formats.weather.farsite.inputs import RunSettings, run_settings
from wetline.formats.weather.files import kind_of


def adopt(job: BuildJob) -> None:
    with weather_files.opened(job.inputs, UTC) as (options, _):
        paths = [path for path in options.paths if path.is_file() and kind_of(path) == "input"]
        if len(paths) > 1:
            cause = f"{paths[0].name} and {paths[1].name} each describe a run"
            raise InputError(cause, "Give one.", "--weather")
        for path in paths:
            _adopt(job, run_settings(path, datetime.now(UTC).date()), path.name)


def _adopt(job: BuildJob, settings: RunSettings, name: str) -> None:
    # A zip is unpacked anew each time that it is opened, so only loose files can be passed on.
    loose = any(locate(path).path.name == name for path in job.inputs.weather.files)
    files = {key: Source(path, path.name) for key, path in settings.files.items() if loose}
    offered: dict[str, Any] = {
        "start": settings.start and settings.start.isoformat(),
        "hours": settings.hours,
        "foliar_moisture": settings.foliar_moisture_pct,
        **files,
    }
    settled = {key for key in OPTIONS if job.inputs.given(key)}
    settled |= {"ignition"} if "observed" in settled else set()
    taken = {key: one for key, one in offered.items() if one and key in OPTIONS.keys() - settled}
    job.inputs = job.inputs.changed(**taken)
    if taken:
        job.tell(name, ", ".join(f"{flag(key)} {value}" for key, value in taken.items()))
    if "start" in taken and not settings.year_is_known:
        job.warnings.append(f"{name} gives no year, so this one is taken. If not, give --start.")
    named = settings.missing | {key: path.name for key, path in settings.files.items()}
    for key in sorted(named.keys() & OPTIONS.keys() - settled - taken.keys()):
        file = PureWindowsPath(named[key]).name[:100]
        job.warnings.append(f"{name} names {file}, which is not beside it. Give it as {flag(key)}.")
