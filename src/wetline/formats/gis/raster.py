"""Rasters, of which only the window under a scenario's grid is ever read."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import rasterio
import shapely
from pyproj import CRS
from rasterio import Affine
from rasterio.enums import ColorInterp, MaskFlags
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.windows import Window
from shapely.geometry.base import BaseGeometry

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.gis import drivers, extent, limits
from wetline.formats.gis.ascii_grid import plain_copy
from wetline.formats.gis.source import Source, locate, some

_UNDECLARED_NODATA = -9999, -32768, -32767, -99999, -(2**31)
_CACHE_MB = 64


@dataclass(frozen=True, slots=True)
class Band:
    number: int
    description: str
    unit: str
    scale: float
    offset: float
    tags: Mapping[str, str]


@dataclass(frozen=True, slots=True)
class Raster:
    """A file's header, and the band that is meant."""

    source: Source
    driver: str
    crs: CRS | None
    transform: Any
    shape: tuple[int, int]
    bands: tuple[Band, ...]
    band: Band

    @property
    def label(self) -> str:
        return self.source.label + (f"#{self.band.number}" if len(self.bands) > 1 else "")

    @property
    def outline(self) -> BaseGeometry:
        """In its own coordinates."""
        rows, cols = self.shape
        box = shapely.box(0, 0, cols, rows).segmentize(max(rows, cols) / 32)
        return shapely.transform(box, lambda xy: np.column_stack(self.transform @ tuple(xy.T)))

    @property
    def footprint(self) -> BaseGeometry:
        """In WGS 84."""
        if self.crs is None:
            raise extent.missing_crs(self.source)
        return extent.reproject(self.outline, self.crs, extent.WGS84)

    def with_band(self, number: int) -> Raster:
        return replace(self, band=self.bands[number - 1])

    def read(self, window: Any = None, every: int = 1) -> tuple[Floats, Any]:
        """Values with NaN for no data, and their transform. `every` thins rows and columns."""
        window = window or Window(0, 0, self.shape[1], self.shape[0])
        shape = math.ceil(window.height / every), math.ceil(window.width / every)
        remedy = "Use a smaller --radius, or resample it to larger cells in a GIS."
        limits.check(shape[0] * shape[1], limits.MAX_READ_CELLS, "cells", self.label, remedy)
        scanned = int(window.height * window.width)
        limits.check(scanned, limits.MAX_SCANNED_CELLS, "cells under the map", self.label, remedy)
        # Overviews stay shut, since they may blend classes.
        with self.opened() as file:
            raw = file.read(self.band.number, window=window, out_shape=shape)
            gaps = raw == file.nodatavals[self.band.number - 1]
            if MaskFlags.per_dataset in file.mask_flag_enums[self.band.number - 1]:
                gaps |= file.read_masks(self.band.number, window=window, out_shape=shape) == 0
            elif file.count > len(self.bands):  # GDAL heeds only an alpha band of bytes.
                gaps |= file.read(file.count, window=window, out_shape=shape) == 0
        with np.errstate(over="ignore"):
            values = raw.astype(np.float32)
            values[gaps | np.isin(values, _UNDECLARED_NODATA) | (abs(values) > 1e30)] = np.nan
        if (self.band.scale, self.band.offset) != (1, 0):
            values = values * self.band.scale + self.band.offset
        corner = self.transform @ Affine.translation(window.col_off, window.row_off)
        return values, corner @ Affine.scale(window.width / shape[1], window.height / shape[0])

    def opened(self) -> AbstractContextManager[Any]:
        return _opened(self.source, self.driver, OVERVIEW_LEVEL="NONE")

    def sample(self, most: int = 1_000_000) -> Floats:
        """Valid values only."""
        values = self.glance(most)
        return values[np.isfinite(values)]

    def glance(self, most: int = 250_000) -> Floats:
        """Rows and columns from all over the raster, or from the middle of a vast one."""
        side = math.isqrt(limits.MAX_SCANNED_CELLS)
        spans = [(max(size - side, 0) // 2, min(size, (size + side) // 2)) for size in self.shape]
        window = Window.from_slices(*spans)
        values, _ = self.read(window, math.ceil(math.sqrt(window.width * window.height / most)))
        return values


def open_raster(path: StrPath) -> Raster:
    """Read a raster's header. `PATH#N` picks a band by its number or its description."""
    source = locate(path).only(drivers.is_raster, "raster")
    driver = drivers.require(source, drivers.RASTERS)
    if driver == "AAIGrid":
        source = plain_copy(source)
    with _opened(source, driver) as file:
        if file.transform.is_identity or file.transform.is_degenerate:
            remedy = "Georeference it in a GIS, and export it as a GeoTIFF."
            raise InputError("it does not say where on the Earth it lies", remedy, source)
        if not np.isfinite(file.transform[:6]).all() or "complex" in file.dtypes[0]:
            raise InputError("its header is damaged", "Export it again.", source)
        about = zip(file.descriptions, file.units, file.scales, file.offsets, strict=True)
        bands = tuple(
            Band(number, name or "", unit or "", scale, offset, file.tags(number))
            for number, (name, unit, scale, offset) in enumerate(about, 1)
        )
        if bands[1:] and file.colorinterp[-1] == ColorInterp.alpha and len(bands) != 4:
            bands = bands[:-1]  # GDAL calls the last of any four bands of bytes alpha.
        block = math.prod(file.block_shapes[0]) * file.count
        remedy = "Export it again as a tiled GeoTIFF."
        limits.check(block, limits.MAX_READ_CELLS, "cells in one block", source.label, remedy)
        crs = extent.stated_crs(file.crs and file.crs.to_wkt(version="WKT2_2019"), source)
        return Raster(source, driver, crs, file.transform, file.shape, bands, _pick(bands, source))


def _pick(bands: tuple[Band, ...], source: Source) -> Band:
    for band in bands:
        if source.part.lower() in ("", str(band.number), band.description.lower()):
            return band
    names = some([f"{band.number} {band.description}".strip() for band in bands])
    raise InputError(f"it has no band {source.part!r}", f"Its bands are: {names}.", source)


@contextmanager
def _opened(source: Source, driver: str, **options: str) -> Iterator[Any]:
    try:
        with warnings.catch_warnings(), rasterio.Env(GDAL_CACHEMAX=_CACHE_MB * 2**20):
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            with rasterio.open(source.path, driver=driver, **options) as file:
                if file.tags(ns="OVERVIEWS"):
                    cause = "it points to another file for its overviews, and that is not followed"
                    raise InputError(cause, "Export it again without them.", source)
                yield file
    except (RasterioError, UnicodeError) as error:
        detail = str(error.__cause__ or error).replace(str(source.path), source.name)
        cause = f"it is damaged or cut short ({detail.rstrip('. ')})"
        raise InputError(cause, "Export or download it again.", source) from error
