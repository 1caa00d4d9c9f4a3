"""A layer or a picture as a GeoTIFF."""

from __future__ import annotations

import numpy as np
from rasterio.io import MemoryFile
from rasterio.windows import Window

from wetline._arrays import Floats, Ints
from wetline.scenario.grid import Grid

NODATA = -9999.0
_TILE = 256


def geotiff(grid: Grid, layer: Floats, *, description: str, units: str, **tags: str) -> bytes:
    """A tiled, compressed float32 GeoTIFF, in which NaN becomes nodata."""
    with MemoryFile() as memory:
        with memory.open(
            **_layout(grid), count=1, dtype="float32", nodata=NODATA, zlevel=3
        ) as file:
            for top in range(0, grid.rows, _TILE):
                band = layer[top : top + _TILE]
                values = np.where(np.isnan(band), NODATA, band).astype(np.float32, copy=False)
                file.write(values, 1, window=Window(0, top, grid.cols, len(band)))
            file.descriptions, file.units = (description,), (units,)
            file.update_tags(**tags)
        return bytes(memory.read())


def picture_geotiff(grid: Grid, picture: Ints, **tags: str) -> bytes:
    """Bytes of the shape (rows, columns, 3), as red, green and blue."""
    with MemoryFile() as memory:
        with memory.open(
            **_layout(grid), count=3, dtype="uint8", photometric="RGB", predictor=2, zlevel=1
        ) as file:
            file.write(picture.transpose(2, 0, 1))
            file.update_tags(**tags)
        return bytes(memory.read())


def _layout(grid: Grid) -> dict[str, object]:
    size = {"width": grid.cols, "height": grid.rows, "blockxsize": _TILE, "blockysize": _TILE}
    place = {"crs": grid.crs, "transform": grid.transform}
    return {"driver": "GTiff", "tiled": True, "compress": "deflate", **size, **place}
