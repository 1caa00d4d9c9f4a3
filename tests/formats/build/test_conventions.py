"""One landscape, written in many units, conventions, encodings and file names."""

import numpy as np
import pytest
import shapely
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tests.formats import maps
from wetline.errors import InputError
from wetline.formats.gis.source import Scratch
from wetline.landscape.problem import Landscape

ROWS, COLS = np.indices((maps.SIDE, maps.SIDE))
HEIGHTS_M = 1200 + 250 * np.sin(COLS / 7) + 200 * np.cos(ROWS / 6)
RISE_EAST = 250 / 7 * np.cos(COLS / 7) / maps.CELL
RISE_NORTH = 200 / 6 * np.sin(ROWS / 6) / maps.CELL
RATIO = np.hypot(RISE_EAST, RISE_NORTH)
FACING_DEG = np.degrees(np.arctan2(-RISE_EAST, -RISE_NORTH)) % 360
FUEL = np.where(COLS < 12, 102, np.where(ROWS < 30, 165, 122)).astype("int16")
TREES = FUEL == 165
COVER_PCT, TOP_M, BASE_M = TREES * 55, TREES * (17 + ROWS % 3), TREES * (2 + COLS % 2)
DENSITY = TREES * 0.12
RUN = {"ignition": maps.latlon(20, 2), "hours": 6, "wind_speed": 35, "moisture": "4,5,6,50,80"}

HEIGHTS = {"m": 1, "ft": 1 / 0.3048}
SLOPES = {
    "percent": 100 * RATIO,
    "degrees": np.degrees(np.arctan(RATIO)),
    "ratio": RATIO,
    "radians": np.arctan(RATIO),
}
ASPECTS = {
    "degrees": FACING_DEG,
    "uphill": (FACING_DEG + 180) % 360,
    "from-east": (90 - FACING_DEG) % 360,
    "from-east, signed": (270 - FACING_DEG) % 360 - 180,
    "radians": np.radians(FACING_DEG),
    "radians-from-east": np.radians((90 - FACING_DEG) % 360),
}
# Factors for cover, heights and bulk density, and the units that the options would name.
CANOPIES = {
    "LANDFIRE": ((1, 10, 100), ("percent", "dm", "kg/m3-x100")),
    "plain": ((1, 1, 1), ("percent", "m", "kg/m3")),
    "fractions": ((0.01, 1, 1), ("fraction", "m", "kg/m3")),
    "English": ((1, 1 / 0.3048, 1 / 16.0185), ("percent", "ft", "lb/ft3")),
}
PLACES = (
    *("", "Pine_Lake", "Red_Canyon", "Slope_Creek", "Old_Road", "Black_Forest", "Burnt_River"),
    *("Fire_Island", "House_Rock", "Water_Hollow", "Wolf_13", "Pop_Hill", "Track_Town", "Сосновка"),
)
NAMES = {
    "fuel": ("fbfm40", "FBFM40_fuel"),
    "elevation": ("dem", "Elevation", "DTM"),
    "slope": ("slope", "SLP"),
    "aspect": ("aspect", "asp"),
    "canopy_cover": ("cc", "canopy_cover"),
    "canopy_height": ("ch", "CanopyHeight"),
    "canopy_base": ("cbh", "canopy base height"),
    "canopy_density": ("cbd", "canopy_bulk_density"),
    "roads": ("roads", "Streets"),
    "water": ("water", "hydro"),
    "buildings": ("buildings", "structures"),
    "values": ("places", "values"),
}
VILLAGES = {"utf-8": "Μάτι", "utf-16": "大船渡", "cp1251": "Сосновый бор", "cp1252": "Saint-Mélèze"}


@st.composite
def ways(draw):
    def one_of(choices):
        return draw(st.sampled_from(list(choices)))

    place, form = (
        one_of(PLACES),
        one_of(["{place}_{name}", "{name}_{place}", "{place} {name} 2025"]),
    )
    return {
        "names": {
            role: form.format(place=place, name=one_of(words)).strip("_ ")
            for role, words in NAMES.items()
        },
        "height": one_of(HEIGHTS),
        "slope": one_of(SLOPES),
        "aspect": one_of(ASPECTS),
        "canopy": one_of(CANOPIES),
        "encoding": one_of(VILLAGES),
        "suffix": one_of([".tif", ".tif", ".asc"]),
    }


PLAIN = {"names": {role: words[0] for role, words in NAMES.items()}, "height": "m"}
PLAIN |= {"slope": "percent", "aspect": "degrees", "canopy": "LANDFIRE"}
PLAIN |= {"encoding": "utf-8", "suffix": ".tif"}


