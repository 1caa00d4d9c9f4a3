"""Damaged files and odd text are read or refused, and never end in a traceback."""

from contextlib import suppress

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from tests.formats import maps
from wetline.errors import InputError
from wetline.formats import code_pages
from wetline.formats.build.pins import parse_orders
from wetline.formats.gis import names, tracks
from wetline.formats.gis.features import Features, ReadingHints
from wetline.formats.gis.fuel_models import read_fuel_models
from wetline.formats.gis.legends import read_lookup
from wetline.formats.gis.observed import read_observed
from wetline.formats.gis.points import read_shapes
from wetline.formats.gis.source import Scratch

HINTS = ReadingHints(area=maps.block(0, 0, 40, 40))
FIXES = "".join(
    f'<trkpt lat="{lat}" lon="{lon}"><time>2024-08-15T19:30:00Z</time></trkpt>'
    for lon, lat in maps.block(5, 5, 9, 9).exterior.coords
)
SAMPLES = {
    "a.gpx": (f"<gpx><trk><name>A</name><trkseg>{FIXES}</trkseg></trk></gpx>", read_observed),
    "a.fmd": (
        "METRIC\n21 A 1.1 1.1 0 1.3 2.2 dynamic 65 59 59 45 15 18608 18608 B\n",
        read_fuel_models,
    ),
    "lookup.csv": ("code,fuel_type,pc,name\n40,M-1 (25 PC),,A\n50,M-2,90 %,B\n", read_lookup),
    "typed.csv": ("name;lat;lon\nA;49°39.1'N;117°0.2'W\n", lambda path: read_shapes(path, HINTS)),
    "metres.csv": ("x,y,zone\n500050,5499950,11U\n", lambda path: read_shapes(path, HINTS)),
    "wkt.csv": ('name,wkt\nA,"LINESTRING (1 2, 3 4)"\n', lambda path: read_shapes(path, HINTS)),
}
ODD = st.sampled_from(
    [b"", b"0", b"-", b"1e999", b"nan", b"9" * 30, b",", b"\n", b'"', b"<", b"\xff"]
)
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), ODD | st.binary(max_size=3)),
    min_size=1,
    max_size=3,
)


def damaged(data, edits):
    for share, length, new in edits:
        at = int(share * len(data))
        data = data[:at] + new + data[at + length :]
    return data


@pytest.mark.parametrize("name", SAMPLES)
@given(edits=EDITS)
def test_a_damaged_file_is_read_or_refused_by_name(name, edits):
    (text, read), scratch = SAMPLES[name], Scratch()
    (path := scratch.path / name).write_bytes(damaged(text.encode(), edits))
    try:
        found = read(path)
    except InputError as error:
        found = name in str(error)
    assert found


@pytest.mark.parametrize("name", SAMPLES)
def test_the_undamaged_file_is_read(tmp_path, name):
    text, read = SAMPLES[name]
    assert read(maps.text(tmp_path / name, text))


@given(EDITS)
def test_a_damaged_order_lies_on_the_map_or_is_refused(edits):
    text = (
        f"line {maps.latlon(1, 1)} {maps.latlon(9, 9)} until 20:00 then direct {maps.latlon(3, 3)}"
    )
    with suppress(InputError):
        for order in parse_orders(damaged(text.encode(), edits).decode("latin-1"), HINTS):
            assert HINTS.area.covers(shapely.MultiPoint(order.pin.path))


@given(
    st.lists(
        st.lists(st.tuples(*[st.integers(0, 6)] * 2), min_size=2, max_size=9),
        min_size=1,
        max_size=4,
    )
)
def test_any_tangle_of_tracks_gives_valid_areas_within_its_hull(walks):
    lines = np.array([shapely.LineString([maps.lonlat(*cell) for cell in walk]) for walk in walks])
    shapes = tracks.enclosed(Features("a", lines, {})).geometries
    areas = shapes[shapely.area(shapes) > 0]
    assert shapely.is_valid(areas).all()
    assert shapely.covers(
        shapely.GeometryCollection(list(lines)).convex_hull.buffer(1e-9), areas
    ).all()


@given(st.binary(min_size=1).map(lambda data: b"\xe9 " + data))
def test_any_bytes_get_a_code_page_that_keeps_ascii(data):
    assert b"name,1".decode(code_pages.guess(data).page) == "name,1"


@given(st.lists(st.text(max_size=12), max_size=3))
def test_no_neighbour_hides_the_firm_word_in_a_name(others):
    places = names.places_in(f"{other}_fuel" for other in others)
    assert names.claims("buildings", names.VECTORS, places)[0].role == "buildings"
