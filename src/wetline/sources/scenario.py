"""A scenario for any point on land, from open data and whatever the user has besides."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

import shapely

from wetline.errors import InputError
from wetline.formats.build import builder, times, weather
from wetline.formats.build.inputs import Inputs
from wetline.formats.build.job import BuildJob, Built
from wetline.formats.gis.positions import parse_position
from wetline.formats.gis.source import Source
from wetline.scenario.zone import zone_at
from wetline.sources.around import fetch_around

DEFAULT_RADIUS_KM = 10.0

Progress = Callable[[str], None] | None


def around_text(place: str, inputs: Inputs, progress: Progress = None) -> Built:
    """`place` is "LAT,LON". The fire starts there unless the inputs or the satellites show it."""
    try:
        point = parse_position(place, BuildJob(inputs).crs)
    except InputError as error:
        raise error.about("--around") from error
    return around(*point, inputs, progress, ignite=True)


def around(
    lon: float,
    lat: float,
    inputs: Inputs | None = None,
    progress: Progress = None,
    ignite: bool = False,
) -> Built:
    """Fetch only what the inputs lack. The run starts now unless they say otherwise."""
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        cause = f"latitude {lat:g}, longitude {lon:g} is not on the Earth"
        raise InputError(cause, "Latitude and longitude may be swapped: give LAT,LON.", "--around")
    job = builder.begin(inputs or Inputs())
    inputs = job.inputs.changed(radius=job.inputs.map.radius_km or DEFAULT_RADIUS_KM)
    start = times.in_zone(inputs.run.start or "now", "--start", zone_at(lon, lat))
    fetched = fetch_around(
        lon,
        lat,
        start=start,
        hours=inputs.run.hours or times.DEFAULT_HOURS,
        radius_km=inputs.map.radius_km or DEFAULT_RADIUS_KM,
        parts=_lacking(job),
        progress=progress,
    )
    if inputs.run.start is None or inputs.run.start.strip().lower() == "now":
        inputs = inputs.changed(start=start.replace(tzinfo=None).isoformat())
    if fetched.landcover:
        cover = _named(fetched.landcover, "ESA WorldCover")
        inputs = inputs.changed(fuel=cover, fuel_system="worldcover")
    if fetched.elevation:
        inputs = inputs.changed(elevation=_named(fetched.elevation, "Copernicus DEM"))
    if fetched.weather:
        inputs = inputs.changed(
            weather=(_named(fetched.weather, "Open-Meteo"), *inputs.weather.files)
        )
    job.inputs = inputs.changed(name=inputs.run.name or f"Fire at {lat:.3f}, {lon:.3f}")
    job.credits += fetched.credits
    job.assume("Open data", fetched.notes)
    point = shapely.Point(lon, lat)
    if fetched.detections:
        attempt = job.copy(observed=_named(fetched.detections, "FIRMS"))
        try:
            return builder.create(attempt, point)
        except InputError as error:
            if error.source != "FIRMS":
                raise
            job.warnings.append(f"The satellites' detections are not used: {error.cause}.")
    if ignite and not inputs.given("ignition", "observed"):
        job = job.copy(ignition=f"{lat},{lon}")
    return builder.create(job, point)


def _lacking(job: BuildJob) -> list[str]:
    inputs = job.inputs
    own_fuel = inputs.fuel.map is not None or "fuel" in job.layers
    if not own_fuel and inputs.fuel.system not in (None, "worldcover"):
        remedy = "Leave it out, or give --fuel with your own map."
        raise InputError("--around fetches WorldCover's classes", remedy, "--fuel-system")
    by_hand = inputs.given("wind_speed") and inputs.given("moisture", "ffmc")
    has = {
        "landcover": own_fuel,
        "elevation": inputs.relief.elevation is not None or "elevation" in job.layers,
        "weather": by_hand or weather.has_series(inputs),
        "detections": inputs.given("ignition", "observed"),
    }
    return [part for part, present in has.items() if not present]


def _named(path: Path, label: str) -> Source:
    return Source(path.absolute(), label)
