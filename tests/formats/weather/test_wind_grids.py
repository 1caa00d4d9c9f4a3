import zipfile
from dataclasses import replace

import pytest
from pyproj import Transformer
from rasterio import Affine

from tests.formats import maps
from tests.formats.weather.building import GRID, build
from wetline.errors import InputError

WIND = {"wind_speed_kmh": 30, "wind_from_deg": 240}
STEM = "domain_wind_235_30_100m"


@pytest.fixture
def folder(data, tmp_path):
    with zipfile.ZipFile(data / "dogrib/wise.zip") as archive:
        archive.extractall(tmp_path, [n for n in archive.namelist() if "weather_grids" in n])
    return tmp_path / "weather_grids"


def test_a_folder_gives_a_grid_for_each_general_wind(folder):
    first, second = build(folder, **WIND).weather.grids
    assert (first.general_from_deg, second.general_from_deg) == (235, 270)
    # The files begin with directions 255 and 263, and speeds 32.56 and 28.68.
    assert first.turn_deg[0, :2].tolist() == [20, 28]
    assert first.speed_factor[0, 0] / first.speed_factor[0, 1] == pytest.approx(32.56 / 28.68)
    assert first.speed_factor.mean() == pytest.approx(1)


def test_beyond_the_grid_the_general_wind_blows(folder):
    wider = replace(GRID, west_m=GRID.west_m - 1000)
    (grid,) = build(folder / f"{STEM}_ang.asc", grid=wider, **WIND).weather.grids
    assert (grid.turn_deg[:, :10] == 0).all()
    assert (grid.speed_factor[:, :10] == 1).all()
    assert grid.turn_deg[0, 10] == 20


def test_without_a_direction_in_the_name_the_mean_is_taken(folder):
    for file in folder.glob(f"{STEM}*"):
        file.rename(folder / file.name.replace(STEM, "ridge"))
    (grid,) = build(folder / "ridge_vel.asc", **WIND).weather.grids
    assert grid.general_from_deg == pytest.approx(235, abs=5)


@pytest.mark.parametrize(("lost", "cause"), [("ang.asc", "come in pairs"), ("vel.prj", "no CRS")])
def test_a_missing_part_is_named(folder, lost, cause):
    (folder / f"{STEM}_{lost}").unlink()
    with pytest.raises(InputError, match=cause):
        build(folder, **WIND)


def test_a_grid_of_another_place_is_refused(folder):
    with pytest.raises(InputError, match="does not overlap"):
        build(folder, grid=replace(GRID, west_m=0), **WIND)


def made_up(folder, stem, from_deg, crs=maps.CRS, transform=maps.TRANSFORM, ending=".asc"):
    """Where the grid sends a general wind from 270°."""
    for part, value in (("vel", 20), ("ang", from_deg)):
        maps.raster(folder / f"{stem}_{part}{ending}", maps.full(value, "float32"), crs, transform)
    wind = {"wind_speed": 20, "wind_from": 270}
    (grid,) = maps.build(
        folder, weather=folder / f"{stem}_vel{ending}", **wind
    ).scenario.weather.grids
    return grid.general_from_deg, 270 + grid.turn_deg[20, 20]


@pytest.mark.parametrize(
    "stem",
    ["elev_220_270_20_100m", "elev_220_30_100m", "a_270_20_100m_non_neutral_stability", "b_7_9"],
)
def test_a_number_in_the_name_of_the_dem_is_not_a_direction(tmp_path, stem):
    assert made_up(tmp_path, stem, 270) == pytest.approx((270, 270), abs=0.1)


@pytest.mark.parametrize("version", ["3.12", "3.13"])
def test_directions_from_the_grids_north_are_turned_to_true_north(tmp_path, version):
    # In LANDFIRE's projection, north lies 0.603 × (117° − 96°) to the west of true north here.
    x, y = Transformer.from_crs(maps.CRS, "EPSG:5070").transform(500_000, 5_500_000)
    albers = "EPSG:5070", Affine(200, 0, x - 4000, 0, -200, y + 4000)
    written = 270 + 12.7 * (version == "3.13")
    assert made_up(tmp_path, "a_270_20_200m", written, *albers) == pytest.approx(
        (270, 270), abs=0.5
    )


def test_the_copies_in_degrees_need_no_prj(tmp_path):
    place = None, Affine(0.01, 0, -117.2, 0, -0.01, 49.8)
    found = made_up(tmp_path, "a_270_20_100m", 280, *place, "-4326.asc")
    assert found == pytest.approx((270, 280), abs=0.1)
