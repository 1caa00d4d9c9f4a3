"""From the form and its files to a scenario."""

from __future__ import annotations

from dataclasses import replace
from datetime import UTC, datetime, tzinfo

import shapely
from shapely.geometry.base import BaseGeometry

from wetline.formats.build import Built, Inputs, builder, uploads, weather
from wetline.formats.build.inputs import OPTIONS
from wetline.formats.gis import extent
from wetline.incident.timeline import bases, next_day
from wetline.incident.timeline.form import fires
from wetline.incident.timeline.form.details import Details, FieldError, Typed
from wetline.incident.timeline.form.units import staffed
from wetline.incident.timeline.growth import plain_under
from wetline.incident.timeline.records import LonLat
from wetline.scenario.scenario import Scenario
from wetline.scenario.zone import with_fixed_offset, zone_at

_KM_PER_DEGREE = 111.0
_ROOM_KM = 10.0  # of open data around a fire


class Draft:
    """A form, read as far as it can be before a fire is chosen. `old` is None for a new incident,
    and becomes None if the files hold another landscape."""

    def __init__(
        self, details: Details, files: list[tuple[str, bytes]], old: Scenario | None
    ) -> None:
        self._details, self._typed = details, Typed.of(details)
        inputs = Inputs(**self._typed.options, start=self._typed.start)
        self._job = job = uploads.sorted_job(files, inputs, details.role or None)
        self.old = None if old is None or uploads.is_another_landscape(job, old) else old
        self._map: BaseGeometry | None = None
        if self.old:
            self._map = extent.footprint(self.old.grid)
        elif fuel := job.raster("fuel"):
            job.fuel, self._map = fuel, extent.whole(fuel.footprint)
        self.fires = fires.fires_in(job, self._map)
        self.has_weather_file = weather.has_series(job.inputs)

    @property
    def has_map(self) -> bool:
        return self._map is not None

    def build(self, now_minute: float = 0.0, rehearsal: bool = False) -> Built:
        """A rehearsal fetches nothing, and makes do without a wind."""
        job, typed = self._job, self._typed
        fire = self._chosen_fire()
        if typed.place and not job.inputs.fire.observed:
            job.inputs = job.inputs.changed(ignition=f"{typed.place[1]:.7f},{typed.place[0]:.7f}")
        if self.old:
            built = self._edited(self.old)
        else:
            if not rehearsal:
                self._check_wind()
            fetches = self._details.open_data and not rehearsal and not self.has_map
            built = self._begun(fire, fetches)
            start, found = built.scenario.start, built.scenario.name * fetches
            name = typed.options.get("name") or (fire and fire.name) or found
            named = replace(built.scenario, name=name or f"Fire of {start.day} {start:%b %Y}")
            built = replace(built, scenario=named)
        goes_on = self.old and not self.restarts(built.scenario)
        return replace(
            built, scenario=staffed(built.scenario, self._details, now_minute if goes_on else 0.0)
        )

    def restarts(self, scenario: Scenario) -> bool:
        """Whether the fire that has been played so far is not this scenario's."""
        return not self.old or self._typed.place is not None or scenario.start != self.old.start

    def _chosen_fire(self) -> fires.MappedFire | None:
        found, chosen = self.fires, self._details.fire
        if not fires.are_several(found):
            return found[0] if found else None
        if chosen is None and self.old:
            return None  # It is the one that touches the incident's fire.
        if chosen is None or not 0 <= chosen < len(found):
            raise FieldError({"fire": f"The files hold {len(found)} fires. Choose one."})
        fires.keep_only(self._job, found[chosen])
        return found[chosen]

    def _check_wind(self) -> None:
        given = self._typed.options.keys()
        lacking = [name for name in ("wind_speed", "wind_from") if name not in given]
        is_fetched = self._details.open_data and not self.has_map
        if lacking and not self.has_weather_file and not is_fetched:
            raise FieldError(dict.fromkeys(lacking, "Give it, or add a weather file."))

    def _edited(self, old: Scenario) -> Built:
        typed, job = self._typed, self._job
        start = typed.start_in(zone_of(old))
        if start is None and typed.zone:
            old = replace(old, start=with_fixed_offset(old.start.astimezone(typed.zone)))
        job.inputs = job.inputs.changed(start=start and start.isoformat(), name=None)
        built = next_day.change(job, old)
        return replace(built, scenario=bases.following(old, built.scenario))

    def _begun(self, fire: fires.MappedFire | None, fetches: bool) -> Built:
        job, typed = self._job, self._typed
        where = self._whereabouts(fire)
        lon, lat = where.centroid.x, where.centroid.y
        zone = typed.zone or zone_at(lon, lat)
        start = typed.start_in(zone)
        if start is None and (typed.zone or not self.has_map):
            start = (fire and fire.time) or weather.first_time(job.inputs, zone) or _now()
            start = with_fixed_offset(start.replace(tzinfo=start.tzinfo or zone).astimezone(zone))
        job.inputs = job.inputs.changed(start=start and start.isoformat())
        if self.has_map:
            return uploads.create(job)
        west, south, east, north = where.bounds
        if fetches:
            return self._fetched((lon, lat), max(east - west, north - south) * _KM_PER_DEGREE)
        assert start is not None
        corners = [(west, south), (east, south), (east, north), (west, north)]
        return builder.change(job, replace(plain_under(corners), start=start, ignitions=()))

    def _whereabouts(self, fire: fires.MappedFire | None) -> BaseGeometry:
        if fire:
            return fire.geometry
        if self._typed.place:
            return shapely.Point(self._typed.place)
        if self._map is not None:
            return self._map
        if lit := self._job.inputs.fire.ignition:
            return shapely.GeometryCollection(list(self._job.features(lit[0], "ignit").geometries))
        raise FieldError({"place": "Say where the fire is, or add a file that shows it."})

    def _fetched(self, place: LonLat, across_km: float) -> Built:
        from wetline.sources.scenario import around

        job = self._job
        layers = {role: layer.source for role, layer in job.layers.items() if role in OPTIONS}
        if self._typed.place and not self.fires:  # A fire that is mapped there takes its place.
            return around(*place, job.inputs.changed(ignition=None, **layers), ignite=True)
        radius_km = job.inputs.map.radius_km or _ROOM_KM + across_km / 2
        return around(*place, job.inputs.changed(radius=radius_km, **layers))


def zone_of(scenario: Scenario) -> tzinfo:
    """That of the place, unless the scenario keeps other clocks."""
    zone, start = zone_at(*scenario.grid.centre), scenario.start
    assert start.tzinfo is not None
    return zone if start.astimezone(zone).utcoffset() == start.utcoffset() else start.tzinfo


def _now() -> datetime:
    return datetime.now(UTC).replace(second=0, microsecond=0)
