"""Says where a cell is by what is near it: "the road 400 m NE of Larch Hollow"."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from wetline._arrays import Ints
from wetline.model.state import Cell
from wetline.reports.fieldwork.waypoints import Waypoint, locate
from wetline.reports.labels import shorten
from wetline.reports.wording import Notation, compass
from wetline.scenario.lines import rasterise
from wetline.scenario.scenario import Scenario

_FEATURES = {
    "black": "the black",
    "road": "the road",
    "water": "the water",
    "bare": "bare ground",
    "open": "an open end",
}
# Distances are weighed by these: everyone knows a place, and staging is far from the work.
_WEIGHTS = {
    "Place": 0.7,
    "Division Break": 0.9,
    "Drop Point": 1.0,
    "Dip Site": 2,
    "Staging Area": 2,
}
_AT_M = 60
_FARTHEST_POINT_M = 2500  # From farther off, a bearing says less than a position.
_FARTHEST_BREAK_M = 400  # There is nothing to see at one.
_WIDE_PLACE_M = 100  # from its middle
_LONGEST_NAME = 40
_FEWEST_FOLLOWING_CELLS = 6
_MOST_OF_IT = 0.7
_LANDFORM_M, _LANDFORM_SLOPE = 150, 0.05


class Gazetteer:
    def __init__(self, scenario: Scenario, waypoints: Sequence[Waypoint], units: Notation) -> None:
        self._grid, self._terrain, self._units = scenario.grid, scenario.terrain, units
        self._is_water = np.array([fuel.model == "water" for fuel in self._terrain.classes])
        self._up_deg = self._grid.up_azimuth_deg
        places, marks = scenario.values.places, [p for p in waypoints if p.kind in _WEIGHTS]
        outlines = shapely.transform(
            np.array([place.geometry for place in places], object),
            lambda xy: np.column_stack(self._grid.to_rowcol(xy[:, 0], xy[:, 1])),
        )
        self._places = len(places)
        self._shapes = np.array([*outlines, *(shapely.Point(p.cell) for p in marks)], object)
        self._names = [*(shorten(p.name, _LONGEST_NAME) for p in places), *(p.label for p in marks)]
        self._weights = np.array(
            [_WEIGHTS["Place"]] * len(places) + [_WEIGHTS[p.kind] for p in marks]
        )
        reaches = (
            _FARTHEST_BREAK_M if p.kind == "Division Break" else _FARTHEST_POINT_M for p in marks
        )
        self._reach_m = np.array([*[np.inf] * len(places), *reaches])
        self._middles = shapely.centroid(self._shapes)
        self._at_m = max(_AT_M, 1.5 * self._grid.cell_size_m)

    def describe(
        self, cell: tuple[float, float], anchor: str | None = None, along: str | None = None
    ) -> str:
        """`anchor` is what a line ends on there. Without one, a road is mentioned.

        `along` is a feature that has been named already.
        """
        feature = _FEATURES.get(anchor or "road" * self._is_road(cell), "")
        feature *= feature != along
        if (near := self._nearest(cell, range(len(self._names)))) is None:
            return f"{feature} at " * bool(feature) + self._units.position(locate(self._grid, cell))
        offset, name = near
        if offset.startswith("the "):
            return f"{feature} on " * bool(feature) + f"{offset} {name}"
        if offset:
            return f"{feature} {offset} {name}".lstrip()
        return f"{feature} at {name}" if feature and anchor else name

    def from_place(self, cell: tuple[float, float]) -> str:
        """By a named place alone, or nothing if there is none."""
        near = self._nearest(cell, range(self._places))
        return "" if near is None else f"{near[0] or 'at'} {near[1]}"

    def followed(self, cells: Sequence[Cell]) -> str | None:
        """The feature that most of a line keeps to, if there is one."""
        rows, cols = np.transpose(rasterise(cells))
        if len(rows) < _FEWEST_FOLLOWING_CELLS:
            return None
        terrain = self._terrain
        found = {
            "the water's edge": self._is_water[self._around(terrain.fuel, rows, cols, 1)].any(0)
        }
        if terrain.roads is not None:
            found["the road"] = self._around(terrain.roads, rows, cols, 1).any(0)
        if terrain.elevation_m is not None:
            reach = max(round(_LANDFORM_M / self._grid.cell_size_m), 1)
            rise = self._around(terrain.elevation_m, rows, cols, reach)
            rise = (rise - terrain.elevation_m[rows, cols]) / (reach * self._grid.cell_size_m)
            # On a ridge the ground falls away on two opposite sides, and in a valley it rises.
            found["the ridge"] = (np.maximum(rise, rise[::-1]) < -_LANDFORM_SLOPE).any(0)
            found["the valley floor"] = (np.minimum(rise, rise[::-1]) > _LANDFORM_SLOPE).any(0)
        return next((name for name, is_on in found.items() if is_on.mean() >= _MOST_OF_IT), None)

    def place_at(self, cell: tuple[float, float]) -> str | None:
        near = self._nearest(cell, range(self._places))
        return near[1] if near and not near[0][:1].isdigit() else None

    def _nearest(self, cell: tuple[float, float], among: range) -> tuple[str, str] | None:
        """Words such as "400 m NE of" or "the W side of", or none for the spot, and the name."""
        here = shapely.Point(cell)
        metres = shapely.distance(self._shapes[among], here) * self._grid.cell_size_m
        metres[metres > self._reach_m[among]] = np.nan
        if not np.isfinite(metres).any():
            return None
        index = int(np.nanargmin(np.maximum(metres - self._at_m, 0) * self._weights[among]))
        name, middle = self._names[index], self._middles[index]
        if metres[index] > self._at_m:
            start, _ = shapely.shortest_line(self._shapes[index], here).coords
            return f"{self._units.about(metres[index])} {self.way(start, cell)} of", name
        if index < self._places and middle.distance(here) * self._grid.cell_size_m > _WIDE_PLACE_M:
            return f"the {self.way(middle.coords[0], cell)} side of", name
        return "", name

    def way(self, start: Sequence[float], end: Sequence[float]) -> str:
        bearing = math.atan2(end[1] - start[1], start[0] - end[0])
        return compass(math.degrees(bearing) + self._up_deg)

    def _around(self, layer: NDArray[Any], rows: Ints, cols: Ints, reach: int) -> NDArray[Any]:
        """The shape is (9, cells). Reversing the first axis gives the opposite neighbours."""
        down, across = reach * (np.indices((3, 3)).reshape(2, 9, 1) - 1)
        last_row, last_col = self._grid.rows - 1, self._grid.cols - 1
        return np.asarray(layer[(rows + down).clip(0, last_row), (cols + across).clip(0, last_col)])

    def _is_road(self, cell: tuple[float, float]) -> bool:
        roads, row, col = self._terrain.roads, round(cell[0]), round(cell[1])
        is_inside = 0 <= row < self._grid.rows and 0 <= col < self._grid.cols
        return roads is not None and is_inside and bool(roads[row, col])
