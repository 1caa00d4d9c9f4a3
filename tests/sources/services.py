"""Loopback stand-ins for the open data services, which answer as their manuals say.

The tiles have the real names, extents and layout but coarser pixels. The land is made up: forest
north of LAT and grass south of it, a lake in the east, and ground that rises to the east and north.
"""

import json
import re
import threading
from datetime import UTC, date, datetime, timedelta
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest
from rasterio import Affine, MemoryFile

from tests.sources import national_services, overture_service

LON, LAT = -8.5, 40.5
KEY = "0123456789abcdef0123456789abcdef"
FOREST, GRASS, WATER = 10, 30, 80
WIND_KMH, WIND_FROM_DEG = 18.0, 250
DETECTION_HOUR = 2  # UTC, each day, at LON and LAT

_WEATHER = {
    "wind_speed_10m": ("km/h", WIND_KMH),
    "wind_direction_10m": ("°", WIND_FROM_DEG),
    "temperature_2m": ("°C", 28.0),
    "relative_humidity_2m": ("%", 25),
    "precipitation": ("mm", 0.0),
}
_DETECTIONS = (
    "latitude,longitude,bright_ti4,scan,track,acq_date,acq_time,satellite,instrument,confidence,"
    "version,bright_ti5,frp,daynight\n"
)


def height_m(lon, lat):
    in_america = (lon > -170) & (lon < -60)
    return np.where(in_america, 800, 500 + 1000 * (lon % 360 - LON % 360) + 400 * (lat - LAT))


@cache
def _tile(kind, west, south):
    side, pixels = {"cover": (3, 3000), "10": (1, 900), "30": (1, 300)}[kind]
    step, shift = side / pixels, 0.5 if kind == "cover" else 0
    lon = west + (np.arange(pixels) + shift) * step
    lat = (south + side - (np.arange(pixels) + shift) * step)[:, None]
    if kind == "cover":
        values = np.where(lat > LAT, FOREST, GRASS).astype("uint8").repeat(pixels, axis=1)
        values[:, (lon > LON + 0.03) & (lon < LON + 0.04)] = WATER
    else:
        values = height_m(lon, lat).astype("float32")
    transform = Affine(step, 0, lon[0] - step / 2, 0, -step, lat[0, 0] + step / 2)
    layout = {"tiled": True, "compress": "deflate" if kind == "cover" else "none"}
    with MemoryFile() as memory:
        size = {"width": pixels, "height": pixels, "count": 1, "dtype": values.dtype}
        with memory.open("GTiff", crs="EPSG:4326", transform=transform, **size, **layout) as tile:
            tile.write(values, 1)
        return memory.read()


def _degrees(name):
    return int(name[1:]) * (-1 if name[0] in "SW" else 1)


def _part(data, byte_range):
    if data is None:
        return 404, {}, b"<Error><Code>NoSuchKey</Code></Error>"
    if not byte_range:
        return 200, {}, data
    first, last = map(int, byte_range.removeprefix("bytes=").split("-"))
    last = min(last, len(data) - 1)
    return 206, {"Content-Range": f"bytes {first}-{last}/{len(data)}"}, data[first : last + 1]


