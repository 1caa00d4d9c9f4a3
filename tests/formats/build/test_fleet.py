import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.formats import maps
from wetline.errors import InputError
from wetline.formats.build import Inputs, update
from wetline.formats.build.fleet_file import read_fleet
from wetline.formats.build.job import BuildJob
from wetline.formats.build.pins import parse_orders
from wetline.formats.build.resources import parse_counts
from wetline.formats.gis.extent import footprint
from wetline.formats.gis.features import ReadingHints
from wetline.formats.gis.source import Scratch

BASE = maps.latlon(30, 30)
HEADER = "name,type,latitude,longitude,available,pin\n"


@pytest.fixture(scope="module")
def scenario(tmp_path_factory):
    return maps.build(tmp_path_factory.mktemp("map")).scenario


@given(st.dictionaries(st.text("abc_", min_size=1), st.integers(0, 99), min_size=1), st.booleans())
def test_counts_read_back(counts, loose):
    pattern = " {} = {} " if loose else "{}={}"
    assert parse_counts(",".join(pattern.format(*item) for item in counts.items())) == counts


@given(
    st.integers(0, 659),
    st.sampled_from(["%H:%M", "%H%M", "%I:%M %p", "%Y-%m-%d %H:%M", "%d.%m.%Y %H:%M", "%FT%R%z"]),
    st.sampled_from(",;\t"),
)
def test_a_unit_is_available_at_its_time_however_that_is_spelled(scenario, minute, form, separator):
    row = f"Crew 7,Hotshot,{BASE},{scenario.time_at(minute).strftime(form)},\n"
    scratch = Scratch()
    path = maps.text(scratch.path / "a.csv", (HEADER + row).replace(",", separator))
    (unit,) = read_fleet(BuildJob(Inputs()), path, scenario)
    assert (unit.name, unit.type, unit.available_minute) == ("Crew 7", "hotshot", minute)
    assert scenario.grid.cell_at(unit.lon, unit.lat) == (30, 30)


@given(st.lists(st.tuples(st.integers(0, 39), st.integers(0, 39)), min_size=2, max_size=5))
def test_a_pinned_line_keeps_its_corners(scenario, cells):
    ((pin, *_),) = parse_orders(
        "Line " + " ".join(maps.latlon(*cell) for cell in cells),
        ReadingHints(area=footprint(scenario.grid)),
    )
    assert (pin.task, [scenario.grid.cell_at(*corner) for corner in pin.path]) == ("line", cells)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (f"A,zeppelin,{BASE},,", "line 2: 'zeppelin' is an unknown type. Use .*helicopter"),
        ("A,engine,10,10,,", "line 2: the base of A .* is off the map"),
        ("A,engine,-117,49.6,,", "line 2: .*swapped"),
        (f"A,engine,{BASE},,\na,uav,{BASE},,", "line 3: its name is empty or taken"),
        (f"A,engine,{BASE},45,", "45 may be minutes or a time of day"),
        (f"A,engine,{BASE},,dance 1 2", "is not an order"),
        (f"A,engine,{BASE},,protect 1 2", "the order .* is off the map"),
    ],
)
def test_a_faulty_unit_is_named_with_its_line(tmp_path, scenario, row, cause):
    with pytest.raises(InputError, match=rf"a\.csv: .*{cause}"):
        update(scenario, Inputs(fleet=maps.text(tmp_path / "a.csv", f"{HEADER}{row}\n")))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("zeppelin=1", "zeppelin"),
        ("engine=-1", "negative count"),
        ("engine=1.5", "whole count"),
        ("engine=1,engine=2", "twice"),
    ],
)
def test_faulty_counts_are_refused(scenario, text, cause):
    with pytest.raises(InputError, match=f"--resources: .*{cause}"):
        update(scenario, Inputs(resources=text))


def test_own_types_serve_the_fleet_file_and_counts_add_to_it(tmp_path, scenario):
    types = maps.text(tmp_path / "a.toml", '[scooper]\nlike = "airplane"\nload_l = 6000\n')
    fleet = maps.text(tmp_path / "a.csv", f"{HEADER}Pelican,Scooper,{BASE},,\n")
    inputs = Inputs(resource_types=types, fleet=fleet, resources="scooper=1,engine=2")
    fleet = update(scenario, inputs).scenario.fleet
    assert sorted(unit.type for unit in fleet.units) == ["engine", "engine", "scooper", "scooper"]
    assert (fleet.units[0].name, fleet.types[0].load_l) == ("Pelican", 6000)


def test_pins_and_closed_areas_are_set_and_lifted(tmp_path, scenario):
    inputs = Inputs(
        fleet=maps.text(tmp_path / "a.csv", f"{HEADER}Engine 1,engine,{BASE},,\n"),
        pin=f"engine 1=direct {BASE} anticlockwise",
        closed=maps.geojson(tmp_path / "a.json", maps.block(0, 0, 10, 10)),
        safety_margin=45,
    )
    limited = update(scenario, inputs).scenario
    pin = limited.fleet.units[0].pin
    assert (pin.task, pin.clockwise, limited.fleet.safety_margin_minutes) == ("direct", False, 45)
    assert limited.grid.mask(*limited.fleet.closed).sum() == 100
    free = update(limited, Inputs(pin="Engine 1=none", closed="none")).scenario.fleet
    assert (free.units[0].pin, free.closed) == (None, ())
    with pytest.raises(InputError, match=r"no unit named 'Dozer'.*Engine 1"):
        update(limited, Inputs(pin="Dozer=none"))


def test_types_nested_without_end_are_refused(tmp_path, scenario):
    types = maps.text(tmp_path / "a.toml", "a = " + "[" * 5000 + "]" * 5000)
    with pytest.raises(InputError, match=r"a\.toml: it is not TOML"):
        update(scenario, Inputs(resource_types=types))
