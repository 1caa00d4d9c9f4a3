"""What may happen from one moment on, and what has happened up to it."""

from __future__ import annotations

from dataclasses import replace

from wetline.errors import InputError
from wetline.incident.execution import LOCAL, Execution
from wetline.incident.plans import Plan, plan
from wetline.incident.timeline.growth import carried
from wetline.incident.timeline.records import Moment
from wetline.incident.timeline.tree import Timeline
from wetline.landscape.state import FireState
from wetline.model.state import Action
from wetline.planners.fleet.advice import AdvisedOrders
from wetline.scenario.orders import Orders
from wetline.scenario.scenario import Scenario

_MOST_FILM_STATES = 120


def outlook(
    timeline: Timeline,
    moment: Moment,
    runs: int | None = None,
    execution: Execution = LOCAL,
    action: Action | None = None,
) -> Plan:
    """The orders for a moment, and many fires with and without them, on a map that holds them.

    Without an `action` it is the moment's own decision, which then loses the orders that prove to
    add nothing, so that the next step carries out just what was shown.
    """
    if moment.status.over:
        remedy = "Light a fire, give the run more hours, or go back to an earlier step."
        raise InputError("there is nothing left to forecast", remedy)
    execution.report("Planning", 0, 1)
    scene, given = timeline.scene(moment), action or timeline.decision(moment)
    roomy = scene.roomy(timeline.seed)
    result = plan(
        roomy.landscape,
        state=roomy.state,
        action=carried(given, scene.scenario.grid, roomy.scenario.grid),
        runs=runs,
        seed=timeline.seed,
        execution=execution,
    )
    if action is None and isinstance(given, AdvisedOrders) and isinstance(result.action, Orders):
        pairs = zip(given.orders, result.action.orders, strict=True)
        kept = (own if shown else None for own, shown in pairs)
        timeline.revise(moment, AdvisedOrders(kept, given.strategy, given.others, given.teams))
    return replace(
        result,
        planner=moment.settings.planner if scene.is_planned else None,
        with_plan=replace(result.with_plan, scenario=replace(result.scenario, name=timeline.name)),
    )


def film(timeline: Timeline, moment: Moment) -> list[tuple[Scenario, FireState]]:
    """The steps up to a moment. Of a long run only some are taken, at even intervals."""
    if moment.step == 0:
        raise InputError("nothing has been played yet", "Play a few steps first.")
    steps = timeline.steps(moment)
    steps = [*steps[: -1 : len(steps) // _MOST_FILM_STATES + 1], moment]
    named = {step.scenario: replace(timeline.scenario(step), name=timeline.name) for step in steps}
    return [(named[step.scenario], timeline.state(step)) for step in steps]
