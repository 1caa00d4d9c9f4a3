"""What a unit was told, in the words and signs of the action plan."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import get_args

from wetline.incident.plans import Plan
from wetline.incident.timeline.duties import duties_of
from wetline.incident.timeline.records import Checked, Duty, LonLat
from wetline.incident.timeline.shapes import lonlats, smoothed
from wetline.reports.fieldwork.phrases import task_words
from wetline.reports.fieldwork.waypoints import Waypoint, WaypointKind
from wetline.reports.fieldwork.work import division_title
from wetline.reports.orders import OrderBook, OrderRow
from wetline.reports.positions import PositionFormat, position
from wetline.reports.reasons import reason
from wetline.reports.wording import METRIC, US, Notation
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Scenario

SYSTEMS = {"metric": METRIC, "us": US}


class Words(Checked):
    """Only a plan has more than the reason."""

    reason: str
    task: str = ""
    order: str = ""
    safety: str = ""
    when: str = ""


class SignView(Checked):
    kind: WaypointKind
    label: str
    at: LonLat
    positions: dict[str, str]  # in each format
    turn_deg: float = 0.0

    @classmethod
    def at_place(cls, kind: WaypointKind, at: LonLat, label: str = "") -> SignView:
        positions = {style: position(at, style) for style in get_args(PositionFormat)}
        return cls(kind=kind, label=label, at=at, positions=positions)

    @classmethod
    def of(cls, grid: Grid, point: Waypoint) -> SignView:
        sign = cls.at_place(point.kind, point.lonlat, point.label)
        turn_deg = point.turn_deg + 90 * (point.kind == "Division Break")
        return sign.but(at=lonlats(grid, point.cell)[0], turn_deg=turn_deg)


class DutyView(Duty):
    type: str  # of the unit
    pen: str  # a key of the catalogue's pens
    words: dict[str, Words]  # for "metric" and "us"
    signs: tuple[SignView, ...]
    number: int | None = None  # of the order in the action plan
    further: tuple[tuple[LonLat, ...], ...] = ()  # other stretches of the edge that it works
    then: DutyView | None = None

    @classmethod
    def all(cls, scenario: Scenario, duties: Iterable[Duty]) -> tuple[DutyView, ...]:
        types = {unit.name: unit.type for unit in scenario.fleet.units}
        return tuple(cls._of(scenario, duty, types[duty.unit]) for duty in duties)

    @classmethod
    def of_plan(cls, plan: Plan) -> tuple[tuple[DutyView, ...], tuple[SignView, ...]]:
        """The orders as they are printed, and the breaks between divisions."""
        scenario, grid = plan.scenario, plan.scenario.grid
        metric, us = (OrderBook(plan, units) for units in SYSTEMS.values())
        rows = zip(metric.rows, us.rows, strict=True)
        duties = cls.all(scenario, duties_of(scenario, plan.state.minute, plan.assignments))
        printed = tuple(duty._printed(grid, rows) for duty in duties)
        return printed, tuple(SignView.of(grid, point) for point in metric.breaks)

    @classmethod
    def _of(cls, scenario: Scenario, duty: Duty, unit_type: str) -> DutyView:
        flies = scenario.fleet.type_named(unit_type).moves == "air"
        points: dict[WaypointKind, LonLat | None]
        points = {"Safety Zone": duty.safety_zone, "Trigger Point": duty.trigger}
        own = {
            "type": unit_type,
            "pen": "drop" if flies else duty.task or "",
            "reason": _reason(duty, METRIC),
            "words": {key: Words(reason=_reason(duty, units)) for key, units in SYSTEMS.items()},
            "signs": [SignView.at_place(kind, at) for kind, at in points.items() if at],
            "division": duty.division and division_title(duty.division),
            "then": duty.then and cls._of(scenario, duty.then, unit_type),
        }
        return cls.model_validate(dict(duty) | own)

    def _printed(self, grid: Grid, rows: Iterator[tuple[OrderRow, OrderRow]]) -> DutyView:
        """`rows` come in the same order as the duties that have a task."""
        own = self
        if self.task:
            row, _ = pair = next(rows)
            own = self.but(
                number=row.work.number,
                division=division_title(row.work.division),
                path=self.path if self.task == "defend" else smoothed(grid, row.work.cells),
                further=[smoothed(grid, line) for line in row.work.further],
                words=dict(zip(SYSTEMS, map(_words, pair), strict=True)),
                signs=[SignView.of(grid, at) for at in row.stations if at is not row.stations.base],
            )
        return own.but(then=self.then and self.then._printed(grid, rows))


def _reason(duty: Duty, units: Notation) -> str:
    return reason(duty.rationale, units) if duty.rationale else units.restate(duty.reason)


def _words(row: OrderRow) -> Words:
    task = task_words(row.work)
    return Words(reason=row.reason, task=task, order=row.order, safety=row.safety, when=row.when)
