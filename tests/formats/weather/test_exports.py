"""One weather, as agencies and services export it."""

from datetime import UTC, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.formats.weather.building import said
from tests.formats.weather.days import HOURS, PLAIN, afternoon, figures, table
from wetline.errors import InputError


def utc(hour):
    return hour.time.astimezone(UTC).replace(tzinfo=None)


def standard(hour):
    return hour.time.replace(tzinfo=None) - timedelta(hours=1)


def fahrenheit(celsius):
    return round(celsius * 1.8 + 32, 2)


def mph_at_20_feet(kmh):
    return round(kmh / 1.609344 / 1.15, 3)


def since_midnight(hour):
    return round(sum(h.rain for h in HOURS if h.time.date() == hour.time.date() and h <= hour), 1)


def last_24_hours(hour):
    return round(sum(h.rain for h in HOURS if hour.time - timedelta(1) < h.time <= hour.time), 1)


EXPORTS = {
    "SpotWx": table(
        "DATETIME,DATE,TIME,TMP,RH,WS,WD,WG,APCP,CLOUD",
        lambda h: (h.local, *h.local.split(), *h[1:5], 30, h.total, 10),
    ),
    "ERA5": table(
        "valid_time,u10,v10,d2m,t2m,tp,latitude,longitude",
        lambda h: (utc(h), *h.uv, h.dew_point + 273.15, h.temp + 273.15, h.rain / 1000, 51, -115),
    ),
    "FEMS": table(
        "StationName,DateTime,Temperature(F),RelativeHumidity(%),Precipitation(in),"
        "WindSpeed(mph),WindAzimuth(degrees),GustSpeed(mph),GustAzimuth(degrees)",
        lambda h: (
            *("A", h.time.isoformat(), fahrenheit(h.temp), h.rh, h.rain / 25.4),
            *(mph_at_20_feet(h.ws), h.wd, 30, 10),
        ),
    ),
    "a gauge's total for the year": table(
        "Date_Time,air_temp_set_1 (C),relative_humidity_set_1,wind_speed_set_1 (m/s),"
        "wind_direction_set_1,precip_accum_set_1 (mm)",
        lambda h: (f"{utc(h)}Z", h.temp, h.rh, h.ws / 3.6, h.wd, 312 + h.total),
    ),
    "rain since midnight": table(
        "time,temp,rh,ws,wd,rain today", lambda h: (h.local, *h[1:5], since_midnight(h))
    ),
    "rain of the last day": table(
        "time,temp,rh,ws,wd,precip_24h", lambda h: (h.local, *h[1:5], last_24_hours(h))
    ),
    "Environment Canada": table(
        "Date/Time (LST),Temp (°C),Rel Hum (%),Precip. Amount (mm),Wind Dir (10s deg),"
        "Wind Spd (km/h)",
        lambda h: (standard(h), h.temp, h.rh, h.rain, h.wd // 10, h.ws),
    ),
    "BC Wildfire Service": table(
        "STATION_CODE,DATE_TIME,HOURLY_PRECIPITATION,HOURLY_TEMPERATURE,"
        "HOURLY_RELATIVE_HUMIDITY,HOURLY_WIND_SPEED,HOURLY_WIND_DIRECTION",
        lambda h: (11, f"{standard(h):%Y%m%d%H}", h.rain, *h[1:5]),
    ),
    "Meteostat": table(
        "time,temp,dwpt,rhum,prcp,wdir,wspd",
        lambda h: (utc(h), h.temp, h.dew_point, h.rh, h.rain, h.wd, h.ws),
    ),
    "Météo-France": table(
        "NUM_POSTE,AAAAMMJJHH,RR1,FF,DD,T,U",
        lambda h: (1, f"{utc(h):%Y%m%d%H}", h.rain, h.ws / 3.6, h.wd, h.temp, h.rh),
    ),
    "in Spanish": table(
        "Fecha,Hora,Temperatura (ºC),Humedad (%),Velocidad del viento (km/h),"
        "Dirección del viento,Precipitación (mm)",
        lambda h: (f"{h.time:%d/%m/%Y}", f"{h.time:%H:%M}", *h[1:6]),
    ),
    "FAO's wind at 2 m": table(
        "time,temp,rh,wind_speed_2m (km/h),wd,rain",
        lambda h: (h.local, h.temp, h.rh, 0.748 * h.ws, h.wd, h.rain),
    ),
    "units in the cells": table(
        "Time,Temperature,Humidity,Wind Speed,Dir,Precip.",
        lambda h: (
            h.local,
            f"{fahrenheit(h.temp)} °F",
            f"{h.rh} %",
            f"{h.ws} km/h",
            h.wd,
            f"{h.rain}mm",
        ),
    ),
    "the height above the table": [
        "# Anemometer height: 2 m",
        *table(PLAIN[0], lambda h: (h.local, h.temp, h.rh, 0.748 * h.ws, h.wd, h.rain)),
    ],
    "a console with a thermometer indoors": table(
        "Obs Dt,Obs Tm,In Temp,Temp Out (C),Out Hum,20' Wind (mph),Wind Dir,Rain",
        lambda h: (*h.local.split(), 22, h.temp, h.rh, mph_at_20_feet(h.ws), h.wd, h.rain),
    ),
    "summer time by its name": table(
        "time (CEST),temp,rh,ws,wd,rain", lambda h: (utc(h) + timedelta(hours=2), *h[1:6])
    ),
    "days below the hours": [*PLAIN, "", "time,temperature_2m_max (°C)", "2025-08-12,30"],
    "two downloads that overlap": PLAIN[:60] + PLAIN[:1] + PLAIN[40:],
    "the newest first": PLAIN[:1] + PLAIN[:0:-1],
}


@pytest.fixture(scope="module")
def right(write):
    return pytest.approx(figures(afternoon(write(*PLAIN))), abs=0.06)


@pytest.mark.parametrize("export", EXPORTS)
def test_every_export_gives_the_same_afternoon_without_doubt(write, right, export):
    built = afternoon(write(*EXPORTS[export]))
    assert figures(built) == right
    assert built.warnings == ()


def test_a_total_under_a_plain_name_is_told_by_standing_still_in_dry_air(write, right):
    path = write(*table(PLAIN[0], lambda h: (h.local, *h[1:5], h.total)))
    assert figures(built := afternoon(path)) == right
    assert "running total. If it is not, give --rain amounts" in built.warnings[0]
    assert afternoon(path, rain="totals").warnings == ()
    assert figures(afternoon(path, rain="amounts"))[0, 2] < 70


def test_unmarked_utc_is_told_by_the_warmth_of_the_days(write, right):
    path = write(*table(PLAIN[0], lambda h: (utc(h), *h[1:6])))
    assert figures(built := afternoon(path)) == right
    assert "read as UTC. To settle it, give --weather-zone" in built.warnings[0]


def test_the_winds_height_can_be_given_but_not_against_the_file(write, right):
    low = table(PLAIN[0], lambda h: (h.local, h.temp, h.rh, h.ws / 1.15, h.wd, h.rain))
    assert figures(afternoon(write(*low), wind_height="20 ft")) == right
    with pytest.raises(InputError, match="at 2 m, but --wind-height says 10m"):
        afternoon(write(*EXPORTS["FAO's wind at 2 m"]), wind_height="10m")


def test_rows_that_disagree_about_one_time_need_a_choice(write, right):
    path = write(*PLAIN, f"{HOURS[86].local},30,20,60,90,0")
    with pytest.raises(InputError, match=r"line 98: .*same time as line 88.*--repeated-rows"):
        afternoon(path)
    assert figures(afternoon(path, repeated_rows="first")) == right
    assert figures(afternoon(path, repeated_rows="last"))[:, 0].max() > 50


def test_of_several_stations_the_nearest_or_the_named_one_is_read(write, right):
    far = table("", lambda h: ("Far", 52.9, -115.4, h.local, h.temp, h.rh, 3, 90, 0))[1:]
    near = [f"Near,51.7,-115.4,{row}" for row in PLAIN[1:]]
    path = write(f"station,lat,lon,{PLAIN[0]}", *far, *near)
    assert figures(built := afternoon(path)) == right
    assert "only the nearest is read: Near" in said(built)
    assert figures(afternoon(path, station="far"))[0, :2].tolist() == [3, 90]
    with pytest.raises(InputError, match=r"several stations \(Far, Near\).*--station"):
        afternoon(write(f"station,a,b,{PLAIN[0]}", *far, *near))


SPEEDS = {"km/h": 1, "mph": 1.609344, "m/s": 3.6, "knots": 1.852}
HEIGHTS = {"": 1, "10m": 1, "20ft": 1.15, "2 m": 1 / 0.748}
WARMTHS = {"°C": lambda c: c, "F": fahrenheit, "K": lambda c: c + 273.15}
CLOCKS = {
    "time": lambda h: h.local,
    "Date/Time (UTC)": utc,
    "timestamp": lambda h: int(h.time.timestamp()),
    "Date Time": lambda h: f"{h.time:%m/%d/%Y %I:%M %p} MDT",
    "Date (LST)": lambda h: f"{standard(h):%d.%m.%Y %H:%M}",
}


@given(
    speed=st.sampled_from(list(SPEEDS)),
    height=st.sampled_from(list(HEIGHTS)),
    warmth=st.sampled_from(list(WARMTHS)),
    clock=st.sampled_from(list(CLOCKS)),
    forms=st.tuples(*[st.booleans()] * 5),
    order=st.permutations(range(6)),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    name=st.sampled_from(["a.csv", "Wind River fuel.txt", "météo_dem.CSV"]),
)
def test_any_spelling_gives_the_same_afternoon(
    write, right, speed, height, warmth, clock, forms, order, encoding, name
):
    vectors, dew, totals, inches, continental = forms
    per_kmh, per_mm = 1 / SPEEDS[speed] / HEIGHTS[height], 1 / 25.4 if inches else 1
    wind = {f"Wind speed {height} ({speed})": lambda h: h.ws * per_kmh, "Dir": lambda h: h.wd}
    if vectors:
        wind = {
            f"u {height} [{speed}]": lambda h: 3.6 * h.uv[0] * per_kmh,
            f"v {height} [{speed}]": lambda h: 3.6 * h.uv[1] * per_kmh,
        }
    damp = (f"Dew point ({warmth})", lambda h: WARMTHS[warmth](h.dew_point))
    rain = f"{'Accumulated ' * totals}precipitation ({'in' if inches else 'mm'})"
    columns = [
        (clock, CLOCKS[clock]),
        *wind.items(),
        (f"Air temperature ({warmth})", lambda h: WARMTHS[warmth](h.temp)),
        damp if dew else ("Relative humidity (%)", lambda h: h.rh),
        (rain, lambda h: (h.total if totals else h.rain) * per_mm),
    ]

    def cell(value):
        text = f"{value:.5f}" if isinstance(value, float) else str(value)
        return text.replace(".", ",") if continental and isinstance(value, float) else text

    rows = [[columns[at][0] for at in order]]
    rows += [[cell(columns[at][1](hour)) for at in order] for hour in HOURS]
    path = write(name=name)
    path.write_text("\r\n".join((";" if continental else ",").join(row) for row in rows), encoding)
    assert figures(afternoon(path)) == right
