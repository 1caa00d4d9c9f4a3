"""A plan in the layers and categories of the US National Incident Feature Service."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime

import shapely
from shapely.geometry.base import BaseGeometry

from wetline.formats.export.features import Feature, Value
from wetline.formats.export.geopackage import FeatureTable
from wetline.reports.fieldwork.waypoints import Waypoint
from wetline.reports.fieldwork.work import Work
from wetline.reports.orders import OrderBook, OrderRow
from wetline.reports.positions import degrees_minutes, wrapped
from wetline.reports.wording import dated, percent

_COMMON = dict.fromkeys(
    ("IncidentName", "FeatureCategory", "Label", "Comments", "FeatureStatus"), str
)
_OF_ORDER = {"OrderNumber": int, "Resource": str, "Division": str, "Task": str, "Saves": float}
_LINE_FIELDS = _COMMON | {"LineDateTime": datetime, "LengthFeet": float} | _OF_ORDER
_POINT_FIELDS = (
    _COMMON | {"PointDateTime": datetime, "LatWGS84_DDM": str, "LongWGS84_DDM": str} | _OF_ORDER
)

_BY_TASK = {
    "burnout": "Planned Burnout",
    "improve": "Planned Road as Line",
    "hold": "Other",
    "defend": "Other",
}
_BY_MEANS = {
    "hand": "Planned Hand Line",
    "dozer": "Planned Dozer Line",
    "retardant": "Retardant Drop",
}


def nifs_layers(book: OrderBook, extents: Sequence[Feature]) -> list[FeatureTable]:
    """Everything is "Proposed". What the standard has no category for is "Other"."""
    points, lines = [_waypoint(book, point) for point in book.waypoints], list[Feature]()
    for row in book.rows:
        (lines if row.to else points).append(_order(book, row))
        lines += _further(book, row) + _routes(book, row)
    lines += [_trigger_line(book, p) for p in book.waypoints if p.kind == "Trigger Point"]
    areas = [_extent(book, each) for each in extents]
    return [
        FeatureTable("Event_Line", "LineString", _LINE_FIELDS, lines),
        FeatureTable("Event_Point", "Point", _POINT_FIELDS, points),
        FeatureTable("Forecast_Extent", "MultiPolygon", _COMMON, areas),
    ]


def line_category(work: Work) -> str:
    by_means = _edge_category(work)
    return by_means if work.is_air else _BY_TASK.get(work.order.task, by_means)


def _order(book: OrderBook, row: OrderRow) -> Feature:
    work, words = row.work, " ".join(filter(None, (f"{row.order}.", row.reason, row.safety)))
    category = line_category(work) if row.to else "Other"
    more: dict[str, Value] = {
        "LengthFeet": round(work.length_m / 0.3048),
        "Saves": work.assignment.saves,
    }
    return _feature(
        book, row.geometry, category, f"{work.number}. {row.resource}", words, row, more
    )


def _further(book: OrderBook, row: OrderRow) -> list[Feature]:
    work = row.work
    category, words = _edge_category(work), f"More of the fire's edge for order {work.number}."
    return [
        _feature(book, line, category, f"{work.number}.{part} {row.resource}", words, row)
        for part, line in enumerate(row.further, 2)
    ]


def _edge_category(work: Work) -> str:
    return _BY_MEANS.get(work.means, "Other" if work.is_air else "Proposed Line")


def _routes(book: OrderBook, row: OrderRow) -> list[Feature]:
    routes = (
        (row.escape, "Escape Route", row.stations.safety_zone, row.safety),
        (row.route, "Access Route", row.stations.drop_point, f"The way in for {row.resource}."),
    )
    return [
        _feature(book, line, category, f"{row.work.number}. {category}: {point.label}", words, row)
        for line, category, point, words in routes
        if point and isinstance(line, shapely.LineString)
    ]


def _waypoint(book: OrderBook, point: Waypoint) -> Feature:
    category = "Other" if point.kind == "Trigger Point" else point.kind
    words = ": ".join(filter(None, (point.kind.capitalize(), book.about(point))))
    return _feature(book, shapely.Point(point.lonlat), category, point.label, words)


def _trigger_line(book: OrderBook, point: Waypoint) -> Feature:
    """The standard's Management Action Point is a line, so this one rings the trigger's cell."""
    grid = book.scenario.grid
    ring = grid.project(shapely.Point(point.lonlat)).buffer(grid.cell_size_m / 2, quad_segs=3)
    names = [row.resource for row in book.rows if row.stations.trigger is point]
    names += [row.assignment.unit.name for row in book.standby if row.stations.trigger is point]
    leaving = ", ".join(dict.fromkeys(names))
    words = f"When the fire reaches here, these leave: {leaving}."
    return _feature(
        book, grid.unproject(ring.boundary), "Management Action Point", point.label, words
    )


def _extent(book: OrderBook, extent: Feature) -> Feature:
    name, chance = str(extent.properties["name"]), float(extent.properties["chance"] or 0)
    until = dated(book.scenario, book.plan.with_plan.until_minute)
    words = f"A chance of {percent(chance)} or more of burning by {until}."
    return _feature(book, extent.geometry, "Other", name, words)


def _feature(
    book: OrderBook,
    geometry: BaseGeometry,
    category: str,
    label: str,
    comments: str,
    row: OrderRow | None = None,
    more: dict[str, Value] | None = None,
) -> Feature:
    forecast = book.plan.with_plan
    time = forecast.timestamp((row and row.work.start_minute) or forecast.from_minute)
    lon, lat = shapely.get_coordinates(geometry)[0].tolist()
    values: dict[str, Value] = {
        "IncidentName": book.scenario.name,
        "FeatureCategory": category,
        "Label": label,
        "Comments": comments,
        "FeatureStatus": "Proposed",
        "LineDateTime": time,
        "PointDateTime": time,
        "LatWGS84_DDM": degrees_minutes(lat, "NS"),
        "LongWGS84_DDM": degrees_minutes(wrapped(lon), "EW"),
    }
    if row:
        work = row.work
        values |= {"OrderNumber": work.number, "Resource": row.resource}
        values |= {"Division": work.division, "Task": work.order.task}
    return Feature(geometry, values | (more or {}))
