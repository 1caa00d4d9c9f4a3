"""The state of a fire: what has burned, the rays under way, and the barriers in their way."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from wetline._arrays import Ints, Records
from wetline.fire import records as r
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Ignition


class Front(NamedTuple):
    """Arrays of `BURN`, `RAY` and `MARK`. Burns and marks are in order of time."""

    burns: Records
    rays: Records
    marks: Records


UNLIT = Front(np.empty(0, r.BURN), np.empty(0, r.RAY), np.empty(0, r.MARK))


def ignition_rays(ignitions: Iterable[Ignition], grid: Grid, flags: Ints) -> Records:
    """One for each cell under an ignition that can burn."""
    parts = [UNLIT.rays]
    for ignition in ignitions:
        cells = grid.cells_under(ignition.geometry)
        cells = cells[flags[cells] & r.BURNS > 0]
        parts.append(new_rays(cells, cells, r.NO_EDGE, max(ignition.minute, 0.0)))
    return joined(parts)


def new_rays(sources: Ints, targets: Ints, edge: int, since: float) -> Records:
    rays = np.zeros(len(sources), r.RAY)
    rays["source"], rays["target"], rays["edge"], rays["since"] = sources, targets, edge, since
    return rays


def joined(parts: list[Records]) -> Records:
    return np.concatenate(parts, dtype=r.RAY)
