"""Layers that are a share of something, such as curing or canopy cover, and typed numbers."""

from __future__ import annotations

import math
import os

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.build.inputs import flag
from wetline.formats.build.job import BuildJob
from wetline.formats.gis.raster import Raster
from wetline.formats.gis.source import Source
from wetline.formats.tables.numbers import parse_number
from wetline.scenario.grid import Grid

_FLAGS = 250, 255  # Layers of bytes mark their gaps and their water with these.


def typed(job: BuildJob, role: str) -> float | None:
    """The number that was given in the place of a raster."""
    given = job.inputs.get(role)
    if given is None or isinstance(given, Source):
        return None
    text = str(given) if isinstance(given, int | float) else os.fspath(given)
    number = parse_number(text.strip().rstrip("% ").replace(",", "."))
    return None if math.isnan(number) else number


def typed_percent(job: BuildJob, role: str) -> float | None:
    if (number := typed(job, role)) is None:
        return None
    unit = job.inputs.get(f"{role}_unit")
    if 0 < number < 1 and unit is None and "%" not in str(job.inputs.get(role)):
        remedy = f"Give {100 * number:g} for that fraction, or write {number:g}%."
        raise InputError(f"{number:g} may be a fraction or a percentage", remedy, flag(role))
    percent = 100 * number if unit == "fraction" else number
    if not 0 <= percent <= 100:
        raise InputError(f"it cannot be {percent:g} %", "Give 0 to 100.", flag(role))
    return percent


def percent_layer(
    job: BuildJob, role: str, raster: Raster, grid: Grid, otherwise: str = ""
) -> tuple[Floats, str]:
    """From 0 to 100 with NaN for gaps, and how it was read."""
    values = job.resample(raster, grid, "nearest", otherwise, _without_flags)
    option, topic = flag(f"{role}_unit"), role.replace("_", " ")
    unit, basis, most = job.inputs.get(f"{role}_unit"), f"as {option} says", np.nanmax(values)
    if unit is None and most == 1 and not (np.nan_to_num(values) % 1).any():
        cause = f"its {topic} is 1 at most, which may be 1 % or all"
        raise InputError(cause, f"Give {option} percent or fraction.", raster.label)
    if unit is None:
        unit, basis = "fraction" if 0 < most <= 1 else "percent", f"since it reaches {most:g}"
    values = values * np.float32(100 if unit == "fraction" else 1)
    if np.nanmin(values) < 0 or np.nanmax(values) > 100.5:
        span = f"{np.nanmin(values):g} to {np.nanmax(values):g} %"
        cause = f"read as {unit}, it runs from {span}, so it is not {topic}"
        raise InputError(cause, "Give values from 0 to 100, and declare its no-data.", raster.label)
    return values.clip(0, 100), f"read as {unit}, {basis}"


def _without_flags(values: Floats) -> None:
    values[(values == -1) | ((values >= _FLAGS[0]) & (values <= _FLAGS[1]))] = np.nan
