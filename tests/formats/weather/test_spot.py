import pytest

from tests.formats.weather.building import build
from tests.formats.weather.samples import SPOT
from wetline.errors import InputError
from wetline.formats.weather import is_weather

KMH = 1.609344 * 1.15  # for 1 mph at 20 ft
RUN = {"start": "2025-08-15T13:00-06:00", "hours": 12, "systems": ["us"]}


@pytest.mark.parametrize(
    "spelled",
    [
        str,
        str.upper,
        lambda text: f"<html><pre>{text}</pre></html>",
        lambda text: text.replace(" ", "\xa0"),
        lambda text: text.replace("\n", "\n> "),
        lambda text: text.replace("\nTIME (MDT)      6", "\n  TIME (MDT)    6"),
    ],
    ids=["as issued", "in capitals", "as a page", "pasted from mail", "quoted", "one line astray"],
)
def test_the_tables_run_through_the_night(write, spelled):
    path = write(spelled(SPOT), name="spot.txt")
    assert is_weather(path)
    weather = build(path, **RUN).weather
    found = [(one.wind_kmh, one.wind_from_deg) for one in map(weather.at, (0, 420, 660))]
    expected = [(10.5 * KMH, 230.625), (7.5 * KMH, 317.8125), (3 * KMH, 0)]
    assert found == [pytest.approx(wind, abs=0.01) for wind in expected]
    # Simard's equilibrium for 90 °F and 15 %
    assert weather.at(0).conditions.moisture_1h_pct == pytest.approx(1.03 * 3.3, abs=0.3)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("TIME (MDT)", "", "no table of the 20-foot wind.*--wind-speed"),
        ("1106 AM MDT", "", "when it was issued"),
        ("NW 8 ", "?? 8 ", r"line 21: .* is not a wind"),
    ],
)
def test_what_is_lacking_is_named(write, old, new, cause):
    with pytest.raises(InputError, match=cause):
        build(write(SPOT.replace(old, new), name="spot.txt"), **RUN)
