import random
from contextlib import suppress

import pyogrio
import pytest
import shapely

from tests.sources import overture_service
from tests.sources.fetching import fetch
from wetline.errors import InputError
from wetline.sources import overture


def shapes(part, *place, **options):
    return shapely.from_wkb(pyogrio.raw.read(fetch(part, *place, **options))[2])


@pytest.mark.parametrize(("part", "kind"), [("roads", "segment"), ("water", "water")])
def test_only_what_can_be_driven_or_dipped_from_is_kept(part, kind):
    (found,) = shapes(part)
    expected = shapely.affinity.translate(overture_service.FEATURES[kind][0][0], -8.5, 40.5)
    assert found.hausdorff_distance(expected) < 1e-9


def test_only_the_row_groups_of_the_area_are_fetched_and_only_once(open_data):
    assert len(shapes("buildings")) == 3
    assert {path[-29:-18] for path in open_data.requests[2:]} == {"/part-00000"}
    assert open_data.sent_bytes < 200_000  # of a file of 600,000
    open_data.requests.clear()
    fetch("buildings")
    assert not open_data.requests


def test_both_sides_of_the_date_line_are_read():
    found = sorted(point.x for point in shapes("buildings", 179.99, -16.5))
    assert found == pytest.approx([-179.99895, 179.99505, 179.99805])


def test_a_place_with_nothing_gives_no_file():
    assert fetch("roads", -8.5, 41) is None
    assert fetch("roads", 20, 20) is None


@pytest.mark.parametrize(
    ("faults", "cause"),
    [
        ([(200, {}, b"<html>")], "not in the form"),
        ([(200, {}, b'{"latest": "../x"}')], "names no release"),
        ([None, (404, {}, b"")], "HTTP 404"),
        ([None, (200, {}, b"<html>")], "cannot be read"),
        ([None, None, (404, {}, b"")], "a file in its index is missing"),
        ([None, None, None, *[(503, {}, b"")] * 3], "HTTP 503"),
    ],
)
def test_a_failure_is_named_and_leaves_nothing_behind(open_data, faults, cause):
    open_data.faults = faults
    with pytest.raises(InputError, match=f"Overture Maps: .*{cause}"):
        fetch("roads")
    assert len(shapes("roads")) == 1


def test_an_area_with_too_many_features_is_refused(monkeypatch):
    monkeypatch.setattr(overture, "MAX_FEATURES", 2)
    with pytest.raises(InputError, match=r"more than 2 features.*smaller --radius"):
        fetch("buildings")


def test_a_damaged_file_is_read_or_refused(open_data):
    whole = overture_service.file_at(overture_service._key("water", 0))
    read = 0
    for seed in range(20):
        data, rng = bytearray(whole), random.Random(seed)
        data[rng.choice((1, -1)) * rng.randrange(1500)] = rng.randrange(256)
        open_data.faults = [*[None] * 2 * (seed == 0), (200, {}, bytes(data))]
        with suppress(InputError):
            fetch("water", radius_km=3 + seed * 1.5)
            read += 1
    assert 0 < read < 20
