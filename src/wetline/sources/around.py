"""All that a scenario needs, for any point on land."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

import httpx

from wetline.errors import InputError
from wetline.sources import copernicus, firms, national, open_meteo, overture, worldcover
from wetline.sources.area import Area, area_around
from wetline.sources.fuel_grid import NationalFuel
from wetline.sources.service import connect

PARTS = ("landcover", "elevation", "weather", "detections")
MORE_PARTS = ("fuel", *overture.LAYERS)


@dataclass(frozen=True, slots=True)
class Fetched:
    """Files in the cache, which the ordinary readers take."""

    landcover: Path | None  # WorldCover's codes
    elevation: Path | None
    weather: Path | None
    detections: Path | None
    credits: tuple[str, ...]
    notes: tuple[str, ...]
    fuel: NationalFuel | None = None  # in place of the land cover
    roads: Path | None = None
    buildings: Path | None = None
    water: Path | None = None
    failures: Mapping[str, InputError] = field(default_factory=dict)  # by part


def fetch_around(
    lon: float,
    lat: float,
    *,
    start: datetime,
    hours: float,
    radius_km: float = 10.0,
    firms_key: str | None = None,
    parts: Collection[str] = PARTS,
    progress: Callable[[str], None] | None = None,
    optional: Collection[str] = (),
    seen_since: datetime | None = None,
) -> Fetched:
    """Detections need a key, given here or in the environment as FIRMS_MAP_KEY.

    An `optional` part that fails is listed in `failures`. Detections before `seen_since` are left.
    """
    if unknown := set(parts) - {*PARTS, *MORE_PARTS}:
        raise ValueError(f"parts must be among {PARTS + MORE_PARTS}, got {sorted(unknown)}")
    area = area_around(lon, lat, radius_km)
    key = (firms_key or os.environ.get("FIRMS_MAP_KEY", "")).strip()
    with connect() as client:
        trip = _Trip(client, area, optional, progress or (lambda _: None))
        # The quick requests come first, since they are the likeliest to be refused.
        if "weather" in parts:
            with trip.fetching("weather", "weather from Open-Meteo"):
                path, note = open_meteo.fetch_weather(client, lon, lat, start, hours)
                trip.add("weather", path, open_meteo.CREDIT, note)
        if "detections" in parts and key:
            trip.detections(start, key, seen_since)
        if "fuel" in parts and national.system_at(lon, lat):
            with trip.fetching("fuel", "the national fuel map"):
                trip.fill(national.fetch_fuel(client, lon, lat, radius_km, start.date()))
        if "landcover" in parts and "fuel" not in trip.found:
            with trip.fetching("landcover", "land cover from ESA WorldCover"):
                trip.add("landcover", worldcover.fetch_landcover(client, area), worldcover.CREDIT)
        if "elevation" in parts:
            with trip.fetching("elevation", "elevation from the Copernicus DEM"):
                path = copernicus.fetch_elevation(client, area)
                trip.add("elevation", path, copernicus.CREDIT, copernicus.NOTE)
        trip.layers([name for name in overture.LAYERS if name in parts])
    return Fetched(
        **dict.fromkeys(PARTS) | trip.found,
        credits=tuple(trip.credits),
        notes=tuple(filter(None, trip.notes)),
        failures=trip.failures,
    )


@dataclass(slots=True)
class _Trip:
    client: httpx.Client
    area: Area
    optional: Collection[str]
    report: Callable[[str], None]
    found: dict[str, Any] = field(default_factory=dict)
    credits: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    failures: dict[str, InputError] = field(default_factory=dict)

    @contextmanager
    def fetching(self, part: str, what: str) -> Iterator[None]:
        self.report(f"Fetching {what}")
        try:
            yield
        except InputError as error:
            if part not in self.optional:
                raise
            self.failures[part] = error

    def add(self, part: str, found: object, credit: str, note: str = "") -> None:
        self.found[part] = found
        self.credits.append(credit)
        self.notes.append(note)

    def detections(self, start: datetime, key: str, since: datetime | None) -> None:
        with self.fetching("detections", "fire detections from FIRMS"):
            if path := firms.fetch_detections(self.client, self.area, start, key, since):
                self.add("detections", path, firms.CREDIT)
            else:
                when = "since the perimeter was mapped" if since else "in the day before the start"
                self.notes.append(
                    f"Satellites saw no fire here {when}. They miss small fires, and those "
                    "under cloud."
                )

    def fill(self, fuel: NationalFuel) -> None:
        """Where the land cover for its gaps fails, the map is not used: a gap would stop fire."""
        whole, share = national.filled(
            fuel, lambda: worldcover.fetch_landcover(self.client, self.area)
        )
        if share:
            guess = f"{fuel.name} misses {share:.0%} of the map. There, land cover stands for fuel."
            whole = whole._replace(
                doubt=f"{fuel.doubt} The fuel is in part a guess: {guess}".strip()
            )
        self.add("fuel", whole, fuel.credit, fuel.note)
        self.credits += [worldcover.CREDIT] * (whole.path != fuel.path)

    def layers(self, names: list[str]) -> None:
        for name in names:
            with self.fetching(name, f"{name} from Overture Maps"):
                if path := overture.fetch_layer(self.client, self.area, name):
                    self.found[name] = path
                    self.notes.append(overture.LAYERS[name].note)
        if found := [name for name in names if name in self.found]:
            self.credits.append(f"{', '.join(found).capitalize()}: {overture.CREDIT}")
