"""NetCDF and rasters."""

from datetime import timedelta

import netCDF4
import numpy as np
import pytest
from pyproj import CRS, Transformer
from rasterio import Affine

from tests.formats import maps
from tests.formats.weather.building import GRID
from tests.formats.weather.days import HOURS, PLAIN, START, afternoon, figures
from wetline.errors import InputError
from wetline.formats.weather import describe_weather, is_weather

LON, LAT = GRID.centre
LAMBERT = CRS("+proj=lcc +lat_1=38.5 +lat_2=38.5 +lat_0=38.5 +lon_0=-97.5 +R=6371229")
TURN_DEG = np.sin(np.radians(38.5)) * (LON + 97.5)  # of its north, by the cone's constant


def netcdf(path, axes, variables, form="NETCDF4", **attributes):
    """`axes` maps names to values, and `variables` to a unit and a function of the hour."""
    with netCDF4.Dataset(path, "w", format=form) as file:
        axes = {"time": [hour.time.timestamp() / 3600 for hour in HOURS]} | axes
        for name, values in axes.items():
            file.createDimension(name, None if name == "time" and "64" in form else len(values))
            file.createVariable(name, "f8", (name,))[:] = values
        file["time"].units = "hours since 1970-01-01"
        file.createVariable("crs", "i1").setncatts(LAMBERT.to_cf())
        for name, (unit, value) in variables.items():
            variable = file.createVariable(name, "f4", tuple(axes))
            variable.setncatts({"units": unit, **attributes})
            variable[:] = [np.broadcast_to(value(hour), variable.shape[1:]) for hour in HOURS]
    return path


def degrees(east=0):
    steps = np.arange(-4, 5) / 10
    return {"latitude": LAT - steps, "longitude": LON + east + steps}


ERA5 = {
    "u10": ("m s**-1", lambda h: h.uv[0]),
    "v10": ("m s**-1", lambda h: h.uv[1]),
    "t2m": ("K", lambda h: h.temp + 273.15),
    "d2m": ("K", lambda h: h.dew_point + 273.15),
    "tp": ("m", lambda h: h.rain / 1000),
}


@pytest.fixture(scope="module")
def right(write):
    return pytest.approx(figures(afternoon(write(*PLAIN))), abs=0.06)


@pytest.mark.parametrize("east", [0, 360])
def test_era5_gives_the_weather_of_its_table(tmp_path, right, east):
    path = netcdf(tmp_path / "a.nc", degrees(east), ERA5)
    assert is_weather(path)
    assert "96 times" in describe_weather(path)[0]
    assert figures(built := afternoon(path)) == right
    assert built.weather.grids == built.warnings == ()


def test_a_regional_models_wind_is_turned_from_its_grid_to_true_north(tmp_path, right):
    x, y = Transformer.from_crs("EPSG:4326", LAMBERT, always_xy=True).transform(LON, LAT)
    steps = 3000 * np.arange(-12, 13)
    along = {
        "u10": ("m/s", lambda h: h._replace(wd=h.wd - TURN_DEG).uv[0]),
        "v10": ("m/s", lambda h: h._replace(wd=h.wd - TURN_DEG).uv[1]),
    }
    axes = {"y": y + steps, "x": x + steps}
    path = netcdf(tmp_path / "a.nc", axes, ERA5 | along, grid_mapping="crs")
    assert figures(afternoon(path)) == right


def test_the_wind_keeps_its_pattern_and_the_air_is_that_at_the_fire(tmp_path):
    east = np.arange(9) > 4
    split = {
        "wind_speed": ("km/h", lambda _: np.where(east, 30, 10)),
        "wind_direction": ("degrees", lambda _: 270),
        "ffmc": ("", lambda _: np.where(east, 94, 80)),
    }
    path = netcdf(tmp_path / "a.nc", degrees(), split)
    weather = afternoon(path, starting_codes=None, fire=(LON + 0.1, LAT), hours=1).weather
    period = weather.at(0)
    speeds = period.wind_kmh * weather.grids[period.grid].speed_factor[100, [0, -1]]
    assert (*speeds, period.conditions.ffmc) == pytest.approx((10, 30, 94), abs=0.01)


