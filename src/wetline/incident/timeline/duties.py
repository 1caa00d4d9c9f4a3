"""Assignments as the map draws them."""

from __future__ import annotations

import math
from collections.abc import Iterable

from wetline.incident.timeline.records import Duty, LonLat
from wetline.incident.timeline.shapes import lonlats, smoothed
from wetline.landscape.assignments import Assignment
from wetline.model.state import Cell
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Scenario

_FIRST_CELLS, _GAP_CELLS = 16, 2.5


def duties_of(
    scenario: Scenario, minute: float, assignments: Iterable[Assignment]
) -> tuple[Duty, ...]:
    """A unit that is at work already has no way left to go."""
    return tuple(_duty(scenario.grid, minute, told) for told in assignments)


def _duty(grid: Grid, minute: float, told: Assignment) -> Duty:
    def spot(cell: Cell | None) -> LonLat | None:
        return cell and lonlats(grid, cell)[0]

    return Duty(
        unit=told.unit.name,
        task=told.order.task if told.order else None,
        rationale=told.rationale,
        path=smoothed(grid, _first_stretch(told)),
        route=smoothed(grid, told.route if (told.start_minute or 0) > minute else ()),
        escape=smoothed(grid, told.escape),
        start_minute=_finite(told.start_minute),
        end_minute=_finite(told.end_minute),
        safety_zone=spot(told.safety_zone.cell if told.safety_zone else None),
        trigger=spot(told.trigger),
        division=told.division,
        saves=told.saves,
        then=_duty(grid, minute, told.then) if told.then else None,
    )


def _first_stretch(told: Assignment) -> tuple[Cell, ...]:
    """Work that follows the fire's edge is long and unsure, so only its start is kept."""
    if told.order and told.order.task != "direct" and len(told.order.cells) > 1:
        return told.order.cells
    path = told.path[:_FIRST_CELLS]
    gaps = (at for at in range(1, len(path)) if math.dist(path[at - 1], path[at]) > _GAP_CELLS)
    return path[: next(gaps, None)]


def _finite(minute: float | None) -> float | None:
    return minute if minute is not None and math.isfinite(minute) else None
