"""The constants that were chosen on the observed fires, each time without the fire that is scored.

python -m benchmarks.hindcast_constants

A choice is judged by the sum of the overlap and the share of the growth that was given 5 %, so
that a forecast gains nothing by warning less. It takes a few minutes.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import replace
from itertools import product
from unittest.mock import patch

from shapely.geometry.base import BaseGeometry

from benchmarks import hindcast_fires as fires
from benchmarks.hindcast import RUNS, check_first, table
from benchmarks.hindcast_scores import Verdict, judge
from benchmarks.targets import Targets
from wetline.scenario import edge
from wetline.scenario.scenario import Scenario

CHOOSING_RUNS = 40
CANDIDATES = {
    "wetline.fire.climate.EMBERS_BY_WIND": (None, 0, 4),  # None for no embers
    "wetline.scenario.edge.OLDER": (-0.35, -0.7),
    "wetline.fire.burning.DEEPEST_LULL": (0.0, 2.0),
    "wetline.fire.errors.FAST_TAIL": (1.0, 1.5),
}
Choice = tuple[float | None, ...]


def verdict_of(given: Scenario, burned: BaseGeometry, choice: Choice, runs: int) -> Verdict:
    with ExitStack() as patches:
        for name, value in zip(CANDIDATES, choice, strict=True):
            patches.enter_context(patch(name, value or 0))
        scenario = replace(given, spotting=False if choice[0] is None else None)
        if (first := scenario.ignitions[0]).edge:
            scenario = edge.surveyed(scenario, [edge.Survey(0, first.geometry, False)], None)
        return judge(scenario, burned, runs)


def merits(given: Scenario, burned: BaseGeometry) -> dict[Choice, float]:
    found, seen = {}, {}
    for choice in product(*CANDIDATES.values()):
        # A point has no old edge.
        key = choice if given.ignitions[0].edge else choice[:1] + choice[2:]
        seen[key] = seen.get(key) or verdict_of(given, burned, choice, CHOOSING_RUNS)
        found[choice] = seen[key].overlap + seen[key].foreseen
    return found


def best(results: list[dict[Choice, float]], among: Iterable[Choice] = ()) -> Choice:
    return max(among or results[0], key=lambda choice: sum(one[choice] for one in results))


def main() -> None:
    cases = {fires.title(fire): fires.first_forecast(fire) for fire in fires.names()}
    results = {fire: merits(*case) for fire, case in cases.items()}
    every = list(results.values())
    print("Constants:", ", ".join(name.rpartition(".")[2] for name in CANDIDATES))
    print("Chosen on all fires:", best(every))
    for at, (name, values) in enumerate(CANDIDATES.items()):
        for value in values:
            choice = best(every, [one for one in every[0] if one[at] == value])
            mean = sum(one[choice] for one in every) / len(every)
            print(f"  the best mean merit with {name.rpartition('.')[2]} = {value}: {mean:.2f}")
    held_out = {}
    for fire, case in cases.items():
        choice = best([other for name, other in results.items() if name != fire])
        held_out[f"{fire} {choice}"] = verdict_of(*case, choice, RUNS)
    table("Fire, with the constants of the others", held_out)
    check_first(targets := Targets(), list(held_out.values()))
    targets.finish()


if __name__ == "__main__":
    main()
