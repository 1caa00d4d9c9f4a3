from datetime import timedelta

import pytest

from tests.formats.weather.building import START, build, said, winds
from wetline.errors import InputError

STATION = "dogrib/prometheus/weather_B3_hourly_20010925to1030.csv"
CELL2FIRE = "dogrib/cell2fire/Weather.csv"


def hours(*numbers):
    return ["time,ws,wd", *(f"2001-10-16 {hour}:00,{hour},270" for hour in numbers)]


def test_each_half_hour_takes_the_weather_at_its_middle(data):
    built = build(data / CELL2FIRE, start=START + timedelta(hours=2.5), hours=1.5)
    assert winds(built) == [(0, 34.5, 261.25), (30, 38.5, 270), (60, 41.5, 270)]
    assert built.weather.periods[1].conditions[:2] == (92.45, 99)


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("8,350", "8,30", [(0, 8, 0), (30, 8, 20)]),
        ("8,30", "8,350", [(0, 8, 20), (30, 8, 0)]),
        ("0,0", "8,200", [(0, 2, 200), (30, 6, 200)]),
        ("8,200", "0,90", [(0, 6, 200), (30, 2, 200)]),
    ],
)
def test_the_wind_turns_the_short_way_and_not_towards_a_calm(write, first, second, expected):
    path = write("time,ws,wd", f"2001-10-16 13:00,{first}", f"2001-10-16 14:00,{second}")
    assert winds(build(path, hours=1)) == expected


def test_readings_more_than_three_hours_apart_hold(write):
    assert winds(build(write(*hours(10, 14, 18)))) == [(0, 10, 270), (60, 14, 270)]
    assert winds(build(write(*hours(13, 16)), hours=1)) == [(0, 13.25, 270), (30, 13.75, 270)]


def test_frequent_readings_give_no_finer_periods(write):
    rows = (f"2001-10-16 13:{minute:02},{minute},270" for minute in range(0, 60, 10))
    assert winds(build(write("time,ws,wd", *rows), hours=1)) == [(0, 15, 270), (30, 45, 270)]


def test_it_says_what_it_understood_and_what_it_left(data):
    account = said(build(data / CELL2FIRE))
    for words in ("WS is wind speed in km/h", "UTC-06:00", "not used: Scenario, ISI, FWI"):
        assert words in account
    assert "not needed, given the fuels, options and other columns: temperature" in account


def test_the_shift_turns_the_wind_until_its_end(data):
    until = START + timedelta(minutes=40)
    built = build(data / STATION, wind_shift_deg=150, wind_shift_until=until, hours=1)
    assert [(minute, way) for minute, _, way in winds(built)] == [(0, 15), (30, 15), (40, 225)]
    assert "shifted by +150° until 2001-10-16 13:40" in "".join(built.assumptions)


def test_options_alone_give_one_period():
    built = build(wind_speed_kmh=20, wind_from_deg=360, ffmc=93, bui=80)
    assert winds(built) == [(0, 20, 0)]
    assert built.weather.periods[0].conditions[:2] == (93, 80)
    assert built.assumptions == ()


def test_an_option_takes_the_place_of_its_column(write):
    built = build(write(*hours(13, 14)), wind_speed_kmh=5)
    assert winds(built) == [(0, 5, 270)]
    assert "other columns: wind speed." in said(built)


def test_a_later_file_takes_the_place_of_an_earlier_one(write):
    update = write("time,ws,wd", "2001-10-16 14:00,53,270")
    built = build(write(*hours(13, 14, 15)), update, hours=3)
    assert [speed for _, speed, _ in winds(built)] == [23, 43, 43.5, 24.5, 15]


@pytest.mark.parametrize(
    ("systems", "option", "name"),
    [
        (["fbp"], {"moisture_pct": (6, 8, 10, 75, 60)}, "--moisture"),
        (["us"], {"ffmc": 90}, "--ffmc"),
        (["fbp"], {"wind_unit": "mph"}, "--wind-unit"),
    ],
)
def test_an_option_without_effect_is_named(systems, option, name):
    lines = build(wind_speed_kmh=0, systems=systems, **option).understood
    assert any(line.startswith("No effect") and name in line for line in lines)


@pytest.mark.parametrize(
    ("stamps", "cause"),
    [
        ((14, 15, 16, 17), "from 2001-10-16 14:00"),
        ((10, 11, 12), "to 2001-10-16 12:00"),
        ((10, 11, 12, 13, 17, 18), "no wind speed for 4 hours after 2001-10-16 13:00"),
    ],
)
def test_weather_that_does_not_cover_the_run_is_refused(write, stamps, cause):
    with pytest.raises(InputError, match=rf"weather\.csv: .*does not cover the run.*{cause}"):
        build(write(*hours(*stamps)), hours=2.5)


def test_a_short_gap_is_bridged_and_labelled(write):
    built = build(write(*hours(11, 12, 13, 15)), hours=3)
    assert (
        "wind speed of 2001-10-16 13:00 runs evenly into the next for 2 hours"
        in built.assumptions[0]
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "--wind-speed and --wind-from"),
        ({"wind_speed_kmh": 10}, "no wind direction"),
        ({"wind_speed_kmh": float("nan")}, "--wind-speed: wind speed is nan"),
        ({"ffmc": 120}, "--ffmc: .*0 to 101"),
        ({"starting_codes": (89, 58)}, "3 numbers"),
        ({"moisture_pct": (0.06, 0.08, 0.1, 0.75, 0.6)}, "1 to 100 %"),
        ({"wind_unit": "beaufort"}, "--wind-unit"),
        ({"time_zone": "Mountain"}, "--weather-zone"),
        ({"wind_shift_until": START}, "no shift to end"),
    ],
)
def test_bad_options_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        build(**options)
