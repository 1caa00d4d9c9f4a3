"""The share of conifer, or of dead fir, in the FBP mixedwood types: from a number or a grid."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from wetline._arrays import Floats
from wetline.behavior.fuels import FuelClass
from wetline.errors import InputError
from wetline.formats.build import shares
from wetline.formats.build.fuel import MAX_CLASSES
from wetline.formats.build.inputs import flag
from wetline.formats.build.job import BuildJob
from wetline.formats.gis import legends
from wetline.scenario.scenario import Scenario
from wetline.scenario.terrain import Terrain

_ROLES = "percent_conifer", "percent_dead_fir"
_STEPS_PCT = 1, 5, 10, 25  # The finest is taken that leaves the map few enough classes.


def apply(job: BuildJob, scenario: Scenario) -> Scenario:
    job.check_units_have_layers(*_ROLES)
    terrain, grid = scenario.terrain, scenario.grid
    for role in _ROLES:
        topic = role.replace("_", " ").capitalize()
        if (percent := shares.typed_percent(job, role)) is not None:
            layer, account = np.full(grid.shape, percent, np.float32), [f"{percent:g} %"]
        elif raster := job.raster(role):
            layer, read = shares.percent_layer(job, role, raster, grid)
            account = [raster.label, read]
        else:
            continue
        mixed = np.array([fuel.share == role for fuel in terrain.classes])[terrain.fuel]
        if not mixed.any():
            job.warnings.append(f"{topic} has no effect, since the map has no such mixedwood.")
            continue
        if (gaps := np.isnan(layer[mixed]).mean()) > 0.02:
            job.warnings.append(f"{topic} misses {gaps:.0%} of the mixedwood, which keeps its own.")
        terrain = _with_shares(terrain, role, np.where(mixed, layer, np.nan))
        job.tell(topic, *account)
    if job.fuel or terrain is not scenario.terrain:
        unstated = [one for one in terrain.classes if one.share and not legends.states_share(one)]
        job.assume("Mixedwood", dict.fromkeys(map(_assumption, unstated)))
    return replace(scenario, terrain=terrain)


def _assumption(fuel: FuelClass) -> str:
    role = fuel.share or ""
    words = f"{getattr(fuel, role):g} % {role.removeprefix('percent_').replace('_', ' ')}"
    return f"Where no share is given, it is {words}. {flag(role)} changes that."


def _with_shares(terrain: Terrain, role: str, percent: Floats) -> Terrain:
    """A class for each type and share. Cells of NaN keep their class."""
    for step in _STEPS_PCT:
        levels = np.nan_to_num((percent / step).round() * step, nan=101).astype(np.int32)
        keys, cells = np.unique(terrain.fuel.astype(np.int32) * 102 + levels, return_inverse=True)
        pairs = [(terrain.classes[key // 102], key % 102) for key in keys.tolist()]
        each = [fuel if level > 100 else legends.with_share(fuel, level) for fuel, level in pairs]
        if len(classes := tuple(dict.fromkeys(each))) <= MAX_CLASSES:
            index = np.array([classes.index(fuel) for fuel in each], np.uint8)
            return replace(terrain, classes=classes, fuel=index[cells].reshape(percent.shape))
    cause = f"with these shares the map has over {MAX_CLASSES} classes"
    raise InputError(cause, "Give the mixedwood fewer codes.", flag(role))
