"""The tables of docs/planners.md: python -m benchmarks.planners [size] [gaps]

`size` takes about 2 minutes of one core, and `gaps` about 6. Budgets run on the CPU clock.
A call that was stopped goes on where it was, unless the planners' code has changed since.
"""

import argparse
import sys
from pathlib import Path

import numpy as np

from benchmarks.kept import FOLDER, Kept
from wetline.model.article import GridOne, GridTwo
from wetline.planners.episodes import initial_fire, trial
from wetline.planners.grid.bound import lower_bound
from wetline.planners.paired import ratio
from wetline.study import fingerprint

SEED = 1  # Defaults were tuned on seed 777.
SECONDS = {"milp": 1.0, "mcts": 0.025, "hybrid": 0.025, "auto": 0.025}
SIZE_FIRES, SIZE_TEAMS, SIZE_TARGET = 96, (4, 6, 8, 32), 0.92
QUICK = ("random", "fw", "milp", "meanfield")
EVERY = (*QUICK, "mcts", "hybrid", "auto")
GAP_FIRES = 24
GAPS = {  # With the QUICK planners, the luck is left in: measuring it takes longer than they do.
    "one, k = 8, 4": (GridOne(8), 4, EVERY),
    "one, k = 12, 8": (GridOne(12), 8, EVERY),
    "one, k = 20, 8": (GridOne(20), 8, EVERY),
    "one, k = 20, 32": (GridOne(20), 32, EVERY),
    "one, k = 30, 8": (GridOne(30), 8, QUICK),
    "two, k = 17, 4": (GridTwo(17, 0.2), 4, EVERY),
}
PAIRS = (
    *(("meanfield", "fw"), ("mcts", "fw"), ("milp", "meanfield")),
    *(("auto", "meanfield"), ("hybrid", "mcts"), ("hybrid", "milp")),
)


def fires(kept, grid, teams, name, count, luck=False):
    """The cost of each fire, and the mean seconds of a decision. `name` may be "bound"."""
    setting = f"{grid} {teams} {name} {SECONDS.get(name)} {luck} {SEED}"
    costs, seconds, steps = np.transpose(
        [kept.result(f"{setting} {n}", play, grid, teams, name, n, luck) for n in range(count)]
    )
    return costs, seconds.sum() / steps.sum()


def play(grid, teams, name, fire, luck):
    if name == "bound":
        return lower_bound(grid.problem(teams), initial_fire(grid, fire, SEED)), 0, 1
    episode = trial(grid, teams, name, fire, SEED, luck, seconds=SECONDS.get(name), clock="cpu")
    return episode.adjusted_cost, sum(episode.seconds), episode.steps


def cell(found):
    half = found.high - found.value
    digits = 4 if half < 0.001 else 3 if half < 0.05 else 2
    text = f"{found.value:.{digits}f} ± {half:.{digits}f}"
    return f"**{text}**" if found.is_cheaper else text


def show(*rows):
    for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]):
        print(f"| {' | '.join(row)} |")
    print(flush=True)


def size(kept):
    """Prints `milp` ÷ `fw` on the largest grids, and yields the targets that it misses."""
    rows = []
    for k in (20, 30):
        rows.append([f"k = {k}"])
        for teams in SIZE_TEAMS:
            costs, seconds = fires(kept, GridOne(k), teams, "milp", SIZE_FIRES)
            found = ratio(costs, fires(kept, GridOne(k), teams, "fw", SIZE_FIRES)[0])
            rows[-1].append(f"{cell(found)}, {1000 * seconds:.1f} ms")
            if not (found.value <= SIZE_TARGET if teams <= 8 else found.is_cheaper):
                yield f"milp ÷ fw is {found.value:.3f} at k = {k} with {teams} teams"
    show(["`milp` ÷ `fw`", *(f"{teams} teams" for teams in SIZE_TEAMS)], *rows)


def gaps(kept):
    """Prints each planner against the bound and against others, and yields what is amiss."""
    above, paired, times = [], [], []
    for setting, (grid, teams, names) in GAPS.items():
        bound, _ = fires(kept, grid, teams, "bound", GAP_FIRES)
        played = {
            name: fires(kept, grid, teams, name, GAP_FIRES, name != "random" and names is EVERY)
            for name in names
        }
        costs = {name: each for name, (each, _) in played.items()}
        gap = {name: ratio(each, bound) for name, each in costs.items()}
        pairs = {(a, b): ratio(costs[a], costs[b]) for a, b in PAIRS if a in costs}
        above.append([setting, *(cell(gap[name]) if name in gap else "–" for name in EVERY)])
        paired.append([setting, *(cell(pairs[pair]) if pair in pairs else "–" for pair in PAIRS)])
        spent = {name: f"{1000 * seconds:.1f}" for name, (_, seconds) in played.items()}
        times.append([setting, *(spent.get(name, "–") for name in EVERY)])
        yield from (f"{setting}: {name} is below the bound" for name in gap if gap[name].is_cheaper)
        if not pairs["meanfield", "fw"].is_cheaper:
            yield f"{setting}: meanfield is no cheaper than fw"
        for name, other in (("mcts", "fw"), ("auto", "meanfield"), ("hybrid", "mcts")):
            if name in costs and pairs[name, other].is_dearer:
                yield f"{setting}: {name} is dearer than {other}"
    show(["Cost ÷ bound", *(f"`{name}`" for name in EVERY)], *above)
    show(["Grid, teams", *(f"`{name}` ÷ `{other}`" for name, other in PAIRS)], *paired)
    show(["ms a decision", *(f"`{name}`" for name in EVERY)], *times)


def main():
    parts = {"size": size, "gaps": gaps}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts), help=" or ".join(parts))
    parser.add_argument("--out", type=Path, default=FOLDER, help="where results are kept")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {', '.join(unknown)}")
    kept = Kept(options.out, "planners", [*fingerprint.ON_GRIDS, "wetline.planners.episodes"])
    missed = [miss for part in options.parts for miss in parts[part](kept)]
    sys.exit("\n".join(f"MISSED {miss}" for miss in missed) or None)


if __name__ == "__main__":
    main()
