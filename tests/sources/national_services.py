"""Stand-ins for LANDFIRE's and WFIGS's ArcGIS servers, and for the CWFIS's GeoServer."""

import json
import re

import numpy as np
import shapely
from pyproj import Transformer
from rasterio import Affine, MemoryFile

OREGON, ALBERTA, BORDER = (-121.5, 44.5), (-115.4, 51.6), (-115.5, 49.0)
CANOPY = {"CC": 55, "CH": 190, "CBH": 14, "CBD": 11}  # in timber


def _json(value):
    return 200, {}, json.dumps(value).encode()


def _arcgis_error(code, message):
    return _json({"error": {"code": code, "message": message, "details": []}})


def _image(crs, bounds, width, height, code_at):
    west, south, east, north = bounds
    transform = Affine((east - west) / width, 0, west, 0, (south - north) / height, north)
    x, y = transform @ tuple(np.indices((height, width))[::-1] + 0.5)
    codes = code_at(*Transformer.from_crs(crs, "EPSG:4326", always_xy=True).transform(x, y))
    with MemoryFile() as memory:
        size = {"width": width, "height": height, "count": 1, "dtype": "int16"}
        with memory.open("GTiff", crs=crs, transform=transform, **size) as image:
            image.write(codes.astype("int16"), 1)
        return 200, {"Content-Type": "image/tiff"}, memory.read()


class Landfire:
    """Timber north of 44.5° and grass south of it. The map ends at 49°."""

    def __init__(self):
        self.regions = {2016: ["CONUS", "AK", "HI"], 2023: ["CONUS"], 2024: ["CONUS"]}
        self.unreleased = ()  # editions that are listed, but still empty here

    def answer(self, path, query):
        names = {
            f"Landfire_LF{year}/LF{year}_{product}_{region}": (year, product)
            for year, regions in self.regions.items()
            for region in regions
            for product in ("FBFM40", "EVT", *CANOPY)
        }
        if not path.endswith("/ImageServer/exportImage"):
            folders = ["Landfire_Topo", "Landfire_LF2025_Seasonal_Fuels_2026"]
            folders += [f"Landfire_LF{year}" for year in self.regions]
            inside = [{"name": n, "type": "ImageServer"} for n in names if n.startswith(f"{path}/")]
            return _json({"folders": [] if path else folders, "services": inside})
        if (name := path.removesuffix("/ImageServer/exportImage")) not in names:
            return _arcgis_error(404, f"Service {name}/ImageServer not found")
        (year, product), (width, height) = names[name], map(int, query["size"].split(","))
        if width > 15_000 or height > 4100:
            return _arcgis_error(400, "The requested image exceeds the size limit.")
        assert (query["f"], query["format"], query["bboxSR"]) == ("image", "tiff", query["imageSR"])
        timber, grass = (165, 102) if product == "FBFM40" else (CANOPY[product], 0)

        def code_at(_, lat):
            absent = (lat > BORDER[1]) & (lat < 52) | (year in self.unreleased)
            return np.where(absent, -9999, np.where(lat > OREGON[1], timber, grass))

        bounds = map(float, query["bbox"].split(","))
        return _image(f"EPSG:{query['imageSR']}", bounds, width, height, code_at)


def cwfis(query):
    """Spruce north of 51.6°, with mixedwood in the west, and grass south of it as far as 49°."""
    if query["coverageId"].replace(":", "__") != "public__cffdrs_fbp_fuel_types_100m":
        return 404, {}, b"<ows:ExceptionText>Could not locate coverage</ows:ExceptionText>"
    edges = re.fullmatch(r"E\((.*),(.*)\) N\((.*),(.*)\)", query["subset"]).groups()
    west, east, south, north = (100 * round(float(edge) / 100) for edge in edges)

    def code_at(lon, lat):
        forest = np.where(lon < ALBERTA[0], 625, 2)
        return np.where(lat < BORDER[1], -9999, np.where(lat > ALBERTA[1], forest, 31))

    size = (east - west) // 100, (north - south) // 100
    return _image("EPSG:3978", (west, south, east, north), *size, code_at)


class Wfigs:
    FIELDS = (
        *("poly_IncidentName", "poly_PolygonDateTime", "poly_DateCurrent", "attr_FireOutDateTime"),
        *("attr_PercentContained", "attr_ContainmentDateTime", "attr_IncidentTypeCategory"),
    )

    def __init__(self):
        self.fires = []
        self.page = 2000

    def add(self, name, km_east, radius_km, time, **facts):
        """A fire about a point east of OREGON."""
        shape = shapely.Point(OREGON[0] + km_east / 79.3, OREGON[1]).buffer(radius_km / 111.2)
        facts |= {
            "poly_IncidentName": f"{name} ",
            "attr_IncidentTypeCategory": facts.pop("kind", "WF"),
        }
        self.fires.append(
            (shape, {"poly_DateCurrent": time and int(time.timestamp() * 1000)} | facts)
        )
        return shape

    def answer(self, query):
        if not {*(fields := query["outFields"].split(","))} <= {*self.FIELDS}:
            return _arcgis_error(400, "Cannot perform query. Invalid query parameters.")
        box = shapely.box(*map(float, query["geometry"].split(",")))
        rest = [fire for fire in self.fires if fire[0].intersects(box)][
            int(query["resultOffset"]) :
        ]
        count = min(self.page, int(query["resultRecordCount"]))
        features = [
            {"geometry": shape.__geo_interface__, "properties": {f: facts.get(f) for f in fields}}
            for shape, facts in rest[:count]
        ]
        more = {"properties": {"exceededTransferLimit": True}} if len(rest) > count else {}
        return _json({"type": "FeatureCollection", "features": features, **more})
