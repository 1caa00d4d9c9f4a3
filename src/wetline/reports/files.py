"""Results as the files that the commands write."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import msgspec

from wetline.allocation.results import Allocation, Share
from wetline.formats import atomic, scenario_file
from wetline.formats.export.features import Feature, geojson
from wetline.formats.export.geopackage import FeatureTable, geopackage
from wetline.formats.export.geotiff import geotiff
from wetline.formats.export.gpx import gpx
from wetline.formats.export.kml import kml
from wetline.formats.export.sheet import csv
from wetline.incident.burn_map import Layer
from wetline.incident.comparison import Comparison
from wetline.incident.execution import LOCAL, Execution
from wetline.incident.forecast import Forecast
from wetline.incident.plans import Plan
from wetline.reports.allocation.files import allocation_files, folder_of
from wetline.reports.extents import extent_features, without_specks
from wetline.reports.nifs import nifs_layers
from wetline.reports.orders import OrderBook
from wetline.reports.plan_document import (
    COLUMNS,
    PLACE_COLUMNS,
    idle_records,
    order_record,
    place_records,
    plan_document,
    unit_features,
)
from wetline.reports.plan_features import field_features
from wetline.reports.positions import PositionFormat
from wetline.reports.wording import NOT_VALIDATED, Notation, UnitSystem, clock

VERSION = 1

_RASTERS: dict[str, tuple[Layer, str, str]] = {
    "burn_probability": ("probability", "Share of runs in which the cell burns", "1"),
    "arrival_minutes": ("arrival_minutes", "Median arrival after the start", "min"),
    "intensity_kw_per_m": ("intensity_kw_per_m", "Mean fireline intensity", "kW/m"),
    "flame_length_m": ("flame_length_m", "Flame length at the mean intensity", "m"),
}
_PERIMETER_FIELDS = {"name": str, "time": str, "minute": float, "area_ha": float}


def write(
    result: Forecast | Plan | Comparison | Allocation,
    folder: atomic.StrPath,
    units: UnitSystem = "metric",
    positions: PositionFormat = "ddm",
) -> list[str]:
    """Write the files that the matching command writes, all or none, and return their names.

    `units` and `positions` are for what people read in a plan: "metric" or "us", and "ddm"
    (degrees and decimal minutes), "mgrs" or "degrees". Fields of data are always metric.
    """
    if isinstance(result, Plan):
        files = plan_files(result, units, positions)
    elif isinstance(result, Allocation):
        files = allocation_and_plan_files(result, units, positions)
    elif isinstance(result, Comparison):
        files = comparison_files(result)
    else:
        files = forecast_files(result)
    atomic.write_folder(folder, files)
    return list(files)


def forecast_files(forecast: Forecast, **extra: object) -> dict[str, bytes]:
    """`extra` is added to summary.json."""
    scenario = forecast.scenario
    tags = {"START": scenario.start.isoformat(), "RUNS": str(forecast.runs)}
    tags |= {"SEED": str(forecast.seed), "NOTICE": NOT_VALIDATED}
    files = {
        f"{name}.tif": geotiff(
            scenario.grid, forecast.raster(layer), description=about, units=units, **tags
        )
        for name, (layer, about, units) in _RASTERS.items()
    }
    perimeters = [
        Feature(
            geometry,
            {
                "name": clock(scenario, minute),
                "time": forecast.timestamp(minute),
                "minute": float(minute),
                "area_ha": round(area_ha, 2),
            },
        )
        # Latest first, so that a GIS draws the smaller ones on top.
        for minute, area_ha, geometry in reversed(forecast.perimeters())
    ]
    summary = {"format": "wetline-summary", "version": VERSION, **forecast.summary(), **extra}
    return files | {
        "perimeters.geojson": geojson(perimeters),
        "perimeters.gpkg": geopackage(
            FeatureTable("perimeters", "MultiPolygon", _PERIMETER_FIELDS, perimeters)
        ),
        "perimeters.kml": kml(f"{scenario.name}: likely perimeters", perimeters, NOT_VALIDATED),
        "extents.geojson": geojson(extent_features(forecast)),
        "summary.json": _json(summary),
    }


def plan_files(
    plan: Plan, units: UnitSystem = "metric", positions: PositionFormat = "ddm"
) -> dict[str, bytes]:
    return plan_files_of(OrderBook(plan, Notation.named(units, positions)))


def plan_files_of(book: OrderBook) -> dict[str, bytes]:
    from wetline.reports.action_plan.document import action_plan_of
    from wetline.reports.briefing import briefing_of
    from wetline.reports.maps.printing import field_map

    plan = book.plan
    title, features = f"{plan.scenario.name}: plan", field_features(book)
    records = [order_record(book, row) for row in book.rows]
    with ThreadPoolExecutor(2) as pool:  # The typesetter lets other threads run.
        pdf, picture = pool.submit(action_plan_of, book), pool.submit(field_map, book)
        extents = extent_features(plan.without_plan, "with no suppression")
        extents += extent_features(plan.with_plan, "with the plan")
        extents = list(map(without_specks, extents))
        files = {
            "briefing.html": briefing_of(book).encode(),
            "plan.gpx": gpx(title, features, NOT_VALIDATED),
            "plan.gpkg": geopackage(*nifs_layers(book, extents)),
            "plan.kml": kml(title, [*features, *extents], NOT_VALIDATED),
            "plan.geojson": geojson(unit_features(book)),
            "plan.json": _json(plan_document(OrderBook(plan) if book.units.chains else book)),
            "plan.csv": csv([*records, *idle_records(book)], COLUMNS),
            "places.csv": csv(place_records(plan), PLACE_COLUMNS),
        }
        return {"action_plan.pdf": pdf.result(), "map.tif": picture.result(), **files}


def allocation_and_plan_files(
    allocation: Allocation,
    units: UnitSystem = "metric",
    positions: PositionFormat = "ddm",
    sources: Sequence[str] | None = None,
    execution: Execution = LOCAL,
) -> dict[str, bytes]:
    """Each fire has a folder for its plan, and for its scenario with the moves made."""

    def of_fires(shares: Sequence[Share], numbers: range) -> list[dict[str, bytes]]:
        return [
            {"scenario.json": scenario_file.dumps(share.scenario)}
            | (plan_files(share.plan, units, positions) if share.plan else {})
            for share in (shares[number] for number in numbers)
        ]

    files, shares = allocation_files(allocation, units, sources), allocation.shares
    for number, own in enumerate(execution.map("Writing", of_fires, shares, len(shares))):
        files |= {f"{folder_of(allocation, number)}/{name}": data for name, data in own.items()}
    return files


def comparison_files(comparison: Comparison) -> dict[str, bytes]:
    summary = {"format": "wetline-comparison", "version": VERSION, **comparison.summary()}
    rows = [
        {
            "contender": contender["label"],
            "measure": measure,
            **outcome,
            **{
                f"change_{key}": contender["change"] and contender["change"][measure][key]
                for key in outcome
            },
        }
        for contender in summary["contenders"]
        for measure, outcome in contender["outcome"].items()
    ]
    return {"comparison.json": _json(summary), "comparison.csv": csv(rows)}


def _json(document: Mapping[str, Any]) -> bytes:
    return msgspec.json.format(msgspec.json.encode(document), indent=1) + b"\n"
