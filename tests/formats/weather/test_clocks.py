from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from tests.formats.weather.building import build
from wetline.errors import InputError

ALBERTA = ZoneInfo("America/Edmonton")


def night(first, zone):
    """Twelve hours on a zone's clocks. The wind counts them."""
    times = (datetime.fromisoformat(first) + timedelta(hours=at) for at in range(12))
    rows = (f"{time.astimezone(zone):%Y-%m-%d %H:%M},{at},270" for at, time in enumerate(times))
    return ["time,ws,wd", *rows]


@pytest.mark.parametrize("first", ["2025-11-01T20:00-06:00", "2025-03-08T20:00-07:00"])
@pytest.mark.parametrize(
    ("keeps_summer_time", "named"), [(True, True), (True, False), (False, False)]
)
def test_hours_count_evenly_when_the_clocks_change(write, first, keeps_summer_time, named):
    start = datetime.fromisoformat(first)
    path = write(*night(first, ALBERTA if keeps_summer_time else start.tzinfo))
    weather = build(path, start=start.astimezone(ALBERTA) if named else start, hours=11).weather
    assert [weather.at(60 * hour).wind_kmh for hour in range(11)] == [h + 0.25 for h in range(11)]


def test_a_time_that_the_given_zone_skips_is_refused(write):
    start = datetime.fromisoformat("2025-03-08T20:00-07:00")
    with pytest.raises(InputError, match="02:00 does not exist in America/Edmonton"):
        build(write(*night(str(start), start.tzinfo)), start=start, time_zone="America/Edmonton")
