import subprocess
import sys
from dataclasses import replace

import highspy
import numpy as np
import pytest

import wetline as wl
from wetline.model.article import GridOne
from wetline.planners import Budget
from wetline.planners.episodes import initial_fire, trial
from wetline.planners.grid.milp.control import build
from wetline.planners.grid.milp.parameters import ProgramParameters
from wetline.planners.grid.milp.solver import Solver
from wetline.planners.paired import ratio

GRID = GridOne(6)
PROBLEM, FIRE = GRID.problem(2), initial_fire(GRID, 0)


def optimum(problem, state, **parameters):
    program = build(problem.view(state), ProgramParameters(**parameters))
    return Solver(program, relaxed=False).solve(Budget(iterations=1000).start())


def test_without_teams_intensity_follows_the_linear_recursion():
    problem = wl.Problem.uniform([[1, 10]], spread=0.5, teams=0)
    # I = (1, 0), (1, 0.5), (1.25, 1).
    found = optimum(problem, wl.State([[1, 0]], [[9, 9]]), horizon=2, calibration="tight")
    assert found.objective == pytest.approx(3.25 + 15)


@pytest.mark.parametrize("way", [{}, {"calibration": "tight"}, {"burnout": "integer"}])
@pytest.mark.parametrize("fuel", [0, 2])
def test_a_lone_cell_burns_as_long_as_in_the_decision_process(way, fuel):
    problem = wl.Problem.uniform([[3]], teams=0)
    found = optimum(problem, wl.State([[1]], [[fuel]]), **way)
    assert found.objective == pytest.approx(3 * (fuel + 1))


def test_a_chance_of_burning_does_not_feed_a_cell_that_burns_already():
    problem = wl.Problem.uniform([[1, 10]], spread=0.5, teams=0)
    # I = (1, 0), (1, 0.5), (1, 0.75).
    found = optimum(problem, wl.State([[1, 0]], [[9, 9]]), horizon=2, end_value=False)
    assert found.objective == pytest.approx(3 + 12.5)


@pytest.mark.parametrize(("end_value", "column"), [(False, 0), (True, 1)])
def test_the_end_value_sees_that_a_cheaper_flame_will_last_longer(end_value, column):
    problem = wl.Problem.uniform([[3, 2, 1, 1, 1, 1]], spread=0, teams=1)
    state = wl.State([[1] * 6], [[2, 30, 30, 30, 30, 30]])
    planner = wl.planner("milp", problem, iterations=1, horizon=1, end_value=end_value)
    assert planner.decide(state).action.cells == ((0, column),)


def test_the_program_does_not_grow_with_the_fire():
    small, large = (
        build(grid.problem(4).view(initial_fire(grid, 0)), ProgramParameters())
        for grid in (GridOne(8), GridOne(30))
    )
    assert small.matrix.shape == large.matrix.shape


@pytest.mark.parametrize(("calibration", "bound"), [("tight", 1.1), ("article", 2.0)])
def test_a_team_takes_off_q_times_the_bound(calibration, bound):
    problem = wl.Problem.uniform([[1, 10]], spread=0.1, success=0.25, teams=1)
    found = optimum(problem, wl.State([[1, 1]], [[9, 9]]), horizon=1, calibration=calibration)
    assert found.objective == pytest.approx(11 + 11 * 1.1 - 10 * 0.25 * bound)


@pytest.mark.parametrize("calibration", ["auto", "tight"])
def test_integer_assignments_are_whole_and_cost_no_less_than_relaxed_ones(calibration):
    relaxed, first, whole = (
        optimum(PROBLEM, FIRE, horizon=3, assignments=way, calibration=calibration)
        for way in ("relaxed", "first", "integer")
    )
    assert relaxed.objective < first.objective <= whole.objective
    assert relaxed.scores != pytest.approx(relaxed.scores.round())
    assert first.scores == pytest.approx(first.scores.round())


def test_teams_go_to_the_highest_scores():
    scores = optimum(PROBLEM, FIRE).scores.reshape(6, 6)
    cells = wl.planner("milp", PROBLEM, iterations=1).decide(FIRE).action.cells
    assert [scores[cell] for cell in cells] == pytest.approx(np.sort(scores.ravel())[:-3:-1])


def test_a_poor_incumbent_loses_to_the_rounded_relaxation(monkeypatch):
    solve, cheapest = Solver.solve, np.where(FIRE.burning, GRID.cost, np.inf).argmin()

    def cut_short(solver, timer, share=1.0):
        found = solve(solver, timer, share)
        poor = replace(found, scores=2.0 * (np.arange(36) == cheapest), is_optimal=False)
        return found if solver._is_linear else poor

    rounded = wl.planner("milp", PROBLEM, iterations=1).decide(FIRE).action
    monkeypatch.setattr(Solver, "solve", cut_short)
    planner = wl.planner("milp", PROBLEM, iterations=1, assignments="first")
    assert planner.decide(FIRE).action == rounded


@pytest.mark.parametrize("clock", ["wall", "cpu"])
def test_with_no_time_it_still_attacks_and_says_that_it_solved_nothing(clock):
    decision = wl.planner("milp", PROBLEM, seconds=1e-9, clock=clock).decide(FIRE)
    assert decision.iterations == 0
    assert all(FIRE.burning[cell] for cell in decision.action.cells)


def test_it_solves_after_the_caller_has_run_highs_on_other_threads():
    program = """
import highspy, wetline as wl
own = highspy.Highs()
own.setOptionValue("output_flag", False), own.setOptionValue("threads", 2)
own.addVar(0, 1), own.run()
planner = wl.planner("milp", wl.Problem.uniform([[1, 2]], teams=1), iterations=1)
print(planner.decide(wl.State([[1, 1]], [[5, 5]])).iterations)
"""
    ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (ran.stdout.strip(), ran.stderr) == ("10", "")


def test_a_failure_of_highs_is_told(monkeypatch):
    planner = wl.planner("milp", PROBLEM, iterations=1)
    monkeypatch.setattr(highspy.Highs, "run", lambda highs: highspy.HighsStatus.kError)
    with pytest.warns(UserWarning, match="HiGHS failed"):
        assert planner.decide(FIRE).iterations == 0


@pytest.mark.parametrize("calibration", ["auto", "tight"])
def test_the_mps_file_holds_the_same_program(tmp_path, calibration):
    settings = {"horizon": 3, "assignments": "first", "calibration": calibration}
    wl.planner("milp", PROBLEM, **settings).write_mps(FIRE, tmp_path / "fire.mps")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(tmp_path / "fire.mps"))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(optimum(PROBLEM, FIRE, **settings).objective)
    row, column = wl.planner("milp", PROBLEM, **settings).decide(FIRE).action.cells[0]
    assert f"A_0_{6 * row + column}" in highs.getLp().col_names_
    assert [path.name for path in tmp_path.iterdir()] == ["fire.mps"]


def test_it_is_cheaper_than_fw_on_the_articles_largest_grid():
    milp, fw = (
        [trial(GridOne(30), 8, name, n, iterations=1).cost for n in range(4)]
        for name in ("milp", "fw")
    )
    assert ratio(milp, fw).is_cheaper


def test_it_is_cheaper_than_fw():
    milp, fw = (
        [trial(GRID, 2, name, n, luck=True, iterations=1).adjusted_cost for n in range(10)]
        for name in ("milp", "fw")
    )
    assert ratio(milp, fw).is_cheaper
