"""A plan's orders as people read them. Every file and the terminal draw on this one list."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, pairwise
from math import inf

import shapely
from shapely.geometry.base import BaseGeometry

from wetline.incident.plans import Plan
from wetline.landscape.assignments import Assignment
from wetline.reports.fieldwork.breaks import division_breaks
from wetline.reports.fieldwork.gazetteer import Gazetteer
from wetline.reports.fieldwork.periods import OperationalPeriod, operational_periods
from wetline.reports.fieldwork.phrases import MOVED_ON, NO_WAY_OUT, order_words, safety_words
from wetline.reports.fieldwork.shifts import during, periods_of
from wetline.reports.fieldwork.waypoints import Stations, Waypoint, WaypointRegister, locate
from wetline.reports.fieldwork.work import Work, division_title, list_work, trace
from wetline.reports.palette import colour_of as colour_of
from wetline.reports.positions import LonLat
from wetline.reports.reasons import reason
from wetline.reports.wording import METRIC, Notation, between


@dataclass(frozen=True, slots=True, eq=False)
class OrderRow:
    """One order. Geometries are in WGS 84."""

    work: Work
    stations: Stations
    order: str
    reason: str
    safety: str
    when: str
    periods: tuple[OperationalPeriod, ...]  # in which it is worked
    at: LonLat
    to: LonLat | None
    geometry: BaseGeometry  # where it works: a point, or a line from where it starts
    further: tuple[BaseGeometry, ...]  # other stretches of the edge that it works
    route: BaseGeometry | None
    escape: BaseGeometry | None
    is_timed: bool = True

    @property
    def resource(self) -> str:
        return self.work.assignment.unit.name

    @property
    def type(self) -> str:
        return self.work.assignment.unit.type

    @property
    def colour(self) -> str:
        return colour_of(self.type)

    @property
    def in_turn(self) -> str:
        """The order, for a list in which it follows the unit's earlier ones."""
        return f"Then {self.order[0].lower()}{self.order[1:]}" if self.work.turn > 1 else self.order


@dataclass(frozen=True, slots=True, eq=False)
class StandbyRow:
    """A unit that stands by or cannot help, or an order that was refused."""

    assignment: Assignment
    stations: Stations
    reason: str
    safety: str


class OrderBook:
    """The orders, with the points, divisions and periods that they refer to."""

    def __init__(self, plan: Plan, units: Notation = METRIC) -> None:
        self.plan, self.scenario, self.units = plan, plan.scenario, units
        works = list_work(self.scenario, plan.assignments)
        register = WaypointRegister(self.scenario, plan.with_plan.burn)
        stations = [register.stations(work) for work in works]
        self.standby = [
            StandbyRow(own, way, reason(own.rationale, units), safety_words(own, way, units))
            for first in plan.assignments
            for own in first.sequence()
            if own.order is None
            for way in [register.way_out(own)]
        ]
        self.breaks = division_breaks(self.scenario.grid, works)
        self.waypoints = [*self.breaks, *sorted(register.points, key=lambda point: point.kind)]
        self.gazetteer = Gazetteer(self.scenario, self.waypoints, units)
        forecast = plan.with_plan
        self.periods = operational_periods(
            self.scenario, forecast.from_minute, forecast.until_minute
        )
        self.rows = list(map(self._row, works, stations))
        for at, (before, row) in enumerate(pairwise(list(self.rows)), 1):
            # An order that the stated weather never comes to has the times of another fire.
            if row.work.turn > 1 and (row.work.start_minute or inf) < (before.work.end_minute or 0):
                self.rows[at] = replace(row, when="when free", is_timed=False)

    @cached_property
    def shifts(self) -> dict[OperationalPeriod, list[OrderRow]]:
        """The part of each order that falls in each period."""
        return {
            period: [self._during(row, period) for row in self.rows if period in row.periods]
            for period in self.periods
        }

    @cached_property
    def opening(self) -> list[OrderRow]:
        """Each order in the period in which it begins."""
        firsts = (row for one, rows in self.shifts.items() for row in rows if row.periods[0] is one)
        return sorted(firsts, key=lambda row: row.work.number)

    def divisions(self, period: OperationalPeriod | None = None) -> dict[str, list[OrderRow]]:
        """The orders by title, in one period or as they begin. Divisions come before groups."""
        found: dict[str, list[OrderRow]] = {}
        for row in self.shifts[period] if period else self.opening:
            found.setdefault(division_title(row.work.division), []).append(row)
        lettered = sorted((t for t in found if t.startswith("Division")), key=lambda t: (len(t), t))
        return {title: found[title] for title in (*lettered, *sorted(found))}

    def idle(self) -> list[tuple[str, str]]:
        """The names of the units without an order, gathered by what is said of them."""
        names: dict[str, list[str]] = {}
        for row in self.standby:
            words = f"{row.reason} {row.safety}".strip()
            names.setdefault(words, []).append(row.assignment.unit.name)
        return [(", ".join(group), words) for words, group in names.items()]

    def near(self, shape: BaseGeometry, metres: float, rows: list[OrderRow]) -> list[OrderRow]:
        """Those of the orders that are worked within reach of a shape in rows and columns."""
        reach = max(metres / self.scenario.grid.cell_size_m, 1.5)
        return list(compress(rows, shapely.dwithin([row.work.shape for row in rows], shape, reach)))

    def about(self, point: Waypoint) -> str:
        """Where a point is, and what is there."""
        return "; ".join(filter(None, (self.gazetteer.from_place(point.cell), point.note)))

    def _during(self, row: OrderRow, period: OperationalPeriod) -> OrderRow:
        work = during(self.scenario, row.work, period, period is row.periods[0])
        if work is row.work or not row.is_timed:
            return row
        is_adrift = work.has_moved_on and work.is_on_ground
        part = self._row(work, Stations() if is_adrift else row.stations)
        reason = "Where it works by then depends on the fire." if work.has_moved_on else row.reason
        safety = MOVED_ON if is_adrift else row.safety
        return replace(part, periods=row.periods, reason=reason, safety=safety)

    def _row(self, work: Work, stations: Stations) -> OrderRow:
        grid, own = self.scenario.grid, work.assignment
        start, end = work.start_minute, work.end_minute
        return OrderRow(
            work,
            stations,
            order=order_words(work, self.gazetteer, self.units),
            reason=reason(own.rationale, self.units),
            safety=safety_words(own, stations, self.units) or NO_WAY_OUT * work.is_on_ground,
            when="if needed" if start is None else between(self.scenario, start, end),
            periods=periods_of(work, self.periods),
            at=locate(grid, work.cells[0]),
            to=locate(grid, work.cells[-1]) if work.length_m else None,
            geometry=trace(grid, work.cells),
            further=tuple(trace(grid, line) for line in work.further),
            route=trace(grid, own.route) if own.route else None,
            escape=trace(grid, own.escape) if own.escape else None,
        )
