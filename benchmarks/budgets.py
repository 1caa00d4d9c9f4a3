"""How far planners overrun their budgets: python -m benchmarks.budgets

Each decides once on each fire, after it has been built. The limit is 10 % plus 50 ms.
"""

import argparse
import sys

import wetline as wl
from tests import scenarios
from tests.conftest import DATA
from tests.planners.tiny import tiny_fire
from wetline.landscape.problem import Landscape
from wetline.model.article import GridOne
from wetline.planners import names
from wetline.planners.budget import CLOCKS
from wetline.planners.episodes import initial_fire
from wetline.scenario.demo import demo
from wetline.scenario.staging import muster

BUDGETS = (0.25, 1.0)
ARTICLE = {"calibration": "article", "assignments": "integer", "burnout": "integer"}
RESOURCES = {"helicopter": 2, "airplane": 1, "engine": 1, "hotshot": 2, "bulldozer": 1}


def fires():
    yield "tiny grid", *tiny_fire(1)
    for k, teams in ((8, 4), (30, 8)):
        yield f"grid one, k = {k}", GridOne(k).problem(teams), initial_fire(GridOne(k), 0)
    if DATA.is_dir():
        name, landscape = "Dogrib", Landscape(muster(scenarios.dogrib(), RESOURCES))
    else:
        name, landscape = "demo", Landscape(demo())
    yield f"{name}, start", landscape, landscape.initial_state()
    yield f"{name}, after 4 h", landscape, landscape.run(landscape.initial_state(), None, 240)


def entrants(fire, problem):
    if fire == "tiny grid":
        return [("exact", "exact", {})]
    usual = [(name, name, {}) for name in names(problem) if name != "exact"]
    return [*usual, ("milp, the article's", "milp", ARTICLE)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clock", choices=CLOCKS, default="wall")
    clock, worst = parser.parse_args().clock, {}
    for fire, problem, state in fires():
        for label, name, parameters in entrants(fire, problem):
            for seconds in BUDGETS:
                planner = wl.planner(name, problem, seconds=seconds, clock=clock, **parameters)
                started = CLOCKS[clock]()
                planner.decide(state)
                took, limit = CLOCKS[clock]() - started, 1.1 * seconds + 0.05
                case = (took / limit, f"{took:.3f} s of {seconds} s, limit {limit:.3f} s ({fire})")
                worst[label] = max(worst.get(label, case), case)
    print("The decision of each planner that came closest to its limit:")
    for label, (share, text) in worst.items():
        print(f"{label:>20}  {text}{'  OVER' if share > 1 else ''}")
    if over := [label for label, (share, _) in worst.items() if share > 1]:
        sys.exit(f"MISSED the budget: {'; '.join(over)}")


if __name__ == "__main__":
    main()
