from dataclasses import replace
from datetime import datetime

import pytest
import shapely

from tests.formats import maps
from wetline.errors import InputError
from wetline.formats.build import Inputs, update
from wetline.formats.gis.observed import area_ha
from wetline.scenario.uncertainty import Correction, Uncertainty

LON, LAT = maps.lonlat(20, 20)
HOURLY = "time,wind speed (km/h),wind direction,ffmc,bui\n" + "".join(
    f"2024-08-15 {hour}:00,{hour},270,90,60\n" for hour in range(12, 24)
)


@pytest.mark.parametrize(
    ("ignition", "message"),
    [
        (f"{LON},{LAT}", "swapped"),
        (f"{LAT},{-LON}", "west is negative"),
        ("10,10", r"off the map \(latitude 49\.6"),
        ("49,6,-117,0,3", "is not a position"),
        (maps.latlon(4, 2), r"on non-fuel \(Non-fuel, code 101\).*100 m away"),
    ],
)
def test_a_bad_ignition_gets_its_cause(tmp_path, ignition, message):
    with pytest.raises(InputError, match=f"--ignition: .*{message}"):
        maps.build(tmp_path, ignition=ignition)


def test_an_ignition_may_lie_just_outside_burned_ground_but_not_on_it(tmp_path):
    burned = maps.geojson(tmp_path / "a.json", maps.block(15, 15, 25, 20.7))
    with pytest.raises(InputError, match="ground that has burned"):
        maps.build(tmp_path, burned=burned)
    cells = maps.build(tmp_path, burned=burned, ignition=maps.latlon(20, 20.4)).scenario.burned
    assert cells[19:22, 20].tolist() == [True, False, True]


def test_timed_ignitions_start_at_their_times(tmp_path):
    sparks = [(shapely.Point(LON, LAT), {"time": f"2024-08-15 {at}"}) for at in ("13:00", "14:30")]
    scenario = maps.build(tmp_path, ignition=maps.geojson(tmp_path / "a.json", *sparks)).scenario
    assert [one.minute for one in scenario.ignitions] == [0, 90]


def test_a_start_without_an_offset_is_in_the_zone_of_the_place(tmp_path):
    built = maps.build(tmp_path, start="2024-08-15 13:00")
    assert built.scenario.start.isoformat() == "2024-08-15T13:00:00-07:00"
    assert "Time zone: America/Vancouver, from the place" in "".join(built.understood)
    named = maps.build(tmp_path, start="2024-08-15T13:00[America/Vancouver]")
    assert (named.scenario.start.isoformat(), named.warnings) == ("2024-08-15T13:00:00-07:00", ())


def test_detections_start_a_scenario_and_old_ones_have_burned_out(tmp_path):
    rows = [(10, "2024-08-15,2030"), (20, "2024-08-15,0930"), (30, "2024-08-12,2000")]
    rows += [(35, "2019-08-12,2000")]
    text = "latitude,longitude,acq_date,acq_time,scan,track\n"
    text += "".join(f"{maps.latlon(row, 20)},{when},0.3,0.3\n" for row, when in rows)
    scenario = maps.build(
        tmp_path, ignition=maps.text(tmp_path / "a.csv", text), start=None
    ).scenario
    assert scenario.start == datetime.fromisoformat("2024-08-15T20:30Z")
    alight = scenario.grid.mask(scenario.ignitions[0].geometry)
    assert [alight[row, 20] for row, _ in rows] == [True, True, False, False]
    assert [scenario.burned[row, 20] for row, _ in rows] == [False, False, True, False]
    assert "FIRMS" in scenario.credits[0]


@pytest.fixture
def running(tmp_path):
    fleet = f"name,type,lat,lon,available\nE1,engine,{maps.latlon(30, 30)},16:00\n"
    weather = maps.text(tmp_path / "weather.csv", HOURLY)
    return maps.build(
        tmp_path, weather=weather, fleet=maps.text(tmp_path / "f.csv", fleet)
    ).scenario


def survey(folder, *times):
    strips = [maps.block(15, 15 + 5 * at, 25, 20 + 5 * at) for at in range(len(times))]
    timed = ({"time": f"2024-08-15 {time}"} for time in times)
    return maps.geojson(folder / "a.json", *zip(strips, timed, strict=True))


def test_a_perimeter_restarts_the_run_with_everything_at_its_time_of_day(tmp_path, running):
    scenario = update(running, Inputs(observed=survey(tmp_path, "14:00", "14:30"))).scenario
    assert (scenario.start.isoformat(), scenario.hours) == ("2024-08-15T14:30:00-07:00", 2.5)
    (fire,) = scenario.ignitions
    assert area_ha(fire.geometry) == pytest.approx(100, rel=0.01)
    winds = [(period.minute, period.wind_kmh) for period in scenario.weather.during(0, 150)]
    assert winds == [(30 * half, 14.75 + half / 2) for half in range(5)]
    assert scenario.fleet.units[0].available_minute == 90


def test_observations_after_a_given_start_are_left_out_and_said_to_be(tmp_path, running):
    inputs = Inputs(observed=survey(tmp_path, "14:00", "16:00"), start="2024-08-15 14:00")
    built = update(running, inputs)
    assert area_ha(built.scenario.ignitions[0].geometry) == pytest.approx(50, rel=0.01)
    assert any("after the start: 1" in line for line in built.understood)


def test_a_restart_outside_the_run_needs_hours(tmp_path, running):
    with pytest.raises(InputError, match=r"a\.json: .* before .*--burned"):
        update(running, Inputs(observed=survey(tmp_path, "09:00")))
    late = {"observed": survey(tmp_path, "18:00")}
    with pytest.raises(InputError, match=r"a\.json: .* ends at 2024-08-15 17:00.*--hours"):
        update(running, Inputs(**late))
    periods = update(running, Inputs(**late, hours=2)).scenario.weather.during(0, 120)
    assert [period.wind_kmh for period in periods] == [18.25, 18.75, 19.25, 19.75]


def test_options_edit_the_weather_and_keep_the_rest_of_it(running):
    inputs = Inputs(wind_shift=20, wind_shift_until="2024-08-15 14:30", ffmc=94)
    periods = update(running, inputs).scenario.weather.during(0, 240)
    assert [(one.minute, one.wind_kmh, one.wind_from_deg) for one in periods] == [
        (30 * half, 13.25 + half / 2, 290 if half < 3 else 270) for half in range(8)
    ]
    assert {one.conditions[:2] for one in periods} == {(94, 60)}


def test_a_fit_is_dropped_with_the_wind_that_it_corrected(running):
    fitted = replace(running, uncertainty=Uncertainty(fitted=(Correction(15),)))
    assert update(fitted, Inputs(bui=70)).scenario.uncertainty.fitted
    built = update(fitted, Inputs(wind_from=300))
    assert (built.scenario.uncertainty.fitted, len(built.warnings)) == ((), 1)
