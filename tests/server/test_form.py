import json
from datetime import timedelta

import pytest
import shapely

from tests.incident.meadow import GRID
from tests.server.field_files import PLACE, START, block, fuel_map, perimeters, station
from tests.sources.services import LAT, LON
from wetline.formats import scenario_file

WIND = {"wind_speed": "5", "wind_from": "w"}
FBP = {"fuel_system": "fbp"}


def send(client, fields=(), files=(), incident=None, path="/api/form", **details):
    data = {"details": json.dumps({"fields": dict(fields), **details})}
    if incident:
        revision, _, moment = client.latest(incident)
        data |= {"incident": incident, "revision": revision, "moment": moment}
    return client.finish(client.post(path, data=data, files=[("files", file) for file in files]))


def made(client, *arguments, **options):
    job = send(client, *arguments, **options)
    assert job["phase"] == "done", job["message"]
    return job["result"]["incident"]["id"]


def preview(client, *arguments, **options):
    return send(client, *arguments, path="/api/form/preview", **options)["result"]


def scenario(client, incident):
    path = f"/api/incidents/{incident}/setups/{client.frame(incident)['setup']}/file"
    return scenario_file.loads(client.get(path).content)


@pytest.fixture
def begun(client):
    fields = {"name": "Meadow", "place": PLACE, "start": "15 July 2024 13:00", "hours": "2"}
    return made(client, fields | FBP, [fuel_map(), station()], units=[{"type": "bulldozer"}])


def test_typing_alone_starts_an_incident_in_the_time_zone_of_its_place(client):
    fields = {"name": "Dogrib", "place": "51°39.171'N 115°28.592'W", "start": "2001-10-16 13:00"}
    units = [{"type": "helicopter", "name": "Tango", "arrives": "14:30"}, {"type": "engine"}]
    found = scenario(client, made(client, fields | WIND | {"ffmc": "91,5"}, units=units))
    assert (found.name, found.start.isoformat()) == ("Dogrib", "2001-10-16T13:00:00-06:00")
    assert found.ignitions[0].geometry.coords[0] == pytest.approx((-115.47653, 51.65285), abs=1e-5)
    now = found.weather.at(0)
    assert (now.wind_kmh, now.wind_from_deg, now.conditions.ffmc) == (5, 270, 91.5)
    assert [(u.name, u.available_minute) for u in found.fleet.units] == [
        ("Tango", 90),
        ("Engine 1", 0),
    ]


def test_every_wrong_field_is_told_at_once_and_nothing_is_made(client):
    before = client.get("/api/incidents").json()
    wrong = {"place": "up the hill", "start": "soon", "zone": "Mars", "hours": "0", "bui": "dry"}
    assert set(send(client, wrong | WIND)["fields"]) == set(wrong)
    assert set(send(client, {"place": PLACE})["fields"]) == set(WIND)
    assert set(send(client, {"place": PLACE, "ffmc": "400"} | WIND)["fields"]) == {"ffmc"}
    units = [{"type": "engine", "arrives": "tea time"}, {"type": "engine", "base": "10, 10"}]
    fields = send(client, {"place": PLACE} | WIND, units=units)["fields"]
    assert set(fields) == {"units.0.arrives", "units.1.base"}
    assert client.get("/api/incidents").json() == before


def test_nothing_that_is_typed_can_name_a_file(client, tmp_path):
    (own := tmp_path / "weather.csv").write_bytes(station()[1])
    fields = dict.fromkeys(("weather", "curing", "ignition", "place"), str(own))
    assert set(send(client, fields | WIND)["fields"]) == set(fields)


def test_one_fire_is_picked_out_of_a_national_file(client):
    far = shapely.box(-100.01, 40, -100, 40.01)
    files = [perimeters(START, Willow=block(20, 20, 30, 40), Aspen=far)]
    view = preview(client, files=files)
    assert ([fire["name"] for fire in view["fires"]], set(view["errors"])) == (
        ["Aspen", "Willow"],
        {"fire"},
    )
    assert view["fires"][1]["area_ha"] == pytest.approx(50, rel=0.01)
    incident = made(client, WIND, files, fire=1)
    assert (scenario(client, incident).name, scenario(client, incident).start) == ("Willow", START)
    assert client.frame(incident)["status"]["area_ha"] == pytest.approx(50, rel=0.2)


def test_an_edit_changes_what_was_typed_and_keeps_the_fire_that_was_played(client, begun):
    area = client.step(begun)["incident"]["branches"][0]["steps"][-1]["area_ha"]
    units = [{"was": "Bulldozer 1", "name": "Cat"}, {"type": "uav", "arrives": "1400"}]
    made(client, {"name": "Other", "hours": "3"}, incident=begun, units=units)
    view = preview(client, incident=begun)
    assert [view["values"][name] for name in ("name", "start", "hours")] == [
        "Other",
        "2024-07-15 13:00",
        "3",
    ]
    assert [(unit["name"], unit["arrives"]) for unit in view["units"]] == [
        ("Cat", ""),
        ("UAV 1", "14:00"),
    ]
    assert (client.frame(begun)["minute"], client.frame(begun)["status"]["area_ha"]) == (15, area)


def test_a_longer_run_takes_more_of_the_weather_file_and_warns_beyond_it(client, begun):
    client.edit(begun, kind="configure", hours=12)
    assert scenario(client, begun).weather.at(8 * 60).wind_from_deg == 315
    assert client.setup(begun)["warnings"] == []
    client.edit(begun, kind="configure", hours=60)
    assert "outlasts its weather" in client.setup(begun)["warnings"][0]


def test_the_next_days_perimeter_is_taken_with_one_drop_and_can_be_fitted(client, begun):
    seen = START + timedelta(hours=20)
    file = perimeters(seen, Meadow=block(22, 16, 44, 50), Other=block(2, 90, 6, 95))
    revision, _, moment = client.latest(begun)
    query = {"incident": begun, "revision": revision, "moment": moment}
    offer = client.result("/api/uploads", params=query, files={"files": file})["fit_offer"]
    restarted = scenario(client, begun)
    assert (restarted.start, restarted.hours >= 2) == (seen, True)
    assert not GRID.mask(*(fire.geometry for fire in restarted.ignitions))[4, 92]

    body = {"revision": client.latest(begun)[0], "offer": offer}
    client.result(f"/api/incidents/{begun}/fit", json=body)
    fitted = scenario(client, begun)
    assert (fitted.start, fitted.hours) == (seen, restarted.hours)
    assert fitted.uncertainty.fitted
    assert fitted.weather.at(0).wind_from_deg == 315


def test_a_typed_place_alone_is_enough_with_open_data(client, open_data):
    incident = made(client, {"place": f"{LAT}, {LON}", "radius": "2"}, open_data=True)
    assert "WorldCover" in " ".join(client.setup(incident)["credits"])
    assert client.frame(incident)["status"]["phase"] == "burning"
