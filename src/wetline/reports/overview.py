"""What the briefing says, whether as a page or as the front of the action plan."""

from __future__ import annotations

from dataclasses import dataclass

from wetline.incident.track_record import TRACK_RECORD
from wetline.reports import outcomes
from wetline.reports.assumptions import alarms, assumptions, warnings
from wetline.reports.choices import choices_note, choices_table
from wetline.reports.extents import plan_outlook
from wetline.reports.labels import shorten
from wetline.reports.orders import OrderBook
from wetline.reports.outcomes import OutcomeTable
from wetline.reports.positions import FORMAT_NAMES
from wetline.reports.verdicts import plan_verdict
from wetline.reports.wording import NOT_VALIDATED, clock, dated

_MOST_SPARED = 8


@dataclass(frozen=True, slots=True)
class Overview:
    incident: str
    start: str
    until: str
    notice: str
    alarms: list[str]
    warnings: list[str]  # the others
    outlook: str
    track_record: str
    verdict: str
    effects: OutcomeTable
    choices: OutcomeTable
    choices_note: str
    conventions: str
    idle: list[tuple[str, str]]
    places: OutcomeTable
    spared: str
    assumptions: list[str]
    credits: str

    @classmethod
    def of(cls, book: OrderBook) -> Overview:
        plan, scenario, units = book.plan, book.scenario, book.units
        grave = alarms(plan, units)
        return cls(
            incident=scenario.name,
            start=dated(scenario, plan.with_plan.from_minute),
            until=clock(scenario, plan.with_plan.until_minute),
            notice=NOT_VALIDATED,
            alarms=grave,
            warnings=[each for each in warnings(plan, units) if each not in grave],
            outlook=plan_outlook(plan, units),
            track_record=TRACK_RECORD,
            verdict=plan_verdict(plan, units),
            effects=outcomes.effects_table(plan, units),
            choices=choices_table(plan, units),
            choices_note=choices_note(plan),
            conventions=f"local time; positions in {FORMAT_NAMES[units.position_format]}, WGS 84",
            idle=book.idle(),
            places=outcomes.plan_threat_table(plan),
            spared=_some(outcomes.spared(plan)),
            assumptions=assumptions(plan, units),
            credits=" ".join(scenario.credits),
        )


def _some(names: list[str]) -> str:
    listed = ", ".join(shorten(name, 30) for name in names[:_MOST_SPARED])
    return listed + (f" and {len(names) - _MOST_SPARED:,} more" * (len(names) > _MOST_SPARED))
