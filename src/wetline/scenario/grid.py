"""Where the cells lie on the Earth."""

from __future__ import annotations

import math
import threading
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike
from pyproj import Geod, Transformer
from rasterio import Affine, features
from shapely.geometry.base import BaseGeometry

from wetline._arrays import Bools, Floats, Ints

MAX_CELLS = 100_000_000
_RASTERIZING = threading.Lock()  # rasterio silences a warning in a way that fails between threads


@dataclass(frozen=True, slots=True)
class Grid:
    """Square cells in a projection whose metres are true to about 1 %. Row 0 is at the top."""

    crs: str  # WKT, or anything else that PROJ reads
    west_m: float
    north_m: float
    cell_size_m: float
    rows: int
    cols: int

    def __post_init__(self) -> None:
        if not 0 < self.cell_size_m < math.inf:
            raise ValueError(f"the cell size must be above 0 m, got {self.cell_size_m}")
        if min(self.rows, self.cols) < 1 or self.rows * self.cols > MAX_CELLS:
            raise ValueError(
                f"a grid holds 1 to {MAX_CELLS:,} cells, got {self.rows:,} × {self.cols:,}"
            )

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.cols

    @property
    def cell_ha(self) -> float:
        return self.cell_size_m**2 / 1e4

    @property
    def transform(self) -> Any:
        """The affine map from (column, row) to projected metres, as rasterio takes it."""
        return Affine(self.cell_size_m, 0, self.west_m, 0, -self.cell_size_m, self.north_m)

    @property
    def centre(self) -> tuple[float, float]:
        """Longitude and latitude."""
        lon, lat = self.to_lonlat((self.rows - 1) / 2, (self.cols - 1) / 2)
        return float(lon), float(lat)

    @property
    def up_azimuth_deg(self) -> float:
        """Where the grid's up points at its centre, clockwise from true north."""
        lon, lat = self.to_lonlat((self.rows - 1) / 2 - 1, (self.cols - 1) / 2)
        return float(Geod(ellps="WGS84").inv(*self.centre, float(lon), float(lat))[0])

    def to_lonlat(self, row: ArrayLike, col: ArrayLike) -> tuple[Floats, Floats]:
        """The centres of cells. Rows and columns may be fractions."""
        x = self.west_m + (np.asarray(col) + 0.5) * self.cell_size_m
        y = self.north_m - (np.asarray(row) + 0.5) * self.cell_size_m
        lon, lat = _to_wgs84(self.crs).transform(x, y)
        return np.asarray(lon), np.asarray(lat)

    def to_rowcol(self, lon: ArrayLike, lat: ArrayLike) -> tuple[Floats, Floats]:
        """The inverse of `to_lonlat`: fractions, whole at the centre of a cell."""
        x, y = _to_wgs84(self.crs).transform(lon, lat, direction="INVERSE")
        row = (self.north_m - np.asarray(y)) / self.cell_size_m - 0.5
        return row, (np.asarray(x) - self.west_m) / self.cell_size_m - 0.5

    def cell_at(self, lon: float, lat: float) -> tuple[int, int] | None:
        """The cell that holds a point, or None off the map."""
        row, col = (float(value) + 0.5 for value in self.to_rowcol(lon, lat))
        return (int(row), int(col)) if 0 <= row < self.rows and 0 <= col < self.cols else None

    def project(self, geometry: BaseGeometry) -> BaseGeometry:
        """A WGS 84 geometry in the grid's metres."""
        convert = _to_wgs84(self.crs).transform
        return shapely.transform(
            geometry, lambda xy: np.column_stack(convert(xy[:, 0], xy[:, 1], direction="INVERSE"))
        )

    def unproject(self, geometry: BaseGeometry) -> BaseGeometry:
        """A geometry in the grid's metres, in WGS 84."""
        convert = _to_wgs84(self.crs).transform
        return shapely.transform(geometry, lambda xy: np.column_stack(convert(xy[:, 0], xy[:, 1])))

    def mask(self, *geometries: BaseGeometry) -> Bools:
        """The cells under WGS 84 geometries. A polygon smaller than a cell still gets one."""
        mask = np.zeros(self.shape, bool)
        mask.reshape(-1)[self.cells_under(*geometries)] = True
        return mask

    def cells_under(self, *geometries: BaseGeometry) -> Ints:
        """`mask` as flat indices, at a cost that follows the geometries' size and not the map's."""
        parts = shapely.get_parts(self.project(shapely.GeometryCollection(list(geometries))))
        shapes = [part for part in shapely.get_parts(parts) if not part.is_empty]
        shapes = [shape for shape in shapes if np.isfinite(shape.bounds).all()]
        shapes += [shape.representative_point() for shape in shapes if shape.area > 0]
        if not shapes:
            return np.empty(0, np.intp)
        west, south, east, north = shapely.total_bounds(shapes)
        across = (np.array([west, east]) - self.west_m) // self.cell_size_m + (-1, 2)
        down = (self.north_m - np.array([north, south])) // self.cell_size_m + (-1, 2)
        left, right = np.clip(across, 0, self.cols).astype(int)
        top, bottom = np.clip(down, 0, self.rows).astype(int)
        if left == right or top == bottom:
            return np.empty(0, np.intp)
        size = self.cell_size_m
        corner = Affine(size, 0, self.west_m + left * size, 0, -size, self.north_m - top * size)
        shape = (int(bottom - top), int(right - left))
        with _RASTERIZING:
            mask = features.rasterize(shapes, shape, transform=corner, dtype="uint8")
        rows, cols = mask.nonzero()
        return np.asarray((rows + top) * self.cols + cols + left)

    def outline(self, cells: Bools) -> BaseGeometry:
        """The outline of a set of cells, in WGS 84."""
        found = features.shapes(cells.astype(np.uint8), mask=cells, transform=self.transform)
        polygons = [shapely.geometry.shape(shape) for shape, _ in found]
        return self.unproject(shapely.MultiPolygon(polygons))  # type: ignore[arg-type]


def metres_between(one: tuple[float, float], other: tuple[float, float]) -> float:
    """Over the Earth, between two pairs of longitude and latitude."""
    return float(Geod(ellps="WGS84").inv(*one, *other)[2])


@lru_cache(maxsize=32)
def _to_wgs84(crs: str) -> Transformer:
    return Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
