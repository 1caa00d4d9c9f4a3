"""Lines from the user's files: those on which to stop the fire, and the one that an order names."""

from __future__ import annotations

import os
import re

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from wetline.errors import InputError
from wetline.formats.build.job import BuildJob
from wetline.formats.gis import extent, limits, positions
from wetline.formats.gis.angles import Point
from wetline.formats.gis.features import Features
from wetline.formats.gis.source import some
from wetline.scenario.grid import Grid

MAX_LINES = 1000
MAX_VERTICES = 200_000

# A NIFS event file also holds escape routes, fire edges and the like.
_CATEGORY = "FeatureCategory"
_HOLDS_FIRE = re.compile(r"(?!.*contained|.*fire edge).*(\bline\b|burnout|fuel break)", re.I)
_FILE = re.compile(r".*\.[a-z][a-z0-9]{2,6}/?(#.*)?", re.IGNORECASE)


def read(job: BuildJob, grid: Grid, known: tuple[BaseGeometry, ...]) -> tuple[BaseGeometry, ...]:
    """Each file adds to the known lines, and the word none drops them."""
    for path in job.inputs.fleet.control_lines:
        if os.fspath(path) == "none":
            known = ()
            job.tell("Control lines", "those given before are dropped")
            continue
        features = _for_control(job, job.features_on(grid, path, "Control lines", "control_lines"))
        known = tuple(dict.fromkeys((*known, *_on_the_map(job, grid, features))))
        remedy = "Keep those that you mean to fight the fire from. Roads go in --roads."
        limits.check(len(known), MAX_LINES, "separate lines on the map", features.label, remedy)
    return known


def corners_in(job: BuildJob, grid: Grid, text: str) -> list[Point] | None:
    """The one line of the file that `text` names, or None if it looks like no file."""
    if not _FILE.fullmatch(text):
        return None
    features = job.features(text, "control_lines", area := extent.footprint(grid))
    lines = _on_the_map(job, grid, features.within(area, "the line"))
    if len(lines) > 1:
        names = some([name for name in dict.fromkeys(features.names) if name])
        remedy = f"Pick one with PATH#NAME{f': {names}' * bool(names)}, or join them in a GIS."
        raise InputError(f"it holds {len(lines)} lines that do not join", remedy, features.label)
    corners = shapely.get_coordinates(lines[0]).tolist()
    limits.check(len(corners), positions.MAX_CORNERS, "corners", features.label, "Split the line.")
    return [(lon, lat) for lon, lat in corners]


def _for_control(job: BuildJob, features: Features) -> Features:
    if (field := features.find(_CATEGORY)) is None:
        return features
    kinds = features.texts(field)
    kept = np.array([not kind or bool(_HOLDS_FIRE.match(kind)) for kind in kinds])
    others = some(sorted({kind for kind, keep in zip(kinds, kept, strict=True) if not keep}))
    if not kept.any():
        cause = f"its {field} names no line to hold a fire on, only {others}"
        raise InputError(cause, "Give planned or completed lines.", features.label)
    if others:
        job.tell("Control lines", f"left out by their {field}: {others}")
    return features.where(kept)


def _on_the_map(job: BuildJob, grid: Grid, features: Features) -> list[BaseGeometry]:
    """Lines and the outlines of areas, joined end to end, within the centres of the outer cells."""
    shapes, dimensions = features.geometries, features.dimensions
    if not dimensions.any():
        raise InputError(f"it holds only {features.summary}", "Give lines.", features.label)
    vertices = int(shapely.get_num_coordinates(shapes).sum())
    limits.check(vertices, MAX_VERTICES, "vertices", features.label)
    if not dimensions.all():
        points = features.where(dimensions == 0).summary
        job.warnings.append(f"{features.label}: only lines count here, and not its {points}.")
    parts = shapely.get_parts(
        [*shapes[dimensions == 1], *shapely.boundary(shapes[dimensions == 2])]
    )
    half = grid.cell_size_m / 2
    east, south = grid.transform @ (grid.cols - 0.5, grid.rows - 0.5)
    projected = grid.project(shapely.MultiLineString(list(parts)))
    inside = shapely.clip_by_rect(projected, grid.west_m + half, south, east, grid.north_m - half)
    if inside.length < half:
        cause = "less than half a cell of its lines lies on the map"
        raise InputError(cause, "Give longer lines, or a larger map.", features.label)
    joined = shapely.line_merge(shapely.set_precision(inside, 0.01, "pointwise"))
    return [grid.unproject(line.simplify(half / 2)) for line in shapely.get_parts(joined)]
