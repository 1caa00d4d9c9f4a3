"""How far the fire may get: its likely and its plausible worst extent, in words and as shapes."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from wetline.formats.export.features import Feature
from wetline.incident.forecast import LIKELY, PLAUSIBLE_WORST, Forecast
from wetline.incident.plans import Plan
from wetline.reports import palette
from wetline.reports.wording import Notation, clock, percent

_SPECK = 1e-4  # of an extent


def forecast_outlook(forecast: Forecast, units: Notation) -> str:
    likely, worst = _areas(forecast, units)
    return (
        f"By {clock(forecast.scenario, forecast.until_minute)} the fire's likely extent is "
        f"{likely} (ground with a chance of {percent(LIKELY)} or more), and its plausible worst "
        f"{worst} ({percent(PLAUSIBLE_WORST)} or more)."
    )


def plan_outlook(plan: Plan, units: Notation) -> str:
    now = units.area(len(plan.state.cells) * plan.scenario.grid.cell_ha)
    likely, worst = _areas(plan.without_plan, units)
    return (
        f"The fire covers {now}. {forecast_outlook(plan.with_plan, units)} "
        f"With no suppression they are {likely} and {worst}."
    )


def extent_features(forecast: Forecast, suffix: str = "") -> list[Feature]:
    """The larger comes first, so that a GIS draws the smaller on top."""
    colours = {LIKELY: palette.FIRE_EDGE, PLAUSIBLE_WORST: palette.RAMPS["fire"][1]}
    by = forecast.timestamp(forecast.until_minute)
    return [
        Feature(shape, about | {"chance": chance, "area_ha": round(area_ha, 2)}, colours[chance])
        for name, chance, area_ha, shape in reversed(forecast.extents())
        for about in [{"name": f"{name.capitalize()} extent {suffix}".strip(), "by": by}]
        if area_ha
    ]


def without_specks(extent: Feature) -> Feature:
    """For field apps, which thousands of tiny unburned islands would only slow down."""
    parts = shapely.get_parts(extent.geometry)
    rings, owners = shapely.get_rings(parts, return_index=True)
    is_shell = np.diff(owners, prepend=-1) > 0
    insides = np.asarray(shapely.polygons(rings))
    kept = is_shell | (shapely.area(insides) >= _SPECK * extent.geometry.area)
    filled = np.asarray(shapely.polygons(rings[kept], indices=owners[kept]))
    covered, _ = shapely.STRtree(insides[~kept]).query(parts, "within")
    return replace(extent, geometry=shapely.MultiPolygon(np.delete(filled, covered).tolist()))


def _areas(forecast: Forecast, units: Notation) -> list[str]:
    burn = forecast.burn
    cells = (int((burn.probability >= least).sum()) for least in (LIKELY, PLAUSIBLE_WORST))
    return [units.area(count * burn.grid.cell_ha) for count in cells]
