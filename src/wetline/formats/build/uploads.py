"""Files that were dropped on the page. Nothing in them can lead to another file or a URL."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from pathlib import PureWindowsPath
from typing import Any

from wetline.errors import InputError
from wetline.formats import scenario_file
from wetline.formats.build import builder, dataset, pin_checks, weather
from wetline.formats.build.inputs import OPTIONS, Inputs
from wetline.formats.build.job import BuildJob, Built
from wetline.formats.gis import drivers, extent, identify, legends, limits
from wetline.formats.gis.source import Scratch, Source, some
from wetline.scenario.scenario import Scenario

MAX_UPLOAD_BYTES = 512 * 2**20
FUEL_SYSTEMS = tuple(legends.SYSTEMS)
ROLES = (
    *("fire", "ignition", "burned", "values", "buildings", "population", "roads", "water"),
    *("closed", "fuel", "elevation", "curing", "ndvi", "weather", "fleet"),
    *("fuel_breaks", "control_lines", "slope", "aspect", "percent_conifer"),
    *("canopy_cover", "canopy_height", "canopy_base", "canopy_density"),
)
# The options that settle what a file leaves open. None of them takes a path.
SETTINGS = (
    *("fuel_system", "crs", "start", "hours", "date_order", "wind_unit", "temperature_unit"),
    *("weather_zone", "starting_codes", "elevation_unit", "population_unit", "encoding"),
    *("slope_unit", "aspect_unit", "curing_unit", "ndvi_unit", "reflectance"),
    *("canopy_cover_unit", "canopy_height_unit", "canopy_base_unit", "canopy_density_unit"),
)

# GDAL opens some files that lie beside a raster (.ovr, .msk, .aux.xml) with any driver at all.
_KEPT = re.compile(
    r"\.(tiff?|tfw|asc|lcp|prj|shp|shx|dbf|cpg|gpkg|geojson|json|km[lz]|gpx|fmd|jp2|toml"
    r"|[ct]sv|txt|lut|xls[xm]?|ods|wxs|raws|wtr|wnd|fms|input|atm|nc4?|fws|html?)",
    re.IGNORECASE,
)
_ONE_FILE = [role for role in ROLES if role in OPTIONS and not OPTIONS[role].repeatable]
_WIND_KMH, _WIND_FROM_DEG = 15.0, 270.0
_COVERS = 0.9


def apply_files(
    files: Iterable[tuple[str, bytes]],
    scenario: Scenario | None = None,
    *,
    role: str | None = None,
    change: Callable[[BuildJob, Scenario], Built] = builder.change,
    **settings: Any,
) -> Built:
    """Apply the files of one drop, as (name, content), to a scenario, or make one from them.

    `role` says what they are for where their names do not. `settings` are any of `SETTINGS`.
    """
    if unknown := set(settings) - set(SETTINGS):
        raise TypeError(f"settings must be among {SETTINGS}, got {sorted(unknown)}")
    sources, others = _store(list(files))
    label = some([source.label for source in sources], 3)
    job = BuildJob(Inputs(**{name: value for name, value in settings.items() if value}))
    if others:
        job.tell("Not used", some(others))
    if saved := [source for source in sources if drivers.driver_of(source) == "Scenario"]:
        if len(sources) > 1:
            raise InputError("a scenario came with other files", "Open it alone.", saved[0])
        return job.finish(scenario_file.loads(saved[0].path.read_bytes(), saved[0].label))
    _sort(job, sources, role, label)
    if scenario is not None and not is_another_landscape(job, scenario):
        built = change(job, scenario)
    elif job.inputs.fuel.map is None and "fuel" not in job.layers:
        remedy = "Start an incident first, or drop a fuel map with it."
        raise InputError("there is no map to put it on", remedy, label)
    else:
        built = create(job)
    return pin_checks.vetted(built) if built.ordered else built


def sorted_job(files: list[tuple[str, bytes]], inputs: Inputs, role: str | None) -> BuildJob:
    """A job in which the files, if there are any, fill in whatever `inputs` leave open."""
    job = BuildJob(inputs)
    if files:
        sources, others = _store(files)
        if others:
            job.tell("Not used", some(others))
        _sort(job, sources, role, some([source.label for source in sources], 3))
    return job


def create(job: BuildJob) -> Built:
    """A scenario that starts now and has a stated wind, unless the job says otherwise."""
    if not weather.has_series(job.inputs) and len(job.inputs.given("wind_speed", "wind_from")) < 2:
        job.inputs = job.inputs.changed(wind_speed=_WIND_KMH, wind_from=_WIND_FROM_DEG)
        job.warnings.append(f"No wind was given, so it is {_WIND_KMH:g} km/h from the west.")
    return builder.create(job, now=True)


def _store(files: list[tuple[str, bytes]]) -> tuple[list[Source], list[str]]:
    """Write the files under plain names and unpack zips. Also returns the names of those left."""
    size, remedy = sum(len(data) for _, data in files), "Cut the files to the area of the fire."
    limits.check(size, MAX_UPLOAD_BYTES, "bytes", "the upload", remedy)
    limits.check(len(files), limits.MAX_MEMBERS, "files", "the upload", remedy)
    scratch, stored = Scratch(), []
    for given, data in files:
        name = re.sub(r"[^\w.() -]", "_", PureWindowsPath(given).name[-100:]).strip(". ") or "file"
        if (path := scratch.path / name).exists():
            raise InputError("two files have this name", "Drop them one after the other.", name)
        if not data and path.suffix.lower() != ".cpg":
            raise InputError("the file is empty", "Export or download it again.", name)
        path.write_bytes(data)
        stored.append(Source(path, name, "", scratch))
    if sum(source.path.suffix.lower() == ".zip" for source in stored) > 4:
        raise InputError("it holds more than 4 zips", "Drop them in turn.", "the upload")
    found = [file for source in stored for file in source.files()]
    kept = [file for file in found if _KEPT.fullmatch(file.path.suffix) or file.path.is_dir()]
    if all(map(identify.is_sidecar, kept)):
        raise _useless(found[0] if found else Source(scratch.path, "the upload"))
    others = [file for file in found if file not in kept]
    for file in others:
        file.path.unlink()
    return kept, [file.label for file in others if not identify.is_sidecar(file)]


def _sort(job: BuildJob, sources: list[Source], role: str | None, label: str) -> None:
    if role not in (None, *ROLES):
        raise InputError(f"{role!r} is not a role", f"Use one of {', '.join(ROLES)}.")
    role = role or ("fuel" if job.inputs.fuel.system else None)
    contents = dataset.Contents(sources, job.hints())
    unplaced = [one.source for one in contents.rasters[None]] + contents.files[None]
    main = [source for source in sources if not identify.is_sidecar(source)]
    if role == "fuel" and contents.rasters["fuel"]:
        role = None
    if role is not None:
        meant = main if len(main) == 1 else list(dict.fromkeys(unplaced))
        if not meant or (role in _ONE_FILE and len(meant) > 1):
            raise InputError(f"it is not clear which file is {role}", "Drop that one alone.", label)
        given = meant[0] if role in _ONE_FILE else tuple(meant)
        job.inputs = job.inputs.changed(**{"observed" if role == "fire" else role: given})
        contents = dataset.Contents([source for source in main if source not in meant], job.hints())
    before = job.inputs
    dataset.adopt(job, contents, label)
    builder.add_bands(job)
    if role is None and job.inputs == before and not job.layers:
        raise _useless(unplaced[0] if unplaced else main[0])


def _useless(source: Source) -> InputError:
    driver = drivers.driver_of(source)
    if driver == "VRT":
        return InputError(drivers.VIRTUAL, "Export it as a GeoTIFF or a GeoPackage.", source)
    if identify.is_sidecar(source):
        return InputError("it only describes another file", "Drop the two together.", source)
    if _KEPT.fullmatch(source.path.suffix):
        remedy = (
            "Choose its role and drop it again, or put a word such as fuel or roads in its name."
        )
        return InputError("it is not clear what it is for", remedy, source)
    remedy = "Drop rasters, vectors, tables of weather or units, or a zip of them."
    return InputError("it is in none of the formats that are read here", remedy, source)


def is_another_landscape(job: BuildJob, scenario: Scenario) -> bool:
    if (fuel := job.raster("fuel")) is None:
        return False
    here = extent.footprint(scenario.grid)
    covered = (extent.whole(fuel.footprint).buffer(0) & here).area >= _COVERS * here.area
    return not covered or bool(job.inputs.given("ignition", "weather"))
