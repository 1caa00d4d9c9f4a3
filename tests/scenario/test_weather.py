"""What a scenario's weather holds beyond its periods, and that it reaches the fire."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from tests.landscape.plains import CERTAIN, burned, plain
from wetline import Landscape, simulate
from wetline.behavior.conditions import Conditions
from wetline.scenario.coverage import weather_warnings
from wetline.scenario.weather import DailyCodes, ModelMoisture, Period, Weather, WindGrid
from wetline.scenario.zone import zone_at

USUAL = Conditions()


def blowing(*directions, every=60, **more):
    periods = (Period(every * at, 20, way, USUAL) for at, way in enumerate(directions))
    return Weather(tuple(periods), **more)


def fire(scenario):
    landscape = Landscape(scenario)
    return burned(landscape.run(landscape.initial_state(), None, scenario.end_minute))


def test_moving_the_start_there_and_back_loses_nothing():
    weather = blowing(10, 20, 30, known_minutes=(0, 180), codes=(DailyCodes(0, 90, 50, 400),))
    later = weather.shifted(90)
    assert [(one.minute, one.wind_from_deg) for one in later.periods] == [(0, 20), (30, 30)]
    assert (later.known_minutes, later.codes[0].minute) == ((-90, 90), -90)
    back = later.shifted(-90)
    assert [back.at(minute).wind_from_deg for minute in (0, 59, 60, 119, 120)] == [
        10,
        10,
        20,
        20,
        30,
    ]
    assert back.known_minutes == (0, 180)


def test_a_forecast_warns_only_where_it_outlasts_its_weather():
    scenario = plain(size=41, weather=blowing(270, known_minutes=(0, 30)), hours=0.5)
    assert weather_warnings(scenario) == []
    assert (
        "ends at 2024-07-15 09:30, 30 min before"
        in (simulate(replace(scenario, hours=1), runs=1).warnings[0])
    )
    (early,) = weather_warnings(replace(scenario, weather=scenario.weather.shifted(-120)))
    assert "2 h after the run does" in early
    assert weather_warnings(plain(hours=100)) == []


def test_a_timed_grid_turns_the_wind_in_its_own_period_only():
    ones = np.ones((101, 101), np.float32)
    grids = WindGrid(257, 0 * ones, ones, timed=True), WindGrid(257, 90 * ones, ones, timed=True)
    timed = Weather((Period(0, 20, 257, USUAL), Period(60, 20, 257, USUAL, grid=1)), grids=grids)
    assert (fire(plain(weather=timed)) == fire(plain(weather=blowing(257, 347)))).all()


def test_the_runs_take_the_members_of_an_ensemble():
    members = blowing(270).periods, blowing(90).periods
    scenario = plain(weather=blowing(270, members=members), hours=1, uncertainty=CERTAIN)
    chances = simulate(scenario, runs=30).raster()
    assert 0.25 < chances[50, 44] < 0.75
    assert chances[50, 44] + chances[50, 56] == pytest.approx(1, abs=0.1)
    assert simulate(scenario, runs=2, fixed_weather=True).raster()[50, 44] == 0


def test_a_fuel_model_can_have_moistures_of_its_own():
    def grass(conditions, *own):
        return fire(plain("GR2", weather=Weather((Period(0, 15, 270, conditions),), moistures=own)))

    dry = grass(Conditions(90, 60, 3, 4, 5, 30, 60))
    assert (grass(USUAL, ModelMoisture("GR2", (3, 4, 5), (30, 60))) == dry).all()
    assert grass(USUAL, ModelMoisture("GR1", (3, 4, 5), (30, 60))).sum() < dry.sum() / 2


@pytest.mark.parametrize(
    ("lon", "lat", "hours"), [(-115.48, 51.65, -6), (-8.5, 42.9, 2), (181, -16.7, 12), (-30, 0, -2)]
)
def test_the_zone_follows_from_the_place(lon, lat, hours):
    moment = datetime(2001, 10, 16, 13, tzinfo=zone_at(lon, lat))
    assert moment.utcoffset().total_seconds() == 3600 * hours
