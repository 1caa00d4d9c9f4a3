"""What the first release's manual told its readers to write. `manual/` holds its examples."""

import runpy
from pathlib import Path

import numpy as np
import pytest
import typer

import wetline as wl
from tests import examples
from tests.test_docs import PAGES
from wetline.cli import app
from wetline.model.article import GridOne, GridTwo

HERE = Path(__file__).parent
NAMES = """Action Execution InputError Landscape Order Orders Problem Scenario State Strategy
compare demo fit load muster plan planner save score simulate write"""


def has_changed(page):
    """Otherwise the test of today's manual runs these very examples."""
    old = examples.of(page)
    return all(examples.of(now)[: len(old)] != old for now in PAGES if now.name == page.name)


def test_the_examples_of_its_manual_run(data, tmp_path_factory, monkeypatch, capsys):
    pages = sorted((HERE / "manual").iterdir())
    assert len(pages) == 9
    for page in filter(has_changed, pages):
        monkeypatch.chdir(tmp_path_factory.mktemp(page.stem))
        if page.name == "your-data.md":
            # Its last command sends an engine into the fire's path, which is now refused.
            with pytest.raises(AssertionError, match="protect order of Engine 1 is not safe"):
                examples.run(page, data, capsys)
        else:
            examples.run(page, data, capsys)


def test_its_public_names_remain():
    assert set(NAMES.split()) <= set(wl.__all__)


@pytest.mark.parametrize(
    "listed",
    (HERE / "files" / "flags.txt").read_text().split("\n\n"),
    ids=lambda listed: listed.split()[1],
)
def test_its_flags_remain_and_no_new_one_is_required(listed):
    """In the list, `=` marks a flag that takes a value, and `=*` one that may be repeated."""
    command, words = typer.main.get_command(app._build()), listed.split()[1:]
    if not words[0].startswith("-"):
        command = command.commands[words.pop(0)]
    now = {}
    for option in (one for one in command.params if one.param_type_name == "option"):
        for mark in [""] if option.is_flag else ["=", "=*"][: 1 + option.multiple]:
            now |= dict.fromkeys(
                (flag + mark for flag in option.opts + option.secondary_opts), option
            )
    assert set(words) <= now.keys()
    assert {option for option in now.values() if option.required} <= set(map(now.get, words))


def test_its_example_planner_attacks_the_dearest_flames():
    greedy = runpy.run_path(str(HERE / "files" / "wetline_greedy.py"))["Greedy"]
    problem = wl.Problem.uniform(np.array([[1.0, 9.0, 2.0]]), teams=1)
    state = wl.State(np.ones((1, 3), bool), np.full((1, 3), 4))
    assert greedy(problem).decide(state).action.cells == ((0, 1),)


@pytest.mark.parametrize("grid", [GridOne(k=6), GridTwo(k=9, rate=0.2)], ids=["one", "two"])
def test_what_it_said_of_planners_in_passing_holds(grid, tmp_path):
    problem, state = grid.problem(teams=2), grid.initial_fire(np.random.default_rng(0))
    root = wl.planner("mcts", problem, iterations=20, clock="cpu").decide(state).tree.root
    assert root.visits > 0
    for child in root.actions:
        assert all(hasattr(child, name) for name in ("action", "visits", "value", "children"))
    wl.planner("milp", problem).write_mps(state, str(tmp_path / "fire.mps"))
    assert "ROWS" in (tmp_path / "fire.mps").read_text()


def test_exact_tells_the_cost_to_go():
    problem = wl.Problem.uniform(np.ones((1, 1)), teams=1, success=0.5)
    state, exact = (
        wl.State(np.ones((1, 1), bool), np.ones((1, 1), int)),
        wl.planner("exact", problem),
    )
    assert exact.cost_to_go(state) < exact.cost_to_go(state, action=wl.Action([None]))
