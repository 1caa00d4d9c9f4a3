"""Canada's national grid of FBP fuel types, from the coverage service (WCS 2.0) of the CWFIS."""

from __future__ import annotations

import re

import httpx
import numpy as np
from pyproj import Transformer

from wetline.behavior.fuels import standard_legend
from wetline.sources.cache import cache_path, is_fresh
from wetline.sources.fuel_grid import GAP, Codes, NationalFuel, Square
from wetline.sources.service import Service

SERVICE = Service(
    "CWFIS",
    "WETLINE_CWFIS_URL",
    "https://cwfis.cfs.nrcan.gc.ca/geoserver/public/wcs",
    "give a fuel map with --fuel",
)
CELL_M = 100.0

_CREDIT = (
    "Fuel: Canadian Wildland Fire Information System, Canadian Forest Service, Natural Resources "
    "Canada. Contains information licensed under the Open Government Licence – Canada."
)
_NOTE = (
    "The fuel is Canada's national grid of 100 m, which is coarser than a province's own and "
    "misses recent fires and cutting. Its grass is matted or standing by the season."
)
_CRS = "EPSG:3978"
_KEEPS_S = 90 * 86_400.0  # The grid is renewed under the same name.
_MATTED_GRASS, _SEASONAL_GRASS = 31, 33
_UNKNOWN = 100, 103, 104


def fetch_fuel(client: httpx.Client, square: Square) -> NationalFuel:
    path = cache_path("cwfis.tif", SERVICE.url, square)
    if not is_fresh(path, _KEEPS_S):
        codes = _coverage(client, square)
        codes[~np.isin(codes, [*standard_legend("fbp").keys() - {*_UNKNOWN}])] = GAP
        codes[codes == _MATTED_GRASS] = _SEASONAL_GRASS  # The grid has one code for all grass.
        if (codes == GAP).all():
            raise SERVICE.failure("it has no fuel here", "Check the place")
        square.write(path, codes)
    return NationalFuel("CWFIS's FBP grid", "fbp", square, path, _CREDIT, _NOTE)


def _coverage(client: httpx.Client, square: Square) -> Codes:
    convert = Transformer.from_crs(square.epsg, _CRS, always_xy=True)
    west, south, east, north = convert.transform_bounds(*square.bounds)
    query = {
        "service": "WCS",
        "version": "2.0.1",
        "request": "GetCoverage",
        "coverageId": "public__cffdrs_fbp_fuel_types_100m",
        "format": "image/tiff",
        "subset": [f"E({west:.0f},{east:.0f})", f"N({south:.0f},{north:.0f})"],
    }
    reply = SERVICE.get(client, "", query)
    said = re.search(rb"Exception(?:Text)?(?: [^<>]*)?>\s*([^<>\s][^<>]*)<", reply.body[:10_000])
    if reply.status != 200 or said:
        raise SERVICE.refusal(reply, said[1].decode(errors="replace").strip() if said else "")
    return square.received(SERVICE, reply)
