"""The briefing: one HTML file that needs nothing else and prints on two pages."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable
from typing import NamedTuple

import jinja2

from wetline.incident.plans import Plan
from wetline.reports import wording
from wetline.reports.fieldwork.periods import period_numbers
from wetline.reports.maps.atlas import Atlas
from wetline.reports.maps.canvas import joint_legend
from wetline.reports.orders import OrderBook
from wetline.reports.overview import Overview
from wetline.reports.positions import PositionFormat
from wetline.reports.teams import Team, teams_of
from wetline.reports.wording import Notation, UnitSystem

WIDTH_MM = 190
# Two sheets of US Letter, which is shorter than A4, less margins and what a page break wastes.
_ROOM_MM = 2 * 259 - 22
_MM_PER_POINT = 25.4 / 72
_LETTER_EM = 0.46  # English in Arial averages a little less.
_FEWEST_PLACES = 10
_CAUTION_MM = 30  # how much too long the count of lines can be
# Of the table of orders, in per cent of its width.
_COLUMNS = {"": 5, "Unit": 12, "Div.": 7, "Order": 58, "When": 12, "Saves": 6}


class Layout(NamedTuple):
    points: float  # the size of the type
    map_mm: float  # the map's height


class OrderLines(NamedTuple):
    cells: tuple[str, ...]  # the columns after the mark
    note: str  # below them
    safety: str


_LAYOUTS = (Layout(9, 112), Layout(8, 100), Layout(7.2, 88), Layout(6.6, 76), Layout(6, 66))


def briefing(plan: Plan, units: UnitSystem = "metric", positions: PositionFormat = "ddm") -> str:
    """The page. Type and map shrink to fit; past about 50 orders it takes more sheets."""
    return briefing_of(OrderBook(plan, Notation.named(units, positions)))


def briefing_of(book: OrderBook) -> str:
    teams = teams_of(book.rows)
    page, orders = Overview.of(book), [_order_lines(team, book) for team in teams]
    layout, places = _fit(page, orders)
    maps = Atlas(book).overview((WIDTH_MM, layout.map_mm))
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("wetline.reports"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("briefing.html").render(
        page=page,
        layout=layout,
        columns=_COLUMNS,
        orders=list(zip(teams, orders, strict=True)),
        places=page.places.rows[:places],
        has_days=any(len(row[-1]) > len("00:00") for row in page.places.rows[:places]),
        maps=maps,
        legend=joint_legend(maps),
        count=wording.count,
    )


def _order_lines(team: Team, book: OrderBook) -> OrderLines:
    row, units = team.first, book.units
    zone, trigger, safety = row.stations.safety_zone, row.stations.trigger, row.safety
    if zone:  # The action plan has it in full.
        safety = f"With fire at {trigger.label}, escape" if trigger else "Escape"
        safety += f" to {zone.label}, {units.position(zone.lonlat)}"
        safety += (
            f", which burns in {wording.percent(zone.burn_chance)} of the runs."
            if zone.burn_chance
            else "."
        )
    cells = team.title, row.work.division, row.in_turn, row.when, team.saves
    members = f"{team.names}. " * (team.names != team.title)
    periods = f"{period_numbers(row.periods)}. " * (len(book.periods) > 1)
    return OrderLines(cells, f"{members}{periods}At {units.position(row.at)}. {row.reason}", safety)


def _fit(page: Overview, orders: list[OrderLines]) -> tuple[Layout, int]:
    """The roomiest layout that holds everything, and how many places it lists.

    Places give way before the type gets hard to read. Orders never do: if no layout holds them,
    the briefing takes more pages, in type that is easy to read.
    """
    total = len(page.places.rows)
    for layout in _LAYOUTS:
        line_mm = layout.points * _MM_PER_POINT * 1.22
        spare_mm = _ROOM_MM - layout.map_mm - line_mm * _lines(page, orders, layout)
        places = 2 * int(spare_mm / (line_mm * 1.25))  # They stand in two columns.
        if places >= (total if layout.points > 7.5 else min(total, _FEWEST_PLACES)):
            return layout, max(places, _FEWEST_PLACES)
    return layout if spare_mm > -_CAUTION_MM else _LAYOUTS[1], _FEWEST_PLACES


def _lines(page: Overview, orders: list[OrderLines], layout: Layout) -> float:
    """A cautious count of the lines of all but the map and the rows of places."""
    letters = WIDTH_MM / (layout.points * _MM_PER_POINT * _LETTER_EM)

    def wrapped(texts: Iterable[str], share: float) -> int:
        return sum(len(textwrap.wrap(text, int(letters * share))) for text in texts)

    frame = 30  # the title, the notice, the legend, headings and notes
    shares = [share / 108 for share in _COLUMNS.values()][1:]
    table = wrapped((f"{each.note} {each.safety}" for each in orders), 0.96) + sum(
        0.25 + max(wrapped([text], share) for text, share in zip(each.cells, shares, strict=True))
        for each in orders
    )
    notes = [*page.alarms, *page.warnings, *map(": ".join, page.idle), page.spared, page.verdict]
    notes.append(f"{page.outlook} {page.track_record}")
    rest = 1.3 * (len(page.effects.rows) + 1.4 * len(page.choices.rows)) + 1.2 * wrapped(
        notes, 0.95
    )
    return frame + table + rest + 0.95 * wrapped([*page.assumptions, page.credits], 1.1)
