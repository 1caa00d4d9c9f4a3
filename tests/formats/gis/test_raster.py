import numpy as np
import pytest
import rasterio
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from rasterio import Affine

from tests.formats import maps
from wetline.errors import InputError
from wetline.formats.gis.align import resample
from wetline.formats.gis.raster import open_raster
from wetline.formats.gis.source import Scratch
from wetline.scenario.grid import Grid

GRID = Grid(maps.CRS, maps.WEST, maps.NORTH, maps.CELL, maps.SIDE, maps.SIDE)
HEADER = "ncols {}\nnrows {}\nxllcorner 0\nyllcorner 0\ncellsize 10\nNODATA_value -1\n"


@given(
    arrays(int, (3, 4), elements=st.integers(0, 4000)),
    st.sampled_from(["ascii", "utf-8-sig", "utf-16"]),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from([str.upper, str.lower]),
    st.sampled_from(".,"),
)
def test_an_ascii_grid_reads_the_same_however_it_was_saved(quarters, encoding, end, case, mark):
    rows = "\n".join(" ".join(f"{n / 4:.2f}".replace(".", mark) for n in row) for row in quarters)
    scratch = Scratch()
    text = case(HEADER.format(4, 3) + rows + "\n").replace("\n", end)
    (scratch.path / "a.asc").write_bytes(text.encode(encoding))
    np.testing.assert_array_equal(open_raster(scratch.path / "a.asc").read()[0], quarters / 4)


def test_a_word_in_an_ascii_grid_is_not_taken_for_zero(tmp_path):
    with pytest.raises(InputError, match="line 8 holds 'n/a'"):
        open_raster(maps.text(tmp_path / "a.asc", HEADER.format(2, 2) + "1 2\n3 n/a\n"))


def test_a_grid_that_is_cut_short_is_refused(tmp_path):
    with pytest.raises(InputError, match="cut short"):
        open_raster(maps.text(tmp_path / "a.asc", HEADER.format(2, 3) + "1 2\n3")).read()


def test_a_header_past_the_limit_is_refused_before_any_cell_is_read(tmp_path):
    with pytest.raises(InputError, match="10,000,000,000 cells, and the limit is"):
        open_raster(maps.text(tmp_path / "a.asc", HEADER.format(10**5, 10**5) + "1 2"))


def test_no_data_is_masked_whether_declared_or_not(tmp_path):
    path = maps.raster(tmp_path / "a.tif", np.int16([[1, 32767, -9999]]), nodata=32767)
    np.testing.assert_array_equal(open_raster(path).read()[0], [[1, np.nan, np.nan]])


def test_a_band_is_picked_by_number_or_name_and_its_scale_applies(tmp_path):
    path = maps.raster(tmp_path / "a.tif", [maps.full(1), maps.full(40)], names=("red", "NIR"))
    with rasterio.open(path, "r+") as file:
        file.scales = 1, 0.5
    assert open_raster(f"{path}#2").sample()[0] == open_raster(f"{path}#nir").sample()[0] == 20
    with pytest.raises(InputError, match="bands are: 1 red, 2 NIR"):
        open_raster(f"{path}#3")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('<VRTDataset rasterXSize="1" rasterYSize="1"/>', "virtual data set"),
        ('{"type": "Point"}', "takes a raster"),
        ("II*\0" + "\1" * 40, "damaged"),
        ("hello", "none of the formats"),
        ("", "empty"),
    ],
)
def test_what_is_not_a_raster_is_refused_with_its_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        open_raster(maps.text(tmp_path / "a.tif", content))


def test_a_plane_given_in_degrees_lands_on_the_right_cells(tmp_path):
    west, north, step = -117.1, 49.72, 0.001
    lon, lat = np.meshgrid(west + step * np.arange(0.5, 200), north - step * np.arange(0.5, 150))

    def height(lon, lat):
        return 1000 + 5000 * (lon + 117) + 8000 * (lat - 49.6)

    transform = Affine(step, 0, west, 0, -step, north)
    path = maps.raster(tmp_path / "a.tif", height(lon, lat), "EPSG:4326", transform)
    expected = height(*maps.lonlat(*np.indices(GRID.shape)))
    np.testing.assert_allclose(resample(open_raster(path), GRID, "smooth"), expected, atol=1)


def test_a_window_of_a_vast_raster_is_read_without_the_rest(tmp_path):
    side, path = 200_000, tmp_path / "a.tif"
    corner = maps.TRANSFORM @ Affine.translation(-8192, -8192)
    layout = {"tiled": True, "sparse_ok": True, "blockxsize": 2048, "blockysize": 2048}
    profile = {"crs": maps.CRS, "transform": corner, "dtype": "uint8", "compress": "deflate"}
    with rasterio.open(path, "w", "GTiff", side, side, 1, **layout, **profile) as file:
        file.write(maps.full(7, "uint8"), 1, window=((8192, 8232), (8192, 8232)))
    assert (resample(open_raster(path), GRID) == 7).all()
    with pytest.raises(InputError, match="the limit is"):
        open_raster(path).read()
