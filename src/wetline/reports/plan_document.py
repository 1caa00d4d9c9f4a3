"""A plan as data: plan.json, and the same orders for a GIS and a spreadsheet."""

from __future__ import annotations

from dataclasses import asdict
from itertools import takewhile
from typing import Any

from shapely import get_coordinates
from shapely.geometry import MultiLineString, mapping
from shapely.geometry.base import BaseGeometry

from wetline.behavior.fire import flame_length_m
from wetline.formats.export.features import Feature, Value, tidy
from wetline.incident.plans import Plan
from wetline.reports.assumptions import assumptions, warnings
from wetline.reports.choices import choice_records
from wetline.reports.fieldwork.waypoints import Waypoint
from wetline.reports.orders import OrderBook, OrderRow
from wetline.reports.verdicts import plan_verdict
from wetline.reports.wording import METRIC, NOT_VALIDATED

VERSION = 1
COLUMNS = (
    *("number", "resource", "type", "task", "order", "start", "lat", "lon", "end_lat", "end_lon"),
    *("length_m", "escape_lat", "escape_lon", "reason", "role", "division", "turn", "end", "saves"),
    *("flame_length_m", "drop_point", "safety_zone", "trigger_point", "refill", "safety"),
    *("trigger_lat", "trigger_lon", "further_m", "first_period", "last_period"),
)
PLACE_COLUMNS = (
    *("place", "lat", "lon", "chance_without", "earliest_without", "median_without"),
    *("chance_with", "earliest_with", "median_with"),
)


def plan_document(book: OrderBook) -> dict[str, Any]:
    """All of a plan. The book must be metric."""
    plan, forecast = book.plan, book.plan.with_plan
    orders = [
        {
            **order_record(book, row),
            "roving": row.work.order.roving,
            "then_attack": row.work.order.then_attack,
            "anchors": row.work.assignment.rationale.anchors,
            "geometry": _shape(row.geometry),
            "further": _shape(
                MultiLineString([*map(get_coordinates, row.further)]) if row.further else None
            ),
            "route": _shape(row.route),
            "escape": _shape(row.escape),
        }
        for row in book.rows
    ]
    return {
        "format": "wetline-plan",
        "version": VERSION,
        "notice": NOT_VALIDATED,
        "scenario": plan.scenario.name,
        "time": forecast.timestamp(plan.state.minute),
        "planner": plan.planner,
        "seconds": round(plan.seconds, 3),
        "verdict": plan_verdict(plan, METRIC),
        "orders": orders,
        "idle": idle_records(book),
        "points": [_point(point) for point in book.waypoints],
        "periods": [
            {
                "number": period.number,
                "shift": period.shift,
                "start": forecast.timestamp(period.start_minute),
                "end": forecast.timestamp(period.end_minute),
            }
            for period in book.periods
        ],
        "effects": {
            name: {"without": asdict(e.before), "with": asdict(e.after), "change": asdict(e.change)}
            for name, e in plan.effects.items()
        },
        "without_plan": plan.without_plan.summary(),
        "with_plan": forecast.summary(),
        "alternatives": choice_records(plan),
        "warnings": warnings(plan, METRIC),
        "assumptions": assumptions(plan, METRIC),
        "credits": list(plan.scenario.credits),
    }


def order_record(book: OrderBook, row: OrderRow) -> dict[str, Value]:
    """A value for each of `COLUMNS`."""
    work, own, stations = row.work, row.work.assignment, row.stations
    timestamp, intensity = book.plan.with_plan.timestamp, own.rationale.intensity_kw_per_m
    points = (stations.drop_point, stations.safety_zone, stations.trigger, stations.refill)
    values = (
        *(work.number, row.resource, row.type, work.order.task, row.order),
        timestamp(work.start_minute),
        *row.at[::-1],
        *(row.to or (None, None))[::-1],
        round(work.length_m),
        *_lat_lon(stations.safety_zone),
        *(row.reason, own.rationale.role, work.division, work.turn, timestamp(work.end_minute)),
        None if own.saves is None else round(own.saves, 2),
        round(float(flame_length_m(intensity)), 1) if intensity else None,
        *map(_label, points),
        row.safety or None,
        *_lat_lon(stations.trigger),
        *(round(work.further_m), row.periods[0].number, row.periods[-1].number),
    )
    return dict(zip(COLUMNS, values, strict=True))


def idle_records(book: OrderBook) -> list[dict[str, Value]]:
    return [
        {
            "resource": row.assignment.unit.name,
            "type": row.assignment.unit.type,
            "task": "idle",
            "role": row.assignment.rationale.role,
            "reason": row.reason,
            "safety_zone": _label(row.stations.safety_zone),
            "trigger_point": _label(row.stations.trigger),
            "safety": row.safety or None,
        }
        for row in book.standby
    ]


def place_records(plan: Plan) -> list[dict[str, Value]]:
    """A value for each of `PLACE_COLUMNS`, for each place."""
    records = []
    for threats in zip(plan.without_plan.places, plan.with_plan.places, strict=True):
        point = threats[0].place.geometry.representative_point()
        values: list[Value] = [threats[0].place.name, round(point.y, 5), round(point.x, 5)]
        for threat in threats:
            times = map(plan.with_plan.timestamp, (threat.earliest_minute, threat.median_minute))
            values += [round(threat.chance, 3), *times]
        records.append(dict(zip(PLACE_COLUMNS, values, strict=True)))
    return records


def unit_features(book: OrderBook) -> list[Feature]:
    """One for each unit with an order: the first of them, with any that follow in `then`."""
    features = []
    for index, row in enumerate(book.rows):
        if row.work.turn == 1:
            later = takewhile(lambda other: other.work.turn > 1, book.rows[index + 1 :])
            then = " ".join(f"{other.order}, {other.when}." for other in later)
            features.append(Feature(row.geometry, order_record(book, row) | {"then": then or None}))
    return features


def _label(point: Waypoint | None) -> str | None:
    return point.label if point else None


def _lat_lon(point: Waypoint | None) -> tuple[float | None, ...]:
    return point.lonlat[::-1] if point else (None, None)


def _point(point: Waypoint) -> dict[str, Value]:
    lon, lat = point.lonlat
    return {"label": point.label, "kind": point.kind, "lat": lat, "lon": lon, "note": point.note}


def _shape(geometry: BaseGeometry | None) -> dict[str, Any] | None:
    return None if geometry is None else dict(mapping(tidy(geometry)))
