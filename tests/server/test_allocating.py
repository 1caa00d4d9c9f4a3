import pytest

from tests.allocation.meadows import fire, unit
from tests.incident.meadow import staffed
from wetline.formats import scenario_file

BASE = unit("", "helicopter", 10)


@pytest.fixture
def incidents(client):
    """The fire that threatens houses has no unit, and the other has a helicopter."""
    fires = fire("Farms", 0, buildings=50), staffed(fire("Heath", 20), helicopter=1)
    return [client.upload("fire.json", scenario_file.dumps(one)) for one in fires]


def propose(client, incidents, **body):
    return client.result("/api/allocations", json={"incidents": incidents, "seconds": 0.2} | body)


def send(client, proposal):
    return client.post(f"/api/allocations/{proposal['key']}/moves")


def names(client, incident):
    return [one["name"] for one in client.frame(incident)["units"]]


def test_a_freed_unit_leaves_one_incident_and_joins_the_other_only_when_it_is_sent(
    client, incidents
):
    farms, heath = incidents
    proposal = propose(client, incidents, free=[heath])
    (move,) = proposal["moves"]
    assert (move["source"], move["target"]) == (heath, farms)
    assert (names(client, farms), names(client, heath)) == ([], ["Helicopter 1"])
    assert client.get(f"/api/allocations/{proposal['key']}/pdf").content.startswith(b"%PDF")

    assert client.finish(send(client, proposal))["result"] == incidents
    assert (names(client, farms), names(client, heath)) == (["Helicopter 1"], [])
    hours, minutes = map(int, move["arrives"][11:16].split(":"))
    arrives = client.frame(farms)["units"][0]["arrives_minute"]
    assert arrives == pytest.approx(60 * (hours - 12) + minutes, abs=1)
    assert "has changed" in send(client, proposal).json()["message"]


def test_no_move_is_sent_if_any_incident_has_changed_since(client, incidents):
    spare = {"name": "Spare", "type": "helicopter", "at": (BASE.lon, BASE.lat)}
    proposal = propose(client, incidents, units=[spare | {"pinned_to": incidents[0]}])
    client.edit(incidents[1], kind="wind", wind_kmh=20)
    assert "“Heath” has changed" in send(client, proposal).json()["message"]
    assert names(client, incidents[0]) == []


def test_a_fleet_file_gives_units_of_which_a_reserve_stays_at_home(client, incidents):
    rows = [f"{name};helicopter;{BASE.lat};{BASE.lon}" for name in ("Águila", "Bravo")]
    table = "\n".join(["name;type;lat;lon", *rows]).encode("cp1252")
    request = {"params": {"incidents": incidents}, "files": {"file": ("fleet.csv", table)}}
    units = client.post("/api/fleets", **request).raise_for_status().json()["units"]
    proposal = propose(client, incidents, units=units, reserve={"helicopter": 1})
    ((kept, why),), (move,) = proposal["unsent"]["metric"], proposal["moves"]
    assert ({kept, move["unit"]}, why) == ({"Águila", "Bravo"}, "Kept in reserve.")

    refusal = client.post("/api/fleets", **request | {"files": {"file": ("bad.csv", b"a,b\n1,2")}})
    assert refusal.json()["message"].startswith("bad.csv")
