"""A stand-in for Overture's catalogue and bucket. The same things lie about each place."""

import io
import json
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import shapely
from shapely.affinity import translate

RELEASE = "2026-10-21.0"
PLACES = (-8.5, 40.5), (-121.5, 44.5), (-115.4, 51.6), (179.99, -16.5)
THEMES = {"segment": "transportation", "building": "buildings", "water": "base"}


def _across(north):
    return shapely.LineString([(-0.009, north), (0.009, north)])


def _square(east, north, side):
    return shapely.box(east, north, east + side, north + side)


# In degrees from the place. Only the first of each list should reach a scenario.
FEATURES = {
    "segment": [
        (_across(-0.005), {"subtype": "road", "class": "track"}),
        (_across(0.003), {"subtype": "road", "class": "footway"}),
        (_across(0.006), {"subtype": "rail", "class": "unknown"}),
    ],
    "building": [(_square(0.005 + 0.003 * at, 0.005, 1e-4), {}) for at in range(3)],
    "water": [
        (_square(-0.008, 0.005, 0.003), {"subtype": "lake", "is_intermittent": None}),
        (_square(0.004, -0.004, 0.003), {"subtype": "lake", "is_intermittent": True}),
        (_square(-0.009, -0.009, 0.018), {"subtype": "physical", "is_intermittent": None}),
        (_square(-0.003, -0.003, 1e-4), {"subtype": "pond", "is_intermittent": False}),
        (_across(-0.008), {"subtype": "river", "is_intermittent": False}),
    ],
}


def _box(bounds):
    return dict(zip(("xmin", "ymin", "xmax", "ymax"), bounds, strict=True))


def _parquet(rows, group_rows):
    file = io.BytesIO()
    pq.write_table(pa.Table.from_pylist(rows), file, row_group_size=group_rows)
    return file.getvalue()


def _key(kind, number):
    return f"/release/{RELEASE}/theme={THEMES[kind]}/type={kind}/part-{number:05}-c000.zstd.parquet"


@cache
def _files():
    """A file of each type for each place. Most of it is a second row group, further north."""
    files, index, rng = {}, [], np.random.default_rng(0)
    for kind, features in FEATURES.items():
        for number, (lon, lat) in enumerate(PLACES):
            rows = []
            for north, padding in ((0, 1), (1, 200_000)):
                for shape, facts in features:
                    shape = translate(shape, lon, lat + north)
                    shape = translate(shape, -360 * (shape.bounds[0] > 180))
                    place = {"geometry": shape.wkb, "bbox": _box(shape.bounds)}
                    rows.append({"id": rng.bytes(padding), **place, **facts})
            files[_key(kind, number)] = _parquet(rows, len(features))
            span = (-180, 180) if lon > 179 else (lon - 1, lon + 1)
            bucket = (
                f"https://overturemaps-us-west-2.s3.us-west-2.amazonaws.com{_key(kind, number)}"
            )
            mirror = {"s3": {"href": f"s3://overturemaps-us-west-2{_key(kind, number)}"}}
            assets = {"aws": {"href": bucket, "alternate": mirror}}
            box = _box((span[0], lat - 1.0, span[1], lat + 2.0))
            index.append({"type": "Feature", "collection": kind, "bbox": box, "assets": assets})
    catalog = json.dumps({"type": "Catalog", "latest": RELEASE}).encode()
    return files | {
        "/catalog.json": catalog,
        f"/{RELEASE}/collections.parquet": _parquet(index, 99),
    }


def file_at(path):
    return _files().get(path)
