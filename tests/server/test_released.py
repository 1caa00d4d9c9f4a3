"""What the first release served and stored."""

import json
import shutil
from pathlib import Path

import pytest

from tests.server.live import serving
from wetline.server.app import create_app

FILES = Path(__file__).parents[1] / "released" / "files"
HECTARES = {
    "First run": [0.25, 1.75, 6.25, 11.25, 16, 21.25, 28.25],
    "13:45 Wind changed": [0.25, 1.75, 6.25, 11.25, 28, 49.5, 73.75, 105],
}


def fields(description, node, trail=(), seen=()):
    """Every field that can be reached from a part of the description, and whether it is needed."""
    if isinstance(node, list):
        for item in node:
            yield from fields(description, item, trail, seen)
    elif isinstance(node, dict):
        if (name := node.get("$ref", "").rpartition("/")[2]) and name not in seen:
            schema = description["components"]["schemas"][name]
            yield from fields(description, schema, trail, (*seen, name))
        kind = node.get("properties", {}).get("kind", {}).get("const")
        for key, own in node.get("properties", {}).items():
            yield (*trail, kind, key), key in node.get("required", ())
            yield from fields(description, own, (*trail, kind, key), seen)
        rest = [own for key, own in node.items() if key != "properties"]
        yield from fields(description, rest, trail, seen)


def test_every_route_remains_takes_what_it_took_and_gives_what_it_gave():
    old, new = json.loads((FILES / "openapi.json").read_bytes()), create_app(None).openapi()
    operations = [(path, verb) for path, verbs in old["paths"].items() for verb in verbs]
    assert len(operations) == 26
    for path, verb in operations:
        was, now = old["paths"][path][verb], new["paths"][path][verb]
        took, takes = (
            dict(fields(whole, own.get("requestBody")))
            | {(one["name"],): one["required"] for one in own.get("parameters", ())}
            for whole, own in ((old, was), (new, now))
        )
        assert took.keys() <= takes.keys(), path
        beside_old = {key for key in takes if any(key[:-1] == one[:-1] for one in took)}
        assert not [key for key in beside_old if takes[key] and not took.get(key)], path
        gave, gives = dict(fields(old, was["responses"])), dict(fields(new, now["responses"]))
        assert gave.keys() - gives.keys() == set(), path


@pytest.mark.parametrize("source", ["workspace", "file"])
def test_a_stored_incident_keeps_its_burns_and_goes_on(tmp_path, source):
    with serving(shutil.copytree(FILES / "workspace", tmp_path / "workspace")) as client:
        listed = [(one["name"], one["revision"]) for one in client.get("/api/incidents").json()]
        assert sorted(listed) == [("Pine Ridge – Μάτι", 15), ("Pine-Ridge", 1)]
        assert client.frame("1af8384f179c")["status"]["area_ha"] == 56.25
        incident = "e1bcc4c8d617"
        if source == "file":
            incident = client.upload("saved.json", (FILES / "incident.wetline.json").read_bytes())
        branches = client.view(incident)["branches"]
        areas = {one["name"]: [step["area_ha"] for step in one["steps"]] for one in branches}
        assert areas == HECTARES

        for step in branches[1]["steps"]:
            frame = client.get(f"/api/incidents/{incident}/moments/{step['moment']}").json()
            assert all(duty["reason"] for duty in frame["duties"])
        steps = client.step(incident)["incident"]["branches"][1]["steps"]
        assert (steps[:-1], steps[-1]["area_ha"] > 105) == (branches[1]["steps"], True)

        past = branches[1]["steps"][5]
        body = {"revision": client.latest(incident)[0], "moment": past["moment"]}
        edit = {"kind": "wind", "wind_kmh": 5}
        client.result(f"/api/incidents/{incident}/edit", json=body | {"edit": edit})
        assert client.frame(incident)["status"]["area_ha"] == past["area_ha"]
