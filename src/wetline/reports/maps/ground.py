"""The ground under a map: relief, contours, water, roads and buildings."""

from __future__ import annotations

import base64
import io
import math

import contourpy
import numpy as np
import shapely
from PIL import Image

from wetline._arrays import Bools, Floats
from wetline.reports.basemap import OFF_MAP
from wetline.reports.maps.canvas import Canvas, MapText
from wetline.reports.maps.symbols import CONTOUR, SIGNS
from wetline.reports.maps.window import MapWindow, simplified, vertices
from wetline.reports.palette import rgb
from wetline.reports.wording import Notation
from wetline.scenario.scenario import Scenario

_TINT = 0.16  # of the fuel's colour: enough to tell timber from grass, and pale on a copier
_INTERVALS = {"m": (10, 20, 50, 100, 200, 500), "ft": (20, 40, 80, 200, 400, 1000)}
_CLOSEST_CONTOURS_MM = 1.3
_INDEX_EVERY = 5
_MOST_HEIGHTS = 8


def draw_ground(canvas: Canvas, scenario: Scenario, units: Notation) -> list[MapText]:
    """Returns the heights of contours, to be written last, wherever room is left."""
    window, terrain = canvas.window, scenario.terrain
    canvas.add(f'<rect width="{window.width}" height="{window.height}" fill="{OFF_MAP}"/>')
    canvas.add(_relief(window, scenario))
    heights = []
    if terrain.elevation_m is None:
        canvas.notes.append("No contours: the scenario has no elevation.")
    else:
        heights = _contours(canvas, terrain.elevation_m[window.samples], units)

    is_water = np.array([fuel.model == "water" for fuel in terrain.classes])
    water = is_water[terrain.fuel[window.samples]]
    if terrain.water is not None:
        water |= window.marked(terrain.water)
    canvas.trace("water", window.rings(water))
    if scenario.burned is not None:
        canvas.trace("burned", window.rings(scenario.burned[window.samples], hole_mm2=3))
    if terrain.roads is not None:
        canvas.trace("road", _centre_lines(window, window.marked(terrain.roads)))
    if scenario.values.buildings is not None:
        _buildings(canvas, window.marked(scenario.values.buildings))
    borders = shapely.get_parts([area.boundary for area in scenario.fleet.closed])
    canvas.trace("closed", [window.points(border) for border in borders])
    return heights


def _relief(window: MapWindow, scenario: Scenario) -> str:
    """A pixel for each sample: the fuel's tint, lit from the upper left."""
    terrain, step = scenario.terrain, window.samples[0].step
    tints = np.array([255 - _TINT * (255 - rgb(fuel.colour)) for fuel in terrain.classes])
    picture = tints[terrain.fuel[window.samples]]
    if terrain.elevation_m is not None and min(picture.shape[:2]) > 1:
        spacing_m = step * scenario.grid.cell_size_m
        rise = sum(np.gradient(terrain.elevation_m[window.samples], spacing_m))
        picture *= (0.99 + 0.07 * np.tanh(1.5 * rise))[..., None]
    image = Image.fromarray(picture.clip(0, 255).astype(np.uint8))
    image.save(file := io.BytesIO(), "JPEG", quality=90, subsampling=0)
    x, y = window.place_samples(-0.5, -0.5)
    width, height = (side * step * window.cell_mm for side in image.size)
    return (
        f'<image x="{x:.2f}" y="{y:.2f}" width="{width:.2f}" height="{height:.2f}" '
        f'href="data:image/jpeg;base64,{base64.b64encode(file.getvalue()).decode()}"/>'
    )


def _contours(canvas: Canvas, elevation_m: Floats, units: Notation) -> list[MapText]:
    window, heights = canvas.window, elevation_m * units.short.factor
    if min(heights.shape) < 2:
        return []
    per_mm = np.hypot(*np.gradient(heights, window.samples[0].step * window.cell_mm))
    least, usual = _CLOSEST_CONTOURS_MM * np.percentile(per_mm, 90), _INTERVALS[units.short.symbol]
    interval = next((each for each in usual if each >= least), usual[-1])
    canvas.notes.append(f"Contours every {interval:,} {units.short.symbol}.")

    tracer = contourpy.contour_generator(z=heights)
    plain, index, labels = list[Floats](), list[Floats](), []
    for step in range(
        math.floor(heights.min() / interval) + 1, math.ceil(heights.max() / interval)
    ):
        found = map(np.asarray, tracer.lines(step * interval))
        lines = [window.place_samples(line[:, 1], line[:, 0]) for line in found if len(line) > 5]
        (plain if step % _INDEX_EVERY else index).extend(lines)
        if not step % _INDEX_EVERY:
            labels += [(len(line), _along(line, f"{step * interval:,}")) for line in lines]
    canvas.trace("contour", simplified(plain))
    canvas.trace("index contour", simplified(index))
    return [label for _, label in sorted(labels, key=lambda each: -each[0])[:_MOST_HEIGHTS]]


def _along(line: Floats, words: str) -> MapText:
    middle = len(line) // 2
    across, down = line[middle + 2] - line[middle - 2]
    upright = (math.degrees(math.atan2(down, across)) + 90) % 180 - 90
    x, y = line[middle].tolist()
    return MapText(words, x, y, 2.0, CONTOUR, turn_deg=upright)


def _centre_lines(window: MapWindow, road: Bools) -> list[Floats]:
    """Joins neighbouring samples, diagonally only where no corner joins them already."""
    padded, links = np.pad(road, 1), []

    def beside(down: int, across: int) -> Bools:
        return np.asarray(np.roll(padded, (-down, -across), (0, 1))[1:-1, 1:-1])

    for down, across in ((0, 1), (1, 0), (1, 1), (1, -1)):
        joined = road & beside(down, across)
        if down and across:
            joined &= ~beside(down, 0) & ~beside(0, across)
        rows, cols = np.nonzero(joined)
        ends = window.place_samples(rows, cols), window.place_samples(rows + down, cols + across)
        links.append(np.stack(ends, axis=1))
    if not len(segments := np.concatenate(links)):
        return []
    merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(segments)))
    stair_mm = 0.75 * window.samples[0].step * window.cell_mm
    return vertices(shapely.simplify(merged, stair_mm, preserve_topology=False))


def _buildings(canvas: Canvas, built: Bools) -> None:
    window = canvas.window
    side = min(0.6 * window.samples[0].step * window.cell_mm, 0.9)
    corners = window.place_samples(*np.nonzero(built)) - side / 2
    if len(corners):
        square = f"h{side:.2f}v{side:.2f}h-{side:.2f}z"
        path = "".join(f"M{x:.2f},{y:.2f}{square}" for x, y in corners.tolist())
        canvas.add(f'<path d="{path}" fill="#333"/>')
        canvas.explain("Buildings", SIGNS["Buildings"])