def test_a_dimension_of_members_is_an_ensemble(tmp_path):
    speeds = np.array([10, 30, 18])[:, None, None]
    winds = {"si10": ("km/h", lambda _: speeds), "wdir10": ("degrees", lambda _: 270)}
    weather = afternoon(netcdf(tmp_path / "a.nc", {"number": [0, 1, 2]} | degrees(), winds)).weather
    assert [member[0].wind_kmh for member in weather.members] == [10, 30, 18]


@pytest.mark.parametrize(
    ("axes", "variables", "cause"),
    [
        (degrees(20), ERA5, "does not overlap the map"),
        (degrees(), {"sst": ("K", lambda _: 280)}, "none of its variables"),
        (degrees(), ERA5 | {"u10": ("m/s", lambda _: 999)}, "u10 comes to .* impossible"),
        (degrees(), ERA5 | {"u10": ("", lambda _: 3)}, "u10 has no unit.*--wind-unit"),
        ({"run": [0, 1]} | degrees(), ERA5, "a dimension, run,"),
    ],
)
def test_a_faulty_file_gets_its_cause(tmp_path, axes, variables, cause):
    with pytest.raises(InputError, match=rf"a\.nc: .*{cause}"):
        afternoon(netcdf(tmp_path / "a.nc", axes, variables))


@pytest.mark.parametrize(
    "form", ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4"]
)
def test_a_download_that_broke_off_is_not_read_as_a_calm(tmp_path, right, form):
    path = netcdf(tmp_path / "a.nc", degrees(), ERA5, form)
    assert figures(afternoon(path)) == right
    path.write_bytes(path.read_bytes()[:-50])
    with pytest.raises(InputError, match="it is damaged"):
        afternoon(path)


def raster(path, values, **more):
    cells = np.array(values, "float32")[:, None, None] * np.ones((2, 2), "float32")
    return maps.raster(path, cells, "EPSG:4326", Affine(1, 0, LON - 1, 0, -1, LAT + 1), **more)


@pytest.mark.parametrize("layout", ["files", "bands"])
def test_rasters_are_named_by_quantity_and_time(tmp_path, write, layout):
    hours = HOURS[84:93]
    bands = {f"wind_speed_kmh_{h.time:%Y%m%dT%H%M}": h.ws for h in hours}
    bands |= {f"wind_direction_{h.time + timedelta(hours=6):%Y-%m-%d_%H}Z": h.wd for h in hours}
    if layout == "bands":
        assert is_weather(raster(tmp_path / "a.tif", list(bands.values()), names=bands))
    for name, value in bands.items() if layout == "files" else ():
        raster(tmp_path / f"{name}.tif", [value])
    expected = figures(afternoon(write(*PLAIN)))[:, :2]
    assert figures(afternoon(tmp_path))[:, :2] == pytest.approx(expected, abs=0.01)


def test_each_cell_of_a_stack_takes_its_own_wind(tmp_path):
    speeds = np.array([[[10, 30], [10, -9999]], [[40, 20], [40, 20]]], "float32")
    place = "EPSG:4326", Affine(1, 0, LON - 1, 0, -1, LAT + 1)
    maps.raster(tmp_path / "ws_kmh.tif", speeds, *place)
    raster(tmp_path / "wd.tif", [270, 270])
    built = afternoon(tmp_path, hours=2)
    for minute, expected in ((0, [10, 30]), (60, [40, 20])):
        period = built.weather.at(minute)
        factors = built.weather.grids[period.grid].speed_factor[0, [0, -1]]
        assert factors[1] / factors[0] == pytest.approx(expected[1] / expected[0])
    assert built.weather.at(60).wind_kmh == pytest.approx(30, abs=1)


def test_elmfires_bands_are_hours_of_mph_at_20_feet(tmp_path):
    for name, values in {"ws": [10, 20], "wd": [90, 180], "m1": [3, 4]}.items():
        raster(tmp_path / f"{name}.tif", values)
    built = afternoon(tmp_path, start=START, hours=2)
    expected = pytest.approx((20 * 1.609344 * 1.15, 180, 4), abs=0.001)
    assert tuple(figures(built)[2, [0, 1, 4]]) == expected
    assert "one hour apart, from the start" in built.warnings[0]
