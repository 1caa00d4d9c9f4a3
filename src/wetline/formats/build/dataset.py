"""Whole data sets: sorting the files of a folder or a zip into the inputs that they stand for."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

import numpy as np
import shapely

from wetline.errors import InputError
from wetline.formats.build import times
from wetline.formats.build.inputs import OPTIONS, Inputs, flag
from wetline.formats.build.job import BuildJob
from wetline.formats.gis import (
    drivers,
    extent,
    fuel_models,
    identify,
    legends,
    names,
    roles,
    vector_roles,
)
from wetline.formats.gis.features import NO_HINTS, ReadingHints
from wetline.formats.gis.names import FoundRole
from wetline.formats.gis.raster import Raster, open_raster
from wetline.formats.gis.source import Source, some
from wetline.formats.gis.stamps import time_in
from wetline.formats.tables import read_table

_TAKEN_WHOLE = (
    *("roads", "water", "buildings", "values", "closed", "burned", "weather"),
    *("fuel_breaks", "control_lines"),
)
_TAKEN_IF_ALONE = "fleet", "resource_types"
_FIRE = "fire", "ignition", "ignition_cells"
_RIVALS = "curing", "ndvi", "red", "near_infrared"
_HINTS = {"fire": "--observed or --burned", "wind_patch": "--wind-patch", "ignition": "--ignition"}


class Contents:
    """The files of a data set, by role, and the evidence for each."""

    def __init__(
        self, files: list[Source], hints: ReadingHints = NO_HINTS, read: bool = True
    ) -> None:
        self.rasters: dict[str | None, list[Raster]] = defaultdict(list)
        self.files: dict[str | None, list[Source]] = defaultdict(list)
        self.findings: dict[str, FoundRole] = {}  # by label
        main = [file for file in files if not identify.is_sidecar(file)]
        self.places, self._hints = names.places_in(file.path.stem for file in main), hints
        for file in main if read else ():
            self.add(file, identify.kind_of(file, self.places))

    def add(self, file: Source, kind: str | None) -> None:
        if kind == "raster":
            for finding, layer in roles.findings(open_raster(file), self.places):
                self.rasters[finding.role].append(layer)
                self.findings[layer.label] = finding
        elif kind == "vector":
            for finding, part in vector_roles.findings(file, self._hints, self.places):
                self.files[finding.role].append(part)
                self.findings[part.label] = finding
        else:
            self.files[kind].append(file)

    def recognise(
        self, role: str, fits: Callable[[Raster], bool], basis: str, doubt: str = ""
    ) -> None:
        """If no name claims the role, it goes to the one unclaimed raster whose values fit."""
        if not self.rasters.get(role) and len(found := list(filter(fits, self.rasters[None]))) == 1:
            self.rasters[None].remove(found[0])
            self.rasters[role] = found
            self.findings[found[0].label] = FoundRole(role, basis, doubt)


def not_named(inputs: Inputs, files: list[Source]) -> list[Source]:
    """A file that an option names plays that role, and no other."""
    named = set()
    for keyword, option in OPTIONS.items():
        if "PATH" in option.placeholder and keyword != "from_":
            given = inputs.get(keyword) if option.repeatable else [inputs.get(keyword)]
            paths = (os.fspath(one) for one in given if isinstance(one, str | os.PathLike))
            named |= {os.path.realpath(path) for path in paths if "\0" not in path}

    def has_parts(file: Source) -> bool:
        if drivers.is_raster(file):
            return len(open_raster(file).bands) > 1
        return drivers.driver_of(file) in drivers.LAYERED or file.path.suffix.lower() == ".input"

    return [file for file in files if os.path.realpath(file.path) not in named or has_parts(file)]


def adopt(job: BuildJob, contents: Contents, label: str) -> None:
    """Let the data set fill in whatever the options leave open, and say what is left over."""
    recognise(contents, job.inputs)
    _adopt_rasters(job, contents, label)
    _adopt_models(job, contents)
    found: dict[str, Any] = {}
    for role in (*_TAKEN_WHOLE, *_TAKEN_IF_ALONE):
        files = contents.files[role]
        if files and not job.inputs.given(role) and (role in _TAKEN_WHOLE or len(files) == 1):
            found[role] = tuple(files) if role in _TAKEN_WHOLE else files[0]
            files.clear()
    job.inputs = job.inputs.changed(**found)
    _adopt_lookup(job, contents.files["lookup"])
    _adopt_fire(job, contents)
    spare: dict[str | None, list[str]] = defaultdict(list)
    for kind, layers in contents.rasters.items():
        spare[_HINTS.get(kind or "")] += [layer.label for layer in layers]
    for kind, files in contents.files.items():
        spare[_HINTS.get(kind or "")] += [file.label for file in files]
    for hint, labels in spare.items():
        if short := [name.removeprefix(label.rstrip("/") + "/") for name in labels]:
            job.tell("Not used", some(short, 12) + (f" (for {hint})" if hint else ""))
    unused = {name for labels in spare.values() for name in labels}
    for name, finding in contents.findings.items():
        if finding.doubt and (finding.role is None or name not in unused):
            job.warnings.append(f"{name} {finding.doubt}.")


def recognise(contents: Contents, inputs: Inputs) -> None:
    """Find the fuel and the heights among rasters whose names say nothing."""
    if inputs.fuel.map is None:
        system = inputs.fuel.system
        contents.recognise("fuel", lambda one: roles.holds_fuel_codes(one, system), "its codes")
    if inputs.relief.elevation is None and (inputs.fuel.map or contents.rasters.get("fuel")):
        doubt = "is taken for the elevation by its values alone. If it is not, give --elevation"
        contents.recognise("elevation", roles.holds_heights, "its smooth surface", doubt)


def _adopt_models(job: BuildJob, contents: Contents) -> None:
    files = contents.files["fuel_models"]
    within = [file for file in contents.files["weather"] if fuel_models.has_models(file)]
    fuel = job.inputs.fuel
    if not fuel.models and fuel.system in (None, "fbfm13", "fbfm40") and len(files or within) == 1:
        job.inputs = job.inputs.changed(fuel_models=(files or within).pop())


def _adopt_rasters(job: BuildJob, contents: Contents, label: str) -> None:
    taken = bool(job.inputs.given(*_RIVALS))
    for role in sorted(filter(None, contents.rasters), key=lambda role: role != "curing"):
        layers = contents.rasters[role]
        if (
            not layers
            or (role in OPTIONS and job.inputs.given(role))
            or (role in _RIVALS and taken)
        ):
            continue
        if role in ("red", "near_infrared") and not {"red", "near_infrared"} <= {*contents.rasters}:
            continue
        best = _likeliest(role, layers, job)
        if len(best) > 1:
            cause = f"it has {len(best)} layers of {role} ({some([one.label for one in best])})"
            remedy = f"Name one with {flag(role)}." if role in OPTIONS else "Keep one."
            raise InputError(cause, remedy, label)
        job.layers[role] = best[0]
        layers.remove(best[0])
        taken |= role == "curing"


def _likeliest(role: str, layers: list[Raster], job: BuildJob) -> list[Raster]:
    def merit(layer: Raster) -> tuple[bool, ...]:
        name = roles.name_of(layer).lower()
        if role != "fuel":
            return "density" not in name, "slpp" in name
        system = legends.system_named_in(name)
        fits = system in legends.systems_that_fit(np.unique(layer.sample()).tolist())
        wanted = system is not None and system == job.inputs.fuel.system
        return wanted, system not in legends.LAND_COVERS, system == "fbfm40", fits

    if len(layers) == 1:
        return layers[:]
    merits = [merit(layer) for layer in layers]
    return [layer for layer, its in zip(layers, merits, strict=True) if its == max(merits)]


def _adopt_lookup(job: BuildJob, lookups: list[Source]) -> None:
    fuel = (
        job.layers.get("fuel") if job.inputs.fuel.map is None else open_raster(job.inputs.fuel.map)
    )
    if job.inputs.fuel.lookup is None and fuel:
        system = legends.system_named_in(roles.name_of(fuel))
        fitting = [file for file in lookups if legends.system_named_in(file.name) == system]
        if len(fitting) == 1:
            job.inputs = job.inputs.changed(lookup=fitting[0])
            lookups.remove(fitting[0])


def _adopt_fire(job: BuildJob, contents: Contents) -> None:
    """Take the ignitions that fall in the run, and the perimeter of its start as burned."""
    inputs = job.inputs
    fires, ignitions, cells = (contents.files[role] for role in _FIRE)
    start = None if inputs.run.start is None else times.parse_time(inputs.run.start, "--start")
    start = start and start.replace(tzinfo=None)

    def take(files: list[Source], hours: float, untimed: bool) -> list[Source]:
        def fits(time: datetime | None) -> bool:
            if time is None or start is None:
                return untimed
            return start <= time <= start + timedelta(hours=hours)

        chosen = [file for file in files if fits(time_in(file.name))]
        files[:] = [file for file in files if file not in chosen]
        return chosen

    if not inputs.given("ignition", "observed"):
        named = sorted(filter(None, (time_in(file.name) for file in ignitions)))
        start = start or next((time for time in named if time.date() == named[-1].date()), None)
        if chosen := take(ignitions, inputs.run.hours or times.DEFAULT_HOURS, untimed=True):
            inputs = inputs.changed(ignition=tuple(chosen))
        elif cells and "fuel" in job.layers:
            cells.sort(key=lambda file: file.name.lower() != "ignitions.csv")
            inputs = inputs.changed(ignition=_cell2fire_ignition(job, cells.pop(0)))
        elif fires:
            inputs = inputs.changed(observed=tuple(fires))
            fires.clear()
    if start and inputs.fire.ignition and not inputs.fire.burned:
        inputs = inputs.changed(burned=tuple(take(fires, 0, untimed=False)))
    job.inputs = inputs


def _cell2fire_ignition(job: BuildJob, source: Source) -> tuple[str]:
    """Cell2Fire counts cells from 1, row by row, and gives one ignition for each year."""
    fuel = job.placed(job.layers["fuel"])
    with source.blamed():
        table = read_table(source.path, ("year", "ncell"))
        number = int(table.numbers(table.require("ncell"), 1, fuel.shape[0] * fuel.shape[1])[0])
    row, col = divmod(number - 1, fuel.shape[1])
    assert fuel.crs is not None
    centre = shapely.Point(fuel.transform @ (col + 0.5, row + 0.5))
    point = extent.reproject(centre, fuel.crs, extent.WGS84).centroid
    job.tell("Ignition", source, f"cell {number}" + ", of its first year" * (len(table) > 1))
    return (f"{point.y:.6f},{point.x:.6f}",)
