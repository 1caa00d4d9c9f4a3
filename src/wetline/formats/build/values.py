"""What there is to lose: people, buildings, named places, and their costs."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
import shapely

from wetline._arrays import Bools, Floats
from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.build.job import BuildJob
from wetline.formats.build.population import read_population
from wetline.formats.gis import drivers
from wetline.formats.gis.features import NAME_FIELDS, Features
from wetline.formats.gis.source import locate, some
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Scenario
from wetline.scenario.values import Place, Values

MAX_PLACES = 500

_LONGEST_BUILDING_M = 250
_AMOUNTS = {
    "people": ("people", "population", "pop", "residents", "inhabitants"),
    "buildings": ("buildings", "structures", "houses", "homes"),
    "value": ("value", "cost", "loss", "worth"),
}
_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_KML_FIELDS = re.compile(r"tessellate|extrude|visibility|drawOrder|altitudeMode|id|fid")


def apply(job: BuildJob, scenario: Scenario) -> Scenario:
    """A population map or a buildings layer replaces the scenario's own. Places add to them."""
    inputs, values = job.inputs, scenario.values
    if raster := job.raster("population"):
        values = replace(values, people=read_population(job, raster, scenario))
    elif inputs.values.population_unit:
        raise InputError(
            "there is no population map", "Give --population too.", "--population-unit"
        )
    old = scenario.values
    if old.places and (
        (raster and old.people is not None)
        or (inputs.values.buildings and old.buildings is not None)
    ):
        job.warnings.append("The new layer also replaces the figures that came with named places.")
    if inputs.values.buildings:
        layers = [
            job.features_on(scenario.grid, path, "Buildings", "buildings")
            for path in inputs.values.buildings
        ]
        counts = sum(_count(scenario.grid, _one_each(job, layer)) for layer in layers)
        values = replace(values, buildings=np.asarray(counts, np.float32))
    for path in inputs.values.places:
        values = _with_places(job, scenario, values, path)
    costs = {
        "per_ha": inputs.values.cost_hectare,
        "per_ha_hour_burning": inputs.values.cost_hour,
        "per_person": inputs.values.cost_person,
        "per_building": inputs.values.cost_building,
    }
    costs_given = {name: cost for name, cost in costs.items() if cost is not None}
    values = replace(values, costs=replace(values.costs, **costs_given))
    nothing = values.people is None and values.buildings is None and not values.places
    job.assume("Values", ["No people or buildings were given, so only land counts."] * nothing)
    return replace(scenario, values=values)


def _one_each(job: BuildJob, layer: Features) -> Features:
    """A building may have wings, but a shape whose parts lie far apart is many."""
    west, south, east, north = shapely.bounds(layer.geometries).T
    span_m = 111_200 * np.hypot((east - west) * np.cos(np.radians(south)), north - south)
    many = (span_m > _LONGEST_BUILDING_M) | (layer.dimensions == 0)
    shapes = np.concatenate([layer.geometries[~many], shapely.get_parts(layer.geometries[many])])
    if len(shapes) == len(layer) and np.median(span_m) > _LONGEST_BUILDING_M:
        job.warnings.append(
            f"{layer.label}: its shapes are too large for buildings, yet count as one each. Give "
            "areas as --values, with a field of buildings."
        )
    return Features(layer.label, shapes, {})


def _count(grid: Grid, features: Features, weights: Floats | None = None) -> Floats:
    """How many features, or how much of their weight, have their middle in each cell."""
    lon, lat = shapely.get_coordinates(shapely.point_on_surface(features.geometries)).T
    edges = [np.arange(size + 1) - 0.5 for size in grid.shape]
    counts = np.histogram2d(*grid.to_rowcol(lon, lat), edges, weights=weights)[0]
    return np.asarray(counts, np.float32)


