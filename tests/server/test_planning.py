import pytest

from tests.incident.meadow import established, staffed
from wetline.formats import scenario_file
from wetline.incident.timeline.scene import Scene
from wetline.planners.fleet.advice import AdvisedOrders
from wetline.scenario.orders import Order, Orders


@pytest.fixture
def incident(client):
    scenario = staffed(established(), helicopter=1)
    incident = client.upload("meadow.json", scenario_file.dumps(scenario))
    client.edit(incident, kind="planner", planner="flanks")
    return incident


def plan(client, incident, **body):
    path = f"/api/incidents/{incident}/moments/{client.latest(incident)[2]}/outlook"
    return client.result(path, json=body)


def side_by_side(client, incident, step):
    return client.get(f"/api/incidents/{incident}/steps/{step}/outlooks").json()


def test_more_helicopters_are_tried_on_the_same_fires_and_change_nothing_until_chosen(
    client, incident
):
    first, before = plan(client, incident, runs=8), client.view(incident)
    tried = plan(client, incident, trial=[{"kind": "muster", "type": "helicopter", "change": 3}])
    assert client.view(incident) == before
    assert tried["effects"]["loss"]["before"] == first["effects"]["loss"]["before"]
    _, more = side_by_side(client, incident, first["step"])
    assert (more["name"], more["versus"]["change"]["mean"] < 0) == ("+3 helicopter", True)

    path = f"/api/incidents/{incident}/plans/{tried['plan']}/choice"
    client.result(path, json={"revision": before["revision"]})
    frame, (_, chosen) = client.frame(incident), side_by_side(client, incident, first["step"])
    assert (chosen["moment"], chosen["is_trial"]) == (frame["moment"], False)
    client.step(incident)
    tasks = [duty["task"] for duty in client.frame(incident)["duties"]]
    assert (tasks, len(tasks)) == ([duty["task"] for duty in tried["duties"]], 4)


def test_a_plan_from_before_an_edit_stays_beside_the_next(client, incident):
    step = plan(client, incident, runs=3)["step"]
    client.edit(incident, kind="wind", wind_kmh=15)
    plan(client, incident)
    plan(client, incident)
    names = [one["name"] for one in side_by_side(client, incident, step)]
    assert names == ["The planner's plan", "Wind changed"]


def test_an_alternative_becomes_a_whole_plan_with_the_same_figures_and_can_be_chosen(
    client, incident, monkeypatch
):
    heel, head = (Order("direct", (cell,)) for cell in ((30, 17), (30, 23)))
    advice = AdvisedOrders([heel], "From the heel", {"At the head": Orders([head])})
    monkeypatch.setattr(Scene, "decide", lambda *_: advice)
    first = plan(client, incident, runs=4)
    _, offered = first["alternatives"]
    path = f"/api/incidents/{incident}/plans/{first['plan']}/alternative"
    whole = client.result(path, json={"name": offered["name"]})
    assert whole["figures"] == offered["figures"] != first["figures"]
    assert client.post(path, json={"name": "Pray"}).status_code == 404

    path = f"/api/incidents/{incident}/plans/{whole['plan']}/choice"
    client.result(path, json={"revision": client.latest(incident)[0]})
    assert plan(client, incident)["figures"] == offered["figures"]
