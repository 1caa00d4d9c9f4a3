"""Plans with their forecasts: making them, trying changes, comparing and choosing."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from fastapi import APIRouter
from pydantic import Field

from wetline.incident.execution import Execution
from wetline.incident.plans import Plan
from wetline.incident.timeline.edits import AnyEdit
from wetline.incident.timeline.outlook import outlook
from wetline.incident.timeline.records import BY_HAND, Checked, Moment
from wetline.incident.timeline.tree import Timeline
from wetline.planners.fleet.advice import AdvisedOrders
from wetline.server.jobs import Progress
from wetline.server.options import CHOSEN, HeldPlan
from wetline.server.routes.playing import Seen
from wetline.server.services import TheServices, WorkResult
from wetline.server.views.incident import Changed
from wetline.server.views.outlook import Outlook
from wetline.server.wording import for_the_page
from wetline.server.workspace import Missing

router = APIRouter()


class ForecastRequest(Checked):
    """By default there are as many runs as the step's first plan had, or fewer for a larger fire.

    The changes in `trial` count for this plan alone, and leave the incident as it is.
    """

    runs: int | None = Field(None, ge=2, le=10_000)
    trial: tuple[AnyEdit, ...] = Field((), max_length=20)


@router.post("/incidents/{incident}/moments/{moment}/outlook", response_model=Progress[Outlook])
def forecast(services: TheServices, incident: str, moment: str, body: ForecastRequest) -> Any:
    """Plan at a moment, and simulate many fires with and without that plan."""
    found = services.workspace.get(incident)
    start, plans = found.moment(moment), services.plans

    def work(execution: Execution) -> HeldPlan:
        timeline = found.timeline.copy()
        tried = _after(timeline, start, body.trial)
        origin, *changes = _within_step(timeline, tried)
        runs = body.runs or next((h.view.runs for h in plans.of_step(incident, origin.id)), None)
        plan = _in_page_words(outlook(timeline, tried, runs, execution))
        name = "My orders" if tried.settings.planner == BY_HAND else "The planner's plan"
        name = "The chosen plan" if tried.chosen else name
        view = Outlook.of(plan, plans.new_key(), moment, origin.id, name, bool(body.trial))
        return HeldPlan(incident, plan, view, timeline.decision(tried), body.trial, tuple(changes))

    return services.jobs.start("Planning", work, plans.put)


class Wanted(Checked):
    name: str


@router.post("/incidents/{incident}/plans/{plan}/alternative", response_model=Progress[Outlook])
def alternative(services: TheServices, incident: str, plan: str, body: Wanted) -> Any:
    """One of a plan's alternatives as a whole plan, on the same fires. It is only tried."""
    found, first = services.workspace.get(incident), services.plans.get(plan, incident)
    others = first.action.others if isinstance(first.action, AdvisedOrders) else {}
    if body.name not in others:
        raise Missing("The planner offered no such alternative.")
    start, action = (
        found.moment(first.view.moment),
        AdvisedOrders(others[body.name].orders, body.name),
    )

    def work(execution: Execution) -> HeldPlan:
        timeline = found.timeline.copy()
        tried = _after(timeline, start, first.trial)
        made = _in_page_words(outlook(timeline, tried, first.view.runs, execution, action))
        key, step = services.plans.new_key(), first.view.step
        view = Outlook.of(made, key, start.id, step, body.name, True).but(alternative=body.name)
        return HeldPlan(incident, made, view, action, first.trial, first.changes)

    return services.jobs.start(f"Weighing “{body.name}”", work, services.plans.put)


@router.get("/incidents/{incident}/steps/{origin}/outlooks")
def outlooks(services: TheServices, incident: str, origin: str) -> list[Outlook]:
    """The plans that were lately made at one step, on any device, for comparing."""
    return services.plans.side_by_side(incident, origin)


@router.post("/incidents/{incident}/plans/{plan}/choice", response_model=Progress[Changed])
def choose(services: TheServices, incident: str, plan: str, body: Seen) -> Any:
    """Make the changes that a plan tried, and let the next step carry out its orders."""
    old, held = services.workspace.get(incident, body.revision), services.plans.get(plan, incident)
    start = old.moment(held.view.moment)

    def work(timeline: Timeline, _: Execution) -> WorkResult:
        tried = _after(timeline, start, held.trial)
        branch = timeline.choose(tried, held.action, CHOSEN)
        view = held.view.model_copy(update={"moment": branch.head, "is_trial": False})
        changes = tuple(_within_step(timeline, tried)[1:])
        chosen = replace(held, view=view, trial=(), changes=changes)
        return WorkResult(timeline, branch, once_saved=lambda: services.plans.put(chosen))

    return services.change(old, "Choosing the plan", work)


def _after(timeline: Timeline, moment: Moment, edits: tuple[AnyEdit, ...]) -> Moment:
    for edit in edits:
        moment = timeline.head(edit.make(timeline, moment).id)
    return moment


def _within_step(timeline: Timeline, moment: Moment) -> list[Moment]:
    return [earlier for earlier in timeline.path(moment) if earlier.step == moment.step]


def _in_page_words(plan: Plan) -> Plan:
    """Its briefing repeats the assumptions and warnings."""
    said = tuple(map(for_the_page, plan.scenario.assumptions))
    scenario = replace(plan.scenario, assumptions=said)
    with_plan, without_plan = (
        replace(own, scenario=scenario, warnings=tuple(map(for_the_page, own.warnings)))
        for own in (plan.with_plan, plan.without_plan)
    )
    return replace(plan, with_plan=with_plan, without_plan=without_plan)
