"""What an update keeps of the weather."""

from datetime import timedelta

import pytest

from tests.formats import maps
from tests.formats.weather.days import HOURS, PLAIN, START, table
from wetline.formats import scenario_file
from wetline.formats.build import Inputs, update

FIRST_DAY = {"start": (START - timedelta(2)).isoformat(), "starting_codes": "93,120,650"}
LATER = START.isoformat()


def weather(folder, name, first, last):
    return maps.text(folder / name, "\n".join(PLAIN[:1] + PLAIN[1 + first : 1 + last]))


def stored(built, folder):
    scenario_file.save(built.scenario, folder / "a.json")
    return scenario_file.load(folder / "a.json")


@pytest.fixture
def whole(tmp_path):
    return maps.build(tmp_path, weather=weather(tmp_path, "all.csv", 0, 96), **FIRST_DAY)


@pytest.mark.parametrize("begins", [30, 48, 60])
def test_a_new_forecast_goes_on_from_the_drought(tmp_path, whole, begins):
    first = maps.build(tmp_path, weather=weather(tmp_path, "a.csv", 0, 60), **FIRST_DAY)
    built = update(
        stored(first, tmp_path), Inputs(start=LATER, weather=weather(tmp_path, "b.csv", begins, 96))
    )
    expected = whole.scenario.weather.at(2 * 1440).conditions
    assert expected.bui > 120
    assert built.scenario.weather.at(0).conditions[:2] == pytest.approx(expected[:2], abs=0.5)
    assert built.warnings == ()
    assert built.scenario.weather.known_minutes[0] <= -2 * 1440


def test_days_without_weather_are_warned_of(tmp_path):
    first = maps.build(tmp_path, weather=weather(tmp_path, "a.csv", 0, 48), **FIRST_DAY)
    built = update(first.scenario, Inputs(start=LATER, weather=weather(tmp_path, "b.csv", 80, 96)))
    assert built.scenario.weather.at(0).conditions.bui > 120
    assert "No weather is known for 1 of the days" in built.warnings[0]


def test_a_bui_given_by_hand_outlives_a_new_forecast(tmp_path):
    first = maps.build(tmp_path, bui=150, ffmc=94).scenario
    built = update(first, Inputs(start=LATER, weather=weather(tmp_path, "b.csv", 48, 96)))
    assert built.scenario.weather.at(0).conditions.bui == 150
    assert "--starting-codes" in built.warnings[0]


def test_a_file_of_dryness_alone_keeps_the_wind(tmp_path, whole):
    path = maps.text(tmp_path / "a.csv", "\n".join(table("time,bui", lambda h: (h.local, 99))))
    before, after = whole.scenario.weather, update(whole.scenario, Inputs(weather=path)).scenario
    assert after.weather.at(200).wind_kmh == before.at(200).wind_kmh
    assert after.weather.at(200).conditions[:2] == (before.at(200).conditions.ffmc, 99)


def test_a_longer_run_follows_the_file_until_it_ends(tmp_path, whole):
    built = update(stored(whole, tmp_path), Inputs(hours=50))
    middle = (HOURS[85].ws * 3 + HOURS[86].ws) / 4
    assert (built.scenario.weather.at(2 * 1440).wind_kmh, built.warnings) == (middle, ())
    (warning,) = update(whole.scenario, Inputs(hours=60)).warnings
    assert "outlasts its weather, which ends at 2025-08-16 00:00, 1 h before" in warning


def test_dogrib_lengthened_to_twelve_hours_takes_the_nights_wind(data):
    path = data / "dogrib/prometheus/weather_B3_hourly_20010925to1030.csv"
    fuel = {"from_": data / "dogrib/cell2fire", "crs": "EPSG:3400", "ignition": "51.65,-115.48"}
    first = maps.build(data, weather=path, start="2001-10-16T13:00-06:00", hours=6, **fuel)
    night = update(first.scenario, Inputs(hours=12)).scenario.weather.at(9 * 60)
    assert (night.wind_kmh, night.wind_from_deg) == (33, 315)  # NW 36 at 22:00, and 24 at 23:00
