"""A scenario for any point on land, from open data and whatever the user has besides."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

import shapely

from wetline.errors import InputError
from wetline.formats.build import builder, pin_checks, shortfalls, times, weather
from wetline.formats.build.inputs import Inputs
from wetline.formats.build.job import BuildJob, Built
from wetline.formats.gis.positions import parse_position
from wetline.formats.gis.source import Source
from wetline.scenario.zone import zone_at
from wetline.sources import landfire, national, wfigs
from wetline.sources.area import MAX_RADIUS_KM, in_km_from
from wetline.sources.around import Fetched, fetch_around
from wetline.sources.whereabouts import perimeter_at

DEFAULT_RADIUS_KM = 10.0

_ROOM_KM = 5.0  # beyond a mapped perimeter
# What a scenario can do without: the option that takes each, and its name.
_EXTRAS = {
    "detections": ("observed", "FIRMS"),
    "perimeter": ("observed", "WFIGS"),
    "roads": ("roads", "Overture's roads"),
    "buildings": ("buildings", "Overture's buildings"),
    "water": ("water", "Overture's water"),
}
_MISSED_IF_NONE = "roads", "buildings"
_OUTCOMES = {
    "fuel": "The fuel is guessed from land cover",
    "weather": "The dryness is assumed",
    "detections": "The fire may be larger than shown",
    "perimeter": "The fire may be larger than shown",
}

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
    start = times.in_zone(job.inputs.run.start or "now", "--start", zone_at(lon, lat))
    parts, radius_km = _lacking(job, lon, lat), job.inputs.map.radius_km or DEFAULT_RADIUS_KM
    mapped = perimeter_at(job, lon, lat, radius_km, start) if "detections" in parts else None
    if mapped and job.inputs.map.radius_km is None:
        radius_km = min(max(radius_km, mapped.reach_km + _ROOM_KM), MAX_RADIUS_KM)
    if mapped and mapped.reach_km > radius_km:
        shortfalls.note(job, "The fire is larger than the map, and only this part is forecast.")
    has_wind = len(job.inputs.given("wind_speed", "wind_from")) == 2
    fetched = fetch_around(
        lon,
        lat,
        start=start,
        hours=job.inputs.run.hours or times.DEFAULT_HOURS,
        radius_km=radius_km,
        parts=parts,
        progress=progress,
        optional={*parts} - {"landcover", "" if has_wind else "weather"},
        seen_since=mapped.time if mapped else None,
    )
    name = job.inputs.run.name or (mapped.name if mapped else f"Fire at {lat:.3f}, {lon:.3f}")
    job.inputs = job.inputs.changed(start=start.isoformat(), radius=radius_km, name=name)
    _take_base(job, fetched)
    extras = {part: getattr(fetched, part) for part in parts if part in _EXTRAS}
    for part in parts:
        if error := fetched.failures.get(part):
            _note_lack(job, part, f"{error.source or 'Overture Maps'} failed: {error.cause}", error)
        elif part in _MISSED_IF_NONE and not extras[part]:
            _note_lack(job, part, "Overture Maps has none here")
    if mapped:
        extras["perimeter"] = mapped.stored()
        job.credits.append(wfigs.CREDIT)
    found = {part: _named(path, _EXTRAS[part][1]) for part, path in extras.items() if path}
    built = _created(job, found, shapely.Point(lon, lat), ignite and "detections" in parts)
    return pin_checks.vetted(built)


def _lacking(job: BuildJob, lon: float, lat: float) -> list[str]:
    inputs, system = job.inputs, national.system_at(lon, lat)
    own_fuel = inputs.fuel.map is not None or "fuel" in job.layers
    if not own_fuel and inputs.fuel.system not in (None, "worldcover", system):
        cause = f"--around fetches {system or 'worldcover'} here"
        raise InputError(cause, "Leave it out, or give --fuel with your own map.", "--fuel-system")
    # A lookup table is of WorldCover's codes, and moistures are of no use to FBP fuel types.
    us_models = inputs.given("moisture") and not inputs.given("ffmc") and system == "fbp"
    cover = inputs.fuel.system == "worldcover" or inputs.given("lookup") or us_models
    by_hand = inputs.given("wind_speed") and inputs.given("moisture", "ffmc")
    has = {
        "landcover": own_fuel,
        "fuel": own_fuel or (cover and inputs.fuel.system != system),
        "elevation": inputs.relief.elevation is not None or "elevation" in job.layers,
        "weather": by_hand or weather.has_series(inputs),
        "detections": inputs.given("ignition", "observed"),
    } | {part: inputs.given(part) for part in ("roads", "buildings", "water")}
    return [part for part, present in has.items() if not present]


def _take_base(job: BuildJob, fetched: Fetched) -> None:
    given: dict[str, object] = {}
    if fetched.landcover:
        given |= {"fuel": _named(fetched.landcover, "ESA WorldCover"), "fuel_system": "worldcover"}
    if fuel := fetched.fuel:
        given |= {"fuel": _named(fuel.path, fuel.name), "fuel_system": fuel.system}
        for role, path in fuel.canopy.items():
            if not job.inputs.given(role) and role not in job.layers:
                given |= {role: _named(path, fuel.name), f"{role}_unit": landfire.CANOPY[role][2]}
        if fuel.doubt:
            shortfalls.note(job, fuel.doubt)
    if fetched.elevation:
        given["elevation"] = _named(fetched.elevation, "Copernicus DEM")
    if fetched.weather:
        given["weather"] = _named(fetched.weather, "Open-Meteo"), *job.inputs.weather.files
    job.inputs = job.inputs.changed(**given)
    job.credits += fetched.credits
    job.assume("Open data", fetched.notes)


def _note_lack(job: BuildJob, part: str, why: str, error: InputError | None = None) -> None:
    outcome = _OUTCOMES.get(part) or shortfalls.OPENINGS[part]
    shortfalls.note(job, f"{outcome}. {why}.", error.remedy if error else "")


def _created(job: BuildJob, extras: dict[str, Source], point: shapely.Point, ignite: bool) -> Built:
    """Whatever of the extras cannot be used is left out. Fire that is seen elsewhere burns too."""
    seen = extras.keys() & {"perimeter", "detections"}
    options: dict[str, object] = {_EXTRAS[part][0]: file for part, file in extras.items()}
    if seen:
        options["observed"] = tuple(extras[part] for part in sorted(seen))
    spark = {"ignition": f"{point.y:.7f},{point.x:.7f}"}
    try:
        built = builder.create(job.copy(**options | (spark if ignite and not seen else {})), point)
    except InputError as error:
        if (part := next((p for p in extras if extras[p].label == error.source), None)) is None:
            raise
        if part != "water":
            why = f"{error.source} is not used: {error.cause}"
            _note_lack(job, part, why if part in seen else "Overture Maps has none on this map")
        return _created(job, {p: extras[p] for p in extras if p != part}, point, ignite)
    fires = shapely.union_all([fire.geometry for fire in built.scenario.ignitions])
    if not (ignite and seen):
        return built
    away_km = in_km_from(fires, point.x, point.y).distance(shapely.Point(0, 0))
    if away_km <= wfigs.SAME_FIRE_KM:
        return built
    sentence = f"The fire that satellites saw is {away_km:.0f} km from the place given. Both burn."
    shortfalls.note(job, sentence, "To start from the place alone, give it as --ignition.")
    return builder.create(job.copy(**options | spark), point)


def _named(path: Path, label: str) -> Source:
    return Source(path.absolute(), label)
