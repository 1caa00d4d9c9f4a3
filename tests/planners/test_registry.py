import subprocess
import sys

import pytest

import wetline as wl
from wetline.planners import parse_parameters

PROBLEM = wl.Problem.uniform([[1, 2]])


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("mtcs", {}, r"no planner 'mtcs'\. Choose from auto, exact, mcts, milp, hybrid, meanfield"),
        ("head", {}, "only on landscapes"),
        ("mcts", {"dpeth": 3}, r"no parameter 'dpeth'.*depth \(a whole number from 1 to 10000\)"),
        ("mcts", {"action_alpha": 2}, "action_alpha cannot be 2. Give a number from 0 to 1"),
        ("mcts", {"depth": 2.5}, "Give a whole number"),
        ("mcts", {"mutate": 0.9}, "add up to more than 1"),
        ("milp", {"calibration": "loose"}, "one of auto, tight, article"),
        ("fw", {"seconds": 0}, "above 0"),
        ("fw", {"iterations": 0}, "1 or more"),
        ("fw", {"clock": "sun"}, "wall, cpu"),
    ],
)
def test_a_mistake_gets_an_error_that_lists_what_is_allowed(name, given, message):
    with pytest.raises(wl.InputError, match=message):
        wl.planner(name, PROBLEM, **given)


def test_parameters_are_read_from_text():
    found = parse_parameters(
        "mcts", ["depth=7", "action-k = 1.5", "widening=off", "rollout=random"]
    )
    assert found == {"depth": 7, "action_k": 1.5, "widening": False, "rollout": "random"}


@pytest.mark.parametrize(("texts", "cause"), [(["depth"], "no value"), (["depth=1"] * 2, "twice")])
def test_a_malformed_setting_is_refused(texts, cause):
    with pytest.raises(wl.InputError, match=cause):
        parse_parameters("mcts", texts)


def test_listing_planners_imports_none_of_the_searches():
    code = "import sys, wetline.planners as p; p.names(); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"numba", "highspy", "wetline.planners.grid.search"} & set(loaded.stdout.split())
