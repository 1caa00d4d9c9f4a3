"""One layer as a GeoTIFF."""

from __future__ import annotations

import numpy as np
from rasterio.io import MemoryFile
from rasterio.windows import Window

from wetline._arrays import Floats
from wetline.scenario.grid import Grid

NODATA = -9999.0
_TILE = 256


def geotiff(grid: Grid, layer: Floats, *, description: str, units: str, **tags: str) -> bytes:
    """A tiled, compressed float32 GeoTIFF, in which NaN becomes nodata."""
    with MemoryFile() as memory:
        with memory.open(
            driver="GTiff",
            width=grid.cols,
            height=grid.rows,
            count=1,
            dtype="float32",
            crs=grid.crs,
            transform=grid.transform,
            nodata=NODATA,
            tiled=True,
            blockxsize=_TILE,
            blockysize=_TILE,
            compress="deflate",
            zlevel=3,
        ) as file:
            for top in range(0, grid.rows, _TILE):
                band = layer[top : top + _TILE]
                values = np.where(np.isnan(band), NODATA, band).astype(np.float32, copy=False)
                file.write(values, 1, window=Window(0, top, grid.cols, len(band)))
            file.descriptions, file.units = (description,), (units,)
            file.update_tags(**tags)
        return bytes(memory.read())
