import csv
import json
from dataclasses import replace
from xml.etree import ElementTree

import pytest
import shapely

from tests.incident.meadow import GRID, meadow, point, staffed
from wetline import planners, save
from wetline.planners.fleet import advice
from wetline.planners.fleet.auto import FleetAuto
from wetline.scenario.orders import Order, Orders
from wetline.scenario.scenario import Ignition

QUICK = ("--iterations", 10, "--runs", 4)


@pytest.fixture
def run(wetline, tmp_path):
    def command(name, scenario, *options):
        save(scenario, tmp_path / "fire.json")
        return wetline(name, tmp_path / "fire.json", "--out", tmp_path, *QUICK, *options)

    return command


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def test_every_file_and_the_terminal_give_the_same_orders(run, tmp_path):
    options = ("--positions", "degrees", "--planner", "flanks")  # which leaves nobody in reserve
    result = run("plan", staffed(helicopter=1, bulldozer=1), *options)
    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    assert sorted(each["properties"]["type"] for each in features) == ["bulldozer", "helicopter"]
    orders = json.loads((tmp_path / "plan.json").read_text())["orders"]
    placemarks = " ".join(ElementTree.parse(tmp_path / "plan.kml").getroot().itertext())
    page = (tmp_path / "briefing.html").read_text()
    for feature, order, row in zip(features, orders, rows_of(tmp_path / "plan.csv"), strict=True):
        assert feature["properties"]["resource"] == order["resource"] == row["resource"]
        lon, lat = shapely.get_coordinates(shapely.geometry.shape(feature["geometry"]))[0]
        assert GRID.cell_at(lon, lat) is not None
        assert (float(row["lon"]), float(row["lat"])) == pytest.approx((lon, lat), abs=1e-5)
        assert order["reason"]
        assert order["start"].endswith("-07:00")
        assert all(order["resource"] in text for text in (result.out, placemarks, page))
        assert all(f"{order['lat']:.4f}, {order['lon']:.4f}" in text for text in (result.out, page))


def test_a_unit_that_cannot_help_is_listed_with_the_reason(run, tmp_path):
    result = run("plan", staffed(meadow(wind_kmh=70, hours=0.5), helicopter=1))
    (row,) = rows_of(tmp_path / "plan.csv")
    assert row["task"] == "idle"
    assert "wind" in row["reason"].lower()
    assert row["reason"] in result.out
    assert row["reason"] in (tmp_path / "briefing.html").read_text()
    assert json.loads((tmp_path / "plan.geojson").read_text())["features"] == []


def test_names_stay_text_in_every_file(run, tmp_path):
    name = '=1+1 <b onclick="x">[red]'
    scenario = staffed(meadow(name=name), helicopter=1)
    fleet = replace(scenario.fleet, units=(replace(scenario.fleet.units[0], name=name),))
    places = (replace(scenario.values.places[0], name=name),)
    result = run(
        "plan", replace(scenario, fleet=fleet, values=replace(scenario.values, places=places))
    )
    assert name in result.out
    assert "<b onclick" not in (tmp_path / "briefing.html").read_text()
    assert rows_of(tmp_path / "plan.csv")[0]["resource"] == f"'{name}"
    assert rows_of(tmp_path / "places.csv")[0]["place"] == f"'{name}"


def test_us_units_change_what_people_read_but_not_the_data(run, tmp_path):
    run("plan", staffed())
    metric = json.loads((tmp_path / "plan.json").read_text())["effects"]
    result = run("plan", staffed(), "--units", "us")
    assert json.loads((tmp_path / "plan.json").read_text())["effects"] == metric
    assert "acres" in result.out
    page = (tmp_path / "briefing.html").read_text()
    assert "mph" in page
    assert "km/h" not in page


def test_another_of_the_planners_strategies_can_be_chosen(run, tmp_path, monkeypatch):
    direct, line = Order("direct", ((30, 19),)), Order("line", ((10, 60), (50, 60)))
    offer = advice.AdvisedOrders([direct], advice.DIRECT, {advice.BOX: Orders([line])})
    monkeypatch.setattr(FleetAuto, "plan", lambda *_: planners.Decision(offer))
    assert (
        "Indirect line (this plan)" in run("plan", staffed(airplane=1), "--choose", "indirect").out
    )
    document = json.loads((tmp_path / "plan.json").read_text())
    assert [order["task"] for order in document["orders"]] == ["line"]
    assert [one["name"] for one in document["alternatives"]] == [advice.BOX, advice.DIRECT]
    result = run("plan", staffed(airplane=1), "--choose", "places")
    assert (result.status, "offers direct attack or indirect line" in result.err) == (2, True)


def test_a_parameter_reaches_the_planner(run, monkeypatch):
    built = []
    monkeypatch.setattr(planners.Planner, "warm_up", lambda self: built.append(self.parameters))
    assert run("plan", staffed(), "--planner", "random", "-p", "max-nodes=123").status == 0
    assert built[0].max_nodes == 123


def test_planners_are_listed_with_their_parameters(wetline):
    listed = {line.split()[0] for line in wetline("planners").out.splitlines() if line.strip()}
    assert listed >= {"auto", "mcts", "milp", "hybrid", "meanfield", "exact", "fw", "head", "none"}
    assert "max_nodes" in wetline("planners", "fw").out
    assert wetline("planners", "best").status == 2


def test_compare_says_what_more_helicopters_buy(run, tmp_path):
    alight = (Ignition(point(30, 20).buffer(0.002)),)  # too much for one helicopter
    scenario = staffed(meadow(wind_kmh=5, ignitions=alight), helicopter=1)
    result = run("compare", scenario, "--add", "helicopter=3", "--planner", "flanks")
    present, more = json.loads((tmp_path / "comparison.json").read_text())["contenders"]
    saved = present["outcome"]["loss"]["mean"] - more["outcome"]["loss"]["mean"]
    assert more["change"]["loss"]["mean"] == pytest.approx(-saved)
    assert saved > 0
    assert "+3 helicopter" in result.out


def test_compare_sets_planners_side_by_side(run, tmp_path):
    assert run("compare", staffed(), "--planner", "none,head", "--planner", "flanks").status == 0
    rows = [row for row in rows_of(tmp_path / "comparison.csv") if row["measure"] == "loss"]
    assert [row["contender"] for row in rows] == ["none", "head", "flanks"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--add", "dragon=1"), "--add: "),
        (("--fleet", "engine=-1"), "--fleet: "),
        (("--planner", "head"), "nothing to compare"),
    ],
)
def test_a_bad_comparison_is_refused(run, tmp_path, options, words):
    result = run("compare", staffed(), *options)
    assert result.status == 2
    assert words in result.err
    assert not (tmp_path / "comparison.json").exists()
