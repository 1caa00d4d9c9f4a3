"""Planners and the lower bound against `exact` on tiny grids: python -m benchmarks.optimality"""

import sys

import numpy as np

import wetline as wl
from tests.planners.tiny import excess, tiny_fire
from wetline.planners.grid.bound import lower_bound

FIRES, EPISODES, TARGET = range(100, 124), 25, 0.02
ENTRANTS = [
    *((name, None) for name in ("fw", "milp", "meanfield")),
    *(("auto", n) for n in (1, 16, 128, 1024)),
]


def misses():
    fires = [tiny_fire(fire) for fire in FIRES]
    print(f"Expected cost above the optimum (target for auto: {TARGET:.0%})")
    for name, iterations in ENTRANTS:
        found = [
            excess(wl.planner(name, problem, iterations=iterations), state, EPISODES)
            for problem, state in fires
        ]
        label = f"{name}, {iterations} iterations" if iterations else name
        print(f"{label:>22}: mean {np.mean(found):.3%}, worst {max(found):.3%}")
        if name == "auto" and max(found) > TARGET:
            yield f"{label} is {max(found):.1%} above the optimum"
    below = [
        1 - lower_bound(problem, state) / wl.planner("exact", problem).cost_to_go(state)
        for problem, state in fires
    ]
    print(
        f"The bound is below it by {np.mean(below):.2%}, from {min(below):.2%} to {max(below):.2%}"
    )
    if min(below) < -1e-9:
        yield "the bound is above the optimum"


if __name__ == "__main__":
    sys.exit("\n".join(f"MISSED {miss}" for miss in misses()) or None)
