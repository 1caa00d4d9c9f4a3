"""Rear attacks on an ellipse, against the model of Fried and Fried as BehavePlus computes it.

python -m benchmarks.containment [CELL_SIZE_M ...]
"""

from __future__ import annotations

import csv
import math
import sys

import numpy as np
from scipy.optimize import brentq

from benchmarks.targets import Targets
from tests.conftest import DATA
from tests.landscape.plains import lit, model_fire, plain, staffed
from wetline.landscape.problem import Landscape
from wetline.scenario.orders import Order, Orders
from wetline.scenario.resource_types import ResourceType
from wetline.scenario.uncertainty import Correction

CHAIN_M, ACRE_HA = 20.1168, 0.404686
_GIVES_UP_MINUTES, _GIVES_UP_ACRES, _MAP_M = 1080.0, 20_000.0, 12_000.0


def cases() -> list[dict[str, float]]:
    with (DATA / "suppression" / "contain_reference.csv").open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if row.pop("tactic") == "rear"]
    return [{name: float(text or "nan") for name, text in row.items()} for row in rows]


def attack(case: dict[str, float], cell_m: float) -> float | None:
    """The final acres in short grass, or None if the fire is not contained."""

    def slenderness(wind: float) -> float:
        fire = model_fire(plain("GR2", wind, size=3))
        return (fire.head_m_per_min + fire.back_m_per_min) / (2 * fire.flank_m_per_min)

    wanted, size = case["length_to_width"], int(_MAP_M / cell_m) | 1
    wind = brentq(lambda wind: slenderness(wind) - wanted, 0, 70) if wanted > 1 else 0.0
    scenario = lit(plain("GR2", wind, cell=cell_m, size=size, hours=24), (size // 2, size // 2))
    fire, head = model_fire(scenario), case["head_ros_ch_h"] * CHAIN_M / 60
    factor = head / fire.head_m_per_min
    growth = math.pi * (fire.head_m_per_min + fire.back_m_per_min) / 2 * fire.flank_m_per_min
    reported = math.sqrt(case["report_acres"] * ACRE_HA * 1e4 / growth) / factor
    arrival = reported + case["arrival_min"]

    rates = (case["production_both_flanks_ch_h"] * CHAIN_M / 2,) * 3
    builds = {"direct_m_per_h": rates, "indirect_m_per_h": rates, "shift_hours": 24}
    force = ResourceType("force", "ground", 50, 1e6, 1e6, off_road_kmh=50, **builds)
    heel = size // 2, size // 2 - round(factor * fire.back_m_per_min * arrival / cell_m) - 1
    scenario = staffed(scenario, ("force", heel), ("force", heel), types=(force,))
    landscape = Landscape(scenario)
    world = landscape.realise(0, 0, True, Correction(spread_factor=factor))
    state = world.unfought(landscape.initial_state(), arrival)
    state = landscape.packed.state_of(
        arrival, state.front, landscape.packed.roster.at_base(arrival)
    )
    orders = Orders([Order("direct", (heel,), clockwise) for clockwise in (True, False)])
    totals = world.totals(world.run(state, orders, reported + _GIVES_UP_MINUTES))
    acres = totals.burned_ha / ACRE_HA
    return acres if totals.contained and acres <= _GIVES_UP_ACRES else None


def main() -> None:
    targets, known = Targets(), cases()
    for cell_m in map(float, sys.argv[1:] or (10, 20, 30)):
        acres = np.array([attack(case, cell_m) for case in known], float)
        reference = np.array([case["final_acres"] for case in known])
        same, errors = np.isnan(acres) == np.isnan(reference), acres / reference - 1
        both = errors[np.isfinite(errors)]
        print(f"{cell_m:g} m cells: areas are off by {both.min():+.0%} to {both.max():+.0%}")
        targets.at_least("  same verdict", same.mean(), 0.9)
        targets.at_most("  mean error of the area", np.abs(both).mean(), 0.15)
        targets.at_least("  share of areas within 15 %", (np.abs(both) <= 0.15).mean(), 0.9)
    targets.finish()


if __name__ == "__main__":
    main()
