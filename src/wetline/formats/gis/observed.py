"""Where a fire was seen, and when: perimeters and satellite detections."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import UTC, datetime, tzinfo
from typing import Literal

import numpy as np
import shapely
from pyproj import Geod
from shapely.geometry.base import BaseGeometry

from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.gis import firms, tracks
from wetline.formats.gis.features import NO_HINTS, Features, ReadingHints
from wetline.formats.gis.points import read_shapes
from wetline.formats.gis.source import locate, some
from wetline.formats.gis.stamps import feature_times, time_in

LAYER_NAMES = "fire|burned"


@dataclass(frozen=True, slots=True)
class Observation:
    """All that a file shows for one time. A perimeter may hold only the growth since the last."""

    time: datetime | None
    geometry: BaseGeometry  # an area in WGS 84
    kind: Literal["perimeter", "detections"]
    name: str = ""
    pixel_m: float = 0.0  # the mean side of the detections' pixels


@dataclass(frozen=True, slots=True)
class Observed:
    observations: tuple[Observation, ...]  # in order of time, after any that has none
    understood: tuple[str, ...]
    warnings: tuple[str, ...] = ()


def read_observed(
    path: StrPath,
    zone: tzinfo | None = None,
    within: BaseGeometry | None = None,
    *,
    hints: ReadingHints = NO_HINTS,
    date_order: str | None = None,
) -> Observed:
    """Read the observations that touch `within`. `zone` is that of times which state none."""
    features = read_shapes(path, hints, LAYER_NAMES)
    return observations_in(features, zone, within, date_order, time_in(locate(path).name))


def observations_in(
    features: Features,
    zone: tzinfo | None,
    within: BaseGeometry | None,
    date_order: str | None = None,
    fallback: datetime | None = None,
) -> Observed:
    detected = firms.is_detections(features)
    features = features if detected else tracks.enclosed(features)
    if within is not None:
        features = features.within(within, "the observed fire")
    if detected:
        features, zone = firms.trusted(features), UTC
        (shapes, sides_m), what = firms.footprints(features), f"{len(features):,} FIRMS detections"
    else:
        features = _areas(features)
        shapes, sides_m, what = features.geometries, np.zeros(len(features)), features.summary
    times, fields = feature_times(features, date_order)
    if fallback and not any(times):
        times, fields = [fallback] * len(times), ["the file's name"]
    notes = [f"times from {' and '.join(fields)}" if fields else "no time is given"]
    if any(time and not time.tzinfo for time in times):
        notes[0] += f", taken as {zone}" if zone else ", without a zone"
    groups = defaultdict(list)
    for row, time in enumerate(times):
        groups[time and time.replace(tzinfo=time.tzinfo or zone or UTC)].append(row)
    names = features.names
    observations = tuple(
        Observation(
            time,
            shapely.disjoint_subset_union_all(shapes[rows]),
            "detections" if detected else "perimeter",
            some(sorted({names[row] for row in rows} - {""})),
            float(sides_m[rows].mean()),
        )
        for time, rows in sorted(groups.items(), key=lambda group: (bool(group[0]), group[0]))
    )
    if known := [f"{time:%Y-%m-%d %H:%M}" for time in sorted(filter(None, groups))]:
        what += f", {' to '.join(dict.fromkeys((known[0], known[-1])))}"
    account = "; ".join((what, *notes, *features.notes))
    doubts = features.doubts
    if (
        any(times)
        and not detected
        and not any(time and time.time() != datetime.min.time() for time in times)
    ):
        doubts += (f"{features.label} gives a day but no hour, so the fire is as of 00:00.",)
    return Observed(observations, (f"{features.label}: {account}.",), doubts)


def area_ha(geometry: BaseGeometry) -> float:
    polygons = shapely.orient_polygons(shapely.get_parts(geometry))
    geod = Geod(ellps="WGS84")
    return sum(geod.geometry_area_perimeter(part)[0] for part in polygons if part.area) / 1e4


def _areas(features: Features) -> Features:
    areas = shapely.area(features.geometries) > 0
    if not areas.any():
        cause = f"it holds no perimeter and no FIRMS detections, only {features.summary}"
        remedy = "Give polygons, a track that goes round the fire, or a FIRMS file. "
        raise InputError(
            cause, f"{remedy}Points and open lines go with --ignition.", features.label
        )
    if not areas.all():
        doubt = (
            f"{features.label}: left out, since they go round no area: "
            f"{features.where(~areas).summary}. If they are fire, give them as --ignition."
        )
        features = replace(features, doubts=(*features.doubts, doubt))
    return features.where(areas)
