"""Where units wait that nobody has placed. They keep near the fire, also one that comes later."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from wetline.scenario.fleet import Unit
from wetline.scenario.scenario import Scenario
from wetline.scenario.staging import muster

_SAME_SPOT_CELLS = 1.5


def called_up(scenario: Scenario, unit_type: str, count: int, minute: float) -> Scenario:
    """With more units, ready at `minute`. Until there is a fire they wait in mid-map."""
    before, mustered = scenario.fleet.units, muster(scenario, {unit_type: count})
    added = [replace(unit, available_minute=minute) for unit in mustered.fleet.units[len(before) :]]
    if not scenario.ignitions:
        lon, lat = scenario.grid.centre
        added = [replace(unit, lon=lon, lat=lat) for unit in added]
    return replace(mustered, fleet=replace(mustered.fleet, units=(*before, *added)))


def following(old: Scenario, new: Scenario) -> Scenario:
    """If `new` has the first fire, or one in place of the old, unplaced units move to it."""
    if not new.ignitions or any(fire in new.ignitions for fire in old.ignitions):
        return new
    names = {(unit.name, unit.lon, unit.lat) for unit in old.fleet.units}
    units = list(new.fleet.units)
    for unit_type in {unit.type for unit in old.fleet.units}:
        before, after = _staged(old, unit_type), _staged(new, unit_type)
        spots = [(before.lon, before.lat), *([] if old.ignitions else [old.grid.centre])]
        for at, unit in enumerate(units):
            is_old = unit.type == unit_type and (unit.name, unit.lon, unit.lat) in names
            if is_old and any(_is_at(old, unit, spot) for spot in spots):
                units[at] = replace(unit, lon=after.lon, lat=after.lat)
    return replace(new, fleet=replace(new.fleet, units=tuple(units)))


def _staged(scenario: Scenario, unit_type: str) -> Unit:
    empty = replace(scenario, fleet=replace(scenario.fleet, units=()))
    return muster(empty, {unit_type: 1}).fleet.units[0]


def _is_at(scenario: Scenario, unit: Unit, spot: tuple[float, float]) -> bool:
    gap = np.subtract(scenario.grid.to_rowcol(unit.lon, unit.lat), scenario.grid.to_rowcol(*spot))
    return bool(np.hypot(*gap) < _SAME_SPOT_CELLS)
