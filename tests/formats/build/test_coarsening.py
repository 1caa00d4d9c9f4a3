import numpy as np
import pytest
from rasterio import Affine
from scipy import ndimage

from tests.formats import maps
from wetline.formats.build.fuel import burnable
from wetline.formats.gis import align

FINE = Affine(20, 0, maps.WEST, 0, -20, maps.NORTH)
ROWS, COLS = np.indices((200, 200))
RIVER = np.abs(COLS - 150 - 0.4 * (ROWS - 100)) <= 0.5  # one cell wide, and slanting


def build(folder, codes, size, **inputs):
    fuel = maps.raster(folder / "fuel.tif", codes.astype("int16"), transform=FINE)
    return maps.build(folder, fuel=fuel, fuel_system="fbp", cell_size=size, **inputs)


def parts(cells):
    """Whether the west and the east of the map lie in one piece of these cells, or in two."""
    sides = ndimage.label(cells)[0][len(cells) // 2, [0, -2]]
    assert sides.all()
    return len(set(sides))


@pytest.mark.parametrize("size", [25, 30, 50, 60, 100, 130])
def test_a_narrow_river_still_divides_the_fuel(tmp_path, size):
    built = build(tmp_path, np.where(RIVER, maps.LAKE, maps.SPRUCE), size)
    fuel = burnable(built.scenario.terrain)
    assert parts(fuel) == 2
    assert fuel[:-1, :-1].mean() > 1 - 2.5 * size / 4000


def test_small_fierce_patches_keep_their_share(tmp_path):
    spruce = np.random.default_rng(0).random((200, 200)) < 0.2
    built = build(tmp_path, np.where(spruce, maps.SPRUCE, maps.GRASS), 100)
    assert (maps.models(built.scenario) == "C-2").mean() == pytest.approx(0.2, abs=0.03)
    assert built.warnings == ()


def test_what_cannot_be_kept_is_warned_of(tmp_path):
    codes = np.where((ROWS < 60) & (COLS % 5 > 0), maps.ROCK, maps.GRASS)
    codes[100:, 150] = maps.SPRUCE
    share, lost = build(tmp_path, codes, 100).warnings
    assert "70% of the map can burn, against 76%" in share
    assert "No cell of 100 m is left of C-2" in lost


def test_a_map_too_large_to_read_whole_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(align, "_MOST_SAMPLES", 80 * 80)
    (warning,) = build(tmp_path, np.full((200, 200), maps.GRASS), 100).warnings
    assert "is read every 50 m, so a narrower barrier may be lost" in warning


def test_narrow_masks_of_roads_water_and_fuel_breaks_stay_whole(tmp_path):
    mask = maps.raster(tmp_path / "mask.tif", RIVER.astype("uint8"), transform=FINE)
    terrain = maps.build(tmp_path, roads=mask, water=mask).scenario.terrain
    assert parts(~terrain.roads) == parts(~terrain.water) == 2
    assert parts(burnable(terrain)) == 1
    broken = maps.build(tmp_path, fuel_breaks=mask).scenario
    assert parts(maps.models(broken) == "C-2") == 2
