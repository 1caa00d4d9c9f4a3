"""`auto` against the four doctrines on made-up incidents, in fires that no planner has seen.

    python -m benchmarks.incidents                      orders that stand, at 5 s and 1 s
    python -m benchmarks.incidents --long 0 1 2         also a search of 120 s on these
    python -m benchmarks.incidents --hourly 0 1 2       also hourly replanning on these

Results are kept in `out/` under the name of the code that made them, so a second call goes on.
"""

from __future__ import annotations

import argparse
import hashlib
import json
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import numpy as np
from scipy import stats

import wetline as wl
from benchmarks import incident_set
from benchmarks.targets import Targets
from wetline.cli.planning import SECONDS_IN_RUNS
from wetline.incident.plans import SECONDS

DOCTRINES = ("head", "flanks", "values", "box")
FIRES, HOURLY_FIRES, _SEED = 96, 24, 7919
_PACKAGES = "behavior", "fire", "suppression", "landscape", "planners/fleet", "incident"

incident = cache(incident_set.incident)


@cache
def _store() -> tuple[Path, dict[tuple, dict]]:
    root = Path(wl.__file__).parent
    files = [file for name in _PACKAGES for file in sorted((root / name).glob("*.*"))]
    code = b"".join(file.read_bytes() for file in (*files, Path(incident_set.__file__)))
    path = Path("out", f"incidents-{hashlib.sha256(code).hexdigest()[:12]}.jsonl")
    path.parent.mkdir(exist_ok=True)
    path.touch()
    return path, {tuple(key): found for key, found in map(json.loads, path.open())}


def result(number: int, name: str, seconds: float = SECONDS, hourly: bool = False) -> dict:
    (path, known), key = _store(), (number, name, seconds, hourly)
    if key not in known:
        known[key] = _measure(*key)
        with path.open("a") as store:
            print(json.dumps([key, known[key]]), file=store)
    return known[key]


def _measure(number: int, name: str, seconds: float, hourly: bool) -> dict:
    """`auto` is scored on the orders that `plan` gives, after any have been withdrawn.

    With hourly replanning the later decisions have the budget of `wetline simulate`.
    """
    made = incident(number)
    if name == "auto":
        strategy = wl.Strategy(name, seconds)
        decision = wl.plan(made.landscape, strategy, state=made.state, seed=number)
    else:
        decision = wl.planner(name, made.landscape, seconds=seconds, seed=number).decide(made.state)

    def play(run: int) -> tuple[float, bool, float]:
        world, state, action = made.world(_SEED, run), made.state, decision.action
        if hourly:
            planner = wl.planner(
                name, made.landscape, seconds=SECONDS_IN_RUNS, seed=run, clock="cpu"
            )
        while hourly and state.minute + 60 < made.stated.end_minute and not world.is_over(state):
            state = world.run(state, action, state.minute + 60)
            action = planner.decide(state).action
        end = world.run(state, action)
        totals = world.totals(end)
        return made.loss_to_come(end), totals.crews_caught, totals.burned_ha

    with ThreadPoolExecutor(2) as pool:
        losses, caught, hectares = zip(
            *pool.map(play, range(HOURLY_FIRES if hourly else FIRES)), strict=True
        )
    return {
        "losses": losses,
        "caught": sum(caught),
        "ha": np.median(hectares),
        "seconds": decision.seconds,
    }


def loss(*key: object, **more: object) -> float:
    return float(np.mean(result(*key, **more)["losses"]))


def best(number: int, hourly: bool = False) -> float:
    return min(loss(number, name, hourly=hourly) for name in DOCTRINES)


def _summary(title: str, ratios: list[float], targets: Targets | None) -> None:
    margin = stats.t.ppf(0.975, len(ratios) - 1) * stats.sem(ratios)
    extremes = f"from {min(ratios):.2f} to {max(ratios):.2f}"
    print(f"{title}: {np.mean(ratios):.3f} ± {margin:.3f}, {extremes}")
    if targets:
        targets.at_most("  mean ratio", np.mean(ratios), 0.8)
        targets.at_most("  worst ratio", max(ratios), 1.03)


def _table(numbers: range) -> None:
    print(
        "| | Landscape | Cells, m | Units | Hours | Median ha | Surprise | Unfought loss ", end=""
    )
    print("| Best doctrine | Leaves | `auto`, 5 s | 1 s |\n" + "|---" * 12 + "|")
    for number in numbers:
        made, least = incident(number), best(number)
        own, name = made.stated, min(DOCTRINES, key=lambda name: loss(number, name))
        facts = own.name, f"{own.grid.cell_size_m:g}", made.landscape.teams, f"{own.hours:g}"
        free = f"{result(number, 'none')['ha']:,.0f}", "yes" * (made.true is not own)
        left = f"{loss(number, 'none'):,.0f}", name, f"{100 * least / loss(number, 'none'):.0f} %"
        ratios = (f"{loss(number, 'auto', seconds) / least:.2f}" for seconds in (SECONDS, 1.0))
        print("|", " | ".join(map(str, (number, *facts, *free, *left, *ratios))), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--long", type=int, nargs="*", default=[])
    parser.add_argument("--hourly", type=int, nargs="*", default=[])
    options, targets, numbers = parser.parse_args(), Targets(), incident_set.REPORTED
    _table(numbers)
    for seconds, judged in ((SECONDS, targets), (1.0, None)):
        ratios = [loss(number, "auto", seconds) / best(number) for number in numbers]
        _summary(f"Ratio to the best doctrine at {seconds:g} s", ratios, judged)
        longest = max(result(number, "auto", seconds)["seconds"] for number in numbers)
        targets.at_most("  longest decision over its budget", longest / seconds, 1.1)
    for name in (*DOCTRINES, "auto", "none"):
        ratio = np.mean([loss(number, name) / best(number) for number in numbers])
        caught = sum(result(number, name)["caught"] for number in numbers)
        print(f"{name}: ratio {ratio:.3f}, crews caught in {caught} of {FIRES * len(numbers)}")
    if options.hourly:
        ratios = [loss(n, "auto", hourly=True) / best(n, hourly=True) for n in options.hourly]
        _summary("With hourly replanning", ratios, targets)
    if options.long:
        ratios = [[loss(n, "auto", s) / best(n) for n in options.long] for s in (SECONDS, 120.0)]
        print("At 5 s and at 120 s:", *np.round(ratios, 2).tolist())
        short, long = 1 - np.mean(ratios, axis=1)
        targets.at_least("Share of the long search's saving over doctrine", short / long, 0.9)
    targets.finish()


if __name__ == "__main__":
    main()
