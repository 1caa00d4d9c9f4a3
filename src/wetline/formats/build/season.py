"""The state of the vegetation: leaves, grass, and curing from a number, a map or greenness."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from wetline._arrays import Floats
from wetline.behavior.season import default_season
from wetline.formats.build import shares
from wetline.formats.build.greenness import read_ndvi
from wetline.formats.build.job import BuildJob
from wetline.scenario.scenario import Scenario

CURED_NDVI, GREEN_NDVI = 0.2, 0.8


def apply(job: BuildJob, scenario: Scenario, fresh: bool) -> tuple[Scenario, float | None]:
    """The scenario, and the typical curing if the user gave any. `fresh` guesses the rest."""
    inputs, terrain = job.inputs, scenario.terrain
    curing_pct, layer = _curing(job, scenario)
    if curing_pct is not None:
        terrain = replace(terrain, curing_pct=layer)
    stated = {
        "curing_pct": curing_pct,
        "green": None if inputs.season.leaves is None else inputs.season.leaves == "green",
        "standing_grass": None
        if inputs.season.grass is None
        else inputs.season.grass == "standing",
        "foliar_moisture_pct": inputs.season.foliar_moisture_pct,
    }
    systems = {fuel.system for fuel in terrain.classes}
    if "fbp" not in systems and (idle := inputs.given("leaves", "grass")):
        job.warnings.append(f"No effect, since the map has no FBP fuel: {', '.join(idle)}.")
    if not fresh:
        if all(value is None for value in stated.values()):
            return scenario, None
        for name, value in stated.items():
            stated[name] = getattr(scenario.season, name) if value is None else value
    height = None if terrain.elevation_m is None else float(terrain.elevation_m.mean())
    day = scenario.start.date()
    season, guesses = default_season(*scenario.grid.centre, day, height, systems=systems, **stated)  # type: ignore[arg-type]
    if not fresh:
        guesses = (
            f"Trees are {'in leaf' if season.green else 'leafless'}, grass is "
            f"{'standing' if season.standing_grass else 'matted'} and {season.curing_pct:g} % "
            f"cured, and foliar moisture is {season.foliar_moisture_pct:.0f} %.",
        )
    job.assume("Season", guesses)
    return replace(scenario, terrain=terrain, season=season), curing_pct


def _curing(job: BuildJob, scenario: Scenario) -> tuple[float | None, Floats | None]:
    terrain = scenario.terrain
    job.check_units_have_layers("curing")
    if job.inputs.season.curing is not None:
        job.assume("Curing", ())
    if (percent := shares.typed_percent(job, "curing")) is not None:
        return percent, None
    if not job.inputs.given("ndvi", "red") and (raster := job.raster("curing")):
        layer, account = shares.percent_layer(job, "curing", raster, scenario.grid)
        origin = f"{raster.label}; {account}"
    elif found := read_ndvi(job, scenario.grid):
        layer = (100 * (GREEN_NDVI - found[0]) / (GREEN_NDVI - CURED_NDVI)).clip(0, 100)
        origin = found[1]
        line = f"100 % at an NDVI of {CURED_NDVI} to 0 % at {GREEN_NDVI}"
        job.assume("Curing", [f"Approximate. It is taken to fall from {line}."])
    else:
        return None, None
    grass = np.array([fuel.cover == "grass" for fuel in terrain.classes])[terrain.fuel]
    known = np.isfinite(layer)
    typical = round(float(layer[known & grass if (known & grass).any() else known].mean()))
    job.tell("Curing", origin, f"{typical} % on average in grass, which also fills any gaps")
    if any(fuel.system == "us" for fuel in terrain.classes):
        job.tell("Curing", "in US fuel models it sets the moisture of live herbs, cell by cell")
    return typical, np.nan_to_num(layer, nan=typical).astype(np.float32)
