"""Fuel models and canopy in the US, from LANDFIRE's image services.

They hold the same layers as its product service, but need no e-mail address and have no queue.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import date
from pathlib import Path

import httpx
import msgspec
import numpy as np

from wetline.behavior.fuels import standard_legend
from wetline.sources import arcgis
from wetline.sources.cache import cache_path, is_fresh, kept_reply
from wetline.sources.fuel_grid import GAP, NationalFuel, Square, read_codes
from wetline.sources.service import Service

SERVICE = Service(
    "LANDFIRE",
    "WETLINE_LANDFIRE_URL",
    "https://lfps.usgs.gov/arcgis/rest/services",
    "give a fuel map with --fuel",
)
CELL_M = 30.0

# Each role's product, the most that it can hold, and its unit.
CANOPY = {
    "canopy_cover": ("CC", 100, "percent"),
    "canopy_height": ("CH", 1200, "dm"),
    "canopy_base": ("CBH", 1200, "dm"),
    "canopy_density": ("CBD", 200, "kg/m3-x100"),
}
_FUEL = "FBFM40"
_LIST_KEEPS_S = 86_400.0
_EDITIONS_TRIED = 3
_WORTH_ANOTHER_EDITION = 0.02  # of the map without data


class _Listed(msgspec.Struct):
    name: str


class _Folder(msgspec.Struct):
    folders: list[str]
    services: list[_Listed]


def fetch_fuel(client: httpx.Client, square: Square, region: str, day: date) -> NationalFuel:
    """`region` is CONUS, AK, HI or PRVI. A new edition comes out region by region."""
    gaps: dict[int, float] = {}
    for year in _editions(client, region, day):
        gaps[year] = float((read_codes(_layer(client, square, year, _FUEL, region)) == GAP).mean())
        if gaps[year] < _WORTH_ANOTHER_EDITION or len(gaps) == _EDITIONS_TRIED:
            break
    least = min(gaps.values(), default=1)
    if least == 1:
        raise SERVICE.failure("it has no fuel here", "Check the place")
    year = next(year for year, share in gaps.items() if share < least + _WORTH_ANOTHER_EDITION)
    canopy = {
        role: _layer(client, square, year, product, region, most)
        for role, (product, most, _) in CANOPY.items()
    }
    return NationalFuel(
        f"LANDFIRE {year}",
        "fbfm40",
        square,
        _layer(client, square, year, _FUEL, region),
        f"Fuel and canopy: LANDFIRE {year}, U.S. Department of Agriculture and U.S. Department "
        "of the Interior.",
        f"Fuel and canopy are LANDFIRE's of {year}, without later fires, cutting or local review.",
        canopy,
        f"The fuel map is of {year}, and may show this fire's own scar." * (_closed(year) > day),
    )


def _closed(year: int) -> date:
    """An edition holds the fires until the end of that US fiscal year."""
    return date(year, 10, 1)


def _editions(client: httpx.Client, region: str, day: date) -> Iterator[int]:
    """Those that have all five layers: from before the fire, the newest first, then the others."""
    found = (re.fullmatch(r"Landfire_LF(20\d\d)", name) for name in _folder(client, "").folders)
    years = sorted(int(match[1]) for match in found if match)
    earlier = [year for year in reversed(years) if _closed(year) <= day]
    for year in earlier + [year for year in years if year not in earlier]:
        names = {entry.name for entry in _folder(client, f"/Landfire_LF{year}").services}
        products = _FUEL, *(product for product, _, _ in CANOPY.values())
        if {_name(year, product, region) for product in products} <= names:
            yield year


def _folder(client: httpx.Client, path: str) -> _Folder:
    return kept_reply(
        cache_path("landfire.json", SERVICE.url, path),
        _LIST_KEEPS_S,
        lambda: SERVICE.get(client, path, {"f": "json"}),
        lambda reply: arcgis.decoded(SERVICE, reply, _Folder),
    )


def _name(year: int, product: str, region: str) -> str:
    return f"Landfire_LF{year}/LF{year}_{product}_{region}"


def _layer(
    client: httpx.Client, square: Square, year: int, product: str, region: str, most: int = 0
) -> Path:
    name = _name(year, product, region)
    path = cache_path(f"{product}.tif", SERVICE.url, name, square)
    if is_fresh(path, _LIST_KEEPS_S) or (is_fresh(path) and (read_codes(path) != GAP).all()):
        return path  # Gaps may be filled as an edition's other parts come out.
    query = {
        "bbox": ",".join(f"{edge:.0f}" for edge in square.bounds),
        "bboxSR": str(square.epsg),
        "imageSR": str(square.epsg),
        "size": f"{square.side},{square.side}",
        "format": "tiff",
        "pixelType": "S16",
        "compression": "LZW",
        "interpolation": "RSP_NearestNeighbor",
        "f": "image",
    }
    reply = arcgis.checked(SERVICE, SERVICE.get(client, f"/{name}/ImageServer/exportImage", query))
    codes = square.received(SERVICE, reply)
    valid = (codes >= 0) & (codes <= most) if most else np.isin(codes, [*standard_legend("fbfm40")])
    codes[~valid] = GAP
    square.write(path, codes)
    return path
