import itertools
import sys
from importlib.metadata import EntryPoint

import pytest

import wetline as wl
from wetline.landscape.problem import Landscape
from wetline.model.article import GridOne
from wetline.planners import Decision, Planner, names, registry
from wetline.planners.contract import check_planner
from wetline.planners.episodes import initial_fire
from wetline.scenario.demo import demo

ON_GRIDS = names(wl.Problem.uniform([[1]]))
ON_LANDSCAPES = [*registry.ON_LANDSCAPES, *registry.ANYWHERE]


@pytest.fixture(scope="module")
def landscape():
    return Landscape(demo())


@pytest.mark.parametrize("name", ON_GRIDS)
def test_every_planner_keeps_the_contract_on_grids(name):
    check_planner(name)


@pytest.mark.parametrize("name", ON_LANDSCAPES)
def test_every_planner_keeps_the_contract_on_the_demo_landscape(name, landscape):
    smaller = {"horizon": 4} if name in ("milp", "hybrid") else {}
    check_planner(name, landscape, landscape.initial_state(), iterations=3, **smaller)


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("mcts", {"proposal": "uniform", "rollout": "random", "widening": False}),
        ("mcts", {"proposal": "fw", "prior_visits": 2, "depth": 1, "caution": 0}),
        ("milp", {"calibration": "article", "assignments": "integer", "burnout": "integer"}),
        ("hybrid", {"assignments": "first", "burnout": "relaxed"}),
    ],
)
def test_so_do_the_variants(name, parameters):
    check_planner(name, **parameters | ({} if name == "mcts" else {"horizon": 3}))


@pytest.mark.parametrize("name", ["mcts", "hybrid", "meanfield"])
def test_no_decision_compiles_a_kernel_for_new_types(name, landscape):
    grid, later = GridOne(5), landscape.run(landscape.initial_state(), None, 60)
    for problem, state in ((grid.problem(2), initial_fire(grid, 0)), (landscape, later)):
        planner = wl.planner(name, problem, iterations=2, max_nodes=64)
        before = compiled()
        assert planner.decide(state).iterations == 2
        assert compiled() == before


def compiled():
    modules = [module for name, module in sys.modules.items() if "wetline.planners." in name]
    found = (value for module in modules for value in vars(module).values())
    return sum(len(value.signatures) for value in found if hasattr(value, "py_func"))


class Idle(Planner):
    """Waits for rain."""

    def choose(self, state, timer):
        return Decision(wl.Action(self.cell(state) for _ in range(self.problem.teams)))

    def cell(self, state):
        return None


class Lost(Idle):
    def cell(self, state):
        return (9, 9)


class Eager(Idle):
    def cell(self, state):
        return (0, 0)


class Fickle(Idle):
    columns = itertools.cycle(range(3))

    def cell(self, state):
        return (0, next(self.columns))


class Meddler(Idle):
    def cell(self, state):
        self.problem.graph.cost[0] += 1


def install(monkeypatch, kind):
    point = EntryPoint("guest", f"{__name__}:{kind.__name__}", registry.ENTRY_POINT_GROUP)
    monkeypatch.setattr(registry, "entry_points", lambda group: [point] * (group == point.group))


def test_another_package_adds_a_planner_through_an_entry_point(monkeypatch):
    install(monkeypatch, Idle)
    assert "guest" in names()
    assert registry.describe("guest").summary == "Waits for rain."
    check_planner("guest")


@pytest.mark.parametrize(
    ("kind", "rule"),
    [(Lost, "not legal"), (Eager, "no fire"), (Fickle, "same seed"), (Meddler, "changed the")],
)
def test_the_contract_names_the_rule_that_is_broken(monkeypatch, kind, rule):
    install(monkeypatch, kind)
    with pytest.raises(AssertionError, match=rule):
        check_planner("guest")
