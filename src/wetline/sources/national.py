"""The fuel map of a place's own nation, with land cover wherever that map ends."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date
from importlib import resources
from pathlib import Path

import httpx
import numpy as np

from wetline.behavior.fuels import WATER, standard_legend
from wetline.formats.gis.legends import legend_of
from wetline.scenario.zone import zone_at
from wetline.sources import cwfis, landfire
from wetline.sources.cache import cache_path
from wetline.sources.fuel_grid import GAP, NationalFuel, Square, read_codes

_US = "US", "PR", "VI"
_OF_NO_WEIGHT = 0.002  # of the map
# WorldCover's trees, shrubs, grass, crops, wetland and moss, and water. The rest is non-fuel.
_COVER_AS_FBP = {10: 650, 20: 33, 30: 33, 40: 33, 90: 33, 100: 33, 80: 102}
_WATER = {"fbp": 102, "fbfm40": 98}
_BARE = {"fbp": 101, "fbfm40": 99}


def country_at(lon: float, lat: float) -> str:
    """Its ISO code, by the table of time zones, whose outlines follow borders. Empty at sea."""
    zone = zone_at(lon, lat).key
    table = resources.files("tzdata.zoneinfo").joinpath("zone.tab").read_text("utf-8")
    rows = (line.split("\t") for line in table.splitlines())
    return next((row[0] for row in rows if row[2:3] == [zone]), "")


def is_in_the_us(lon: float, lat: float) -> bool:
    return country_at(lon, lat) in _US


def system_at(lon: float, lat: float) -> str | None:
    """The fuel system of the national map, if there is one."""
    return "fbfm40" if is_in_the_us(lon, lat) else "fbp" if country_at(lon, lat) == "CA" else None


def fetch_fuel(
    client: httpx.Client, lon: float, lat: float, radius_km: float, day: date
) -> NationalFuel:
    if system_at(lon, lat) == "fbp":
        return cwfis.fetch_fuel(client, Square.around(lon, lat, radius_km, cwfis.CELL_M))
    region = "AK" if lat > 50 else "HI" if lon < -150 else "PRVI" if lat < 20 else "CONUS"
    square = Square.around(lon, lat, radius_km, landfire.CELL_M)
    return landfire.fetch_fuel(client, square, region, day)


def filled(fuel: NationalFuel, landcover: Callable[[], Path]) -> tuple[NationalFuel, float]:
    """A gap would stop the fire at the border. Also returns the share of such land."""
    codes = read_codes(fuel.path)
    if (gaps := codes == GAP).mean() < _OF_NO_WEIGHT:
        return fuel, 0.0
    cover = fuel.square.translated(landcover(), _crosswalk(fuel.system), _BARE[fuel.system])
    path = cache_path("filled.tif", fuel.path)
    fuel.square.write(path, np.where(gaps, cover, codes))
    land = float((gaps & (cover != _WATER[fuel.system])).mean())
    return fuel._replace(path=path), land if land >= _OF_NO_WEIGHT else 0.0


def _crosswalk(system: str) -> dict[int, int]:
    if system == "fbp":
        return _COVER_AS_FBP
    numbers = {one.model: code for code, one in standard_legend(system).items() if one.burns}
    numbers[WATER] = _WATER[system]
    covers = legend_of("worldcover").items()
    return {code: numbers[one.model] for code, one in covers if one.model in numbers}
