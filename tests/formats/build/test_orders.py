from contextlib import suppress

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from tests.formats import maps
from wetline.errors import InputError
from wetline.formats import scenario_file
from wetline.formats.build import Inputs, builder, schedule, update
from wetline.formats.build.fleet_file import EXAMPLE
from wetline.formats.build.uploads import apply_files

# The run starts at 13:00 on 15 August, at cell (20, 20), and the wind blows towards larger columns.
BASE = maps.latlon(30, 3)
LINE = f"{maps.latlon(10, 3)} {maps.latlon(15, 3)}"
HEADER = "name,type,latitude,longitude,available,pin,from,until\n"


@pytest.fixture(scope="module")
def scenario(tmp_path_factory):
    folder = tmp_path_factory.mktemp("map")
    rows = f"Crew,hotshot,{BASE},,,,\nDozer,bulldozer,{BASE},16:00,,,\nHeli,helicopter,{BASE},,,,\n"
    fleet = maps.text(folder / "a.csv", HEADER + rows)
    return maps.build(folder, hours=72, fleet=fleet).scenario


def changed(scenario, **inputs):
    """Without the look at safety, which runs the fire."""
    return builder.change(builder.begin(Inputs(**inputs)), scenario)


def timetable(scenario):
    """The first unit's tasks, with their times in hours of the run."""
    return [
        (pin.task, *(None if at is None else at / 60 for at in (pin.start_minute, pin.end_minute)))
        for pin in schedule.each(scenario.fleet.units[0].pin)
    ]


def line(*cells):
    return shapely.LineString([maps.lonlat(*cell) for cell in cells])


def cells_of(scenario, points):
    return [scenario.grid.cell_at(*point) for point in points]


@pytest.mark.parametrize(
    ("words", "task"),
    [
        (f"Burn out from {LINE}", "burnout"),
        (f"burnout {LINE}", "burnout"),
        (f"mop up along {LINE}", "hold"),
        (f"hold line {LINE}", "hold"),
        (f"improve road {LINE}", "improve"),
        (f"line from {LINE.replace(' ', ' to ')}", "line"),
        (f"defend houses at {BASE}", "defend"),
    ],
)
def test_each_task_has_its_words(scenario, words, task):
    pin = changed(scenario, pin=f"Crew={words}").scenario.fleet.units[0].pin
    expected = [(30, 3)] if task == "defend" else [(10, 3), (15, 3)]
    assert (pin.task, cells_of(scenario, pin.path), pin.start_minute) == (task, expected, None)


@pytest.mark.parametrize(
    "pins",
    [
        [f"line {LINE} from 20:00 until 06:00 then hold {LINE} from 08:00"],
        [f"line {LINE} from 8 pm to 6 am, THEN hold {LINE} from 8 a.m."],
        [f"line {LINE} from 2000 till 0600", f"hold {LINE} from 0800"],
        [f"line {LINE} from day 1 20:00 until day 2 06:00; then hold {LINE} from Day 2, 8:00"],
        [f"line {LINE} from 2024-08-16T03:00Z until 16.08.2024 06:00 then hold {LINE} from 8h00"],
    ],
)
def test_build_tonight_and_hold_tomorrow(scenario, pins):
    built = changed(scenario, pin=[f"Crew={pin}" for pin in pins])
    assert timetable(built.scenario) == [("line", 7, 17), ("hold", 19, None)]
    assert "until 2024-08-16 06:00, then hold from 2024-08-16 08:00" in built.understood[0]
    assert scenario_file.loads(scenario_file.dumps(built.scenario)).fleet == built.scenario.fleet


def test_the_same_shift_again_is_on_the_next_day(scenario):
    shifts = [f"Crew=line {LINE} from 13:00 until 18:00"] * 3
    expected = [("line", 0, 5), ("line", 24, 29), ("line", 48, 53)]
    assert timetable(changed(scenario, pin=shifts).scenario) == expected


def test_later_rows_of_a_unit_are_its_next_orders(tmp_path, scenario):
    spaced = LINE.replace(",", " ")
    rows = (
        f"Crew,hotshot,{BASE},,line {spaced},20:00,06:00\n"
        f"Other,engine,{BASE},,,,\n"
        f"crew,,,,,burnout {spaced},,\n"
        f"Crew,Hotshot,{BASE},,hold {spaced},08:00,day 3 08:00\n"
    )
    after = changed(scenario, fleet=maps.text(tmp_path / "a.csv", HEADER + rows)).scenario
    assert [unit.name for unit in after.fleet.units] == ["Crew", "Other"]
    assert timetable(after) == [("line", 7, 17), ("burnout", None, None), ("hold", 19, 43)]


