"""The article's idealised teams, each of which tries to put out one cell in each step."""

from __future__ import annotations

import math

from wetline._jit import inner
from wetline.fire import chance
from wetline.fire.cells import has_burned
from wetline.fire.records import CLOSED, NO_EDGE, Sim
from wetline.suppression import units as u
from wetline.suppression.units import Force


@inner
def act(sim: Sim, force: Force, number: int) -> None:
    """Attack the spreading cell nearest to the order's."""
    status, unit = sim.status[0], force.units[number]
    target, closest = -1, math.inf
    for at in range(status.rays if unit.task != u.NO_TASK else 0):
        ray = sim.rays[at]
        live = ray.edge > NO_EDGE and not has_burned(sim, ray.target)
        if live and not sim.cells[sim.slot[ray.source]].out:
            row, col = divmod(ray.source, status.cols)
            distance = (row - unit.aim_row) ** 2 + (col - unit.aim_col) ** 2
            if distance < closest and not sim.ground[ray.source].traits & CLOSED:
                target, closest = int(ray.source), distance
    if target < 0:
        u.stay(unit, u.IDLE, status.step_minutes if unit.task != u.NO_TASK else math.inf)
        return
    unit.row, unit.col = divmod(target, status.cols)
    u.stay(unit, u.ATTACK, status.step_minutes)
    if unit.began < 0:
        unit.began = status.minute
    key = round(status.minute * 16) * len(force.units) + number
    if chance.uniform(status.seed, chance.TEAM, key) < force.kinds[number].success:
        cell = sim.cells[sim.slot[target]]
        burn = sim.burns[cell.burn]
        burn.burn_minutes = min(burn.burn_minutes, status.minute - burn.minute)
        cell.out = 1
