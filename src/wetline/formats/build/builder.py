"""The order of the steps that make a scenario, or change one."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime, tzinfo

import shapely
from pyproj import CRS
from shapely.geometry.base import BaseGeometry

from wetline.errors import InputError
from wetline.formats.build import (
    canopy,
    dataset,
    edge,
    farsite_run,
    fire,
    fleet,
    fuel,
    ground,
    mixedwood,
    pin_checks,
    relief,
    season,
    shortfalls,
    times,
    values,
    weather,
)
from wetline.formats.build.inputs import Inputs
from wetline.formats.build.job import BuildJob, Built
from wetline.formats.build.restart import restart
from wetline.formats.gis import align, date_line, extent, roles
from wetline.formats.gis.raster import open_raster
from wetline.formats.gis.source import locate
from wetline.scenario.scenario import Ignition, Scenario
from wetline.scenario.terrain import Terrain
from wetline.scenario.weather import Weather
from wetline.scenario.zone import with_fixed_offset, zone_at

__all__ = ["Built", "add_bands", "begin", "change", "create", "new", "update"]


def new(inputs: Inputs) -> Built:
    """Make a scenario. It needs a fuel map, a fire, a start and wind."""
    job = begin(inputs)
    farsite_run.adopt(job)
    if not job.inputs.given("ignition", "observed") and (inputs.fuel.map or "fuel" in job.layers):
        remedy = "Give --ignition LAT,LON, a file of ignitions, or --observed."
        raise InputError("nothing says where the fire is", remedy, "--ignition")
    return pin_checks.vetted(create(job))


def update(scenario: Scenario, inputs: Inputs) -> Built:
    """Change whatever the inputs give, and keep the rest."""
    return pin_checks.vetted(change(begin(inputs), scenario))


def begin(inputs: Inputs) -> BuildJob:
    """A job with the data set, and the other bands of a landscape file, sorted into roles."""
    job = BuildJob(inputs)
    if inputs.map.data_set is not None:
        source = locate(inputs.map.data_set)
        dataset.adopt(
            job,
            dataset.Contents(dataset.not_named(job.inputs, source.files()), job.hints()),
            source.label,
        )
    add_bands(job)
    return job


def add_bands(job: BuildJob) -> None:
    """A fuel file with several bands brings the other layers of its landscape."""
    if (
        job.inputs.fuel.map is not None
        and len((raster := open_raster(job.inputs.fuel.map)).bands) > 1
    ):
        bands = roles.layers_in(raster)
        if any(role == "elevation" for role, _ in bands):  # They came with the other heights.
            job.layers = {r: one for r, one in job.layers.items() if r not in ("slope", "aspect")}
        for role, layer in reversed(bands):
            if role is None:
                job.tell("Not used", f"{layer.label} {layer.band.description}".strip())
            elif role != "fuel":
                job.layers[role] = layer


def create(job: BuildJob, focus: BaseGeometry | None = None, now: bool = False) -> Built:
    """The map is cut around `focus`, or else the fire. With `now`, no start need be given."""
    farsite_run.adopt(job)
    inputs = job.inputs
    if (raster := job.raster("fuel")) is None:
        remedy = "Give --fuel with the map, --from with a data set, or --around for open data."
        raise InputError("no fuel map was found", remedy, inputs.map.data_set or "--fuel")
    job.fuel, job.map_crs, middle = raster, raster.crs, fuel.middle_of(raster)
    zone = _zone(job, middle if focus is None else focus)
    area = extent.whole(raster.footprint)
    heights = job.raster("elevation")
    if heights and not extent.whole(heights.footprint).intersects(area):
        raise align.no_overlap(
            heights, area, raster.transform
        )  # The fuel map may be the one astray.
    seen = fire.read(job, area, zone)
    start = _start(job, seen, zone, now)
    alight, out = fire.seen_by(job, seen, start) if seen.observations else (None, None)
    shapes = [spark.geometry for spark in seen.sparks] + [alight] * (alight is not None)
    if focus is None and shapes:
        focus = shapely.GeometryCollection(shapes)
    grid = fuel.choose_grid(job, raster, focus)
    size = f"{grid.cols:,} × {grid.rows:,} cells of {grid.cell_size_m:.4g} m"
    job.tell("Map", f"{size}, in {extent.crs_name(CRS(grid.crs))}")
    if inputs.run.hours is None:
        job.tell("Run", f"{times.DEFAULT_HOURS:g} hours; --hours changes that")
    scenario = Scenario(
        name=raster.source.path.stem,
        grid=grid,
        terrain=Terrain(*fuel.read_fuel(job, raster, grid)),
        weather=Weather(()),
        start=start,
        hours=inputs.run.hours or times.DEFAULT_HOURS,
        ignitions=() if alight is None else (Ignition(alight),),
    )
    return _complete(job, scenario, seen, alight, out, earlier=None)


def change(job: BuildJob, scenario: Scenario) -> Built:
    inputs, old = job.inputs, scenario
    if fixed := inputs.given("cell_size", "radius"):
        raise InputError("a scenario keeps its grid", "Make another with `wetline new`.", fixed[0])
    job.map_crs = CRS(scenario.grid.crs)
    shortfalls.drop_mended(job, scenario)
    scenario = _refuelled(job, scenario)
    zone = scenario.start.tzinfo
    assert zone is not None
    seen = fire.read(job, extent.footprint(scenario.grid), zone)
    start = None if inputs.run.start is None else times.in_zone(inputs.run.start, "--start", zone)
    alight = out = None
    if seen.observations:
        if (start := start or seen.time) is None:
            job.warnings.append(
                f"{seen.source} has no time, so it counts for the scenario's start."
            )
        alight, out = fire.seen_by(job, seen, start or scenario.start)
        try:
            scenario = restart(scenario, alight, start or scenario.start, inputs.run.hours)
        except InputError as error:
            raise error.about(seen.source) from error
    else:
        scenario = times.move_start(scenario, start) if start else scenario
        ignitions = () if seen.sparks else scenario.ignitions
        if seen.sparks:
            job.assume("Observed fire", ())
            job.assume("Edge", ())
            scenario = replace(scenario, edge_marks=())
        scenario = replace(scenario, hours=inputs.run.hours or scenario.hours, ignitions=ignitions)
    return _complete(job, scenario, seen, alight, out, earlier=old)


def _complete(
    job: BuildJob,
    scenario: Scenario,
    seen: fire.StartingFire,
    alight: BaseGeometry | None,
    out: BaseGeometry | None,
    earlier: Scenario | None,
) -> Built:
    inputs, fresh = job.inputs, earlier is None
    settings = {
        "name": inputs.run.name,
        "step_minutes": inputs.run.step_minutes,
        "spread": inputs.fire.spread,
        "spotting": inputs.fire.spotting,
        "ignitions": scenario.ignitions + fire.ignitions(job, seen, scenario),
    }
    scenario = replace(scenario, **{key: one for key, one in settings.items() if one is not None})  # type: ignore[arg-type]
    if out is not None:
        scenario = fire.with_burned_out(scenario, out)
    job.burnable = fuel.burnable(scenario.terrain)
    for step in (mixedwood, relief, canopy, ground, values):
        scenario = step.apply(job, scenario)
    for spark in seen.sparks:
        fire.check_fuel(scenario, spark.geometry, spark.source)
    if alight is not None:
        fire.check_fuel(scenario, alight, seen.source)
    scenario, curing_pct = season.apply(job, scenario, fresh)
    scenario = weather.apply(job, scenario, curing_pct, fresh)
    if alight is not None:
        scenario = edge.survey(job, scenario, earlier)
    return job.finish(fleet.apply(job, edge.mark(job, scenario)))


def _zone(job: BuildJob, place: BaseGeometry) -> tzinfo:
    text = job.inputs.run.start or "now"
    if text.strip().lower() != "now" and (zone := times.parse_time(text, "--start").tzinfo):
        return zone
    zone = zone_at(*date_line.middle(place))
    job.tell("Time zone", f"{zone}, from the place. To set another, give --start with its offset")
    return zone


def _start(job: BuildJob, seen: fire.StartingFire, zone: tzinfo, now: bool) -> datetime:
    if job.inputs.run.start is not None:
        return times.in_zone(job.inputs.run.start, "--start", zone)
    start, basis = seen.time, "the fire's file"
    if start is None:
        start, basis = weather.first_time(job.inputs, zone), "the weather's first row"
    if start is None and now:
        start, basis = times.in_zone("now", "--start", zone), "the clock"
    if start is None:
        remedy = "Give it like --start 2025-07-31T14:00-06:00, or --start now."
        raise InputError("nothing says when the run starts", remedy, "--start")
    job.tell("Start", f"{times.show(start.astimezone(zone))}, from {basis}")
    return with_fixed_offset(start.astimezone(zone))


def _refuelled(job: BuildJob, scenario: Scenario) -> Scenario:
    if (raster := job.raster("fuel")) is None:
        if idle := job.inputs.given("fuel_system", "lookup", "fuel_models"):
            raise InputError("there is no fuel map to read with it", "Give --fuel too.", idle[0])
        return scenario
    job.fuel = raster
    classes, cells = fuel.read_fuel(job, raster, scenario.grid)
    if {one.system for one in classes} - {one.system for one in scenario.terrain.classes} - {None}:
        job.warnings.append("This is another fuel system. Give the weather again, for its dryness.")
    terrain = replace(scenario.terrain, classes=classes, fuel=cells)
    return replace(scenario, terrain=ground.carried_over(scenario.terrain, terrain))
