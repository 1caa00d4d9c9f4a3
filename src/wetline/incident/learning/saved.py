"""A forecast that `wetline simulate` wrote earlier, read back to be scored."""

from __future__ import annotations

from datetime import datetime
from pathlib import Path

import msgspec
import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.build.times import minutes_between, show
from wetline.formats.gis.raster import open_raster
from wetline.scenario.scenario import Scenario


class _Summary(msgspec.Struct):
    start: datetime = msgspec.field(name="from")
    until: datetime = msgspec.field()
    warnings: tuple[str, ...] = ()


def read_forecast(folder: Path, scenario: Scenario) -> tuple[Floats, float, tuple[str, ...]]:
    """The burn probability, the minute that it is for, and its warnings."""
    try:
        summary = msgspec.json.decode((folder / "summary.json").read_bytes(), type=_Summary)
    except (OSError, msgspec.DecodeError) as error:
        remedy = "Give the folder that `wetline simulate --out` wrote."
        raise InputError("it holds no forecast's summary.json", remedy, folder) from error
    raster, grid = open_raster(folder / "burn_probability.tif"), scenario.grid
    remedy = "Give the scenario that it was made from, or leave out --forecast."
    if raster.shape != grid.shape or not raster.transform.almost_equals(grid.transform):
        raise InputError("this forecast is on another map than the scenario", remedy, folder)
    if abs(minutes_between(scenario.start, summary.start)) >= 1:
        cause = f"it starts at {show(summary.start)}, and the scenario at {show(scenario.start)}"
        raise InputError(cause, remedy, folder)
    probability = np.nan_to_num(raster.read()[0])
    if not 0 <= probability.min() <= probability.max() <= 1:
        raise InputError("its values are not from 0 to 1", "Simulate it again.", raster.label)
    return probability, minutes_between(scenario.start, summary.until), summary.warnings
