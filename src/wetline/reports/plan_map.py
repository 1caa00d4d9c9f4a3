"""The briefing's maps, as shapes that a template draws. Lengths are millimetres of paper."""

from __future__ import annotations

import base64
import io
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import contourpy
import numpy as np
import shapely
from PIL import Image
from shapely.geometry.base import BaseGeometry

from wetline._arrays import Bools, Floats, Ints
from wetline.incident.burn_map import BurnMap
from wetline.incident.plans import Plan
from wetline.reports.assumptions import periods_between
from wetline.reports.basemap import Viewport, basemap, rgb
from wetline.reports.labels import Labels, Point, shorten
from wetline.reports.orders import OrderRow, worked_cells
from wetline.reports.outcomes import urgency
from wetline.reports.wording import Units, clock, compass

# The least chance of burning that each colour stands for.
CHANCES = ((0.05, "#ffe08a"), (0.25, "#fdb157"), (0.5, "#f57f45"), (0.9, "#dc4a35"))
MARK_MM = 3.8
LETTER_MM = 2.6

_PIXELS_PER_MM = 6
_CLOSE_UP_SHARE = 0.42  # of the paper's width
_CLOSE_UP_ZOOM = 1.8  # the least that is worth a second map
_MOST_TIMES = 4
_MOST_NAMES = 8


class Line(NamedTuple):
    kind: str
    path: str  # as SVG writes it
    colour: str = ""


class Label(NamedTuple):
    kind: str
    text: str
    anchor: Point
    centre: Point | None  # None where there is no room
    colour: str = ""


@dataclass(slots=True)
class Panel:
    """One map."""

    width: float
    height: float
    image: str  # a data URL
    north_deg: float
    wind_to_deg: float | None
    wind: str
    scale_mm: float
    scale: str
    lines: list[Line] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)


def panels(
    plan: Plan, rows: Sequence[OrderRow], units: Units, width: float, height: float
) -> list[Panel]:
    """The whole fire, and beside it a close-up if the orders would be too small to read."""
    grid = plan.scenario.grid
    worked = [np.array(worked_cells(a)) for a in plan.assignments if a.order]
    work = np.concatenate([plan.state.cells, *(cells @ (grid.cols, 1) for cells in worked)])
    burns = (forecast.burn for forecast in (plan.without_plan, plan.with_plan))
    reach = np.concatenate([work, *(burn.cells[burn.probability >= 0.25] for burn in burns)])

    whole = _Drawing(plan, reach, width, height)
    narrow = width * _CLOSE_UP_SHARE
    near = _Drawing(plan, work, narrow, height)
    if not rows or whole.window.rows < _CLOSE_UP_ZOOM * near.window.rows:
        return [whole.draw(rows, units)]
    overview = _Drawing(plan, reach, width - narrow - 2, height)
    return [overview.draw(rows, units, inset=near.window), near.draw(rows, units)]