class Services(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.requests = []  # path and query
        self.sent_bytes = 0
        self.faults = []  # (status, headers, body), or None, for the next requests
        self.absent = "^$"  # a pattern for the paths of tiles that do not exist
        self.tile = None  # bytes to send in place of the made-up tiles
        self.null_from = None  # the time from which the weather is null
        self.burning = True
        self.source_type = 0  # of the archive's detections; 0 is vegetation
        self.broken = {}  # the fault of every request whose path begins so
        self.landfire, self.wfigs = national_services.Landfire(), national_services.Wfigs()

    def answer(self, path, query, byte_range):
        if self.faults and (fault := self.faults.pop(0)):
            return fault
        for beginning, fault in self.broken.items():
            if path.startswith(beginning):
                return fault
        if path.startswith("/landfire"):
            return self.landfire.answer(path.removeprefix("/landfire").lstrip("/"), query)
        if path == "/cwfis":
            return national_services.cwfis(query)
        if path == "/wfigs/query":
            return self.wfigs.answer(query)
        if path.startswith("/overture"):
            return _part(overture_service.file_at(path.removeprefix("/overture")), byte_range)
        if path in ("/v1/forecast", "/v1/archive"):
            return self._weather(path, query)
        if path.startswith("/api/"):
            return self._firms(path.split("/")[2:])
        place = r"(?P<lat>[NS]\d\d)(_00_)?(?P<lon>[EW]\d{3})"
        cover = rf"/(?P<kind>cover)/v200/2021/map/ESA_WorldCover_10m_2021_v200_{place}_Map\.tif"
        dem = (
            rf"/dem(?P<k>..)/(?P<n>Copernicus_DSM_COG_(?P<kind>(?P=k))_{place}_00_DEM)/(?P=n)\.tif"
        )
        match = re.fullmatch(cover, path) or re.fullmatch(dem, path)
        corner = match and (_degrees(match["lon"]), _degrees(match["lat"]))
        off_grid = match and match["kind"] == "cover" and (corner[0] % 3 or corner[1] % 3)
        if not match or off_grid or corner[0] >= 180 or re.search(self.absent, path):
            return _part(None, byte_range)
        return _part(self.tile or _tile(match["kind"], *corner), byte_range)

    def _weather(self, path, query):
        today = datetime.now(UTC).date()
        low, high = today - timedelta(92), today + timedelta(15)
        if "archive" in path:
            low, high = date(1940, 1, 1), today
        for name in ("start_date", "end_date"):
            if not low <= date.fromisoformat(query[name]) <= high:
                reason = f"Parameter '{name}' is out of allowed range from {low} to {high}"
                return 400, {}, json.dumps({"error": True, "reason": reason}).encode()
        first, last = (
            int(datetime.fromisoformat(f"{query[name]}T00:00Z").timestamp())
            for name in ("start_date", "end_date")
        )
        times = range(first, last + 86_400, 3600)
        known = self.null_from.timestamp() if self.null_from else np.inf
        hourly, units = {"time": list(times)}, {"time": query["timeformat"]}
        for name in query["hourly"].split(","):
            units[name], value = _WEATHER[name]
            hourly[name] = [value if time < known else None for time in times]
        return 200, {}, json.dumps({"hourly_units": units, "hourly": hourly}).encode()

    def _firms(self, parts):
        kind, _, key, source, *rest = parts
        today = datetime.now(UTC).date()
        recent = today - timedelta(90)
        spans = {
            "MODIS_NRT": (recent, today),
            "MODIS_SP": (date(2000, 11, 1), recent - timedelta(1)),
            "VIIRS_NOAA20_NRT": (recent, today),
            "VIIRS_NOAA20_SP": (date(2018, 4, 1), recent - timedelta(1)),
        }
        if key != KEY:
            return 400, {}, b"Invalid MAP_KEY."
        if kind == "data_availability":
            rows = "".join(f"{name},{low},{high}\n" for name, (low, high) in spans.items())
            return 200, {}, f"data_id,min_date,max_date\n{rows}".encode()
        (west, south, east, north), count = map(float, rest[0].split(",")), int(rest[1])
        if not (1 <= count <= 5 and -180 <= west < east <= 180):
            return 400, {}, b"Invalid day range or area."
        days = [date.fromisoformat(rest[2]) + timedelta(day) for day in range(count)]
        seen = self.burning and west < LON < east and south < LAT < north
        rows = "".join(
            f"{LAT},{LON},340.1,0.4,0.4,{day},{DETECTION_HOUR}00,N20,{source[:5]},n,2.0,295.2,9.5,N\n"
            for day in days
            if seen and spans[source][0] <= day <= spans[source][1]
        )
        if source.endswith("_SP"):
            rows = rows.replace("\n", f",{self.source_type}\n")
            return 200, {}, (_DETECTIONS.replace("\n", ",type\n") + rows).encode()
        return 200, {}, (_DETECTIONS + rows).encode()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url, server = urlsplit(self.path), self.server
        server.requests.append(self.path)
        query = {name: " ".join(values) for name, values in parse_qs(url.query).items()}
        status, headers, body = server.answer(url.path, query, self.headers["Range"])
        server.sent_bytes += len(body)
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def open_data(monkeypatch, tmp_path):
    """Running services, at which the environment points every client. No FIRMS key is set."""
    paths = {"DEM": "dem10", "DEM90": "dem30", "WORLDCOVER": "cover", "FIRMS": "api"}
    paths |= {"WEATHER": "v1/forecast", "ARCHIVE": "v1/archive"}
    paths |= {"LANDFIRE": "landfire", "CWFIS": "cwfis", "WFIGS": "wfigs"}
    paths |= {"OVERTURE": "overture", "OVERTURE_FILES": "overture"}
    with Services() as server:
        for name, path in paths.items():
            monkeypatch.setenv(
                f"WETLINE_{name}_URL", f"http://127.0.0.1:{server.server_port}/{path}"
            )
        monkeypatch.setenv("WETLINE_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("FIRMS_MAP_KEY", raising=False)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()
