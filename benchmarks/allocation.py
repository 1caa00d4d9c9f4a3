"""`allocate` against three rules of thumb, against trying every split, and against the clock.

    python -m benchmarks.allocation [days] [splits] [speed] [ceiling] [--numbers 0-11]

A split is scored by giving each fire its ordinary plan, and playing that in fires which neither the
search nor the planner has seen. Results are kept in the store, and a second call goes on from them,
so delete it after a change. Only `speed` needs a quiet machine, with two cores.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from functools import cache, partial
from itertools import product
from pathlib import Path

import numpy as np

import wetline as wl
from benchmarks.allocation_days import REPORTED, day
from benchmarks.targets import Targets
from wetline.allocation.allocate import choose
from wetline.allocation.day import open_fires
from wetline.allocation.district import District

RULES = "nearest", "even", "worst_first"
_PLANNER = wl.Strategy("auto", iterations=12, parameters={"fires": 16})
_UNSEEN_SEED, _UNSEEN_RUNS = 7919, 128
_SMALL_DAYS = range(20, 24)


class Store:
    def __init__(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
        self._path, self._known = path, dict(map(json.loads, path.read_text().splitlines()))

    def get(self, key: object, make):
        if (key := json.dumps(key)) not in self._known:
            self._known[key] = make()
            with self._path.open("a") as file:
                print(json.dumps([key, self._known[key]]), file=file)
        return self._known[key]


@cache
def _district(*which: int) -> District:
    scenarios, fleet = day(*which)
    return District(open_fires(scenarios), fleet)


def _splits(*which: int) -> dict[str, list[list[str]]]:
    """As `wl.allocate` chooses them by default."""
    district = _district(*which)
    _, proposal, rules = choose(district)
    return {
        name: [district.units(*entry) for entry in enumerate(split)]
        for name, split in {"allocate": proposal, **rules}.items()
    }


def _losses(store: Store, which: tuple[int, ...], split: list[list[str]]) -> np.ndarray:
    """Of all fires together, in each unseen weather."""

    def play(fire: int, names: list[str]) -> list[float]:
        district = _district(*which)
        bundle = frozenset(at for at, one in enumerate(district.members) if one.label in names)
        landscape = wl.Landscape(district.scenario(fire, bundle))
        orders = _PLANNER.build(landscape).decide(landscape.initial_state()).action
        seed = _UNSEEN_SEED + fire
        forecast = wl.simulate(landscape, response=orders, runs=_UNSEEN_RUNS, seed=seed)
        return forecast.outcomes.loss.round(1).tolist()

    each = (
        store.get([which, *entry], partial(play, *entry)) for entry in enumerate(map(sorted, split))
    )
    return np.sum(list(each), axis=0)


def days(store: Store, numbers: range, targets: Targets) -> None:
    print("| Day | Fires | Units | Nearest | Even | Worst first | `allocate` | Saved |")
    print("|---" * 8 + "|")
    own, best = [], []
    for number in numbers:
        splits = store.get([number], partial(_splits, number))
        means = [_losses(store, (number,), splits[name]).mean() for name in (*RULES, "allocate")]
        own, best = [*own, means[-1]], [*best, min(means[:-1])]
        sizes = f"{len(splits['even'])} | {sum(map(len, splits['even']))}"
        figures = " | ".join(f"{mean:,.0f}" for mean in means)
        print(
            f"| {number} | {sizes} | {figures} | {100 - 100 * own[-1] / best[-1]:.0f} % |",
            flush=True,
        )
    saved = 100 - 100 * np.divide(own, best)
    print(f"In the loss of all days together: {100 - 100 * sum(own) / sum(best):.1f} %")
    targets.at_least("Mean saving over each day's best rule, %", saved.mean(), 20)


def ceiling(store: Store, numbers: range) -> None:
    """What the whole fleet would save if it could be at every fire at once."""
    saved = []
    for number in numbers:
        splits, district = store.get([number], partial(_splits, number)), _district(number)
        best = min(_losses(store, (number,), splits[name]).mean() for name in RULES)
        able = district.options.allowed.T
        everywhere = [
            district.units(at, frozenset(own.nonzero()[0])) for at, own in enumerate(able)
        ]
        saved.append(100 - 100 * _losses(store, (number,), everywhere).mean() / best)
        print(f"Day {number}: {saved[-1]:.0f} % below the best rule", flush=True)
    print(f"With the whole fleet at every fire, the mean saving is {np.mean(saved):.1f} %")


def splits(store: Store, targets: Targets) -> None:
    """Two fires and four units. The best split is picked in the very fires that score it."""
    gaps = []
    for which in ((number, 2, 4) for number in _SMALL_DAYS):
        proposal = store.get(which, partial(_splits, *which))["allocate"]
        options, members = _district(*which).options, _district(*which).members
        every = (options.split(np.array(places)) for places in product(range(2), repeat=4))
        named = ([[members[at].label for at in bundle] for bundle in split] for split in every)
        least = min(_losses(store, which, split).mean() for split in named)
        gaps.append(100 * _losses(store, which, proposal).mean() / least - 100)
        print(f"Day {which[0]}: {gaps[-1]:.1f} % above the best split's {least:,.0f}", flush=True)
    targets.at_most("Mean loss above the best of every split, %", np.mean(gaps), 2)


def speed(targets: Targets) -> None:
    """The whole command with its defaults, plans and files included."""
    _command(2, "--seconds", "0.1")  # compiles
    seconds = {}
    for fires in (4, 8):
        seconds[fires], usage = _command(fires)
        processor = usage.ru_utime + usage.ru_stime
        print(f"{fires} fires: {seconds[fires]:.1f} s, and {processor:.1f} s of processor time")
    targets.at_most("Eight fires and 40 units, s", seconds[8], 60)
    targets.at_most("Their memory, GB", usage.ru_maxrss * 1024 / 1e9, 2)
    targets.at_most("Time for eight fires over that for four", seconds[8] / seconds[4], 2.5)


def _command(fires: int, *options: str):
    scenarios, fleet = day(30, fires, 5 * fires)
    with tempfile.TemporaryDirectory() as folder:
        files = [f"{folder}/{at}.json" for at in range(fires)]
        for scenario, file in zip(scenarios, files, strict=True):
            wl.save(scenario, file)
        rows = [f"{u.name},{u.type},{u.lat},{u.lon},{u.available_minute}" for u in fleet.units]
        table = Path(folder, "fleet.csv")
        table.write_text("\n".join(["name,type,lat,lon,available_minute", *rows]))
        command = ["allocate", *files, "--fleet", table, "--out", f"{folder}/out", *options]
        began = time.perf_counter()
        child = subprocess.Popen(
            [sys.executable, "-m", "wetline", *command], stdout=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(child.pid, 0)
        if status:
            sys.exit("The command failed.")
        return time.perf_counter() - began, usage


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["days", "splits", "speed"])
    parser.add_argument("--numbers", default=f"{REPORTED[0]}-{REPORTED[-1]}")
    parser.add_argument("--store", type=Path, default=Path("out/allocation.jsonl"))
    options, targets = parser.parse_args(), Targets()
    first, last = map(int, options.numbers.split("-"))
    parts = {
        "days": lambda: days(Store(options.store), range(first, last + 1), targets),
        "splits": lambda: splits(Store(options.store), targets),
        "ceiling": lambda: ceiling(Store(options.store), range(first, last + 1)),
        "speed": lambda: speed(targets),
    }
    for name in options.parts:
        parts[name]()
    targets.finish()


if __name__ == "__main__":
    main()
