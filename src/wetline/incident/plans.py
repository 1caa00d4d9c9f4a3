"""Orders for now, and what they buy."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial

from wetline.incident.alternatives import Alternative, side_by_side
from wetline.incident.appraisal import Appraiser, Saves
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
from wetline.planners.fleet.advice import AdvisedOrders
from wetline.planners.fleet.rehearsal import Rehearsal
from wetline.scenario.orders import Order, Orders
from wetline.scenario.scenario import Scenario

SECONDS = 5.0
DEFAULT = Strategy("auto", SECONDS)
FEWEST_RUNS, MOST_RUNS = 10, 100
_AS_GOOD_AS_CONTAINED = 0.9
_FORECAST_SECONDS = 7.0  # of `FireState.work`, for all of a plan's ensembles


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
    alternatives: tuple[Alternative, ...] = ()  # this plan first, and then others of other kinds

    @property
    def scenario(self) -> Scenario:
        return self.with_plan.scenario

    @cached_property
    def effects(self) -> dict[str, Effect]:
        """For burned_ha, loss, people, buildings, contained and crews_caught."""
        return effects(self.without_plan.outcomes, self.with_plan.outcomes)

    @property
    def warnings(self) -> tuple[str, ...]:
        found = self.without_plan.warnings or self.with_plan.warnings
        found = self.with_plan.crew_warnings + found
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
    10 and 100, fewer for a larger fire.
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

    advice = action if isinstance(action, AdvisedOrders) else None
    told = explain(landscape, state, action, by_hand=name is None and advice is None)
    # Only what the briefing orders is credited.
    given = landscape.packed.roster.orders_of(action)
    orders = tuple(order if own.order else None for order, own in zip(given, told, strict=True))
    rehearsal = Rehearsal(landscape.packed, state, max(landscape.scenario.end_minute, state.minute))
    appraiser = Appraiser(rehearsal, orders, seed, execution, runs)
    if advice and not advice.final:
        orders = appraiser.prune(orders, advice.teams)
    if any(own.order and not order for own, order in zip(told, orders, strict=True)):
        told = explain(landscape, state, Orders(orders))
    saves = appraiser.measure(orders)

    runs = runs or _runs_for(appraiser.seconds_a_run, 2 + len(advice.others if advice else ()))
    forecast = partial(simulate, landscape, state=state, runs=runs, seed=seed, execution=execution)
    with_plan = forecast(response=Orders(orders), label="With the plan")
    without_plan = forecast(label="Without it")
    contained = with_plan.outcomes.contained.mean()
    assignments = tuple(
        _finished(own, at, orders[at], saves, contained) for at, own in enumerate(told)
    )
    choices: tuple[Alternative, ...] = ()
    if advice and advice.others:
        plans = {advice.strategy: Orders(orders)} | advice.others
        unfought = float(without_plan.outcomes.loss.mean())
        chosen = with_plan, assignments
        choices = side_by_side(landscape, state, rehearsal, plans, *chosen, unfought, execution)
    return Plan(state, Orders(orders), assignments, name, seconds, with_plan, without_plan, choices)


def _runs_for(seconds_a_run: float, ensembles: int) -> int:
    affordable = round(_FORECAST_SECONDS / ensembles / seconds_a_run, -1)
    return int(min(max(affordable, FEWEST_RUNS), MOST_RUNS))


def _finished(
    told: Assignment,
    number: int,
    order: Order | None,
    saves: Saves,
    contained: float,
) -> Assignment:
    """With what each order saves. A unit that a fire as good as contained does not need can go."""
    if order is None or told.order is None:
        spare = told.rationale.cause == "no_gain" and contained >= _AS_GOOD_AS_CONTAINED
        return replace(told, rationale=replace(told.rationale, role="release")) if spare else told
    at = next(at for at, own in enumerate(order.sequence()) if own == told.order)
    then = told.then and _finished(told.then, number, order, saves, contained)
    return replace(told, saves=saves[number, at], then=then)
