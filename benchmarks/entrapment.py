"""How often dangerous fire reaches a ground unit, seen by watching where each one is.

python -m benchmarks.entrapment [--fires 1000]
"""

from __future__ import annotations

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

import wetline as wl
from benchmarks.incident_set import REPORTED, Incident, incident
from benchmarks.targets import Targets
from tests.suppression.field import overrun
from wetline.scenario.demo import demo
from wetline.scenario.uncertainty import Correction

_SEED, _MOST_HOURS = 8191, 12
_PLANNERS = "auto", "auto", "values", "box"


def caught(number: int | None, fires: int) -> np.ndarray:
    """(full uncertainty, twice as fast and 26° off) × (seen, counted by the engine)."""
    made = Incident(-1, (own := demo()), own, 0.0) if number is None else incident(number)
    decide = partial(wl.planner, problem=made.landscape, iterations=12)
    actions = {name: decide(name).decide(made.state).action for name in dict.fromkeys(_PLANNERS)}
    counts, seed = np.zeros((2, 2), int), _SEED + made.number  # Each has weather of its own.
    for run in range(fires):
        wrong = Correction(26.0 * (-1) ** (run // len(_PLANNERS)), 1.0, 2.0)
        worlds = made.world(seed, run), made.landscape.realise(seed, run, correction=wrong)
        for at, world in enumerate(worlds[: 1 + (run < fires // 2)]):
            seen, end = overrun(world, made.state, actions[_PLANNERS[run % len(_PLANNERS)]], 3.0)
            counts[at] += seen, end.deployment.caught.any()
    print(made.stated.name, number, counts.tolist(), flush=True)
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fires", type=int, default=1000)
    parser.add_argument("--workers", type=int, default=2)
    options, targets = parser.parse_args(), Targets()
    numbers = [None, *(n for n in REPORTED if incident(n).stated.hours <= _MOST_HOURS)]
    each = 2 * -(-options.fires // (2 * len(numbers)))
    with ProcessPoolExecutor(options.workers) as pool:
        usual, wrong = sum(pool.map(partial(caught, fires=each), numbers))
    total = each * len(numbers)
    print(f"Full uncertainty, {total} fires: {usual[0]} seen, {usual[1]} counted by the engine")
    print(f"Twice as fast, 26° off, {total // 2} fires: {wrong[0]} seen, {wrong[1]} counted")
    targets.at_most("Entrapments under the full uncertainty", usual.max(), 0)
    targets.at_most("Share of the wrong forecasts with one", wrong.max() / (total // 2), 0.0099)
    targets.finish()


if __name__ == "__main__":
    main()
