"""Which mapped fire, if any, a user means by a point."""

from __future__ import annotations

from datetime import UTC, datetime, timedelta

from wetline.errors import InputError
from wetline.formats.build import shortfalls
from wetline.formats.build.job import BuildJob
from wetline.formats.gis.source import some
from wetline.sources import national, wfigs
from wetline.sources.area import area_around
from wetline.sources.service import connect

_CURRENT = timedelta(days=14)  # The service holds nothing of use for an earlier start.


def perimeter_at(
    job: BuildJob, lon: float, lat: float, radius_km: float, start: datetime
) -> wfigs.MappedPerimeter | None:
    """The active fire at the point. The job is warned of any other, and of a failure."""
    if start < datetime.now(UTC) - _CURRENT or not national.is_in_the_us(lon, lat):
        return None
    area = area_around(lon, lat, radius_km)
    try:
        with connect() as client:
            found = wfigs.fetch_perimeters(client, area, lon, lat)
    except InputError as error:
        sentence = f"The fire may have a mapped perimeter, but WFIGS failed: {error.cause}."
        shortfalls.note(job, sentence, error.remedy)
        return None
    near = [one for one in found if one.away_km <= wfigs.SAME_FIRE_KM]
    own = next((one for one in near if one.is_active), None)
    if others := [one.name for one in found if one.is_active and one is not own]:
        shortfalls.note(job, f"Other fires burn nearby and are not forecast: {some(others)}.")
    if own is None and near:
        sentence = f"The fire is taken to be new: {near[0].name} here is contained or prescribed."
        shortfalls.note(job, sentence, "If it has escaped, give its perimeter with --observed.")
    if own and own.time and own.time > start:
        job.warnings.append(f"The perimeter of {own.name} is later than the start, and not used.")
        return None
    if own and (own.time is None or start - own.time > timedelta(days=1)):
        age = f"is {(start - own.time) / timedelta(hours=1):.0f} hours old" if own.time else ""
        shortfalls.note(job, f"The fire may have grown: its perimeter {age or 'has no date'}.")
    return own
