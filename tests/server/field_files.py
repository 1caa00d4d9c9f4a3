"""Made-up files for the meadow, as an officer would bring them. Its clocks are at UTC−7."""

import json
from datetime import datetime, timedelta

import numpy as np
import shapely

from tests.incident.meadow import GRID, point
from wetline.formats.export.geotiff import geotiff

START = datetime.fromisoformat("2024-07-15T13:00-07:00")
PLACE = f"{point(30, 20).y:.6f}, {point(30, 20).x:.6f}"


def fuel_map():
    """FBP's matted grass, with a lake and a patch of spruce in one corner."""
    grass = np.full(GRID.shape, 31, np.float32)
    grass[2:6, 10:16], grass[:2, :4] = 102, 2
    return "fbp_fuel.tif", geotiff(GRID, grass, description="fuel", units="1")


def station(hours=48):
    """A light west wind, which from 18:00 is from the north-west."""
    rows = ["time,temp,rh,ws,wd,precip"]
    for hour in range(-2, hours):
        time = START + timedelta(hours=hour)
        rows.append(
            f"{time:%Y-%m-%d %H:%M},20,45,{4 if hour < 5 else 6},{270 + 45 * (hour >= 5)},0"
        )
    return "weather.csv", "\n".join(rows).encode()


def block(top, left, bottom, right):
    corners = (top, left), (top, right), (bottom, right), (bottom, left)
    return shapely.Polygon([point(*corner) for corner in corners])


def perimeters(time, **shapes):
    """In the manner of WFIGS, with times in milliseconds."""
    features = [
        {
            "type": "Feature",
            "geometry": shapely.geometry.mapping(shape),
            "properties": {
                "poly_IncidentName": name,
                "poly_DateCurrent": int(time.timestamp() * 1e3),
            },
        }
        for name, shape in shapes.items()
    ]
    return "perimeters.geojson", json.dumps(
        {"type": "FeatureCollection", "features": features}
    ).encode()
