import sqlite3
import tempfile
from dataclasses import replace

import numpy as np
import platformdirs
import pytest

from tests.incident.meadow import meadow
from tests.server.live import command
from wetline.cli.serve import _usual_workspace
from wetline.errors import InputError
from wetline.formats import scenario_file
from wetline.incident.timeline.tree import Timeline
from wetline.server.workspace import FILE_NAME, Conflict, Unsaved, Workspace


def stepped(incident):
    timeline = incident.timeline.copy()
    timeline.step(next(iter(timeline.branches)))
    return timeline


def test_a_killed_server_starts_again_with_every_acknowledged_change(tmp_path):
    scenario_file.save(meadow(), file := tmp_path / "meadow.json")
    with command(tmp_path, file) as client:
        incident = client.get("/api/catalogue").json()["opening"]
        client.step(incident)
        client.edit(incident, kind="wind", wind_from_deg=180)
        acknowledged = client.step(incident)["incident"]
        frame = client.frame(incident)
        revision, branch, _ = client.latest(incident)
        client.post(
            f"/api/incidents/{incident}/step", json={"revision": revision, "branch": branch}
        )
    with command(tmp_path, file) as client:
        assert client.get("/api/catalogue").json()["opening"] == incident
        steps = client.view(incident)["branches"][0]["steps"]
        assert steps[:3] == acknowledged["branches"][0]["steps"]
        assert client.get(f"/api/incidents/{incident}/moments/{frame['moment']}").json() == frame
        assert len(client.step(incident)["incident"]["branches"][0]["steps"]) == len(steps) + 1


def test_of_two_servers_on_one_folder_the_later_writer_is_refused(tmp_path):
    first, second = Workspace(tmp_path), Workspace(tmp_path)
    mine = first.add(Timeline.begin(meadow()))
    theirs = second.get(mine.id)
    kept = first.save(mine, stepped(mine))
    with pytest.raises(Conflict):
        second.save(theirs, stepped(theirs))
    with pytest.raises(Conflict):
        second.delete(theirs.id, theirs.revision)
    assert second.get(mine.id).timeline.moments == kept.timeline.moments


def test_a_write_that_fails_halfway_leaves_nothing(tmp_path):
    workspace = Workspace(tmp_path)
    old = workspace.add(Timeline.begin(meadow()))
    timeline = stepped(old)
    text = timeline.shelf.texts.pop(key := list(timeline.moments.values())[-1].state)
    with pytest.raises(KeyError):
        workspace.save(old, timeline)
    assert len(Workspace(tmp_path).get(old.id, old.revision).timeline.moments) == 1

    timeline.shelf.texts[key] = text
    workspace.save(old, timeline)
    again = Workspace(tmp_path).get(old.id).timeline
    head = again.head(next(iter(again.branches)))
    assert np.array_equal(again.state(head).cells, timeline.state(head).cells)


def test_a_workspace_of_a_newer_version_or_another_program_is_left_alone(tmp_path):
    with sqlite3.connect(tmp_path / FILE_NAME) as db:
        db.execute("PRAGMA user_version = 99")
    db.close()
    with pytest.raises(InputError, match="newer Wetline"):
        Workspace(tmp_path)
    (tmp_path / FILE_NAME).write_text("minutes of a meeting " * 20)
    with pytest.raises(InputError, match="--workspace"):
        Workspace(tmp_path)
    assert (tmp_path / FILE_NAME).read_text().startswith("minutes")


def test_a_home_that_cannot_be_written_to_gets_a_temporary_workspace(tmp_path, monkeypatch, capsys):
    (tmp_path / "home").write_text("not a folder, which stops even root")
    monkeypatch.setattr(platformdirs, "user_data_path", lambda *_, **__: tmp_path / "home" / "data")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    workspace, is_temporary = _usual_workspace()
    assert (is_temporary, workspace.folder.parent) == (True, tmp_path)
    assert workspace.folder.name in "".join("".join(capsys.readouterr()).split())


def test_a_rename_on_a_full_disk_says_so_and_changes_nothing(tmp_path):
    workspace = Workspace(tmp_path)
    old = workspace.add(Timeline.begin(meadow()))
    workspace._db.execute("PRAGMA max_page_count = 1")
    with pytest.raises(Unsaved, match="disk has room"):
        workspace.save(old, replace(old.timeline.copy(), name="long" * 10_000))
    assert [one.name for one in workspace.listing()] == ["Meadow"]
