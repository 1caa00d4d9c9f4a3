"""What the steps of a build share: the inputs, and the account that the user gets."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np
import shapely
from pyproj import CRS
from shapely.geometry.base import BaseGeometry

from wetline._arrays import Bools, Floats
from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.build.inputs import OPTIONS, Inputs, flag
from wetline.formats.gis import align, extent, roles, tracks
from wetline.formats.gis.features import Features, ReadingHints
from wetline.formats.gis.observed import Observation
from wetline.formats.gis.points import read_shapes
from wetline.formats.gis.raster import Raster, open_raster
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Scenario

_GAP_WORTH_A_WARNING = 0.02


@dataclass(frozen=True, slots=True, eq=False)
class Built:
    scenario: Scenario
    understood: tuple[str, ...]
    warnings: tuple[str, ...]
    observations: tuple[Observation, ...] = ()
    ordered: Mapping[str, str] = field(default_factory=dict)  # where each unit's new pin came from


@dataclass(slots=True, eq=False)
class BuildJob:
    inputs: Inputs
    layers: dict[str, Raster] = field(default_factory=dict)  # found in a data set, by role
    understood: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    assumptions: dict[str, list[str]] = field(default_factory=dict)
    credits: list[str] = field(default_factory=list)
    observations: list[Observation] = field(default_factory=list)
    ordered: dict[str, str] = field(default_factory=dict)
    fuel: Raster | None = None
    burnable: Bools | bool = True  # where the gaps of a layer matter
    crs_was_needed: bool = False
    map_crs: CRS | None = None  # in which a bare x and y are read

    @property
    def crs(self) -> CRS | None:
        return None if self.inputs.map.crs is None else extent.parse_crs(self.inputs.map.crs)

    def hints(self, area: BaseGeometry | None = None) -> ReadingHints:
        """For reading a file that lies in the map's `area`."""
        return ReadingHints(self.crs, self.inputs.run.encoding, area, self.map_crs)

    def copy(self, **changes: Any) -> BuildJob:
        """A job with changed inputs, whose account goes its own way."""
        parts = {item.name: copy.copy(getattr(self, item.name)) for item in fields(self)}
        return replace(BuildJob(**parts), inputs=self.inputs.changed(**changes))

    def tell(self, topic: str, *parts: object) -> None:
        self.understood.append(f"{topic}: {'; '.join(map(str, parts)).rstrip('.')}.")

    def assume(self, topic: str, sentences: Iterable[str]) -> None:
        """These take the place of whatever the scenario assumed on the topic."""
        self.assumptions[topic] = list(sentences)

    def raster(self, role: str) -> Raster | None:
        """The layer that an option gives, or else the one in the data set."""
        if role in OPTIONS and (path := self.inputs.get(role)) is not None:
            return self.placed(roles.band_for(open_raster(path), role))
        return self.placed(self.layers[role]) if role in self.layers else None

    def check_units_have_layers(self, *roles: str) -> None:
        for role in roles:
            if self.inputs.given(f"{role}_unit") and not (
                self.inputs.given(role) or role in self.layers
            ):
                cause = f"there is no {role.replace('_', ' ')} layer"
                raise InputError(cause, f"Give {flag(role)} too.", flag(f"{role}_unit"))

    def placed(self, raster: Raster) -> Raster:
        """With a CRS: its own, the one given, or the fuel map's if it has the same cells."""
        if raster.crs is not None:
            return raster
        if self.crs is not None:
            self.crs_was_needed = True
            return replace(raster, crs=self.crs)
        fuel = self.fuel
        if fuel and fuel.shape == raster.shape and fuel.transform.almost_equals(raster.transform):
            self.tell(raster.label, "it has no CRS but the fuel map's cells, so it takes that CRS")
            return replace(raster, crs=fuel.crs)
        raise extent.missing_crs(raster.source)

    def resample(
        self,
        raster: Raster,
        grid: Grid,
        method: align.Method,
        otherwise: str = "",
        clean: align.Cleaner | None = None,
    ) -> Floats:
        """The layer on the grid. `otherwise` tells the user what becomes of its gaps."""
        values = align.resample(raster, grid, method, clean)
        gaps = np.isnan(values)
        if gaps.all():
            cause = "it has no data where it overlaps the map"
            raise InputError(cause, "Give a layer of the same area.", raster.label)
        if otherwise and (share := gaps.mean(where=self.burnable)) >= _GAP_WORTH_A_WARNING:
            self.warnings.append(f"{raster.label} misses {share:.0%} of the fuel; {otherwise}.")
        return values

    def features(
        self, path: StrPath, prefer: str = "", area: BaseGeometry | None = None
    ) -> Features:
        features = read_shapes(path, self.hints(area), prefer)
        self.crs_was_needed |= features.borrowed_crs
        if features.spelling and not "".join(features.names).isascii():
            self.warnings.append(f"{features.label}: {features.spelling}.")
        return features

    def features_on(self, grid: Grid, path: StrPath, topic: str, prefer: str) -> Features:
        area = extent.footprint(grid)
        return self._told(topic, self.features(path, prefer, area).within(area, "the layer"))

    def _told(self, topic: str, features: Features) -> Features:
        self.warnings += features.doubts
        self.tell(topic, features.label, features.summary, *features.notes)
        return features

    def areas_on(self, grid: Grid, path: StrPath, topic: str, prefer: str) -> Features:
        """A track that goes round an area stands for it."""
        area = extent.footprint(grid)
        features = tracks.enclosed(self.features(path, prefer, area))
        features = self._told(topic, features.within(area, "the layer"))
        areas = features.dimensions == 2
        if not areas.any():
            raise InputError(f"it holds only {features.summary}", "Give polygons.", features.label)
        if not areas.all():
            rest = features.where(~areas).summary
            self.warnings.append(f"{features.label}: only areas count here, and not its {rest}.")
        return features.where(areas)

    def finish(self, scenario: Scenario) -> Built:
        self._check_crs_was_used()
        assumptions = list(scenario.assumptions)
        for topic, sentences in self.assumptions.items():
            lines = [f"{topic}: {sentence}" for sentence in sentences]
            kept = [one for one in assumptions if one in lines or not one.startswith(f"{topic}: ")]
            assumptions = list(dict.fromkeys(kept + lines))
        credits = tuple(dict.fromkeys((*scenario.credits, *self.credits)))
        return Built(
            replace(scenario, assumptions=tuple(assumptions), credits=credits),
            tuple(sorted(dict.fromkeys(self.understood), key=lambda one: one.startswith("Not "))),
            tuple(dict.fromkeys(self.warnings)),
            tuple(self.observations),
            dict(self.ordered),
        )

    def _check_crs_was_used(self) -> None:
        if self.crs is None or self.crs_was_needed:
            return
        if self.fuel and self.fuel.crs:
            centre = self.fuel.outline.centroid
            moved = extent.reproject(centre, self.fuel.crs, self.crs)
            if not shapely.distance(centre, moved) < abs(self.fuel.transform.determinant) ** 0.5:
                cause = f"its CRS is {extent.crs_name(self.fuel.crs)}, but --crs says otherwise"
                remedy = "Leave out --crs, which is for layers that have none, or correct the file."
                raise InputError(cause, remedy, self.fuel.label)
        self.tell("--crs", "not needed, since every layer has its own")
