import math

import pytest

from wetline.errors import InputError
from wetline.formats.build import Inputs
from wetline.formats.build.inputs import GROUPS, OPTIONS


def test_keywords_reach_their_groups():
    inputs = Inputs(fuel="a.tif", fuel_system="FBP", roads="r.shp", water=["a", "b"], from_="set")
    assert (inputs.fuel.map, inputs.fuel.system, inputs.map.data_set) == ("a.tif", "fbp", "set")
    assert (inputs.ground.roads, inputs.ground.water) == (("r.shp",), ("a", "b"))
    assert inputs.given("from_", "lookup", "roads", "burned") == ["--from", "--roads"]


def test_a_change_keeps_the_rest():
    assert Inputs(hours=2, name="A").changed(name="B") == Inputs(hours=2, name="B")


def test_no_two_options_share_a_name():
    assert len(OPTIONS) == sum(len(list(group.options())) for group in GROUPS.values())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"hours": 0}, "--hours: it cannot be 0. Give 0.01 to 720."),
        ({"wind_speed": math.nan}, "--wind-speed: it cannot be nan"),
        ({"leaves": "red"}, "--leaves: 'red' is not a choice. Use one of green, leafless."),
        ({"curing": 0, "ndvi": "a.tif"}, "--curing and --ndvi: each of these sets the curing"),
    ],
)
def test_a_group_refuses_what_cannot_be(options, message):
    with pytest.raises(InputError, match=message):
        Inputs(**options)


def test_a_misspelt_keyword_is_not_ignored():
    with pytest.raises(TypeError, match="fule"):
        Inputs(fule="a.tif")
