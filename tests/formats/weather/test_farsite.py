import contextlib
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.formats.weather.building import build, winds
from wetline.errors import InputError
from wetline.formats.weather.farsite.streams import SUFFIXES, read_stream

US = {"systems": ["us"]}


def test_english_wind_is_raised_from_20_feet_to_10_metres(data):
    path = data / "farsite_weather/palisades-hrrr_excerpt.wxs"
    built = build(path, start="2025-01-07T11:00-08:00", hours=1, **US)
    assert winds(built) == [(0, pytest.approx(26 * 1.609344 * 1.15, abs=0.001), 38)]


@pytest.mark.parametrize("name", ["RAWStoWeather.wtr", "RAWStoWind.wnd"])
def test_either_half_of_a_pair_gives_the_weather_of_the_raws_it_came_from(data, name):
    run = {"start": "2013-04-30T00:00-07:00", "hours": 96, **US}
    hourly = build(data / "farsite_weather/test1177973.raws", **run)
    daily = build(data / f"farsite_weather/test1177973_{name}", **run)
    assert winds(daily) == winds(hourly)
    fine = [
        [p.conditions.moisture_1h_pct for p in each.weather.periods] for each in (daily, hourly)
    ]
    assert np.abs(np.subtract(*fine)).mean() < 1


def test_impossible_values_are_refused_with_the_line(data):
    with pytest.raises(InputError, match=r"cougarCreek\.raws: line 4: .*150.*impossible"):
        build(data / "farsite_weather/cougarCreek.raws", start="2015-08-10T13:00-07:00", **US)


def test_a_days_extremes_and_rain_fall_in_their_hours(write):
    path = write("ENGLISH", "8 12 30 600 1800 50 90 80 20 2400 1900 2100", name="a.wtr")
    table = read_stream(path, date(2020, 8, 12))
    assert table.numbers(1)[[6, 9, 12, 18]] == pytest.approx([50, 55.86, 70, 90])
    assert table.numbers(2)[[6, 18]].tolist() == [80, 20]
    assert table.numbers(3)[18:23].tolist() == [0, 0.1, 0.1, 0.1, 0]


@pytest.mark.parametrize("start", ["2019-12-31T23:00Z", "2020-01-01T00:00Z"])
def test_a_stream_runs_into_the_new_year(write, start):
    path = write("metric", "12 31 2300 7 90 0", "1 1 0 7 90 0", "1 1 100 7 90 0", name="a.WND")
    assert winds(build(path, start=start, **US)) == [(0, 7, 90), (60, 7, 90)]


@given(st.lists(st.tuples(st.integers(0, 200), st.integers(0, 359)), min_size=2, max_size=24))
def test_a_written_stream_is_read_back(write, rows):
    lines = (f"2020 7 1 {hour}00 20 30 0.0 {a} {b} 0" for hour, (a, b) in enumerate(rows))
    path = write("RAWS_UNITS: METRIC", "RAWS_ELEVATION: 12", *lines, name="a.wxs")
    built = build(path, start="2020-07-01T00:00Z", hours=len(rows), **US)
    assert winds(built) == [(60 * hour, *row) for hour, row in enumerate(rows)]


@given(
    st.sampled_from(SUFFIXES),
    st.lists(st.sampled_from(["1", "1", "2", "12", "31", "600", "-1", "x"]), min_size=10),
)
def test_any_stream_is_a_table_or_refused(write, suffix, cells):
    line = " ".join(cells[: 6 if suffix == ".wnd" else 10])
    with contextlib.suppress(InputError):
        table = read_stream(write("ENGLISH", line, name=f"a{suffix}"), date(2020, 1, 1))
        assert {len(row) for row in table.rows} == {len(table.header)}


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["4 26 1200 4 220 25"], "does not state its units"),
        (["ENGLISH", "4 26 1200 4 220 25", "4 26 13"], "line 3 has 3 values"),
        (["ENGLISH", "2 30 1200 4 220 25"], "line 2: 2001-02-30 is not a date"),
        (["ENGLISH"], "no rows"),
    ],
)
def test_faults_are_named(write, lines, cause):
    with pytest.raises(InputError, match=cause):
        build(write(*lines, name="a.wnd"))
