"""When the fire may reach each place, and where it may flare up."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.incident.burn_map import BurnMap
from wetline.scenario.values import Place

FLARE_UP_CHANCE = 0.25
_SMALLEST_FLARE_UP_HA = 2.0
_MOST_FLARE_UPS = 8


@dataclass(frozen=True, slots=True)
class Threat:
    """The share of runs that reach a place. The times are those of these runs alone."""

    place: Place
    chance: float
    earliest_minute: float | None  # one in ten of them comes sooner
    median_minute: float | None


@dataclass(frozen=True, slots=True)
class FlareUp:
    """A patch that may burn too fiercely for direct attack, and where and when fire enters it."""

    lon: float
    lat: float
    chance: float  # at the patch's likeliest cell
    minute: float
    area_ha: float
    intensity_kw_per_m: float


class ArrivalLog:
    """Notes when each run first reaches each place. Places may overlap."""

    def __init__(self, places: Sequence[Place], cells: Sequence[Ints], map_cells: int) -> None:
        self._places = places
        self._owners = np.repeat(np.arange(len(cells)), [len(own) for own in cells])
        watched, self._slots = np.unique(
            np.concatenate([np.empty(0, np.intp), *cells]), return_inverse=True
        )
        self._slot_of = np.zeros(map_cells, np.int32)  # Slot 0 takes all cells outside places.
        self._slot_of[watched] = np.arange(1, len(watched) + 1)
        self._size = len(watched) + 1
        self._firsts: list[Floats] = []

    def add(self, cells: Ints, arrival_minutes: Floats) -> None:
        arrivals = np.full(self._size, np.inf, np.float32)
        arrivals[self._slot_of[cells]] = arrival_minutes
        first = np.full(len(self._places), np.inf, np.float32)
        np.minimum.at(first, self._owners, arrivals[1:][self._slots])
        self._firsts.append(first)

    def finish(self) -> tuple[Threat, ...]:
        """A threat for each place, in the scenario's order."""
        return tuple(map(_threat, self._places, np.stack(self._firsts, axis=1)))


def _threat(place: Place, minutes: Floats) -> Threat:
    reached = minutes[np.isfinite(minutes)]
    if not reached.size:
        return Threat(place, 0.0, None, None)
    earliest, median = np.percentile(reached, [10, 50])
    return Threat(place, reached.size / minutes.size, float(earliest), float(median))


def find_flare_ups(burn: BurnMap) -> tuple[FlareUp, ...]:
    """The largest patches that flare in at least a quarter of the runs, soonest first."""
    if not (burn.flare_probability >= FLARE_UP_CHANCE).any():
        return ()
    from scipy import ndimage

    burn = burn.cropped()
    flares = burn.raster("flare_probability") >= FLARE_UP_CHANCE
    image, _ = ndimage.label(flares, np.ones((3, 3)))
    labels = image.reshape(-1)[burn.cells]
    areas_ha = np.bincount(labels)[1:] * burn.grid.cell_ha
    found = []
    for patch in np.argsort(-areas_ha, kind="stable")[:_MOST_FLARE_UPS]:
        if areas_ha[patch] < _SMALLEST_FLARE_UP_HA:
            break
        members = np.flatnonzero(labels == patch + 1)
        entry = members[burn.arrival_minutes[members].argmin()]
        lon, lat = burn.grid.to_lonlat(*divmod(burn.cells[entry], burn.grid.cols))
        found.append(
            FlareUp(
                float(lon),
                float(lat),
                chance=float(burn.flare_probability[members].max()),
                minute=float(burn.arrival_minutes[entry]),
                area_ha=float(areas_ha[patch]),
                intensity_kw_per_m=float(burn.intensity_kw_per_m[members].mean()),
            )
        )
    return tuple(sorted(found, key=lambda flare_up: flare_up.minute))
