import subprocess
import sys
import time
from pathlib import Path

import pytest

from wetline.errors import InputError
from wetline.formats import atomic


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def test_a_file_is_written_with_its_folders_and_nothing_else(tmp_path):
    atomic.write_file(tmp_path / "a" / "b" / "note.txt", "Forêt")
    assert contents(tmp_path / "a" / "b") == {"note.txt": "Forêt"}


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    (tmp_path / "film.mp4").write_text("old")

    def interrupted():
        with atomic.replacing(tmp_path / "film.mp4") as temporary:
            temporary.write_text("half")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert contents(tmp_path) == {"film.mp4": "old"}


def test_a_folder_keeps_the_files_that_are_not_ours(tmp_path):
    atomic.write_folder(tmp_path, {"a": "old", "mine": "kept"})
    atomic.write_folder(tmp_path, {"a": "new", "b": b"new"})
    assert contents(tmp_path) == {"a": "new", "b": "new", "mine": "kept"}


@pytest.fixture
def locked(monkeypatch):
    """Any file named c is open in another program."""
    replace = Path.replace

    def refuse(self, target):
        if target.name == "c":
            raise PermissionError(13, "in use")
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", refuse)


def test_a_locked_file_undoes_the_whole_folder(tmp_path, locked):
    for name in "ac":
        (tmp_path / name).write_text("old")
    with pytest.raises(InputError, match="in use"):
        atomic.write_folder(tmp_path, {"a": "new", "b": "new", "c": "new"})
    assert contents(tmp_path) == {"a": "old", "c": "old"}


def test_a_failure_leaves_no_new_folder_behind(tmp_path, locked):
    with pytest.raises(InputError):
        atomic.write_folder(tmp_path / "new" / "out", {"a": "new", "c": "new"})
    assert contents(tmp_path) == {}


def test_a_file_in_place_of_the_folder_is_named(tmp_path):
    (tmp_path / "out").write_text("mine")
    with pytest.raises(InputError, match="out is a file"):
        atomic.write_folder(tmp_path / "out" / "deeper", {"a": "new"})


def test_links_and_permissions_survive(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o600)
    link.symlink_to(real)
    atomic.write_file(link, "new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True,
        "new",
        0o600,
    )


KILLED_IN_THE_SWAP = """
import os, pathlib, signal, sys
from wetline.formats import atomic
replace = pathlib.Path.replace
def replace_and_be_killed(self, target):
    replace(self, target)
    signal.raise_signal(getattr(signal, sys.argv[2]))
pathlib.Path.replace = replace_and_be_killed
signal.signal(signal.SIGINT, signal.default_int_handler)
atomic.write_folder(sys.argv[1], dict.fromkeys("abc", "new"))
print("went on")
"""


@pytest.mark.parametrize("stop", ["SIGTERM", "SIGINT"])
def test_a_kill_waits_until_the_whole_folder_is_new(tmp_path, stop):
    atomic.write_folder(tmp_path, dict.fromkeys("abc", "old"))
    command = [sys.executable, "-c", KILLED_IN_THE_SWAP, tmp_path, stop]
    done = subprocess.run(command, capture_output=True, check=False)
    assert (done.returncode != 0, done.stdout) == (True, b"")
    assert contents(tmp_path) == dict.fromkeys("abc", "new")


def test_a_read_only_file_is_never_replaced(tmp_path):
    atomic.write_folder(tmp_path, {"a": "old", "b": "old"})
    (tmp_path / "b").chmod(0o444)
    with pytest.raises(InputError, match="b: this file is read-only"):
        atomic.write_file(tmp_path / "b", "new")
    with pytest.raises(InputError, match="read-only"):
        atomic.write_folder(tmp_path, {"a": "new", "b": "new"})
    assert contents(tmp_path) == {"a": "old", "b": "old"}


def test_what_a_power_cut_left_is_swept_up_later(tmp_path, monkeypatch):
    (tmp_path / ".wetline-0123456789ab.tif").write_text("half")
    atomic.write_file(tmp_path / "a", "new")
    assert len(contents(tmp_path)) == 2  # Another command may still be writing it.
    later = time.time() + 7200
    monkeypatch.setattr(time, "time", lambda: later)
    atomic.write_file(tmp_path / "a", "new")
    assert contents(tmp_path) == {"a": "new"}
