"""Damaged files give sound weather or a refusal. Set WETLINE_FUZZ to try more of them."""

import contextlib
import math
import os
import random
import re

import netCDF4
import pytest

from tests.formats import maps
from tests.formats.weather import samples
from tests.formats.weather.building import build
from wetline.errors import InputError
from wetline.formats.weather import describe_weather, is_weather
from wetline.scenario.grid import Grid

TRIES = int(os.environ.get("WETLINE_FUZZ", 40))
GRID = Grid(maps.CRS, maps.WEST, maps.NORTH, maps.CELL, maps.SIDE, maps.SIDE)
TABLE = "station,member,date,hour,temp,rh,ws,wd,apcp,ffmc,dmc,dc\n" + "".join(
    f"A,{member},2024-08-15,{hour},25,30,12,270,0.4,{'90,50,400' if hour == 12 else ',,'}\n"
    for hour in range(11, 16)
    for member in (1, 2)
)
TEXTS = {
    "a.csv": TABLE,
    "a.txt": samples.SPOT.replace("Fri Aug 15 2025", "Thu Aug 15 2024"),
    "a.fms": samples.MOISTURES,
    "a.input": samples.INPUT,
    "a.atm": samples.ATM,
    "a.wnd": "METRIC\n8 15 1300 10 90 0\n8 15 1400 10 -1 0\n",
}
WORDS = [
    "",
    "0",
    "-1",
    "1e308",
    "nan",
    "inf",
    "99999999999999999999",
    "24",
    "2400",
    "13",
    "31",
    "0.5",
    "x",
    "é",
    "²",
    "\n",
    ",",
    ":",
    "\x00",
    "9999",
]


def damaged(text, rng):
    parts = re.split(r"([\s,]+)", text)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(parts))
        parts[at : at + rng.choice((1, 1, 1, 1, 9, 999))] = [
            rng.choice([*WORDS, rng.choice(parts)])
        ]
    return "".join(parts)


def read(path):
    is_weather(path)
    with contextlib.suppress(InputError):
        describe_weather(path)
    wind = {"wind_speed_kmh": 0} if path.suffix == ".fms" else {}
    with contextlib.suppress(InputError):
        built = build(path, start=maps.START, grid=GRID, systems=["fbp", "us"], **wind)
        assert built.weather.periods[0].minute == 0
        for period in built.weather.periods:
            assert 0 <= period.wind_kmh <= 300
            assert 0 <= period.wind_from_deg < 360
            assert all(math.isfinite(value) and value >= 0 for value in period.conditions)


@pytest.mark.parametrize("name", TEXTS)
def test_damaged_text(tmp_path, name):
    for file in re.findall(r"my dem\S+", TEXTS[name]):
        maps.raster(tmp_path / file, maps.full(10))
    for seed in range(TRIES):
        read(maps.text(tmp_path / name, damaged(TEXTS[name], random.Random(seed))))


def test_damaged_netcdf(tmp_path):
    path = tmp_path / "a.nc"
    axes = {"time": [20, 21, 22], "lat": [49.6, 49.7], "lon": [-117.1, -117]}
    with netCDF4.Dataset(path, "w", format="NETCDF3_CLASSIC") as file:
        for name, values in axes.items():
            file.createDimension(name, len(values))
            file.createVariable(name, "f4", (name,))[:] = values
        file["time"].units = "hours since 2024-08-15"
        for name in ("u10", "v10"):
            file.createVariable(name, "f4", tuple(axes))[:] = 3
            file[name].units = "m/s"
    whole = path.read_bytes()
    for seed in range(TRIES):
        data, rng = bytearray(whole), random.Random(seed)
        data[rng.randrange(len(data))] = rng.randrange(256)
        path.write_bytes(data[: rng.choice((None, None, rng.randrange(len(data))))])
        read(path)
