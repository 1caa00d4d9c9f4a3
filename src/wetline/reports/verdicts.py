"""A plan in a sentence or two: what it does for the loss, or why it has no orders."""

from __future__ import annotations

from collections import Counter

import numpy as np

from wetline.incident.plans import Plan
from wetline.reports.outcomes import verdict
from wetline.reports.wording import Notation, clock, count, figure, percent
from wetline.suppression.causes import CAUSES

_MOSTLY = 0.5
_NOTABLE = 0.05  # of the loss


def plan_verdict(plan: Plan, units: Notation) -> str:
    if not any(own.order for own in plan.assignments):
        return f"No unit has an order. {_why_none(plan, units)}"
    words, outcomes = f"The plan {verdict(plan.effects['loss'])}.", plan.with_plan.outcomes
    loss, later = outcomes.loss.mean(), outcomes.threatened.mean()
    if later > _NOTABLE * loss:
        words += (
            f" Of the {figure(loss)} points that remain, {percent(later / loss)} is for what the "
            f"fire still threatens at {clock(plan.scenario, plan.with_plan.until_minute)}."
        )
    return words


def _why_none(plan: Plan, units: Notation) -> str:
    causes = Counter(own.rationale.cause for own in plan.assignments)
    if not causes:
        return "The incident has no resources."
    if causes["no_fire"]:
        return "The fire is not spreading."
    hindered = [
        f"For {count(number, 'unit')}, {CAUSES[cause]}."
        for cause, number in causes.most_common()
        if cause not in ("no_gain", "")
    ]
    return (
        " ".join([_why_no_gain(plan, units), *hindered] if causes["no_gain"] else hindered)
        or "No order was given."
    )


def _why_no_gain(plan: Plan, units: Notation) -> str:
    if plan.planner in (None, "none"):
        return "None was asked for."
    free, fleet = plan.without_plan, plan.scenario.fleet
    words = "None was found that is safe and saves anything"
    if (out := free.outcomes.contained.mean()) >= _MOSTLY:
        return f"{words}: the fire stops by itself in {percent(out)} of the runs."
    spare = [own.unit for own in plan.assignments if own.rationale.cause == "no_gain"]
    limit = max(fleet.type_named(unit.type).workable_kw_per_m for unit in spare)
    fierce = np.average(free.burn.intensity_kw_per_m > limit, weights=free.burn.probability)
    if fierce >= _MOSTLY:
        return (
            f"{words}: on {percent(fierce)} of the ground that burns, the flames are longer than "
            f"the {units.flames(limit)} that the strongest unit can attack."
        )
    first = max(min(unit.available_minute for unit in spare), plan.state.minute)
    return (
        f"{words} with {count(len(spare), 'unit')} from {clock(plan.scenario, first)} on. "
        "More units, a later end to the plan or a longer search may change that."
    )
