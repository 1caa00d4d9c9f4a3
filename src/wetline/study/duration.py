"""How long the missing runs will take, from a short trial of each planner."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import replace
from statistics import fmean
from typing import Any

from wetline.incident.cluster import Cluster
from wetline.model.state import State
from wetline.planners import Budget
from wetline.study.cases import Case, GridCase
from wetline.study.design import Competitor, Trial, stream
from wetline.study.episode import play
from wetline.study.runner import Progress, Task

_TRIAL_SECONDS = 1.0
_SAMPLED_STATES = 3
_HANDLING_SECONDS = 0.01  # to send out one run and store its result
_PACEMAKER = Competitor("fw", "fw", Budget())

Pair = tuple[Case, Competitor]


def estimate_seconds(tasks: list[Task], cluster: Cluster, progress: Progress) -> float:
    """Wall time on `cluster`, if its cores are otherwise idle.

    FW plays a few fires in each case to count the steps, and each planner makes a few decisions
    on each size of map. One that is still thinking after a second is taken to use all its budget.
    """
    runs = Counter((task.case, task.contender) for task in tasks if isinstance(task, Trial))
    probes = {_likeness(pair): pair for pair in runs}
    cases = list(dict.fromkeys(case for case, _ in runs))
    pace = dict(cluster.completed(cases, lambda case: (_pace, case)))
    thinking = {}
    for key, seconds in cluster.completed(probes, lambda key: (_thinking, *probes[key])):
        thinking[key] = seconds
        progress("Estimating", len(thinking), len(probes))
    total = len(tasks) * _HANDLING_SECONDS
    for (case, contender), count in runs.items():
        steps, playing = pace[case] or (0.0, 0.0)
        total += count * (playing + steps * (thinking[_likeness((case, contender))] or 0.0))
    return total / cluster.workers


def in_words(seconds: float) -> str:
    for unit, size in (("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:,.0f} {unit}"
    return f"{max(seconds, 2):.0f} seconds"


def _likeness(pair: Pair) -> tuple[Any, ...]:
    case, contender = pair
    return case.problem.shape if isinstance(case, GridCase) else case.key, contender.key


def _pace(case: Case) -> tuple[float, float]:
    """The steps in a run, and its seconds with a planner that hardly thinks."""
    outcomes = [play(case, _PACEMAKER, 0, replicate) for replicate in range(3)]
    return fmean(o.steps for o in outcomes), min(o.wall_seconds for o in outcomes)


def _thinking(case: Case, contender: Competitor) -> float | None:
    """Seconds for a decision, or None if the planner fails. Its runs will say why."""
    budget = contender.budget
    allowed = budget.seconds or math.inf
    brief = replace(budget, seconds=min(allowed, _TRIAL_SECONDS), clock="cpu")
    try:
        planner = replace(contender, budget=brief).build(case.problem, 0)
        seconds = []
        for state in _states(case):
            decision = planner.decide(state)
            if decision.seconds > 0.9 * min(allowed, _TRIAL_SECONDS):
                share = max(decision.iterations, 1) / (budget.iterations or math.inf)
                return min(decision.seconds / min(share, 1), allowed) if share else allowed
            seconds.append(decision.seconds)
    except (Exception, SystemExit):
        return None
    return fmean(seconds) if seconds else 0.0


def _states(case: Case) -> list[State]:
    """States from early, midway and late in one fire, since decisions get easier as it shrinks."""
    rng = stream(case.key)
    world, state = case.start(rng)
    pacemaker, states = _PACEMAKER.build(case.problem, 0), []
    while not world.is_over(state):
        states.append(state)
        state, _ = world.step(state, pacemaker.decide(state).action, rng)
    stride = max(len(states) // _SAMPLED_STATES, 1)
    return states[stride // 2 :: stride][:_SAMPLED_STATES]
