"""Which observations a fit can use, and how far each shows the fire to have come."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.build.times import minutes_between, show
from wetline.formats.gis import extent
from wetline.formats.gis.observed import Observation, Observed, read_observed
from wetline.scenario.scenario import Scenario

SAME_FIRE_M = 2000.0  # Anything farther than this from the rest is another fire.
PERIMETER_ERROR_M = 20.0
_VIIRS_PIXEL_M = 375.0

NO_TIME = (
    "Give each shape a date-time field named time, or put the time in the file's name, as in "
    "perimeter_20250731_1400.kml."
)


@dataclass(frozen=True, slots=True)
class Sighting:
    """All that is known to have burned by `minute`, in WGS 84."""

    minute: float
    area: BaseGeometry
    mapped: bool  # or else the hull of detections
    error_m: float
    strays: int  # parts that were left out as other fires
    gap_m: float = 0.0  # between a perimeter and the fire that was known


def read(scenario: Scenario, observed: StrPath | Sequence[Observation]) -> Observed:
    """The observations that touch the scenario's map. There must be one."""
    area = extent.footprint(scenario.grid)
    if isinstance(observed, str | os.PathLike):
        return read_observed(observed, scenario.start.tzinfo, area)
    if not observed:
        raise InputError("there is no observation", "Give a perimeter or FIRMS detections.")
    if not (inside := tuple(one for one in observed if area.intersects(one.geometry))):
        shapes = shapely.union_all([one.geometry for one in observed])
        raise extent.off_the_map("the observed fire", shapes, area, "")
    return Observed(inside, ())


def minute_of(scenario: Scenario, observation: Observation) -> float:
    assert observation.time is not None
    return minutes_between(scenario.start, observation.time)


def choose(
    scenario: Scenario, observations: Sequence[Observation], until: datetime | None
) -> tuple[list[Observation], list[str]]:
    """Those from the first ignition up to `until` in order of time, and a note on the others."""
    if not all(one.time for one in observations):
        what = "some of its shapes have" if any(one.time for one in observations) else "it has"
        raise InputError(f"{what} no time, and a fit must know when the fire was there", NO_TIME)
    timed = sorted((minute_of(scenario, one), at) for at, one in enumerate(observations))
    lit = max(min(ignition.minute for ignition in scenario.ignitions), 0)
    last = np.inf if until is None else minutes_between(scenario.start, until)

    def when(minute: float) -> str:
        return show(scenario.time_at(minute))

    if not (later := [minute for minute, _ in timed if minute > lit]):
        cause = f"its last observation, at {when(timed[-1][0])}, is not after the fire's start"
        raise InputError(f"{cause}, {when(lit)}", "Give a later one, and check its time zone.")
    if not (used := [(minute, at) for minute, at in timed if lit < minute <= last]):
        cause = f"the first observation after the start is at {when(later[0])}"
        raise InputError(f"{cause}, and --until is {when(last)}", "Give a later --until.")
    if used[-1][0] >= (end := scenario.end_minute):
        remedy = "Lengthen the scenario with `wetline update --hours H --weather PATH`"
        if earlier := [minute for minute, _ in used if minute < end]:
            remedy += f", or give --until {when(earlier[-1]).replace(' ', 'T')}"
        cause = f"the fire was seen at {when(used[-1][0])} and the scenario ends at {when(end)}"
        raise InputError(f"{cause}, which leaves nothing to forecast", f"{remedy}.")
    unused = {
        "up to the fire's start": len(timed) - len(later),
        f"after {when(min(last, end))}": len(later) - len(used),
    }
    notes = [f"Not used: {n} of {len(timed)} times, {why}." for why, n in unused.items() if n]
    return [observations[at] for _, at in used], notes


def follow(scenario: Scenario, observations: Sequence[Observation]) -> list[Sighting]:
    """Add the observations up, since a perimeter may hold only the growth since the last."""
    grid, found = scenario.grid, []
    lit = [(one.minute, grid.project(one.geometry)) for one in scenario.ignitions]
    mapped: BaseGeometry = shapely.Polygon()
    seen = mapped
    for one in observations:
        minute = minute_of(scenario, one)
        known = shapely.union_all([seen, *(shape for since, shape in lit if since < minute)])
        own, strays = _same_fire(grid.project(one.geometry), known)
        gap_m = own.distance(known) if one.kind == "perimeter" else 0.0
        if one.kind == "perimeter":
            if gap_m > SAME_FIRE_M:
                cause = f"the model cannot explain a perimeter {gap_m / 1000:.1f} km from its fire"
                raise InputError(cause, "Check the ignition, and that this is the same fire.")
            seen = mapped = mapped | own
            error_m = PERIMETER_ERROR_M
        else:
            pixel_m = one.pixel_m or _VIIRS_PIXEL_M
            seen, error_m = (known | _centres(own, pixel_m)).convex_hull, pixel_m / 3
        found.append(
            Sighting(minute, grid.unproject(seen), one.kind == "perimeter", error_m, strays, gap_m)
        )
    # Of two at one time, the later holds both.
    return list({one.minute: one for one in found}.values())


def _same_fire(shapes: BaseGeometry, known: BaseGeometry) -> tuple[BaseGeometry, int]:
    """The parts that link up with the known fire, or else the group that is nearest to it."""
    parts = shapely.get_parts(shapely.make_valid(shapes))
    gaps = shapely.distance(parts, known)
    linked = added = gaps <= (SAME_FIRE_M if gaps.min() <= SAME_FIRE_M else gaps.min())
    tree = shapely.STRtree(parts)
    while added.any():
        near = np.zeros(len(parts), bool)
        near[tree.query(parts[added], "dwithin", SAME_FIRE_M)[1]] = True
        linked, added = linked | near, near & ~linked
    return shapely.union_all(parts[linked]), int((~linked).sum())


def _centres(footprints: BaseGeometry, pixel_m: float) -> BaseGeometry:
    """A pixel at the front lies half outside the fire, on average."""
    middles = shapely.centroid(shapely.get_parts(footprints))
    return shapely.union_all([footprints.buffer(-0.45 * pixel_m, join_style="mitre"), *middles])