def test_the_printed_example_is_read(tmp_path, scenario):
    lon, lat = maps.lonlat(30, 20)
    text = EXAMPLE.replace("51.7", f"{lat:.3f}").replace("-115.3", f"{lon:.3f}")
    dozer = changed(scenario, fleet=maps.text(tmp_path / "a.csv", text)).scenario.fleet.units[-1]
    assert (dozer.pin.end_minute, dozer.pin.then.task) == (300, "hold")


@pytest.mark.parametrize(
    ("pin", "cause"),
    [
        (f"Crew=line {LINE} from 14:00 until 18:00 then hold {LINE} from 16:00", "overlaps.*16:00"),
        (f"Crew=line {LINE} until 18:00 then hold {LINE} from 16:00", "overlaps"),
        (f"Crew=line {LINE} from day 2 8:00 then hold {LINE} from day 1 20:00", "overlaps"),
        (f"Crew=line {LINE} until 18:00 then hold {LINE} until day 1 18:00", "not over"),
        (f"Crew=line {LINE} from day 2 8:00 until day 1 20:00", "ends at 2024-08-15 20:00"),
        (f"Crew=line {LINE} from 8", "'8' is not a time"),
        (f"Crew=line {LINE} until dusk", "'dusk' is not a time"),
        (f"Crew=hold {BASE}", "not an order"),
        (f"Crew=line {LINE} then", "not an order"),
        (f"Dozer=line {LINE} until 15:00", "before the unit is available"),
        (f"Dozer=burnout {LINE}", "Dozer cannot carry out the order 'burnout'"),
        (f"Heli=line {LINE} then defend {BASE}", "Heli cannot carry out the order 'defend'"),
        ("Crew=" + " then ".join([f"direct {BASE}"] * 61), "limit is 60"),
    ],
    ids=range(13),
)
def test_a_faulty_sequence_gets_its_cause(scenario, pin, cause):
    with pytest.raises(InputError, match=f"--pin: .*{cause}"):
        changed(scenario, pin=pin)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("Crew,,,,,direct {},15:00,", "overlaps"),
        ("Crew,engine,,,,direct {},,", "its name is empty or taken"),
        ("Crew,,,,,direct {} from 19:00,20:00,", "in the order and in a column"),
    ],
)
def test_a_faulty_next_order_is_named_with_its_line(tmp_path, scenario, row, cause):
    rows = f"Crew,hotshot,{BASE},,direct {{0}},,18:00\n{row.replace('{}', '{0}')}\n"
    fleet = maps.text(tmp_path / "a.csv", HEADER + rows.format(BASE.replace(",", " ")))
    with pytest.raises(InputError, match=rf"a\.csv: line 3: .*{cause}"):
        changed(scenario, fleet=fleet)


TIMES = st.sampled_from(["", "now", "13:00", "6:00", "24:00", "day 2 6:00", "2024-08-14 9:00", "x"])


@given(st.lists(st.tuples(TIMES, TIMES), min_size=1, max_size=4))
def test_any_times_run_forwards_or_are_refused(scenario, periods):
    pins = [f"Crew=direct {BASE}{a and ' from ' + a}{b and ' until ' + b}" for a, b in periods]
    with suppress(InputError):
        rows = timetable(changed(scenario, pin=pins).scenario)
        hours = [at for row in rows for at in row[1:] if at is not None]
        assert (len(rows), hours) == (len(periods), sorted(hours))


@pytest.mark.parametrize(
    ("order", "doubt"),
    [
        (f"line {LINE} from day 5 6:00", "starts after the run ends"),
        (f"line {LINE} until 2024-08-14 6:00", "over before the run starts"),
        (f"improve {LINE}", "0% on roads"),
        (f"defend {BASE}", "nothing to defend"),
    ],
)
def test_an_idle_order_is_warned_of(scenario, order, doubt):
    (warning,) = changed(scenario, pin=f"Crew={order}").warnings
    assert doubt in warning


def test_a_later_start_keeps_the_times_of_day_and_drops_what_is_over(scenario):
    pin = f"Crew=line {LINE} then burnout {LINE} from 20:00 until 06:00 then hold {LINE} from 08:00"
    ordered = changed(scenario, pin=pin).scenario
    night = changed(ordered, start="2024-08-15T22:00", hours=24).scenario
    assert timetable(night) == [("burnout", -2, 8), ("hold", 10, None)]
    assert timetable(changed(night, start="2024-08-16T07:00").scenario) == [("hold", 1, None)]


