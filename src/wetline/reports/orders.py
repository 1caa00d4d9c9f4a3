"""A plan's orders as people read them. Every file and the terminal draw on this one list."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import compress

import shapely
from shapely.geometry.base import BaseGeometry

from wetline.incident.plans import Plan
from wetline.landscape.assignments import Assignment
from wetline.reports.fieldwork.breaks import division_breaks
from wetline.reports.fieldwork.gazetteer import Gazetteer
from wetline.reports.fieldwork.periods import OperationalPeriod, operational_periods
from wetline.reports.fieldwork.phrases import NO_WAY_OUT, order_words, safety_words
from wetline.reports.fieldwork.waypoints import Stations, Waypoint, WaypointRegister, locate
from wetline.reports.fieldwork.work import Work, division_title, list_work, trace
from wetline.reports.palette import colour_of as colour_of
from wetline.reports.positions import LonLat
from wetline.reports.reasons import reason
from wetline.reports.wording import METRIC, Units, between, figure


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
    def saves(self) -> str:
        points = self.work.assignment.saves
        return "–" if points is None else figure(points)

    @property
    def saving(self) -> str:
        """As a sentence."""
        if (points := self.work.assignment.saves) is None:
            return ""
        if round(points, 1) > 0:
            return f"Saves {self.saves} points."
        return f"No saving of its own was measured ({self.saves} points)."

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

    def __init__(self, plan: Plan, units: Units = METRIC) -> None:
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

    def divisions(self, period: OperationalPeriod | None = None) -> dict[str, list[OrderRow]]:
        """The orders by title, for one period or for all. Divisions come before groups."""
        found: dict[str, list[OrderRow]] = {}
        for row in self.rows:
            if period is None or period in row.periods:
                found.setdefault(division_title(row.work.division), []).append(row)
        titles = sorted(
            found,
            key=lambda title: (
                not title.startswith("Division"),
                title.startswith("Division") and len(title),
                title,
            ),
        )
        return {title: found[title] for title in titles}

    def idle(self) -> list[tuple[str, str]]:
        """The names of the units without an order, gathered by what is said of them."""
        names: dict[str, list[str]] = {}
        for row in self.standby:
            words = f"{row.reason} {row.safety}".strip()
            names.setdefault(words, []).append(row.assignment.unit.name)
        return [(", ".join(group), words) for words, group in names.items()]

    def near(self, shape: BaseGeometry, metres: float) -> list[OrderRow]:
        """The orders that are worked within reach of a shape in rows and columns."""
        reach = max(metres / self.scenario.grid.cell_size_m, 1.5)
        is_near = shapely.dwithin([row.work.shape for row in self.rows], shape, reach)
        return list(compress(self.rows, is_near))

    def about(self, point: Waypoint) -> str:
        """Where a point is, and what is there."""
        return "; ".join(filter(None, (self.gazetteer.from_place(point.cell), point.note)))

    def _span(self, work: Work) -> tuple[float, float]:
        """An order with no times stands throughout. None falls outside every period."""
        first, last = self.periods[0].start_minute, self.periods[-1].end_minute
        start = first if work.start_minute is None else min(work.start_minute, last - 1e-3)
        return max(start, first), last if work.end_minute is None else work.end_minute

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
            periods=tuple(one for one in self.periods if one.overlaps(*self._span(work))),
            at=locate(grid, work.cells[0]),
            to=locate(grid, work.cells[-1]) if work.length_m else None,
            geometry=trace(grid, work.cells),
            further=tuple(trace(grid, line) for line in work.further),
            route=trace(grid, own.route) if own.route else None,
            escape=trace(grid, own.escape) if own.escape else None,
        )
