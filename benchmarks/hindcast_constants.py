"""The constants that were chosen on the observed fires, each time without the fire that is scored.

python -m benchmarks.hindcast_constants

A choice is judged by the sum of the overlap and the share of the growth that was given 5 %, so
that a forecast gains nothing by warning less. It takes about a quarter of an hour.
"""

from __future__ import annotations

from contextlib import ExitStack
from dataclasses import replace
from itertools import product
from unittest.mock import patch

from benchmarks import hindcast_fires as fires
from benchmarks.hindcast import RUNS, check_first, table
from benchmarks.hindcast_scores import Verdict, judge
from benchmarks.targets import Targets
from wetline.scenario import edge

CANDIDATES = {
    "wetline.fire.climate.EMBERS_BY_WIND": (None, 0, 4),  # None for no embers
    "wetline.scenario.edge.OLDER": (-0.35, -0.7),
    "wetline.fire.burning.DEEPEST_LULL": (0.0, 2.0),
    "wetline.fire.errors.FAST_TAIL": (1.0, 1.5),
}
Choice = tuple[float | None, ...]


def verdicts_of(fire: str) -> dict[Choice, Verdict]:
    (given, burned), found, seen = fires.first_forecast(fire), {}, {}
    for choice in product(*CANDIDATES.values()):
        with ExitStack() as patches:
            for name, value in zip(CANDIDATES, choice, strict=True):
                patches.enter_context(patch(name, value or 0))
            scenario = replace(given, spotting=False if choice[0] is None else None)
            if (first := scenario.ignitions[0]).edge:
                scenario = edge.surveyed(scenario, [edge.Survey(0, first.geometry, False)], None)
            key = choice if first.edge else choice[:1] + choice[2:]  # A point has no old edge.
            found[choice] = seen[key] = seen.get(key) or judge(scenario, burned, RUNS)
    return found


def best(results: list[dict[Choice, Verdict]]) -> Choice:
    return max(results[0], key=lambda c: sum(one[c].overlap + one[c].foreseen for one in results))


def main() -> None:
    results = {fires.title(fire): verdicts_of(fire) for fire in fires.names()}
    print("Constants:", ", ".join(name.rpartition(".")[2] for name in CANDIDATES))
    print("Chosen on all fires:", best(list(results.values())))
    held_out = {}
    for fire, own in results.items():
        choice = best([other for name, other in results.items() if name != fire])
        held_out[f"{fire} {choice}"] = own[choice]
    table("Fire, with the constants of the others", held_out)
    check_first(targets := Targets(), list(held_out.values()))
    targets.finish()


if __name__ == "__main__":
    main()
