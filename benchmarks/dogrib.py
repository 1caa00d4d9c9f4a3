"""The Dogrib run against its observed perimeter, in every variant that the manual reports."""

from __future__ import annotations

import numpy as np
import rasterio

from benchmarks.targets import Targets
from tests import scenarios
from tests.conftest import DATA
from wetline.incident.ensemble import simulate

RUNS = 100  # as in `wetline simulate`
VARIANTS = {
    "Both wind corrections, fixed weather": {},
    "The same on 50 m cells": {"cell_size": 50},
    "The same with spotting": {"spotting": True},
    "The same with Van Wagner's hourly FFMC": {"hourly_ffmc": "van-wagner"},
    "Both wind corrections, varied weather": {},
    "Raw station wind, fixed weather": {"corrected": False},
    "Raw station wind, varied weather (the defaults)": {"corrected": False},
}


def overlap(a: np.ndarray, b: np.ndarray) -> float:
    return (a & b).sum() / (a | b).sum()


def main() -> None:
    print("| Variant | Burned, ha | Overlap |\n|---|---|---|")
    likely = []
    for label, inputs in VARIANTS.items():
        scenario = scenarios.dogrib(**inputs)
        forecast = simulate(scenario, runs=RUNS, fixed_weather="varied" not in label)
        likely.append(forecast.burn.raster("probability") >= 0.5)
        _row(label, likely[-1], scenario)
    scenario = scenarios.dogrib()
    with rasterio.open(DATA / "dogrib" / "prometheus" / "dogrib_burngrid.asc") as file:
        prometheus = file.read(1) > 0
    _row("Prometheus's own result", prometheus, scenario)
    print(f"\nOverlap of the first variant with Prometheus: {overlap(likely[0], prometheus):.2f}")
    targets, observed = Targets(), scenario.grid.mask(scenarios.dogrib_observed())
    targets.at_least("and with the fire", overlap(likely[0] | scenario.burned, observed), 0.55)
    targets.finish()


def _row(label: str, cells: np.ndarray, scenario) -> None:
    observed = scenario.grid.mask(scenarios.dogrib_observed())
    hectares = cells.sum() * scenario.grid.cell_ha
    print(f"| {label} | {hectares:,.0f} | {overlap(cells | scenario.burned, observed):.3f} |")


if __name__ == "__main__":
    main()
