"""What a file is, what is understood of it, and what a scenario would need besides."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import chain

import numpy as np
import shapely
from pyproj import CRS

from wetline.errors import InputError
from wetline.formats import scenario_file
from wetline.formats.atomic import StrPath
from wetline.formats.build import dataset, fuel, summary
from wetline.formats.build.evidence import evidence
from wetline.formats.build.inputs import OPTIONS, Inputs, flag
from wetline.formats.gis import (
    align,
    drivers,
    extent,
    identify,
    legends,
    observed,
    points,
    roles,
    vector_roles,
)
from wetline.formats.gis.features import NO_HINTS, Features, ReadingHints
from wetline.formats.gis.fuel_models import read_fuel_models
from wetline.formats.gis.names import FoundRole
from wetline.formats.gis.raster import Raster, open_raster
from wetline.formats.gis.source import Source, locate, some
from wetline.formats.gis.stamps import time_in
from wetline.formats.gis.vector import read_features
from wetline.formats.text import read_text
from wetline.formats.weather import describe_weather
from wetline.scenario.resource_types import parse_types

_OPTIONS = {"fire": "--observed or --burned", "ignition_cells": "--from with its folder"}


def describe(path: StrPath, hints: ReadingHints = NO_HINTS) -> list[str]:
    """Lines for the user. A faulty file raises InputError; in a data set it only gets a line."""
    source = locate(path)
    files = source.files()
    main = [file for file in files if not identify.is_sidecar(file)]
    if files == [source] or (len(main) == 1 and main[0].path.suffix.lower() != ".zip"):
        file = replace((main or files)[0], part=source.part)
        return list(_file(file, identify.kind_of(file), hints, None))
    lines = [f"A data set of {len(files)} files, for --from."]
    contents = dataset.Contents(main, hints, read=False)
    for file in main:
        lines += ["", file.label.removeprefix(source.label.rstrip("/") + "/")]
        try:
            kind = identify.kind_of(file, contents.places)
            table = points.is_table(file) and file.path.suffix.lower() != ".txt"
            if kind is None and not table and file.path.suffix.lower() != ".zip":
                lines.append("  Not used: it is no layer, table or weather that is read here.")
                continue
            lines += [f"  {line}" for line in _file(file, kind, hints, contents.places)]
            contents.add(file, kind)
        except InputError as error:
            lines.append(f"  Refused: {InputError(error.cause, error.remedy)}")
    dataset.recognise(contents, Inputs())
    alone = {role: layers[0] for role, layers in contents.rasters.items() if role and layers}
    return [*lines, "", *evidence(alone, hints), *_needs(contents)]


def _file(
    source: Source, kind: str | None, hints: ReadingHints, places: Collection[str] | None
) -> Iterator[str]:
    """`places` are those of its data set, and None for a file on its own."""
    with source.blamed():
        if kind == "scenario":
            yield from summary.details(scenario_file.load(source.path))
        elif kind == "weather":
            yield "Weather, for --weather."
            yield from describe_weather(source.path)
        elif kind == "raster":
            yield from _raster(open_raster(source), hints, places)
        elif drivers.is_vector(source):
            yield from _vector(source, hints, places or ())
        elif kind == "resource_types":
            names = [one.name for one in parse_types(read_text(source.path))]
            yield f"Resource types, for --resource-types: {some(names, 20)}."
        elif kind == "fuel_models":
            names = [f"{code} ({one.name})" for code, one in read_fuel_models(source).items()]
            yield f"Custom fuel models, for --fuel-models: {some(names, 20)}."
        elif points.is_table(source):
            yield from _table(source, kind, hints)
        elif source.path.suffix.lower() == ".zip":
            yield "A zip, which is not opened as part of a data set. Give it on its own."
        elif identify.is_sidecar(source):
            yield "It only describes the layer of the same name beside it, and is read with that."
        else:
            drivers.require(source, drivers.RASTERS | drivers.VECTORS)


def _raster(raster: Raster, hints: ReadingHints, places: Collection[str] | None) -> Iterator[str]:
    raster = replace(raster, crs=raster.crs or hints.crs)
    rows, cols = raster.shape
    yield f"Format: {drivers.RASTERS[raster.driver]}, {cols:,} × {rows:,} cells."
    if raster.crs is None:
        yield "Missing: a coordinate system. Give --crs, or put its .prj file beside it."
    else:
        middle = fuel.middle_of(raster).centroid
        size_m = align.pixel_size_m(raster, middle.x, middle.y)
        where = extent.span(extent.whole(raster.footprint))
        yield f"Cells of {size_m:.3g} m in {extent.crs_name(raster.crs)}, at {where}."
    several = len(raster.bands) > 1
    found = roles.findings(raster, places or ())[:20]
    for finding, layer in found:
        role, values = finding.role, np.unique(layer.sample())
        what = role.replace("_", " ") if role else "of unknown use"
        held = f"values from {values[0]:g} to {values[-1]:g}" if values.size else "no data"
        if several:
            yield f"Band {layer.band.number}: {what}, {held}."
        else:
            yield f"Layer: {what}{_option(role)}, {held}."
            yield from _grounds(finding)
        if role in ("fuel", None) and 0 < values.size <= 250 and not (values % 1).any():
            yield from _codes(layer, values.tolist(), role)
    if roles.is_landscape(raster):
        yield "A whole landscape, for --fuel or --from."
    if several and places is None:
        yield from evidence({one.role: layer for one, layer in found if one.role}, hints)


def _grounds(finding: FoundRole) -> Iterator[str]:
    if finding.basis:
        yield f"Known by {finding.basis}."
    if finding.doubt:
        yield f"Doubt: it {finding.doubt}."


def _codes(raster: Raster, codes: list[float], role: str | None) -> Iterator[str]:
    named = legends.system_named_in(roles.name_of(raster))
    fitting = legends.systems_that_fit(codes)
    listed = f"Codes: {some([f'{code:g}' for code in codes], 30)}."
    if named in fitting:
        yield f"{listed} Read as {legends.SYSTEMS[named or '']}, going by its name."
    elif roles.is_landscape(raster):
        yield f"{listed} Read as US fuel models."
    elif role == "fuel":
        yield listed + (f" It is named like {named}, but these are not its codes." if named else "")
        fits = f", or --fuel-system {' or '.join(fitting)} if that is what they are" * bool(fitting)
        yield f"Missing: what the codes mean. Give --lookup with its table{fits}."


def _vector(source: Source, hints: ReadingHints, places: Collection[str]) -> Iterator[str]:
    yield f"Format: {drivers.VECTORS[drivers.require(source, drivers.VECTORS)]}."
    found = vector_roles.findings(source, hints, places)
    for finding, part in [one for one in found if one[1].part == source.part] or found:
        try:
            features = read_features(part, hints)
        except InputError as error:
            if error.cause == extent.missing_crs(source).cause:
                yield f"Missing: a coordinate system. {error.remedy}"
            elif found[1:]:
                yield f"Layer {part.part}: {error.cause}."
            else:
                raise
        else:
            yield from _features(features, finding.role, source)
            yield from _grounds(finding)


def _features(features: Features, role: str | None, source: Source) -> Iterator[str]:
    where = extent.span(shapely.box(*shapely.total_bounds(features.geometries)))
    use = f", {role.replace('_', ' ')}{_option(role)}" if role else ""
    yield f"{'; '.join((features.summary, *features.notes))}, at {where}{use}."
    if features.spelling:
        yield f"Doubt: {features.spelling}."
    if len(names := sorted(set(features.names) - {""})) > 1:
        yield f"Names, any of which can follow a # in the path: {some(names)}."
    if role == "fire":
        seen = observed.observations_in(features, None, None, None, time_in(source.name))
        yield seen.understood[0].removeprefix(f"{features.label}: ")
        if seen.observations[0].kind == "perimeter":
            area = shapely.union_all([one.geometry for one in seen.observations])
            yield f"Together they cover {observed.area_ha(area):,.0f} ha."


def _table(source: Source, kind: str | None, hints: ReadingHints) -> Iterator[str]:
    if kind == "lookup":
        legend = legends.read_lookup(source)
        models = list(dict.fromkeys(one.model for one in legend.values()))
        yield f"A table of {len(legend)} fuel codes, for --lookup: {some(models, 12)}."
    elif kind in ("fire", "values", "buildings", "ignition"):
        yield "A table of positions."
        yield from _features(points.read_shapes(source, hints), kind, source)
    else:
        table = points.read_positions(source, encoding=hints.encoding)
        use = f"{kind.replace('_', ' ')}{_option(kind)}" if kind else "unknown use"
        yield f"A table of {use}: {len(table):,} rows of {some(list(table.header), 15)}."


def _option(role: str | None) -> str:
    if role is None:
        return ""
    usual = flag(role) if role in OPTIONS else "--from with its folder"
    return f" (for {_OPTIONS.get(role, usual)})"


def _needs(contents: dataset.Contents) -> Iterator[str]:
    fuels, files = contents.rasters["fuel"], contents.files
    for layer in chain.from_iterable(contents.rasters.values()) if fuels else ():
        if _apart(layer, fuels[0]):
            hint = align.origin_slip(layer, fuels[0].transform)
            yield f"Problem: {layer.source.name} does not overlap {fuels[0].source.name}. {hint}"
    needs = {
        "a fuel map (--fuel)": fuels,
        "a coordinate system (--crs)": all(layer.crs for layer in fuels),
        "heights (--elevation), unless the ground is flat": contents.rasters["elevation"],
        "weather (--weather, or --wind-speed and --wind-from)": files["weather"],
        "the fire (--ignition)": files["ignition"] or files["ignition_cells"] or files["fire"],
    }
    lacking = [need for need, present in needs.items() if not present]
    yield f"Missing: {'; '.join(lacking)}." if lacking else "It has all that a scenario needs."


def _apart(one: Raster, other: Raster) -> bool:
    if isinstance(one.crs, CRS) and isinstance(other.crs, CRS):
        return not one.footprint.intersects(other.footprint)
    return one.crs is other.crs and not one.outline.intersects(other.outline)
