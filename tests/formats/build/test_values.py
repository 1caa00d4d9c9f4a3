import numpy as np
import pytest
import shapely
from rasterio import Affine

from tests.formats import maps
from wetline.errors import InputError
from wetline.formats.build import Inputs, update
from wetline.scenario.values import Costs


@pytest.mark.parametrize("pixel_m", [25, 100, 1000])
@pytest.mark.parametrize("unit", ["count", "density"])
def test_people_keep_their_total_at_any_resolution(tmp_path, pixel_m, unit):
    side = 4000 // pixel_m
    counts = np.random.default_rng(0).random((side, side)) * 800 / side**2
    values = counts if unit == "count" else counts / (pixel_m / 1000) ** 2
    transform = maps.TRANSFORM @ Affine.scale(pixel_m / 100)
    path = maps.raster(tmp_path / f"pop_{unit}.tif", values, transform=transform)
    people = maps.build(tmp_path, population=path).scenario.values.people
    assert people.sum() == pytest.approx(counts.sum(), rel=0.002)
    assert people[:20].sum() == pytest.approx(counts[: side // 2].sum(), rel=0.002)


def test_nobody_is_put_in_a_lake(tmp_path):
    counts = np.full((4, 4), 100.0)
    path = maps.raster(tmp_path / "a.tif", counts, transform=maps.TRANSFORM @ Affine.scale(10))
    lake = maps.geojson(tmp_path / "a.json", maps.block(29.8, -1, 41, 5.2))
    people = maps.build(tmp_path, population=path, water=lake).scenario.values.people
    assert not people[30:, :5].any()
    np.testing.assert_allclose(people[30:, 5:10], 2, rtol=0.002)


def test_buildings_are_counted_in_their_cells(tmp_path):
    houses = [maps.block(8.1 + at, 8.1, 8.2 + at, 8.2) for at in (0, 0.5, 3)]
    path = maps.geojson(tmp_path / "a.json", *houses, maps.block(90, 0, 91, 1))
    built = maps.build(tmp_path, buildings=path)
    counts = built.scenario.values.buildings
    assert (counts[8, 8], counts[11, 8], counts.sum()) == (2, 1, 3)
    assert any("1 of 4 lie off the map" in line for line in built.understood)


def test_a_place_spreads_its_people_over_its_area_and_keeps_its_name(tmp_path):
    village = maps.block(10, 10, 12, 15), {"NAME": "Elm", "Population": 50, "mayor": "x"}
    mast = shapely.Point(maps.lonlat(30, 30)), {"NAME": "Mast", "value": 900}
    hut = shapely.Point(maps.lonlat(35, 35)), {"NAME": "Hut"}
    path = maps.geojson(tmp_path / "a.json", village, mast, hut)
    built = maps.build(tmp_path, values=path)
    values = built.scenario.values
    assert [(one.name, one.value) for one in values.places] == [
        ("Elm", 0),
        ("Mast", 900),
        ("Hut", 0),
    ]
    np.testing.assert_allclose(values.people[10:12, 10:15], 5)
    assert values.buildings[35, 35] == values.buildings.sum() == 1
    assert any("fields not used: mayor" in line for line in built.understood)
    with pytest.raises(InputError, match="has these places already: Elm"):
        update(built.scenario, Inputs(values=path))


@pytest.mark.parametrize(("people", "cause"), [("-3", "people is -3"), ("1.200", "or thousands")])
def test_a_negative_or_ambiguous_amount_names_its_row(tmp_path, people, cause):
    path = maps.text(tmp_path / "a.csv", f"name,lat,lon,people\nElm,{maps.latlon(9, 9)},{people}\n")
    with pytest.raises(InputError, match=rf"a\.csv: feature 1: .*{cause}"):
        maps.build(tmp_path, values=path)


def test_costs_not_given_keep_their_defaults(tmp_path):
    costs = maps.build(tmp_path, cost_person=7, cost_hour=0).scenario.values.costs
    assert costs == Costs(per_person=7, per_ha_hour_burning=0)
