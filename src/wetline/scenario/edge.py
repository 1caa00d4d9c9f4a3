"""Which stretches of an observed fire's edge are still active.

A perimeter shows where a fire has been, and not where it is burning. The chance that a stretch is
active is logistic in what the observations say of it.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from wetline._arrays import Bools, Floats
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import EdgeMark, Ignition, Scenario, Stretch

__all__ = ["EdgeMark", "Stretch", "Survey", "stretches_of", "surveyed", "zone_of"]

CONTAINED_CHANCE = 0.03  # that an edge which the user calls contained spreads all the same
LEAST_CHANCE = 0.1  # of any other edge
MARK_REACH_M = 100.0
MOVED_M = 40.0  # Less than this may be the error of two surveys.

# Log odds: of a fresh flank; for facing downwind; for each doubling of 1 + its age in hours; for
# having stood still; for all of the rest having done so; and for a hot spot beside it.
_FRESH, _DOWNWIND, OLDER, _STILL, _ALL_STILL, _HOT = 2.3, 1.0, -0.7, -2.0, -1.5, 2.0
_STILL_HALF_MINUTES = 30.0  # Standing still for this long is half of the evidence.
_FULL_WIND_KMH = 20.0
_HOT_MINUTES = 6 * 60.0
_USUAL_M_PER_MIN = 9.0  # the median run of PT-FireSprd, which dates a fire that is seen only once
_MOST_PIECES = 2000

_Points = NDArray[np.object_]


class Survey(NamedTuple):
    minute: float
    area: BaseGeometry  # WGS 84
    hot: bool  # satellite detections, or else a perimeter


def surveyed(scenario: Scenario, surveys: Sequence[Survey], earlier: Scenario | None) -> Scenario:
    """With chances along the edge of the first ignition, which is what the surveys add up to.

    `earlier` is the scenario that this one restarts, whose own fire counts as a survey.
    """
    grid, (fire, *others) = scenario.grid, scenario.ignitions
    area = shapely.make_valid(grid.project(fire.geometry))
    rings = list(_rings(area, grid.cell_size_m))
    if not rings:
        return scenario
    starts, ends = np.vstack([r[:-1] for r in rings]), np.vstack([r[1:] for r in rings])
    points = np.asarray(shapely.points((starts + ends) / 2))
    age, still, contained = _history(scenario, surveys, earlier, points, math.sqrt(area.area))

    stood = 1 - 0.5 ** (still / _STILL_HALF_MINUTES)
    odds = _FRESH + OLDER * np.log2(1 + age / 60) + _STILL * stood + _ALL_STILL * stood.mean()
    if recent := [one.area for one in surveys if one.hot and one.minute >= -_HOT_MINUTES]:
        hot = _near(grid.project(shapely.union_all(recent)), points, MARK_REACH_M)
        odds, contained = np.where(hot, _FRESH + _HOT / 2, odds - _HOT / 2), contained & ~hot
        stood[hot] = 0
    # A head that stands still has been stopped, while a back may only be slow.
    downwind = _downwind(scenario, (starts + ends) / 2 - area.centroid.coords[0])
    odds += _DOWNWIND * downwind * (1 - 2 * stood)
    chance = np.maximum(np.round(10 / (1 + np.exp(-odds))) / 10, LEAST_CHANCE)
    chance[contained] = CONTAINED_CHANCE
    edge = tuple(_joined(grid, rings, np.column_stack([chance, still.round()])))
    return replace(scenario, ignitions=(replace(fire, edge=edge), *others))


def stretches_of(scenario: Scenario) -> tuple[Stretch, ...]:
    """The edge of the fire at the start, with the user's marks applied."""
    grid = scenario.grid
    found = [part for one in scenario.ignitions if one.minute <= 0 for part in _edge_of(one)]
    for mark in scenario.edge_marks:
        zone = zone_of(grid, mark)
        found = [
            replace(one, geometry=line, chance=chance)
            for one in found
            for line, chance in (
                (one.geometry - zone, one.chance),
                (one.geometry & zone, chance_of(mark)),
            )
            if line.length
        ]
    return tuple(found)


def zone_of(grid: Grid, mark: EdgeMark) -> BaseGeometry:
    """Where a mark applies, in WGS 84. It always takes in the cells on both sides of a line."""
    reach_m = max(MARK_REACH_M, 1.5 * grid.cell_size_m)
    return grid.unproject(grid.project(mark.geometry).buffer(reach_m))


