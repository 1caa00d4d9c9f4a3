"""The briefing: one HTML file that needs nothing else and prints on two pages."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import jinja2

from wetline.incident.plans import Plan
from wetline.reports import basemap, outcomes, plan_map, wording
from wetline.reports.assumptions import assumptions
from wetline.reports.labels import shorten
from wetline.reports.orders import OrderRow, idle_rows, order_rows
from wetline.reports.wording import Units, UnitSystem

WIDTH_MM = 190
# Two sheets of US Letter, which is shorter than A4, less margins and what a page break wastes.
_ROOM_MM = 2 * 259 - 22
_MM_PER_POINT = 25.4 / 72
_LETTER_EM = 0.46  # English in Arial averages a little less.
_FEWEST_PLACES = 10
_MOST_SPARED = 8


class Layout(NamedTuple):
    points: float  # the size of the type
    map_mm: float  # the map's height


_LAYOUTS = (Layout(9, 112), Layout(8, 100), Layout(7.2, 88), Layout(6.6, 76), Layout(6, 66))


@dataclass(frozen=True, slots=True)
class _Contents:
    orders: list[OrderRow]
    idle: list[tuple[str, str]]
    effects: outcomes.OutcomeTable
    places: outcomes.OutcomeTable
    spared: str
    warnings: tuple[str, ...]
    assumptions: list[str]
    credits: str


def briefing(plan: Plan, units: UnitSystem = "metric") -> str:
    """The page. Type and map shrink to fit; past 50 orders it may take a third sheet."""
    measures = Units.named(units)
    contents = _Contents(
        orders=order_rows(plan.scenario, plan.assignments, measures),
        idle=idle_rows(plan.assignments),
        effects=outcomes.effects_table(plan, measures),
        places=outcomes.plan_threat_table(plan),
        spared=_some(outcomes.spared(plan)),
        warnings=plan.warnings,
        assumptions=assumptions(plan, measures),
        credits=" ".join(plan.scenario.credits),
    )
    layout, places = _fit(contents)
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("wetline.reports"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("briefing.html").render(
        plan=plan,
        scenario=plan.scenario,
        page=contents,
        layout=layout,
        places=contents.places.rows[:places],
        has_days=any(len(row[-1]) > len("00:00") for row in contents.places.rows[:places]),
        verdict=outcomes.verdict(plan.effects["loss"]),
        panels=plan_map.panels(plan, contents.orders, measures, WIDTH_MM, layout.map_mm),
        words=wording,
        maps=plan_map,
        ground=basemap,
    )


def _fit(contents: _Contents) -> tuple[Layout, int]:
    """The roomiest layout that holds everything, and how many places it lists.

    Places give way before the type gets hard to read. Orders never do.
    """
    total = len(contents.places.rows)
    for layout in _LAYOUTS:
        line_mm = layout.points * _MM_PER_POINT * 1.22
        spare_mm = _ROOM_MM - layout.map_mm - line_mm * _lines(contents, layout)
        places = 2 * int(spare_mm / (line_mm * 1.25))  # They stand in two columns.
        if places >= (total if layout.points > 7.5 else min(total, _FEWEST_PLACES)):
            break
    return layout, max(places, _FEWEST_PLACES)


def _lines(contents: _Contents, layout: Layout) -> float:
    """A cautious count of the lines of all but the map and the rows of places."""
    letters = WIDTH_MM / (layout.points * _MM_PER_POINT * _LETTER_EM)

    def wrapped(texts: Iterable[str], share: float) -> int:
        return sum(len(textwrap.wrap(text, int(letters * share))) for text in texts)

    frame = 24  # the title, the notice, the legend, headings and notes
    orders = sum(
        max(wrapped([row.resource], 0.14), wrapped([row.order], 0.24))
        + wrapped([row.reason], 0.96)
        + 0.25
        for row in contents.orders
    )
    notes = [*contents.warnings, *map(": ".join, contents.idle), contents.spared]
    small_print = [*contents.assumptions, contents.credits]
    rest = 1.3 * len(contents.effects.rows) + 1.2 * wrapped(notes, 0.95)
    return frame + orders + rest + 0.95 * wrapped(small_print, 1.1)


def _some(names: list[str]) -> str:
    listed = ", ".join(shorten(name, 30) for name in names[:_MOST_SPARED])
    return listed + (f" and {len(names) - _MOST_SPARED:,} more" * (len(names) > _MOST_SPARED))
