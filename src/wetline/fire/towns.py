"""Built-up ground, which fuel maps call non-fuel but which burns in a gale."""

from __future__ import annotations

import re

import numpy as np

from wetline._arrays import Bools, Records
from wetline.behavior.fuels import NON_FUEL
from wetline.fire import records as r
from wetline.fire.front import Front, joined, new_rays
from wetline.fire.stencil import NEIGHBOURS
from wetline.scenario.scenario import Scenario

# An assumption: each run has its own wind, in this range, above which fire goes through a town.
GALE_KMH = 25.0, 55.0

_NAMES = re.compile(r"urban|urbain|built|developed|residential|settlement|industrial", re.I)


def built_up(scenario: Scenario) -> Bools:
    """Non-fuel that is named as such or holds buildings, and that has not burned already."""
    terrain, buildings = scenario.terrain, scenario.values.buildings
    bare = np.array([fuel.model == NON_FUEL for fuel in terrain.classes])
    named = np.array([bool(_NAMES.search(fuel.name)) for fuel in terrain.classes])
    cells = (bare & named)[terrain.fuel]
    if buildings is not None:
        cells |= bare[terrain.fuel] & (buildings > 0)
    if scenario.burned is not None:
        cells &= ~scenario.burned
    areas = (one.geometry for one in scenario.ignitions if one.edge)
    cells.reshape(-1)[scenario.grid.cells_under(*areas)] = False
    return np.asarray(cells)


def opened(ground: Records) -> Records | None:
    """The ground for runs in which towns can burn, or None if it has no town."""
    town = ground["traits"] & r.TOWN > 0
    if not town.any():
        return None
    ground = ground.copy()
    ground["traits"][town] |= r.BURNS
    return ground


def approached(front: Front, ground: Records, shape: tuple[int, int], minute: float) -> Front:
    """With rays from the flames to the town beside them, which a run in milder weather lacks."""
    burns = front.burns
    flames = burns["cell"][burns["minute"] + burns["burn_minutes"] > minute]
    traits = ground["traits"]
    targets = flames[:, None] + (_DOWN * shape[1] + _RIGHT)
    at, edges = np.nonzero(traits[targets.clip(0, len(traits) - 1)] & r.TOWN)
    rows, cols = flames[at] // shape[1] + _DOWN[edges], flames[at] % shape[1] + _RIGHT[edges]
    inside = (rows >= 0) & (rows < shape[0]) & (cols >= 0) & (cols < shape[1])
    if not inside.any():
        return front
    at, edges = at[inside], edges[inside]
    rays = new_rays(flames[at], targets[at, edges], 0, minute)
    rays["edge"] = edges
    short = front.rays[np.flatnonzero(traits[front.rays["target"]] & r.TOWN)]
    short = short[(short["edge"] >= 0) & (short["edge"] < 8)]
    new = ~np.isin(rays["source"] * 8 + edges, short["source"] * 8 + short["edge"])
    return front._replace(rays=joined([front.rays, rays[new]]))


_DOWN, _RIGHT = np.transpose(NEIGHBOURS)
