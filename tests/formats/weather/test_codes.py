"""Tables that bring codes of their own."""

import pytest

from tests.formats.weather.days import HOURS, START, afternoon, figures, table
from wetline.behavior.diurnal import diurnal_ffmc

OWN = {"starting_codes": None, "systems": ["fbp"]}


@pytest.mark.parametrize("names", ["FFMC,HFFMC", "daily_ffmc,ffmc", "FFMC,Hourly FFMC"])
def test_the_hourly_ffmc_goes_before_the_daily(write, names):
    rows = table(f"time,ws,wd,bui,{names}", lambda h: (h.local, 20, 270, 87, 93, 70 + h.temp / 2))
    found = figures(afternoon(write(*rows), **OWN))[0, 2]
    assert found == pytest.approx(
        70 + (0.75 * HOURS[85].temp + 0.25 * HOURS[86].temp) / 2, abs=0.01
    )


@pytest.mark.parametrize("blank", ["", "-", "NA"])
def test_codes_on_the_noon_rows_hold_for_their_day(write, blank):
    def row(hour):
        codes = (93, 60, 400, 87) if hour.time.hour == 12 else [blank] * 4
        return hour.local, *hour[1:5], 0, *codes

    built = afternoon(write(*table("time,temp,rh,ws,wd,rain,ffmc,dmc,dc,bui", row)), **OWN)
    # The daily FFMC is that of 16:00 standard time, four hours into the run.
    assert figures(built)[7:9, 2].mean() == pytest.approx(93, abs=0.15)
    assert set(figures(built)[:, 3]) == {87}


def test_a_daily_code_repeated_on_every_row_falls_at_night(write):
    rows = table("time,temp,rh,ws,wd,ffmc,bui", lambda h: (h.local, *h[1:5], 78 + h.time.day, 87))
    built = afternoon(write(*rows), start=START.replace(hour=3), **OWN)
    assert figures(built)[0, 2] == pytest.approx(
        0.75 * diurnal_ffmc(92, 2) + 0.25 * diurnal_ffmc(92, 3), abs=0.01
    )
    assert figures(built)[0, 2] < 86


def test_where_the_codes_stop_the_weather_carries_them_on(write):
    def row(hour):
        known = hour.time.hour == 12 and hour.time.day < 14
        return hour.local, *hour[1:5], 0, *((93, 60, 400) if known else [""] * 3)

    built = afternoon(write(*table("time,temp,rh,ws,wd,rain,ffmc,dmc,dc", row)), **OWN)
    # Two dry days near 26 °C and 28 % add about 4 each to the DMC, and 7.5 to the DC.
    assert figures(built)[0, 3] == pytest.approx(0.8 * 68 * 415 / (68 + 0.4 * 415), abs=2)
