"""A plan as data: plan.json, and the same orders for a GIS and a spreadsheet."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from shapely.geometry import mapping
from shapely.geometry.base import BaseGeometry

from wetline.formats.export.features import Feature, Value, tidy
from wetline.incident.forecast import Forecast
from wetline.incident.plans import Plan
from wetline.reports.assumptions import assumptions
from wetline.reports.orders import OrderRow, order_rows
from wetline.reports.reasons import reason
from wetline.reports.wording import METRIC, NOT_VALIDATED

VERSION = 1
COLUMNS = (
    *("number", "resource", "type", "task", "order", "start", "lat", "lon", "end_lat", "end_lon"),
    *("length_m", "escape_lat", "escape_lon", "reason"),
)
PLACE_COLUMNS = (
    *("place", "lat", "lon", "chance_without", "earliest_without", "median_without"),
    *("chance_with", "earliest_with", "median_with"),
)


def plan_document(plan: Plan) -> dict[str, Any]:
    """All of a plan, in metric units."""
    forecast = plan.with_plan
    orders = [
        {
            **order_record(forecast, row),
            "geometry": _shape(row.geometry),
            "route": _shape(row.route),
            "escape": _shape(row.escape),
        }
        for row in order_rows(plan.scenario, plan.assignments)
    ]
    return {
        "format": "wetline-plan",
        "version": VERSION,
        "notice": NOT_VALIDATED,
        "scenario": plan.scenario.name,
        "time": forecast.timestamp(plan.state.minute),
        "planner": plan.planner,
        "seconds": round(plan.seconds, 3),
        "orders": orders,
        "idle": idle_records(plan),
        "effects": {
            name: {"without": asdict(e.before), "with": asdict(e.after), "change": asdict(e.change)}
            for name, e in plan.effects.items()
        },
        "without_plan": plan.without_plan.summary(),
        "with_plan": forecast.summary(),
        "warnings": list(plan.warnings),
        "assumptions": assumptions(plan, METRIC),
        "credits": list(plan.scenario.credits),
    }


def order_record(forecast: Forecast, row: OrderRow) -> dict[str, Value]:
    """A value for each of `COLUMNS`."""
    nowhere = (None, None)
    values = (
        *(row.number, row.resource, row.type, row.task, row.order),
        forecast.timestamp(row.start_minute),
        *row.at[::-1],
        *(row.to or nowhere)[::-1],
        round(row.length_m),
        *(row.refuge or nowhere)[::-1],
        row.reason,
    )
    return dict(zip(COLUMNS, values, strict=True))


def idle_records(plan: Plan) -> list[dict[str, Value]]:
    return [
        {
            "resource": own.unit.name,
            "type": own.unit.type,
            "task": "idle",
            "reason": reason(own.rationale),
        }
        for own in plan.assignments
        if own.order is None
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


def field_features(plan: Plan, rows: list[OrderRow]) -> list[Feature]:
    """What a crew wants on its map: orders, escape routes, and where the fire may get to."""
    features = []
    for row in rows:
        name = f"{row.number}. {row.resource}"
        about = {"name": f"{name}: {row.order}", **order_record(plan.with_plan, row)}
        features.append(Feature(row.geometry, about, row.colour))
        if row.escape is not None:
            features.append(Feature(row.escape, {"name": f"{name}: escape route"}, "#00c853"))
    for name, forecast, colour in (
        ("Likely extent with the plan", plan.with_plan, "#d7301f"),
        ("Likely extent with no suppression", plan.without_plan, "#fdae61"),
    ):
        for last in forecast.perimeters(float("inf")):
            about = {"name": name, "by": forecast.timestamp(last.minute)}
            features.append(Feature(last.geometry, about, colour))
    return features


def _shape(geometry: BaseGeometry | None) -> dict[str, Any] | None:
    return None if geometry is None else dict(mapping(tidy(geometry)))
