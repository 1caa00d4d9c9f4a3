"""A plan as shapes for field apps and GPS units."""

from __future__ import annotations

import shapely

from wetline.formats.export.features import Feature
from wetline.reports import palette
from wetline.reports.orders import OrderBook
from wetline.reports.plan_document import order_record

_POINT_COLOURS = {"Safety Zone": palette.SAFETY_ZONE, "Trigger Point": palette.TRIGGER}


def field_features(book: OrderBook) -> list[Feature]:
    """What a crew navigates by: its work, its ways in and out, and the points.

    Names come first with what tells them apart, since a GPS unit cuts them short.
    """
    features = [
        Feature(
            shapely.Point(point.lonlat),
            {"name": point.label, "category": point.kind, "description": book.about(point)},
            _POINT_COLOURS.get(point.kind, palette.LOGISTICS),
        )
        for point in book.waypoints
    ]
    for row in book.rows:
        number, zone = row.work.number, row.stations.safety_zone
        words = f"{row.order}, {row.when}. {row.safety}".strip()
        about = {"name": f"{number}. {row.resource}", "description": words}
        features.append(Feature(row.geometry, about | order_record(book, row), row.colour))
        for part, line in enumerate(row.further, 2):
            about = {"name": f"{number}.{part} {row.resource}", "description": words}
            features.append(Feature(line, about, row.colour))
        if zone and isinstance(row.escape, shapely.LineString):
            about = {"name": f"{number}. Escape to {zone.label}", "category": "Escape Route"}
            features.append(
                Feature(row.escape, about | {"description": row.safety}, palette.ESCAPE)
            )
        if row.work.is_on_ground and isinstance(row.route, shapely.LineString):
            about = {"name": f"{number}. Way in", "category": "Access Route"}
            features.append(Feature(row.route, about, "#666666"))
    return features
