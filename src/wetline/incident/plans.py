"""Orders for now, and what they buy."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial

from wetline.incident.ensemble import check_runs, simulate
from wetline.incident.estimates import Effect, effects
from wetline.incident.execution import LOCAL, Execution
from wetline.incident.forecast import Forecast
from wetline.incident.strategy import Strategy
from wetline.landscape.assignments import Assignment
from wetline.landscape.explain import explain
from wetline.landscape.problem import Landscape
from wetline.landscape.state import FireState
from wetline.landscape.world import World
from wetline.model.state import Action
from wetline.scenario.orders import Orders
from wetline.scenario.scenario import Scenario

SECONDS = 1.0
DEFAULT = Strategy("auto", SECONDS)
FEWEST_RUNS, MOST_RUNS = 20, 100
_CELLS_TO_BURN = 200_000  # in each ensemble, which keeps the wait to about a second


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """Orders, with forecasts of the same fires under them and with no suppression.

    The planner saw none of those fires, and in them the orders stand unchanged to the end.
    """

    state: FireState
    action: Action
    assignments: tuple[Assignment, ...]  # one for each unit, idle ones included
    planner: str | None  # None for orders given by hand
    seconds: float  # spent deciding
    with_plan: Forecast
    without_plan: Forecast

    @property
    def scenario(self) -> Scenario:
        return self.with_plan.scenario

    @cached_property
    def effects(self) -> dict[str, Effect]:
        """For burned_ha, loss, people, buildings and contained: without, with, and the change."""
        return effects(self.without_plan.outcomes, self.with_plan.outcomes)

    @property
    def warnings(self) -> tuple[str, ...]:
        found = self.without_plan.warnings or self.with_plan.warnings
        if not self.assignments:
            return (*found, "There are no resources to plan for. Add some to the incident.")
        return found

    def __repr__(self) -> str:
        loss, busy = self.effects["loss"], sum(a.order is not None for a in self.assignments)
        return (
            f"<Plan for {self.scenario.name!r}: {busy} orders, "
            f"loss {loss.before.mean:,.0f} without and {loss.after.mean:,.0f} with>"
        )


def plan(
    scenario: Scenario | World,
    strategy: Strategy = DEFAULT,
    *,
    state: FireState | None = None,
    action: Action | None = None,
    runs: int | None = None,
    seed: int = 0,
    execution: Execution = LOCAL,
) -> Plan:
    """Decide what each resource should do in `state`, or at the start, and measure what that buys.

    Given an `action`, this measures those orders and asks no planner. `runs` defaults to between
    20 and 100, fewer for a larger fire.
    """
    check_runs(FEWEST_RUNS if runs is None else runs, seed, fewest=2)
    landscape = Landscape.of(scenario)
    state = landscape.initial_state() if state is None else state
    name, seconds = None, 0.0
    if action is None:
        execution.report("Planning", 0, 1)
        decision = strategy.build(landscape, seed).decide(state)
        name, action, seconds = strategy.planner, decision.action, decision.seconds
        execution.report("Planning", 1, 1)

    assignments = tuple(explain(landscape, state, action))
    action = Orders(own.order for own in assignments)  # Only what the briefing orders is credited.
    runs = runs or _affordable_runs(landscape, state, seed)
    forecast = partial(simulate, landscape, state=state, runs=runs, seed=seed, execution=execution)
    with_plan = forecast(response=action, label="With the plan")
    without_plan = forecast(label="Without it")
    return Plan(state, action, assignments, name, seconds, with_plan, without_plan)


def _affordable_runs(landscape: Landscape, state: FireState, seed: int) -> int:
    """Counts cells rather than seconds, so that it is the same on every machine."""
    typical = landscape.realise(seed, fixed_weather=True).run(state)
    runs = round(_CELLS_TO_BURN // (len(typical.cells) + 1), -1)
    return min(max(runs, FEWEST_RUNS), MOST_RUNS)
