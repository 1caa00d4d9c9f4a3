"""Each fire's ordinary plan, once it has its share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from wetline.incident import plans
from wetline.incident.execution import Execution, checkpoint
from wetline.incident.strategy import Strategy
from wetline.landscape.problem import Landscape
from wetline.landscape.state import FireState
from wetline.scenario.scenario import Scenario

# About so many runs go into trying one change, and into all else for each run of the forecast.
_RUNS_A_CHANGE, _RUNS_A_FORECAST_RUN = 16, 24


class PlanJob(NamedTuple):
    before: Scenario
    after: Scenario
    state: FireState | None  # of `before`
    runs: float  # that it can afford
    seed: int


def strategy_for(runs: float) -> tuple[Strategy, int]:
    """A budget of counts, unlike one of seconds, gives the same plan on any worker.

    The second figure is the number of runs that measure the plan.
    """
    forecast = int(min(max(runs / 1.5 / _RUNS_A_FORECAST_RUN, plans.FEWEST_RUNS), plans.MOST_RUNS))
    changes = max(int(runs / 3 / _RUNS_A_CHANGE), 6)
    return Strategy("auto", None, changes, {"fires": min(max(forecast, 16), 32)}), forecast


def make(jobs: Sequence[PlanJob], numbers: range) -> list[plans.Plan]:
    """Its arguments and its result can be pickled."""
    return [_plan(jobs[at]) for at in numbers]


def _plan(job: PlanJob) -> plans.Plan:
    landscape, (strategy, runs) = Landscape(job.after), strategy_for(job.runs)
    state = job.state and landscape.adopt(job.state, Landscape(job.before))
    execution = Execution(1, progress=lambda *_: checkpoint())
    return plans.plan(
        landscape, strategy, state=state, runs=runs, seed=job.seed, execution=execution
    )
