"""FARSITE's files that describe a run, through to the scenario."""

import numpy as np
import pytest
import shapely

from tests.formats import maps
from tests.formats.weather.samples import ATM, INPUT, MOISTURES
from wetline.errors import InputError
from wetline.formats.build import Inputs, update
from wetline.formats.build.uploads import apply_files
from wetline.scenario.weather import ModelMoisture

KMH = 1.609344 * 1.15  # for 1 mph at 20 ft
WIND = {"wind_speed": 20, "wind_from": 270}


def build(folder, **inputs):
    """On grass (GR2), with timber (TU5) in the north."""
    codes = maps.full(102)
    codes[:10] = 165
    fuel = maps.raster(folder / "fuel.tif", codes)
    return maps.build(folder, fuel=fuel, fuel_system="fbfm40", **inputs)


def winds(weather, *minutes):
    return [(one.wind_kmh, one.wind_from_deg) for one in map(weather.at, minutes)]


@pytest.fixture
def grids(tmp_path):
    """At 13:00 the east half blows three times as hard. At 14:00 the wind is even."""
    uneven = maps.full(5)
    uneven[:, 20:] = 15
    for clock, speed, way in ((1300, uneven, 270), (1400, maps.full(8), 180)):
        maps.raster(tmp_path / f"my dem_08-15-2024_{clock}_100m_vel.asc", speed)
        maps.raster(tmp_path / f"my dem_08-15-2024_{clock}_100m_ang.asc", maps.full(way))
    return tmp_path


def test_each_fuel_model_takes_its_initial_moistures(tmp_path):
    path = maps.text(tmp_path / "a.fms", MOISTURES)
    later = update(build(tmp_path).scenario, Inputs(weather=path))
    for built in (build(tmp_path, weather=path, **WIND), later):
        weather = built.scenario.weather
        assert weather.at(0).conditions[2:] == (3, 4, 5, 30, 70)
        assert weather.moistures == (ModelMoisture("TU5", (9, 10, 11), (100, 120)),)
        assert winds(weather, 0) == [(20, 270)]


def test_an_input_file_gives_the_run_and_options_go_before_it(tmp_path):
    maps.vector(tmp_path / "ign.shp", [shapely.Point(maps.lonlat(25, 12))])
    path = maps.text(tmp_path / "run.input", INPUT + "FARSITE_IGNITION_FILE: D:\\a\\ign.shp")
    scenario = build(tmp_path, weather=path, start=None, hours=None, ignition=None).scenario
    assert (scenario.start.isoformat(), scenario.hours) == ("2024-08-15T13:00:00-07:00", 3)
    assert scenario.ignitions[0].geometry.coords[0] == pytest.approx(maps.lonlat(25, 12))
    assert scenario.season.foliar_moisture_pct == 85
    assert scenario.weather.at(0).conditions[2:] == (6, 7, 8, 60, 90)
    assert winds(scenario.weather, 70) == [(pytest.approx(12 * KMH, abs=0.001), 280)]
    assert build(tmp_path, weather=path, hours=2).scenario.hours == 2


def test_flammaps_steady_wind_is_in_its_stated_unit(tmp_path):
    text = "FUEL_MOISTURES_DATA: 1\n0 6 7 8 60 90\nWIND_SPEED: 20\nWIND_DIRECTION: 45\n"
    for unit, kmh in (("", 20 * KMH), ("WIND_SPEED_UNITS: 1", 20)):
        built = build(tmp_path, weather=maps.text(tmp_path / "a.txt", text + unit))
        assert winds(built.scenario.weather, 0) == [(pytest.approx(kmh, abs=0.001), 45)]
        assert built.warnings == ()


def test_a_file_is_sought_only_beside_the_one_that_names_it(tmp_path):
    elsewhere = maps.text(tmp_path / "a.fms", MOISTURES)
    (tmp_path / "run").mkdir()
    path = maps.text(tmp_path / "run/a.input", f"FUEL_MOISTURES_FILE: {elsewhere}")
    with pytest.raises(InputError, match=r"names a\.fms, which is missing"):
        build(tmp_path, weather=path, **WIND)


@pytest.mark.parametrize("way", ["atm", "input", "names", "drop"])
def test_windninjas_grids_hold_from_their_times(grids, way):
    atm = maps.text(grids / "a.atm", ATM)
    if way == "drop":
        files = [(path.name, path.read_bytes()) for path in grids.iterdir()]
        built = apply_files(files, build(grids, hours=2).scenario)
    elif way == "names":
        built = build(grids, weather=list(grids.glob("*_vel.asc")), wind_unit="mph", hours=2)
    else:
        named = maps.text(grids / "a.input", INPUT + "FARSITE_ATM_FILE: /runs/a.atm")
        built = build(grids, weather=atm if way == "atm" else named, hours=2)
    weather = built.scenario.weather
    expected = [(10 * KMH, 270), (8 * KMH, 180)]
    assert winds(weather, 59, 60) == [pytest.approx(wind, abs=0.05) for wind in expected]
    assert weather.grids[weather.at(0).grid].speed_factor[0, [0, -1]] == pytest.approx([0.5, 1.5])
    assert weather.at(60).grid is None


def test_timed_grids_without_a_unit_ask_for_it(grids):
    with pytest.raises(InputError, match="--wind-unit"):
        build(grids, weather=list(grids.glob("*_vel.asc")))


def test_directions_minus_one_and_two_blow_up_and_down_each_slope(tmp_path):
    ridge = maps.raster(tmp_path / "dem.tif", maps.full(900) - 10 * abs(np.arange(40) - 25))
    path = maps.text(tmp_path / "a.wnd", "METRIC\n8 15 1300 10 -1 0\n8 15 1400 10 -2 0")
    weather = build(tmp_path, weather=path, elevation=ridge, hours=2).scenario.weather
    for minute, west_and_east in ((0, [270, 90]), (60, [90, 270])):
        period = weather.at(minute)
        local = period.wind_from_deg + weather.grids[period.grid].turn_deg[20, [5, 35]]
        assert local % 360 == pytest.approx(west_and_east, abs=0.5)


def test_farsites_humidity_of_zero_is_read(tmp_path):
    maps.text(tmp_path / "a.wnd", "METRIC\n8 15 1300 10 90 0\n8 15 1700 10 90 0")
    path = maps.text(tmp_path / "a.wtr", "METRIC\n8 15 0 500 1500 20 38 10 0 900")
    assert build(tmp_path, weather=path).scenario.weather.at(120).conditions.moisture_1h_pct < 2
