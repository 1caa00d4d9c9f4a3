"""Where the fire starts: ignitions, and fire that has been observed."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta, tzinfo

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.build import fuel as fuel_map
from wetline.formats.build import times
from wetline.formats.build.job import BuildJob
from wetline.formats.gis import extent, firms, limits, observed, positions
from wetline.formats.gis.observed import Observation
from wetline.formats.gis.source import Source, locate, some
from wetline.formats.gis.stamps import feature_times, time_in
from wetline.scenario.scenario import Ignition, Scenario

MAX_IGNITIONS = 1000
ACTIVE = timedelta(hours=24)  # Detections this much older than the latest have burned out.
SAME_FIRE = timedelta(days=90)


@dataclass(frozen=True, slots=True)
class Spark:
    geometry: BaseGeometry
    time: datetime | None
    source: str


@dataclass(slots=True)
class StartingFire:
    """What the inputs say, before the start is settled."""

    sparks: list[Spark] = field(default_factory=list)
    observations: list[Observation] = field(default_factory=list)
    source: str = "--observed"

    @property
    def time(self) -> datetime | None:
        """The latest observation, or else the first ignition."""
        seen = max(filter(None, (one.time for one in self.observations)), default=None)
        return seen or min(filter(None, (one.time for one in self.sparks)), default=None)


def read(job: BuildJob, area: BaseGeometry, zone: tzinfo) -> StartingFire:
    """The ignitions and observations inside the map's `area`."""
    fire, order = StartingFire(), job.inputs.run.date_order
    given = [(path, False) for path in job.inputs.fire.ignition]
    for path, seen in given + [(path, True) for path in job.inputs.fire.observed]:
        if not seen and (point := _point(job, path, area)):
            if not area.intersects(point):
                raise extent.off_the_map("the ignition", point, area, "--ignition")
            fire.sparks.append(Spark(point, None, "--ignition"))
            continue
        features = job.features(path, f"ignit|{observed.LAYER_NAMES}", area)
        named = time_in(locate(path).name)
        if seen or firms.is_detections(features):
            found = observed.observations_in(features, zone, area, order, named)
            fire.observations += found.observations
            job.warnings += found.warnings
            fire.source = features.label
            job.understood += [f"Observed fire: {sentence}" for sentence in found.understood]
            job.credits += [firms.CREDIT] * firms.is_detections(features)
            continue
        features = features.within(area, "the ignition")
        limits.check(len(features), MAX_IGNITIONS, "ignitions", features.label, "Merge them.")
        job.tell("Ignition", features.label, features.summary, *features.notes)
        for shape, time in zip(features.geometries, feature_times(features, order)[0], strict=True):
            time = time or named
            fire.sparks.append(
                Spark(shape, time and time.replace(tzinfo=time.tzinfo or zone), features.label)
            )
    return fire


def _point(job: BuildJob, given: StrPath, area: BaseGeometry) -> BaseGeometry | None:
    """None for a file, or what is meant as one."""
    text = os.fspath(given)
    if isinstance(given, Source) or os.path.exists(text.rpartition("#")[0] or text):  # noqa: PTH110
        return None
    try:
        point = positions.parse_position(text, job.hints().metres_in, area)
    except InputError as error:
        if re.search(r"\.[a-z]\w{1,6}(#|$)|[a-z][/\\]|^\D*$", text, re.IGNORECASE):
            return None
        raise error.about("--ignition") from error
    if not re.fullmatch(r"-?\d{1,2}\.\d+, ?-?\d{1,3}\.\d+", text):
        job.crs_was_needed = True
        job.tell("Ignition", f"{text} is read as {positions.show(point)}")
    return shapely.Point(point)