def _with_places(job: BuildJob, scenario: Scenario, values: Values, path: StrPath) -> Values:
    grid = scenario.grid
    if drivers.is_raster(locate(path)):
        remedy = "Give places as points, polygons or a table. A raster of people is --population."
        raise InputError("it is a raster", remedy, path)
    features = job.features_on(grid, path, "Values", "values|buildings")
    amounts, used = _amounts(features)
    names = features.names
    bare = np.isnan(list(amounts.values())).all(axis=0)
    amounts["buildings"][bare] = 1
    people, buildings, worth = (np.nan_to_num(amounts[name]) for name in _AMOUNTS)
    listed = ~bare | np.array([bool(name) for name in names]) | (len(features) <= 20)
    if (valued := np.count_nonzero(worth)) > MAX_PLACES:
        cause = f"it gives a value to {valued:,} places, and the limit is {MAX_PLACES}"
        raise InputError(cause, "Merge them, or give them as --buildings.", features.label)
    if (count := listed.sum()) > MAX_PLACES:
        listed = _nearest(scenario, features, listed, worth > 0)
        job.warnings.append(
            f"{features.label} has {count:,} places, and only {MAX_PLACES} keep their names: any "
            "with a value, then those nearest the fire. All their people and buildings count."
        )
    known = {(place.name, place.geometry) for place in values.places}
    if again := [pair[0] for pair in zip(names, features.geometries, strict=True) if pair in known]:
        cause = f"the scenario has these places already: {some(again)}"
        raise InputError(cause, "Give only the new ones.", features.label)
    places = values.places + tuple(
        Place(names[at] or f"Place {len(values.places) + at + 1}", shape, float(worth[at]))
        for at, shape in enumerate(features.geometries)
        if listed[at]
    )
    account = [f"{people.sum():,.0f} people, {buildings.sum():,.0f} buildings"]
    account += [f"{worth.sum():,.0f} points besides"] * bool(worth.any())
    account += [f"{bare.sum():,} with no figures count as one building each"] * bool(bare.any())
    spare = [field for field in features.fields if field not in used and features.find(field)]
    if spare := [field for field in spare if not _KML_FIELDS.fullmatch(field)]:
        account.append(f"fields not used: {some(spare)}")
    job.tell("Values", *account)
    return replace(
        values,
        people=_added(values.people, grid, features, people, listed),
        buildings=_added(values.buildings, grid, features, buildings, listed),
        places=places,
    )


def _nearest(scenario: Scenario, features: Features, listed: Bools, valued: Bools) -> Bools:
    grid = scenario.grid
    starts = [one.geometry for one in scenario.ignitions] or [shapely.Point(grid.centre)]
    fire = grid.project(shapely.GeometryCollection(starts)).simplify(grid.cell_size_m)
    middles = grid.project(shapely.MultiPoint(list(shapely.point_on_surface(features.geometries))))
    order = np.lexsort((shapely.distance(fire, shapely.get_parts(middles)), ~listed, ~valued))
    return np.isin(np.arange(len(features)), order[:MAX_PLACES])


def _amounts(features: Features) -> tuple[dict[str, Floats], list[str | None]]:
    found = {amount: features.find(*names) for amount, names in _AMOUNTS.items()}
    table = features.table(*filter(None, found.values()))
    amounts = {amount: np.full(len(features), np.nan) for amount in found}
    for amount, field in found.items():
        if field is None:
            continue
        column = table.header.index(field)
        amounts[amount] = table.numbers(column, 0, 1e12, missing=True)
        for row, text in enumerate(
            table.texts(column) if features.fields[field].dtype == object else ()
        ):
            if _THOUSANDS.fullmatch(text) and amounts[amount][row] < 1000:
                cause = f"the point in {field} {text} may mark decimals or thousands"
                raise table.error(row, cause, "Write it with no mark for thousands.")
    return amounts, [features.find(*NAME_FIELDS), *found.values()]


def _added(
    old: Floats | None, grid: Grid, features: Features, amounts: Floats, listed: Bools
) -> Floats | None:
    """A listed place's amount is spread evenly over its cells. Others count at their middle."""
    if not amounts.any():
        return old
    small = ~listed | (features.dimensions == 0)
    layer = _count(grid, features.where(small), amounts[small])
    for at in np.flatnonzero(~small & (amounts > 0)):
        cells = grid.mask(features.geometries[at])
        layer[cells] += amounts[at] / max(np.count_nonzero(cells), 1)
    return layer if old is None else layer + old
