"""Which edges of the fire are active: by what was observed, and by the user's word."""

from __future__ import annotations

from dataclasses import replace

import shapely

from wetline.errors import InputError
from wetline.formats.build import times
from wetline.formats.build.job import BuildJob
from wetline.scenario import edge
from wetline.scenario.scenario import EdgeMark, Scenario


def survey(job: BuildJob, scenario: Scenario, earlier: Scenario | None) -> Scenario:
    """For a scenario that starts from the job's observations. `earlier` is the one it restarts."""
    surveys = [
        edge.Survey(
            times.minutes_between(scenario.start, one.time or scenario.start),
            one.geometry,
            one.kind == "detections",
        )
        for one in job.observations
    ]
    if scenario.edge_marks:
        job.tell("Edge", "a contained edge stays so where it has not moved; other marks lapse")
    job.assume("Edge", ())
    return edge.surveyed(replace(scenario, edge_marks=()), surveys, earlier)


def mark(job: BuildJob, scenario: Scenario) -> Scenario:
    """Where the two options overlap, the edge is active."""
    marks, grid = list(scenario.edge_marks), scenario.grid
    fire = shapely.union_all([one.geometry for one in scenario.ignitions if one.minute <= 0])
    for word, paths in (
        ("contained", job.inputs.fire.contained),
        ("active", job.inputs.fire.active),
    ):
        for path in paths:
            features = job.features_on(grid, path, f"Edge that is {word}", word)
            marks.append(EdgeMark(shapely.union_all(features.geometries), word == "active"))
            if not edge.zone_of(grid, marks[-1]).intersects(fire.boundary or fire):
                cause = f"it is not within {edge.MARK_REACH_M:g} m of the edge of the fire"
                remedy = "Draw a line along the edge at the start, or an area around part of it."
                raise InputError(cause, remedy, features.label)
    if marks == list(scenario.edge_marks):
        return scenario
    if not all(one.active for one in marks):
        chance = f"{edge.CONTAINED_CHANCE * 100:.0f} in 100"
        job.assume("Edge", [f"An edge marked as contained still spreads in about {chance} runs."])
    return replace(scenario, edge_marks=tuple(marks))