def chance_of(mark: EdgeMark) -> float:
    return 1.0 if mark.active else CONTAINED_CHANCE


def _edge_of(ignition: Ignition) -> Sequence[Stretch]:
    areas = [part for part in shapely.get_parts(ignition.geometry) if part.area]
    return ignition.edge or [Stretch(area.boundary, 1.0) for area in areas]


def _rings(area: BaseGeometry, cell_m: float) -> Iterator[Floats]:
    """The corners of each ring, so close that the pieces between them can be judged as points."""
    piece_m = max(2 * cell_m, area.length / _MOST_PIECES)
    plain = shapely.segmentize(area.simplify(MOVED_M / 8), piece_m)
    for ring in shapely.get_rings(shapely.get_parts(shapely.get_parts(plain))):
        yield shapely.get_coordinates(ring)


def _history(
    scenario: Scenario,
    surveys: Sequence[Survey],
    earlier: Scenario | None,
    points: _Points,
    size_m: float,
) -> tuple[Floats, Floats, Bools]:
    """At each point: the minutes since the fire got there, those for which it has been seen to
    stand still, and whether it has done so since it was called contained."""
    grid, count = scenario.grid, len(points)
    stood_before, contained, since = np.zeros(count), np.zeros(count, bool), -math.inf
    if earlier is not None:
        began = (earlier.start.timestamp() - scenario.start.timestamp()) / 60
        lit = [one for one in earlier.ignitions if began + one.minute <= 0]
        since = min((began + one.minute for one in lit if not one.edge), default=-math.inf)
        areas = [one for one in lit if one.geometry.area]
        surveys = [*surveys, *(Survey(began + one.minute, one.geometry, False) for one in areas)]
        for stretch in stretches_of(earlier):
            near = _near(grid.project(stretch.geometry), points, MOVED_M)
            stood_before[near] = stretch.still_minutes - began
            contained[near] = stretch.chance <= CONTAINED_CHANCE

    reached, age = np.full(count, np.nan), np.zeros(count)
    for minute in sorted({one.minute for one in surveys}):
        seen = grid.project(shapely.union_all([s.area for s in surveys if s.minute == minute]))
        new = np.isnan(reached) & _near(seen, points, MOVED_M)
        on_the_way = min(max(minute - since, 0) / 2, size_m / _USUAL_M_PER_MIN)
        reached[new], age[new], since = minute, on_the_way - minute, minute
    mapped = max((one.minute for one in surveys if not one.hot), default=-math.inf)
    still = np.fmax(mapped - reached, 0)
    still = np.where(still > 0, np.maximum(still, stood_before + min(mapped, 0)), 0)
    return np.maximum(age, still), still, contained


def _near(shape: BaseGeometry, points: _Points, metres: float) -> Bools:
    shapely.prepare(shape)
    return np.asarray(shapely.dwithin(shape, points, metres))


def _downwind(scenario: Scenario, outwards: Floats) -> Floats:
    """From 1 at the head of a wind-driven fire to −1 at its back."""
    wind = scenario.weather.at(0)
    towards = math.radians(wind.wind_from_deg + 180 - scenario.grid.up_azimuth_deg)
    facing = np.cos(np.arctan2(*outwards.T) - towards)
    return np.asarray(facing * min(wind.wind_kmh / _FULL_WIND_KMH, 1.0))


def _joined(grid: Grid, rings: Sequence[Floats], figures: Floats) -> Iterator[Stretch]:
    """One stretch for all the pieces that have the same figures."""
    kinds, kind_of = np.unique(figures, axis=0, return_inverse=True)
    lines: list[list[Floats]] = [[] for _ in kinds]
    ends = np.cumsum([len(ring) - 1 for ring in rings])
    for ring, own in zip(rings, np.split(kind_of.reshape(-1), ends), strict=False):
        for first, last in pairwise([0, *np.flatnonzero(np.diff(own)) + 1, len(own)]):
            lines[own[first]].append(ring[first : last + 1])
    for (chance, still), own_lines in zip(kinds.tolist(), lines, strict=True):
        yield Stretch(grid.unproject(shapely.MultiLineString(own_lines)), chance, still)
