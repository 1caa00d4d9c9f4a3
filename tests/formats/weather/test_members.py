import pytest

from tests.formats.weather.building import build
from wetline.errors import InputError

SPEEDS = 10, 30, 18
TIMES = [f"2001-10-16 {hour}:00" for hour in (13, 14, 15)]


def member(speed):
    return ["time,ws,wd", *(f"{time},{speed},270" for time in TIMES)]


def speeds(built):
    return [periods[0].wind_kmh for periods in built.weather.members]


@pytest.mark.parametrize(
    "lines",
    [
        ["member,time,ws,wd", *(f"m{s},{time},{s},270" for time in TIMES for s in SPEEDS)],
        [
            "time,wind_speed_10m (km/h),wind_speed_10m_member01 (km/h),"
            "wind_speed_10m_member02 (km/h),wind_direction_10m (°)",
            *(f"{time},10,30,18,270" for time in TIMES),
        ],
    ],
    ids=["rows", "columns"],
)
def test_a_table_holds_members_and_the_most_central_is_stated(write, lines):
    built = build(write(*lines))
    assert (speeds(built), built.weather.periods[0].wind_kmh) == (list(SPEEDS), 18)


def test_each_file_of_an_ensemble_lies_over_the_common_weather(write):
    common = write("date,ffmc,bui", "2001-10-16,93,77")
    built = build(common, ensemble=tuple(write(*member(speed)) for speed in SPEEDS))
    assert speeds(built) == list(SPEEDS)
    assert {periods[0].conditions.bui for periods in built.weather.members} == {77}


def test_members_given_as_plain_weather_are_warned_of(write):
    built = build(*(write(*member(speed)) for speed in SPEEDS))
    assert "give them as --ensemble" in built.warnings[0]


def test_too_many_members_are_refused(write):
    rows = (f"{number},{time},10,270" for time in TIMES for number in range(101))
    with pytest.raises(InputError, match="101 members, and the limit is 100"):
        build(write("member,time,ws,wd", *rows))
