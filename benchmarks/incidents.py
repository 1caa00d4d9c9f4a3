"""`auto` against the three doctrines on made-up incidents, in the same fires.

    python -m benchmarks.incidents [--incidents 0-11] [--fires 16] [--seconds 2] [--store FILE]

Every planner decides at every step of 15 minutes, with its budget on the processor's clock.
Finished fires are kept in the store, and a second call goes on from there.
"""

from __future__ import annotations

import argparse
import json
from pathlib import Path

import numpy as np
from scipy import stats

import wetline as wl
from benchmarks.incident_set import REPORTED, incident
from wetline.landscape.problem import Landscape

DOCTRINES = ("head", "flanks", "values")
PLANNERS = ("none", *DOCTRINES, "auto")
_WORLD_SEED = 7919


def play(landscape: Landscape, name: str, fire: int, seconds: float, **parameters: float) -> float:
    scenario, world = landscape.scenario, landscape.realise(_WORLD_SEED, fire)
    planner = wl.planner(name, landscape, seconds=seconds, seed=fire, clock="cpu", **parameters)
    state = world.run(landscape.initial_state(), None, scenario.fleet.units[0].available_minute)
    while name != "none" and not world.is_over(state):
        until = min(state.minute + scenario.step_minutes, scenario.end_minute)
        state = world.run(state, planner.decide(state).action, until)
    return world.totals(world.run(state)).loss


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--incidents", default=f"{REPORTED[0]}-{REPORTED[-1]}")
    parser.add_argument("--fires", type=int, default=16)
    parser.add_argument("--seconds", type=float, default=2.0)
    parser.add_argument("--store", type=Path, default=Path("out/incidents.jsonl"))
    options = parser.parse_args()
    first, last = map(int, options.incidents.split("-"))
    options.store.parent.mkdir(parents=True, exist_ok=True)
    options.store.touch()
    rows = map(json.loads, options.store.read_text().splitlines())
    known = {tuple(key): loss for *key, loss in rows}

    landscapes = {number: Landscape(incident(number)) for number in range(first, last + 1)}
    losses = np.zeros((len(landscapes), len(PLANNERS), options.fires))
    for fire, row, column in np.ndindex(options.fires, *losses.shape[:2]):
        name = PLANNERS[column]
        key = (first + row, name, fire, options.seconds if name == "auto" else 2.0)
        if key not in known:
            known[key] = play(landscapes[key[0]], *key[1:])
            with options.store.open("a") as store:
                print(json.dumps([*key, known[key]]), file=store)
        losses[row, column, fire] = known[key]
    _report(landscapes, losses.mean(axis=2))


def _report(landscapes: dict[int, Landscape], means: np.ndarray) -> None:
    best = means[:, 1:-1].min(axis=1)
    saved = 1 - means[:, -1] / best
    print("| | Landscape | Wind, km/h | Units | Buildings |", " | ".join(PLANNERS), "| Saved |")
    print("|---" * (len(PLANNERS) + 6) + "|")
    for (number, landscape), row, share in zip(landscapes.items(), means, saved, strict=True):
        scenario = landscape.scenario
        facts = (
            scenario.weather.periods[0].wind_kmh,
            landscape.teams,
            scenario.values.buildings.sum(),
        )
        figures = " | ".join(f"{value:,.0f}" for value in (*facts, *row))
        print(f"| {number} | {scenario.name} | {figures} | {100 * share:.0f} % |")
    margin = stats.t.ppf(0.975, len(saved) - 1) * stats.sem(saved)
    print(f"\nMean saving over the best doctrine: {saved.mean():.0%} ± {margin:.0%} (target 20%)")
    print(f"Saving in total loss: {1 - means[:, -1].sum() / best.sum():.0%}")


if __name__ == "__main__":
    main()
