"""The fires in files of perimeters. A national file, such as that of WFIGS, holds many."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import datetime

import shapely
from shapely.geometry.base import BaseGeometry

from wetline.formats.build.job import BuildJob
from wetline.formats.gis import observed
from wetline.formats.gis.source import Source, locate
from wetline.formats.gis.stamps import feature_times, time_in

# Plain "name" is left out, since a progression uses it for the times of one fire.
_NAMES = "poly_IncidentName", "IncidentName", "attr_IncidentName", "Incid_Name", "FireName"
_IDS = "poly_IRWINID", "IRWINID", "attr_IrwinID", "Event_ID"


@dataclass(frozen=True, slots=True)
class MappedFire:
    name: str  # blank if its file gives none
    geometry: BaseGeometry
    time: datetime | None  # of its latest shape, perhaps without a zone
    source: Source


def fires_in(job: BuildJob, area: BaseGeometry | None) -> list[MappedFire]:
    """Those that touch `area`, by name. A file that names none counts as one fire."""
    fires = []
    for source in map(locate, job.inputs.fire.observed):
        features = job.features(source, f"ignit|{observed.LAYER_NAMES}")
        when = feature_times(features, job.inputs.run.date_order)[0]
        names, ids = (
            features.texts(field) if (field := features.find(*fields)) else [""] * len(features)
            for fields in (_NAMES, _IDS)
        )
        groups = defaultdict(list)
        for row, key in enumerate(zip(names, ids, strict=True)):
            if area is None or area.intersects(features.geometries[row]):
                groups[key].append(row)
        for (name, _), rows in groups.items():
            shape = shapely.GeometryCollection(list(features.geometries[rows]))
            known = [time for row in rows if (time := when[row])]
            latest = max(known, key=datetime.timestamp, default=time_in(source.name))
            fires.append(MappedFire(name, shape, latest, source))
    return sorted(fires, key=lambda fire: fire.name.casefold())


def are_several(fires: list[MappedFire]) -> bool:
    """Whether any one file holds more than one."""
    return len({fire.source.path for fire in fires}) < len(fires)


def keep_only(job: BuildJob, fire: MappedFire) -> None:
    """Of the fires in its file."""
    own = replace(fire.source, part=fire.name) if fire.name else fire.source
    others = [one for one in job.inputs.fire.observed if locate(one).path != own.path]
    job.inputs = job.inputs.changed(observed=(own, *others))
