"""The plans of other kinds that the planner weighed, beside the one that is written out."""

from __future__ import annotations

from collections import Counter
from typing import Any

from shapely.geometry import mapping

from wetline.formats.export.features import tidy
from wetline.incident.alternatives import Alternative
from wetline.incident.estimates import mean_of
from wetline.incident.plans import Plan
from wetline.landscape.stretches import length_cells
from wetline.reports.fieldwork.work import trace
from wetline.reports.outcomes import OutcomeTable, interval
from wetline.reports.wording import Notation, count, figure, percent
from wetline.scenario.orders import course

_JOBS = {
    "direct": "on the edge",
    "line": "on line",
    "improve": "on line",
    "burnout": "burning out",
    "hold": "holding",
    "protect": "at places",
    "defend": "at places",
}
_LINES = ("line", "improve", "burnout")


def choices_table(plan: Plan, units: Notation) -> OutcomeTable:
    """A column for each plan. It has no rows if there is no choice."""
    if len(choices := plan.alternatives) < 2:
        return OutcomeTable((), ())
    labels = (
        *("Loss, points", "Against this plan", "Loss in the worst tenth", "Containment"),
        *("Crews caught", "Crew exposure, hours", "Resource hours", "Units", "Indirect line"),
    )
    names = (f"{one.name} (this plan)" if one.chosen else one.name for one in choices)
    columns = (_column(plan, one, units) for one in choices)
    return OutcomeTable(("", *names), list(zip(labels, *columns, strict=True)))


def choices_note(plan: Plan) -> str:
    if not plan.alternatives:
        return ""
    own = plan.alternatives[0].outcomes
    coarse = ", on larger cells than the other figures" * (own is not plan.with_plan.outcomes)
    return f"on the same {count(len(own.loss), 'fire')}{coarse}"


def choice_records(plan: Plan) -> list[dict[str, Any]]:
    """For plan.json. An order's geometry is its line, or the point where it begins."""
    scenario = plan.scenario
    return [
        {
            "name": one.name,
            "chosen": one.chosen,
            "runs": len(one.outcomes.loss),
            "loss": one.outcomes.spread("loss"),
            "worst_tenth": one.outcomes.worst_tenth,
            **{
                name: float(getattr(one.outcomes, name).mean())
                for name in ("contained", "crews_caught", "exposure_hours", "resource_hours")
            },
            "orders": [
                {
                    "resource": unit.name,
                    "task": order.task,
                    "geometry": dict(mapping(tidy(trace(scenario.grid, course(order))))),
                }
                for unit, first in zip(scenario.fleet.units, one.action.orders, strict=True)
                for order in (first.sequence() if first else ())
            ],
        }
        for one in plan.alternatives
    ]


def _column(plan: Plan, one: Alternative, units: Notation) -> tuple[str, ...]:
    own, firsts = one.outcomes, [order for order in one.action.orders if order]
    more = mean_of(own.loss - plan.alternatives[0].outcomes.loss)
    jobs = Counter(_JOBS[order.task] for order in firsts)
    lines = {o.cells for first in firsts for o in first.sequence() if o.task in _LINES}
    line_m = sum(map(length_cells, lines)) * plan.scenario.grid.cell_size_m
    return (
        figure(own.loss.mean()),
        "–" if one.chosen else interval(more, signed=True),
        figure(own.worst_tenth),
        percent(own.contained.mean()),
        percent(own.crews_caught.mean()),
        figure(own.exposure_hours.mean()),
        figure(own.resource_hours.mean()),
        ", ".join(f"{number} {job}" for job, number in jobs.most_common()) or "none",
        units.line(line_m) if line_m else "–",
    )