def seen_by(
    job: BuildJob, fire: StartingFire, start: datetime
) -> tuple[BaseGeometry, BaseGeometry]:
    """What is alight at the start according to the observations, and what has burned out."""
    past = [(one.time or start, one) for one in fire.observations if (one.time or start) <= start]
    if not past:
        first = times.show(min(one.time or start for one in fire.observations))
        cause = f"its first observation, at {first}, is after the start, {times.show(start)}"
        raise InputError(cause, "Give a later --start, or leave it out.", fire.source)
    latest = max(time for time, _ in past)
    if start - latest > ACTIVE:
        when = times.show(latest.astimezone(start.tzinfo))
        job.warnings.append(f"The fire was last seen at {when}, and may have moved since.")
    recent = [(time, one) for time, one in past if latest - time <= SAME_FIRE]
    left_out = {
        "after the start": len(fire.observations) - len(past),
        f"over {SAME_FIRE.days} days before the latest": len(past) - len(recent),
    }
    for why, count in left_out.items():
        if count:
            job.tell("Observed fire", f"not used, since they are {why}: {count} of its times")
    alight, out = list[BaseGeometry](), list[BaseGeometry]()
    for time, one in recent:
        active = one.kind == "perimeter" or latest - time <= ACTIVE
        (alight if active else out).append(one.geometry)
    area = shapely.union_all(alight)
    job.observations += [one for _, one in recent]
    names = some(sorted({one.name for _, one in recent if not time_in(one.name)} - {""}))
    job.tell("Alight at the start", f"{observed.area_ha(area):,.0f} ha{names and f' ({names})'}")
    sentences = [
        "Its inside has burned out. Each stretch of its edge is active in some runs, and in fewer "
        "if it is old, faces into the wind or has not moved."
    ]
    if any(one.kind == "detections" for _, one in recent):
        sentences.append(
            "Satellite pixels are 375 m to several km wide, so the fire may be smaller than shown. "
            "Those over a day older than the latest count as burned out."
        )
    job.assume("Observed fire", sentences)
    return area, shapely.union_all(out).difference(area)


def with_burned_out(scenario: Scenario, area: BaseGeometry) -> Scenario:
    if area.is_empty:
        return scenario
    cells = scenario.grid.mask(area) & ~scenario.grid.mask(scenario.ignitions[0].geometry)
    return replace(scenario, burned=cells if scenario.burned is None else cells | scenario.burned)


def ignitions(job: BuildJob, fire: StartingFire, scenario: Scenario) -> tuple[Ignition, ...]:
    """A timed ignition starts at its time, or with the run if that is later."""
    found = []
    for spark in fire.sparks:
        minute = times.minutes_between(scenario.start, spark.time or scenario.start)
        if spark.time and not 0 <= minute < scenario.end_minute:
            when = f"{spark.source} has an ignition at {times.show(spark.time)}, outside the run"
            job.warnings.append(f"{when}. It starts with the run.")
            minute = 0
        found.append(Ignition(spark.geometry, minute))
    return tuple(found)


def check_fuel(scenario: Scenario, geometry: BaseGeometry, source: str) -> None:
    """Refuse a fire that has nothing to burn."""
    grid, terrain = scenario.grid, scenario.terrain
    cells = grid.mask(geometry)
    if not cells.any():
        raise extent.off_the_map("the ignition", geometry, extent.footprint(grid), source)
    burnable = fuel_map.burnable(terrain)
    if scenario.burned is not None:
        burnable &= ~scenario.burned
    if (cells & burnable).any():
        return
    row, col = np.argwhere(cells)[0]
    fuel = terrain.classes[terrain.fuel[row, col]]
    ground = "ground that has burned" if fuel.burns else f"non-fuel ({fuel.name}, code {fuel.code})"
    remedy = "Check --burned and the fuel map."
    if burnable.any():
        rows, cols = np.nonzero(burnable)
        distances_m = np.hypot(rows - row, cols - col) * grid.cell_size_m
        lon, lat = grid.to_lonlat(rows[distances_m.argmin()], cols[distances_m.argmin()])
        remedy = (
            f"Move it; the nearest fuel is {distances_m.min():,.0f} m away, at {lat:.5f},{lon:.5f}."
        )
    raise InputError(f"the ignition ({extent.span(geometry)}) is on {ground}", remedy, source)
