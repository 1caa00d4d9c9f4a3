"""The action plan as one PDF."""

from __future__ import annotations

from wetline.incident.plans import Plan
from wetline.reports.action_plan.air import air_summary
from wetline.reports.action_plan.needs import needs_table
from wetline.reports.action_plan.roster import roster_tables
from wetline.reports.action_plan.sheets import assignment_sheet, period_words, points_table
from wetline.reports.maps.atlas import Atlas
from wetline.reports.maps.printing import Plates
from wetline.reports.orders import OrderBook
from wetline.reports.outcomes import OutcomeTable
from wetline.reports.overview import Overview
from wetline.reports.positions import PositionFormat
from wetline.reports.teams import teams_of
from wetline.reports.typeset import typeset
from wetline.reports.wording import Notation, UnitSystem

_OVERVIEW_MM, _DIVISION_MM = (190, 122), (190, 110)


def action_plan(
    plan: Plan, units: UnitSystem = "metric", positions: PositionFormat = "ddm"
) -> bytes:
    """On US Letter with US units, and otherwise on A4."""
    return action_plan_of(OrderBook(plan, Notation.named(units, positions)))


def action_plan_of(book: OrderBook) -> bytes:
    atlas, plates = Atlas(book), Plates()
    orders = [
        (team.numbers, team.title, row.work.division, row.in_turn, row.when, team.saves)
        for team in teams_of(book.rows)
        for row in [team.first]
    ]
    data = {
        "paper": "us-letter" if book.units.chains else "a4",
        "overview": Overview.of(book),
        "figure": plates.figure(atlas.overview(_OVERVIEW_MM)),
        "orders": OutcomeTable(("", "Unit", "Div.", "Order", "When", "Saves"), orders),
        "roster": roster_tables(book),
        "sheets": [
            (
                assignment_sheet(book, title, period),
                plates.figure([atlas.division(title, period, _DIVISION_MM)]),
            )
            for period in book.periods
            for title in book.divisions(period)
        ],
        "needs": [(period_words(book, each), needs_table(book, each)) for each in book.periods],
        "air": air_summary(book),
        "points": points_table(book, book.waypoints),
    }
    return typeset("action_plan.typ", data, plates.files)