class _Drawing:
    def __init__(self, plan: Plan, cells: Ints, width: float, height: float) -> None:
        self.plan, self.scenario, self.grid = plan, plan.scenario, plan.scenario.grid
        self.width, self.height = width, height
        self.window = Viewport.around(self.grid, cells, width / height)
        self.room = Labels(width, height)

    def draw(self, rows: Sequence[OrderRow], units: Units, inset: Viewport | None = None) -> Panel:
        panel = self._frame(units)
        self._fire(panel)
        if inset is not None:
            top, left = inset.top - 0.5, inset.left - 0.5
            box = shapely.box(top, left, top + inset.rows, left + inset.cols)
            down, right = shapely.get_coordinates(box).T
            corners = self.window.place(down, right, self.width)
            panel.lines.append(Line("inset", _path(corners)))
        for area in self.scenario.fleet.closed:
            panel.lines.append(Line("closed", self._trace(area.boundary)))
        for row in rows:
            self._order(panel, row, is_marked=inset is None)
        self._times(panel)
        self._places(panel)
        return panel

    def _frame(self, units: Units) -> Panel:
        self.room.take((8, 7), (15.9, 13.9))  # north
        self.room.take((self.width - 12, 7), (23.9, 13.9))  # wind
        metres_per_mm = self.window.cols * self.grid.cell_size_m / self.width
        bar_m, scale = units.round_length(metres_per_mm * 28)
        self.room.take((17, self.height - 4), (33.9, 7.9))
        now = periods_between(self.scenario, self.plan.state.minute, 0)[0]
        up = self.grid.up_azimuth_deg
        return Panel(
            self.width,
            self.height,
            self._image(),
            north_deg=-up,
            wind_to_deg=now.wind_from_deg + 180 - up if now.wind_kmh else None,
            wind=f"{compass(now.wind_from_deg)} {units.speed(now.wind_kmh)}",
            scale_mm=bar_m / metres_per_mm,
            scale=scale,
        )

    def _image(self) -> str:
        pixels = round(self.width * _PIXELS_PER_MM)
        picture = basemap(self.scenario, self.window, pixels)
        chance = self.window.sample(self.plan.with_plan.raster("probability"), pixels)
        level = sum((chance >= np.float32(least)).view(np.uint8) for least, _ in CHANCES)
        palette = np.array([(0, 0, 0, 0), *((*rgb(hue), 190) for _, hue in CHANCES)], np.uint8)
        fire = palette.take(level, axis=0)
        if (buildings := self.scenario.values.buildings) is not None:
            fire[self.window.sample(buildings, pixels) > 0, 3] //= 2
        picture.paste(overlay := Image.fromarray(fire), mask=overlay)
        file = io.BytesIO()
        picture.save(file, "JPEG", quality=88, subsampling=0)
        return "data:image/jpeg;base64," + base64.b64encode(file.getvalue()).decode()

    def _fire(self, panel: Panel) -> None:
        free = self.plan.without_plan.burn
        for kind, cells in (
            ("free", free.cells[free.probability >= 0.5]),
            ("now", self.plan.state.cells),
        ):
            panel.lines.append(Line(kind, "".join(map(_path, self._outlines(cells)))))

    def _order(self, panel: Panel, row: OrderRow, is_marked: bool) -> None:
        if row.escape is not None and is_marked:
            panel.lines.append(Line("escape", self._trace(row.escape)))
        panel.lines.append(Line(row.task, self._trace(row.geometry), row.colour))
        if is_marked:
            x, y = self._points(row.geometry)[0]
            centre = self.room.near((x, y), (MARK_MM, MARK_MM), rings=12)
            panel.labels.append(Label("order", str(row.number), (x, y), centre, row.colour))

    def _places(self, panel: Panel) -> None:
        named = 0
        for threat in sorted(self.plan.without_plan.places, key=urgency):
            x, y = self._points(threat.place.geometry.representative_point())[0]
            if 0 < x < self.width and 0 < y < self.height:
                name = shorten(threat.place.name, 24)
                centre = self.room.near((x, y), _size(name)) if named < _MOST_NAMES else None
                named += centre is not None
                panel.labels.append(Label("place", name, (x, y), centre))

    def _times(self, panel: Panel) -> None:
        """Where the fire is likely to be, with the plan, at a few whole hours."""
        forecast, start = self.plan.with_plan, self.scenario.start
        hours = math.ceil((forecast.until_minute - forecast.from_minute) / 60 / (_MOST_TIMES + 1))
        first = 60 * ((forecast.from_minute + start.minute) // 60 + hours) - start.minute
        for minute in np.arange(first, forecast.until_minute, 60 * max(hours, 1)).tolist():
            if not (outlines := list(self._outlines(_likely_by(forecast.burn, minute)))):
                continue
            points = np.concatenate(outlines)
            panel.lines.append(Line("time", "".join(map(_path, outlines))))
            burn = forecast.burn
            recent = np.setdiff1d(_likely_by(burn, minute), _likely_by(burn, minute - 10))
            if recent.size:  # The label goes where the fire then advances most.
                front = self.window.place(*np.divmod(recent, self.grid.cols), self.width)
                x, y = points[np.hypot(*(points - np.median(front, axis=0)).T).argmin()]
                text = clock(self.scenario, minute)
                if self.room.take((x, y), _size(text)):
                    panel.labels.append(Label("time", text, (x, y), (x, y)))

    def _outlines(self, cells: Ints) -> Iterator[Floats]:
        """Rings around flat indices, without specks too small to see."""
        if not len(cells):
            return
        rows, cols = np.divmod(cells, self.grid.cols)
        top, left = rows.min() - 1, cols.min() - 1
        inside: Bools = np.zeros((np.ptp(rows) + 3, np.ptp(cols) + 3), bool)
        inside[rows - top, cols - left] = True
        rings = [np.asarray(ring) for ring in contourpy.contour_generator(z=inside).lines(0.5)]
        for index, ring in enumerate(sorted(rings, key=len, reverse=True)):
            points = self.window.place(ring[:, 1] + top, ring[:, 0] + left, self.width)
            if index == 0 or (len(ring) > 12 and np.ptp(points, axis=0).max() > 4):
                yield shapely.get_coordinates(shapely.LineString(points).simplify(0.12))

    def _points(self, geometry: BaseGeometry) -> Floats:
        rows, cols = self.grid.to_rowcol(*shapely.get_coordinates(geometry).T)
        return self.window.place(rows, cols, self.width)

    def _trace(self, geometry: BaseGeometry) -> str:
        return "".join(_path(self._points(part)) for part in shapely.get_parts(geometry))


def _likely_by(burn: BurnMap, minute: float) -> Ints:
    return burn.cells[(burn.probability >= 0.5) & (burn.arrival_minutes <= minute)]


def _size(text: str) -> Point:
    return 0.56 * LETTER_MM * len(text) + 1, LETTER_MM + 0.5


def _path(points: Floats) -> str:
    """A single point becomes a line of no length, which round caps draw as a dot."""
    return "M" + " ".join(f"{x:.2f},{y:.2f}" for x, y in points.tolist()) + "h0"
