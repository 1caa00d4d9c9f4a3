"""From solutions of the program to whole teams on burning cells."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.model.graph import View
from wetline.planners.budget import Timer
from wetline.planners.grid.milp.linearised import build_linearised
from wetline.planners.grid.milp.parameters import ProgramParameters
from wetline.planners.grid.milp.program import Program
from wetline.planners.grid.milp.solver import Solution, Solver
from wetline.planners.grid.milp.worded import build_worded
from wetline.planners.grid.on_graph import by_gain, in_turn, targets

_BRANCHING_SHARE = 0.7  # of the time left; the rest is for judging the incumbent
_SMALL = 1500  # nodes × steps, below which a shorter horizon is not tried first
_GROWTH = 6  # Twice the horizon takes at least this many times as long.


@dataclass(frozen=True, slots=True)
class Advice:
    """Actions, the best first, and the relaxation's scores v(x) if it was solved."""

    actions: list[Ints]
    scores: Floats | None = None
    horizon: int = 0  # that was solved


def build(view: View, settings: ProgramParameters) -> Program:
    return (build_linearised if settings.is_linearised else build_worded)(view, settings)


def advise(view: View, settings: ProgramParameters, timer: Timer) -> Advice:
    """Solve the relaxation, then with the time left the integer program, if there are integers.

    If not even the relaxation is solved in time, teams go to the most cost × fuel.
    """
    relaxed = _relax(view, settings, timer)
    if relaxed is None:
        return Advice([by_gain(view, view.graph.cost * view.fuel * view.graph.success)])
    program, linear, relaxation, horizon = relaxed
    rounded = _highest_scores(view, relaxation)
    incumbent = None
    if program.integer.any() and timer.remaining > timer.elapsed:  # Presolve is slow to stop.
        incumbent = Solver(program, relaxed=False).solve(timer, _BRANCHING_SHARE)
    if incumbent is None:
        return Advice([rounded], relaxation.scores, horizon)
    if settings.assignments == "relaxed":
        whole = _highest_scores(view, incumbent)
    else:
        whole = _filled_up(incumbent, rounded)
    wins = incumbent.is_optimal or _is_better(linear, whole, rounded, timer)
    return Advice([whole, rounded] if wins else [rounded, whole], relaxation.scores, horizon)


def _relax(
    view: View, settings: ProgramParameters, timer: Timer
) -> tuple[Program, Solver, Solution, int] | None:
    """The relaxation and its horizon, with all its steps or the share that time allows."""
    tries, nodes = [settings], len(view.fuel)
    while timer.seconds < np.inf and (steps := tries[0].free_steps) > 2:
        if steps * min(tries[0].most_nodes(view.teams), nodes) <= _SMALL:
            break
        half = (steps + 1) // 2
        horizon = settings.horizon if settings.is_linearised else half
        tries.insert(0, replace(settings, horizon=horizon, window=half))
    found = None
    for attempt in tries:
        started = timer.elapsed
        program = build(view, attempt)
        solver = Solver(program, relaxed=True)
        if (solution := solver.solve(timer, share=0.95)) is None:
            break
        found = program, solver, solution, attempt.horizon
        if _GROWTH * (timer.elapsed - started) > timer.remaining:
            break
    return found


def _highest_scores(view: View, solution: Solution) -> Ints:
    """The article's rounding. Reduced costs settle ties, as between the many scores of 0."""
    nodes = targets(view)
    keys = (
        -view.graph.cost[nodes],
        solution.reduced_costs[nodes],
        -solution.scores[nodes].round(6),
    )
    return in_turn(nodes[np.lexsort(keys)], view.teams)


def _filled_up(solution: Solution, spare: Ints) -> Ints:
    """The solution's teams, and for those that it leaves idle, nodes of `spare`."""
    teams = solution.scores.round().astype(np.int32)
    placed = np.repeat(np.arange(len(teams), dtype=np.int32), teams)
    return np.append(placed, spare[np.argsort(teams[spare], kind="stable")])[: len(spare)]


def _is_better(linear: Solver, action: Ints, other: Ints, timer: Timer) -> bool:
    """Whether the relaxation is cheaper after `action` than after `other`. In doubt, it is not."""
    objectives = []
    for first in (action, other):
        linear.fix_first_step(first)
        if (solution := linear.solve(timer, share=0.9)) is None:
            return False
        objectives.append(solution.objective)
    return objectives[0] < objectives[1]