def write(folder, way):
    cover, length, density = CANOPIES[way["canopy"]][0]
    layers = {
        "fuel": FUEL,
        "elevation": HEIGHTS_M * HEIGHTS[way["height"]],
        "slope": SLOPES[way["slope"]],
        "aspect": ASPECTS[way["aspect"]],
        "canopy_cover": COVER_PCT * cover,
        "canopy_height": TOP_M * length,
        "canopy_base": BASE_M * length,
        "canopy_density": DENSITY * density,
    }
    names = way["names"]
    for role, values in layers.items():
        maps.raster(folder / f"{names[role]}{way['suffix']}", values.astype("float32"))
    road = shapely.LineString([maps.lonlat(5, 0), maps.lonlat(5, 39)])
    maps.geojson(folder / f"{names['roads']}.geojson", road)
    maps.geojson(folder / f"{names['water']}.geojson", maps.block(33, 3, 38, 9))
    houses = [shapely.Point(maps.lonlat(20, col)) for col in (22, 23, 24)]
    maps.geojson(folder / f"{names['buildings']}.geojson", *houses)
    table = f"name,latitude,longitude,people\n{VILLAGES[way['encoding']]},{maps.latlon(9, 30)},40\n"
    (folder / f"{names['values']}.csv").write_bytes(table.encode(way["encoding"]))


def built(way, **options):
    scratch = Scratch()
    write(scratch.path, way)
    return maps.build(scratch.path, from_=scratch.path, **RUN, **options)


def burned(scenario):
    landscape = Landscape(scenario)
    return set(landscape.run(landscape.initial_state()).cells.tolist())


@pytest.fixture(scope="module")
def right_fire():
    fire = burned(built(PLAIN).scenario)
    assert len(fire) > 100
    return np.array(sorted(fire))


@settings(max_examples=20, phases=[Phase.generate])
@given(ways())
def test_each_way_gives_the_same_fire_or_names_the_option_that_does(right_fire, way):
    try:
        result = built(way)
    except InputError as error:
        assert way["canopy"] == "English"
        assert "--canopy-height-unit" in error.remedy  # noqa: PT017
        result = built(way, canopy_height_unit="ft")
    scenario = result.scenario
    terrain, canopy = scenario.terrain, scenario.terrain.canopy
    np.testing.assert_allclose(terrain.elevation_m, HEIGHTS_M, atol=0.01)
    # A ratio and radians are too alike to tell apart on gentle ground, and there it matters little.
    np.testing.assert_allclose(terrain.slope_pct, 100 * RATIO, rtol=0.01, atol=0.01)
    assert np.cos(np.radians(terrain.aspect_deg - FACING_DEG)).min() > 0.999
    layers = canopy.cover_pct, canopy.height_m, canopy.base_height_m, canopy.bulk_density_kg_per_m3
    np.testing.assert_allclose(layers, (COVER_PCT, TOP_M, BASE_M, DENSITY), rtol=1e-4)
    assert (terrain.roads.sum(), scenario.values.buildings.sum()) == (40, 3)
    assert terrain.water[35, 5]
    assert [place.name for place in scenario.values.places] == [VILLAGES[way["encoding"]]]
    assert len(burned(scenario) ^ {*right_fire}) <= 0.02 * len(right_fire)


@pytest.mark.parametrize("canopy", CANOPIES)
def test_options_name_each_layer_and_unit_whatever_the_files_are_called(
    tmp_path, right_fire, canopy
):
    roles = list(NAMES)
    misleading = dict(zip(roles, (NAMES[role][0] for role in roles[1:] + roles[:1]), strict=True))
    misleading |= {"fuel": "map", "values": "b"}
    way = PLAIN | {"names": misleading, "height": "ft", "aspect": "uphill", "canopy": canopy}
    write(tmp_path, way)
    files = {role: next(tmp_path.glob(f"{name}.*")) for role, name in misleading.items()}
    cover, length, density = CANOPIES[canopy][1]
    units = {"elevation": "ft", "slope": "percent", "aspect": "uphill", "canopy_cover": cover}
    units |= {"canopy_height": length, "canopy_base": length, "canopy_density": density}
    options = files | {f"{role}_unit": unit for role, unit in units.items()}
    result = maps.build(tmp_path, from_=tmp_path, fuel_system="fbfm40", **RUN, **options)
    assert result.warnings == ()
    assert len(burned(result.scenario) ^ {*right_fire}) <= 0.02 * len(right_fire)
