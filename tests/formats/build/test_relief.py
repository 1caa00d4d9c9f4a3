import numpy as np
import pytest
import rasterio

from tests.formats import maps
from wetline.errors import InputError
from wetline.formats.build.describe import describe

RISING_NORTH = (3500 - 50 * np.indices((40, 40))[0] - 1400).astype("float32")  # 50 %, facing south


def data_set(folder, **layers):
    maps.fuel(folder)
    for name, values in layers.items():
        maps.raster(folder / f"{name}.tif", np.broadcast_to(values, (40, 40)).astype("float32"))
    return {"from_": folder, "fuel_system": "fbp"}


def incline(built):
    terrain = built.scenario.terrain
    return (
        None if terrain.slope_pct is None else (terrain.slope_pct[9, 9], terrain.aspect_deg[9, 9])
    )


@pytest.mark.parametrize(("slope", "aspect"), [(0.5, 180), (0.4636, 270), (26.57, np.pi), (50, 0)])
def test_slope_and_aspect_are_read_so_that_they_fit_the_heights(tmp_path, slope, aspect):
    inputs = data_set(tmp_path, dem=RISING_NORTH, slope=slope, aspect=aspect)
    assert incline(maps.build(tmp_path, **inputs)) == pytest.approx((50, 180), abs=0.1)


def test_inspect_shows_the_evidence(tmp_path):
    data_set(tmp_path, dem=RISING_NORTH, slope=0.5, aspect=270)
    lines = "\n".join(describe(tmp_path))
    assert "Known by 'dem' in its name" in lines
    assert "read in ratio, as the heights show; it is within 0% of" in lines
    assert "read as degrees anticlockwise from east" in lines


def test_a_slope_that_fits_in_no_unit_gives_way_unless_an_option_insists(tmp_path):
    inputs = data_set(tmp_path, dem=RISING_NORTH, slope=4, aspect=180)
    built = maps.build(tmp_path, **inputs)
    assert incline(built) is None
    assert "fits the elevation in no unit of slope" in built.warnings[0]
    with pytest.raises(InputError, match="--slope-unit"):
        maps.build(tmp_path, **inputs, slope=tmp_path / "slope.tif")
    insisted = maps.build(tmp_path, **inputs, slope_unit="percent")
    assert incline(insisted) == pytest.approx((4, 180), abs=0.1)


def test_a_slope_that_nothing_explains_is_refused(tmp_path):
    inputs = data_set(tmp_path, slope=30, aspect=180)
    with pytest.raises(InputError, match="--slope-unit percent or degrees"):
        maps.build(tmp_path, **inputs)
    assert incline(maps.build(tmp_path, **inputs, slope_unit="degrees"))[0] == pytest.approx(57.735)


@pytest.mark.parametrize("landscape", [False, True])
def test_heights_from_an_option_replace_the_old_slope_and_aspect(tmp_path, landscape):
    (folder := tmp_path / "set").mkdir()
    inputs = data_set(folder, dem=100, slope=0, aspect=0)
    if landscape:
        inputs = {"fuel": maps.raster(folder / "a.lcp", list(map(maps.full, (100, 0, 0, 102, 0))))}
    built = maps.build(tmp_path, **inputs, elevation=maps.raster(tmp_path / "b.tif", RISING_NORTH))
    assert incline(built) is None
    np.testing.assert_array_equal(built.scenario.terrain.elevation_m, RISING_NORTH)


def test_a_landscape_from_an_option_wins_over_the_data_set(tmp_path):
    (folder := tmp_path / "set").mkdir()
    data_set(folder, dem=100, slope=0, aspect=0)
    bands = [RISING_NORTH.astype("int16"), *map(maps.full, (27, 180, 102, 0))]
    built = maps.build(tmp_path, from_=folder, fuel=maps.raster(tmp_path / "a.tif", bands))
    assert incline(built) == pytest.approx((51, 180), abs=0.1)


@pytest.mark.parametrize("gap", ["mask", "alpha", 0, -1, 255, -32768, 32767, 65535])
def test_gaps_in_the_heights_are_filled_however_they_are_marked(tmp_path, gap):
    heights, path = maps.full(1500, "float32"), tmp_path / "a.tif"
    heights[:, 25:] = 1490 if isinstance(gap, str) else gap
    valid = np.where(heights == 1500, 255, 0).astype("uint8")
    maps.raster(path, [heights, valid] if gap == "alpha" else heights)
    with rasterio.open(path, "r+") as file:
        if gap == "mask":
            file.write_mask(valid)
        elif gap == "alpha":
            file.colorinterp = rasterio.enums.ColorInterp.gray, rasterio.enums.ColorInterp.alpha
    built = maps.build(tmp_path, elevation=path)
    np.testing.assert_array_equal(built.scenario.terrain.elevation_m, 1500)
    assert "misses 38% of the fuel" in built.warnings[0]


def test_the_sea_is_no_gap(tmp_path):
    heights = (8.0 * (np.indices((40, 40))[1] - 10)).clip(0)
    built = maps.build(tmp_path, elevation=maps.raster(tmp_path / "a.tif", heights))
    np.testing.assert_array_equal(built.scenario.terrain.elevation_m, heights)
    assert built.warnings == ()


def test_feet_are_known_by_a_name_or_doubted_above_the_tree_line(tmp_path):
    named = maps.build(
        tmp_path, elevation=maps.raster(tmp_path / "dem_feet_30m_2020.tif", maps.full(7000))
    )
    np.testing.assert_allclose(named.scenario.terrain.elevation_m, 2133.6)
    bare = maps.build(tmp_path, elevation=maps.raster(tmp_path / "dem.tif", maps.full(7000)))
    assert "--elevation-unit" in bare.warnings[0]
