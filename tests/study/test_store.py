import sqlite3
from contextlib import closing

import pytest

from wetline import InputError
from wetline.study.episode import EpisodeResult
from wetline.study.initial_fires import Column
from wetline.study.store import FILE, open_store


def execute(path, sql):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(sql)


def test_a_result_is_on_disk_at_once_and_counts_once(tmp_path):
    with open_store(tmp_path) as store, open_store(tmp_path) as other:
        store.add("run", EpisodeResult(0.1 + 0.2))
        store.add("column", Column(1.5, 2, 3.5, 4))
        other.add("run", EpisodeResult(0.1 + 0.2))
        assert other.read(EpisodeResult) == {"run": EpisodeResult(0.1 + 0.2)}
        assert other.read(Column) == {"column": Column(1.5, 2, 3.5, 4)}


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.write_bytes(b"notes" * 100), "damaged"),
        (lambda path: execute(path, "PRAGMA application_id = 7"), "another program"),
        (lambda path: execute(path, "PRAGMA user_version = 2"), "newer Wetline"),
    ],
)
def test_a_store_that_cannot_be_read_is_refused_and_left_alone(tmp_path, spoil, message):
    with open_store(tmp_path) as store:
        store.add("run", EpisodeResult(1.0))
    spoil(tmp_path / FILE)
    before = (tmp_path / FILE).read_bytes()
    with pytest.raises(InputError, match=f"{FILE}.*{message}"), open_store(tmp_path):
        pass
    assert (tmp_path / FILE).read_bytes() == before
