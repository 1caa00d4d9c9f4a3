"""A square in the local UTM zone, on which national fuel maps are laid and kept."""

from __future__ import annotations

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import rasterio
from numpy.typing import NDArray
from pyproj import Transformer
from rasterio import Affine, MemoryFile
from rasterio.crs import CRS
from rasterio.errors import CRSError, RasterioError
from rasterio.warp import reproject

from wetline.errors import InputError
from wetline.formats.atomic import replacing
from wetline.formats.gis.extent import utm_zone
from wetline.sources.service import Reply, Service

GAP = -9999

Codes = NDArray[np.int16]

_MARGIN_M = 1000.0
_MOST_CELLS = 40_000_000  # of a reply


class Square(NamedTuple):
    epsg: int
    west_m: float
    south_m: float
    cell_m: float
    side: int

    @classmethod
    def around(cls, lon: float, lat: float, radius_km: float, cell_m: float) -> Square:
        crs = utm_zone(lon, lat)
        x, y = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform(lon, lat)
        half = math.ceil((1000 * radius_km + _MARGIN_M) / cell_m)
        # In steps of ten cells, so that a nearby request finds the same square in the cache.
        west, south = ((10 * round(at / cell_m / 10) - half) * cell_m for at in (x, y))
        return cls(crs.to_epsg() or 0, west, south, cell_m, 2 * half)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        across = self.side * self.cell_m
        return self.west_m, self.south_m, self.west_m + across, self.south_m + across

    @property
    def _transform(self) -> Affine:
        return Affine(self.cell_m, 0, self.west_m, 0, -self.cell_m, self.bounds[3])

    def received(self, service: Service, reply: Reply) -> Codes:
        """The GeoTIFF in a reply, placed by its own position and not by the one asked for."""
        if not reply.body.startswith((b"II", b"MM")):
            raise service.failure("it sent a map that cannot be read")
        try:
            with MemoryFile(reply.body) as memory, memory.open(driver="GTiff") as image:
                if image.count != 1 or not image.crs or image.width * image.height > _MOST_CELLS:
                    raise service.failure("it sent a picture, not a map of codes")
                return self._resampled(image)
        except InputError:
            raise
        except (RasterioError, CRSError, ValueError) as error:
            raise service.failure("it sent a map that cannot be read") from error

    def translated(self, path: Path, codes: Mapping[int, int], other: int) -> Codes:
        """Another map's codes on this square."""
        with rasterio.open(path) as image:
            found = self._resampled(image)
        table = np.array([codes.get(code, other) for code in range(256)], np.int16)
        return table.take(found, mode="clip")

    def write(self, path: Path, codes: Codes) -> None:
        layout = {"width": self.side, "height": self.side, "count": 1, "dtype": "int16"}
        layout |= {"crs": CRS.from_epsg(self.epsg), "transform": self._transform, "nodata": GAP}
        with (
            replacing(path) as temporary,
            rasterio.open(temporary, "w", "GTiff", compress="deflate", **layout) as out,
        ):
            out.write(codes, 1)

    def _resampled(self, image: Any) -> Codes:
        codes = np.full((self.side, self.side), GAP, np.int16)
        target = {"dst_transform": self._transform, "dst_crs": CRS.from_epsg(self.epsg)}
        reproject(rasterio.band(image, 1), codes, dst_nodata=GAP, **target)
        return codes


class NationalFuel(NamedTuple):
    """Files in the cache. The fuel has `GAP` where the nation's map ends."""

    name: str
    system: str
    square: Square
    path: Path
    credit: str
    note: str
    canopy: Mapping[str, Path] = {}  # by role, in LANDFIRE's units
    doubt: str = ""


def read_codes(path: Path) -> Codes:
    with rasterio.open(path) as image:
        return np.asarray(image.read(1))