def test_an_order_takes_its_line_from_a_file(tmp_path, scenario):
    ridge = [
        (line((5, 8), (9, 12)), {"name": "Ridge"}),
        (line((9, 12), (15, 8)), {"name": "Ridge"}),
    ]
    path = maps.geojson(tmp_path / "a.geojson", *ridge, (line((1, 1), (1, 9)), {"name": "Road"}))
    pin = changed(scenario, pin=f"Crew=hold {path}#Ridge from 20:00").scenario.fleet.units[0].pin
    assert (cells_of(scenario, pin.path), pin.start_minute) == ([(5, 8), (9, 12), (15, 8)], 420)
    with pytest.raises(InputError, match=r"2 lines that do not join.*Ridge, Road"):
        changed(scenario, pin=f"Crew=hold {path}")


def test_an_unsafe_order_is_refused_but_a_turn_of_the_wind_only_warns(tmp_path):
    fleet = maps.text(tmp_path / "a.csv", f"{HEADER}Crew,hotshot,{maps.latlon(18, 23)},,,,\n")
    pin = f"Crew=line {maps.latlon(19, 23)} {maps.latlon(21, 23)}"
    inputs = {"fleet": fleet, "pin": pin, "hours": 2, "ffmc": 93, "bui": 90, "wind_speed": 25}
    with pytest.raises(InputError, match="--pin: the line order of Crew is not safe: "):
        maps.build(tmp_path, **inputs, wind_from=270)
    calm = maps.build(tmp_path, **inputs | {"ffmc": 75, "wind_speed": 5}, wind_from=90)
    assert calm.warnings == ()
    turned = update(calm.scenario, Inputs(wind_from=270, wind_speed=25, ffmc=93))
    assert any("order of Crew is not safe" in warning for warning in turned.warnings)


def test_an_unsafe_order_in_a_file_dropped_on_the_page_is_refused(tmp_path):
    dry = maps.build(tmp_path, hours=2, ffmc=93, bui=90, wind_speed=25).scenario
    pin = f"line {maps.latlon(19, 23)} {maps.latlon(21, 23)}"
    rows = f'{HEADER}Crew,hotshot,{maps.latlon(18, 23)},,"{pin}",,\n'
    with pytest.raises(InputError, match=r"fleet\.csv: the line order of Crew is not safe: "):
        apply_files([("fleet.csv", rows.encode())], dry)


def test_own_types_take_the_limits_of_work(tmp_path, scenario):
    text = '[squad]\nlike = "hotshot"\nshift_hours = 12\nrest_hours = 12\nattacks_kw_per_m = 300\n'
    text += '[plough]\nlike = "hotshot"\nline_table = "dozer"\n[helicopter]\nflight_hours = 6\n'
    types = changed(scenario, resource_types=maps.text(tmp_path / "a.toml", text)).scenario
    squad, plough, helicopter = scenario_file.loads(scenario_file.dumps(types)).fleet.types
    assert (squad.shift_hours, squad.rest_hours, squad.workable_kw_per_m) == (12, 12, 300)
    assert (plough.line_table, helicopter.flight_hours) == ("dozer", 6)


def test_control_lines_are_joined_cut_at_the_edge_and_dropped(tmp_path, scenario):
    shapes = line((5, 30), (20, 35)), line((20, 35), (90, 35)), maps.block(2, 2, 6, 6)
    path = maps.geojson(tmp_path / "a.json", *shapes, shapely.Point(maps.lonlat(3, 3)))
    built = changed(scenario, control_lines=path)
    ring, ridge = sorted(built.scenario.fleet.control_lines, key=lambda one: not one.is_closed)
    assert cells_of(scenario, ridge.coords) == [(5, 30), (20, 35), (39, 35)]
    assert scenario.grid.project(ring).length == pytest.approx(1600, abs=1)
    assert "not its 1 point" in built.warnings[0]
    assert len(changed(built.scenario, control_lines=path).scenario.fleet.control_lines) == 2
    assert changed(built.scenario, control_lines="none").scenario.fleet.control_lines == ()


def test_of_an_event_file_only_the_lines_that_hold_fire_count(tmp_path, scenario):
    kinds = "Planned Dozer Line", "Escape Route", "Uncontained Fire Edge", "Planned Burnout"
    shapes = [(line((at, 5), (at, 9)), {"FeatureCategory": one}) for at, one in enumerate(kinds, 1)]
    after = changed(scenario, control_lines=maps.geojson(tmp_path / "a.json", *shapes)).scenario
    assert sorted(cells_of(after, one.coords)[0][0] for one in after.fleet.control_lines) == [1, 4]


@pytest.mark.parametrize("name", ["control_lines", "Planned Dozer Lines"])
def test_a_line_that_is_yet_to_be_built_does_not_become_a_fuel_break(tmp_path, scenario, name):
    data = maps.geojson(tmp_path / "a.json", line((5, 30), (20, 35))).read_bytes()
    after = apply_files([(f"{name}.geojson", data)], scenario).scenario
    assert len(after.fleet.control_lines) == 1
    assert (maps.models(after) == maps.models(scenario)).all()
