from contextlib import suppress

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pyproj import CRS, Geod

from tests.formats import maps
from wetline.errors import InputError
from wetline.formats.gis.positions import parse_path, parse_position

AREA = maps.block(0, 0, 40, 40)


def metres_apart(one, other):
    return Geod(ellps="WGS84").inv(*one, *other)[2]


@pytest.mark.parametrize(
    "text",
    [
        "45.00833,-117.00833",
        "(45.00833, −117.00833)",
        "45.00833/-117.00833",
        "45,00833 -117,00833",
        "45,00833;-117,00833",
        "45,00833,-117,00833",
        "45.00833,242.99167",
        "45.00833° N, 117.00833° W",
        "45.00833N, -117.00833",
        "117.00833W 45.00833N",
        "45.00833 north 117.00833 west",
        "lon: -117.00833, lat: 45.00833",
        "Latitude 45.00833 Longitude -117.00833",
        "geo:45.00833,-117.00833",
        "45°00.5'N 117°00.5'W",
        "45º 00,5´ N; 117º 00,5´ W",
        "N45 00.500 W117 00.500",
        "N 45° 00.500' W 117° 00.500'",
        "45 00.5 -117 00.5",
        "45 00.5, -117 00.5",
        "45°00′30″N 117°00′30″W",
        "45°00'30\"N117°00'30\"W",
        "45°0'30''n, 117°0'30''w",
        "45:00:30 -117:00:30",
        "45-00-30N 117-00-30W",
        "45.00.30N 117.00.30W",
        "45d00m30s N 117d00m30s W",
        "45 deg 0 min 30 sec N, 117 deg 0 min 30 sec W",
        "450030N 1170030W",
        "4500.5N11700.5W",
        "4500.500,N,11700.500,W",
        "11T 499343 4983876",
        "11N 499343mE 4983876mN",
        "UTM zone 11T, N 4983876, E 499343",
        "11T MK 99343 83876",
        "11tmk9934383876",
    ],
)
def test_one_place_in_every_form(text):
    assert metres_apart(parse_position(text), (-117 - 1 / 120, 45 + 1 / 120)) < 2


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("18S UJ 23487 06483", (-77.0352, 38.8895)),  # the Washington Monument
        ("56H LH 34900 52288", (151.21530, -33.85680)),  # the Sydney Opera House
        ("56H 334900 6252288", (151.21530, -33.85680)),
        ("56S 334900 6252288", (151.21530, -33.85680)),
    ],
)
def test_grid_references_in_both_hemispheres(text, point):
    assert metres_apart(parse_position(text), point) < 3


def spelled(degrees, sides, parts, style):
    whole = round(abs(degrees) * 60 ** (parts - 1), 7 - 2 * parts)
    numbers = []
    for _ in range(parts - 1):
        whole, rest = divmod(whole, 60)
        numbers.insert(0, rest)
    numbers = [f"{number:.0f}" for number in [whole, *numbers][:-1]] + [
        f"{[whole, *numbers][-1]:.{7 - 2 * parts}f}"
    ]
    side, sign = sides[degrees < 0], "-" * (degrees < 0)
    marked = "".join(number + mark for number, mark in zip(numbers, "°'\"", strict=False))
    bare = " ".join(numbers)
    return [marked + side, f"{side} {marked}", sign + marked, side + bare, sign + bare][style]


@given(
    st.floats(-180, 180),
    st.floats(-89, 89),
    st.integers(1, 3),
    st.integers(0, 4),
    st.sampled_from([" ", ", ", ";"]),
    st.sampled_from(".,"),
)
def test_any_place_reads_back(lon, lat, parts, style, between, mark):
    halves = spelled(lat, "NS", parts, style), spelled(lon, "EW", parts, style)
    text = between.join(half.replace(".", mark) for half in halves)
    assert metres_apart(parse_position(text), (lon, lat)) < 3


@pytest.mark.parametrize(
    "text", ["500050,5499950", "500050,0 5499950,0", "500,050 5,499,950", "y=5499950 x=500050"]
)
def test_x_and_y_are_in_the_given_system_or_the_maps_zone(text):
    assert metres_apart(parse_position(text, CRS(maps.CRS)), maps.lonlat(20, 20)) < 0.01
    assert metres_apart(parse_position(text, None, AREA), maps.lonlat(20, 20)) < 0.01
    with pytest.raises(InputError, match="--crs"):
        parse_position(text)


@pytest.mark.parametrize(
    ("text", "near"),
    [("40°30'N 3°30'O", (-3.5, 40.5)), ("40°30'N 3°30'O", (3.5, 40.5))]
    + [("10S 500000 4000000", near) for near in [(-123, 36.1447), (-123, -54.1481)]],
)
def test_the_map_settles_what_could_be_two_places(text, near):
    with pytest.raises(InputError, match=r"may be .* or "):
        parse_position(text)
    assert parse_position(text, None, shapely.Point(near).buffer(1)) == pytest.approx(
        near, abs=1e-4
    )


@pytest.mark.parametrize(
    "text",
    [
        *("", "51", "1,2,3", "nan,3", "fire.kml", "45N 17N", "-45N 117W", "45°61'N 117°W"),
        *("45.5°30'N 117°W", "45.1,-117.2,1500", "95,200", "11T AK 99343 83876", "11T MK 993 8387"),
        *("11C 499343 4983876", "1" * 10**6),
    ],
    ids=lambda text: text[:20],
)
def test_other_text_is_refused(text):
    with pytest.raises(InputError):
        parse_position(text)


@given(st.text("0123456789 .,;:-+°'\"NSEWOTMKxe/٣²", max_size=40))
def test_any_text_is_a_place_or_is_refused(text):
    with suppress(InputError):
        for lon, lat in (parse_position(text, None, AREA), *parse_path(text, None, AREA)):
            assert abs(lon) <= 180
            assert abs(lat) <= 90


@pytest.mark.parametrize(
    "text",
    [
        "49.65,-117 49.66,-117.01",
        "49.65 -117 49.66 -117.01",
        "49.65,-117,49.66,-117.01",
        "49,65 -117,00; 49,66 -117,01",
        "49,65 -117,00 49,66 -117,01",
        "N49 39.0 W117 00.0 N49 39.6 W117 00.6",
        "49°39'N 117°W to 49°39.6'N 117°0.6'W",
    ],
)
def test_a_path_is_split_into_its_corners(text):
    first, second = parse_path(text, None, AREA)
    assert (*first, *second) == pytest.approx((-117, 49.65, -117.01, 49.66))
