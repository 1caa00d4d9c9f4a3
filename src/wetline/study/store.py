"""Finished runs, kept in SQLite as they arrive."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import TypeVar

import msgspec

from wetline.errors import InputError
from wetline.study.episode import EpisodeResult
from wetline.study.initial_fires import Column

FILE = "runs.sqlite"
VERSION = 1

_APPLICATION = int.from_bytes(b"WetL")
_SCHEMA = f"""
    BEGIN IMMEDIATE;
    CREATE TABLE IF NOT EXISTS results (
        key TEXT PRIMARY KEY, kind TEXT NOT NULL, wetline TEXT NOT NULL, result TEXT NOT NULL
    );
    PRAGMA application_id = {_APPLICATION};
    PRAGMA user_version = {VERSION};
    COMMIT;
"""
# The name under which a result is stored, and another that is also read.
_KINDS: dict[type, tuple[str, str]] = {
    EpisodeResult: ("Outcome", "EpisodeResult"),
    Column: ("Column", "Column"),
}
T = TypeVar("T")


class RunStore:
    """A key holds one result, and each write is a transaction. So a kill at any moment loses
    nothing that was stored, and no run can count twice.

    The column `wetline` holds the version, and for a run a space and its code's fingerprint.
    """

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database
        self._wetline = version("wetline")

    def add(self, key: str, result: EpisodeResult | Column, code: str = "") -> None:
        maker = f"{self._wetline} {code}".strip()
        row = key, _KINDS[type(result)][0], maker, msgspec.json.encode(result).decode()
        with self._database:
            self._database.execute("INSERT OR REPLACE INTO results VALUES (?, ?, ?, ?)", row)

    def forget(self, keys: list[str]) -> None:
        with self._database:
            self._database.executemany("DELETE FROM results WHERE key = ?", zip(keys))

    def read(self, kind: type[T]) -> dict[str, T]:
        query = "SELECT key, result FROM results WHERE kind IN (?, ?)"
        rows = self._database.execute(query, _KINDS[kind])
        return {key: msgspec.json.decode(text, type=kind) for key, text in rows}

    def versions(self) -> list[str]:
        """The versions of Wetline that made the results."""
        makers = self._database.execute("SELECT DISTINCT wetline FROM results")
        return sorted({maker.partition(" ")[0] for (maker,) in makers})

    def codes(self) -> dict[str, str]:
        """The fingerprint of the code behind each result, which is empty if none was kept."""
        rows = self._database.execute("SELECT key, wetline FROM results")
        return {key: maker.partition(" ")[2] for key, maker in rows}


@contextmanager
def open_store(folder: Path | None) -> Iterator[RunStore]:
    """The store in a study's folder, made if need be. With no folder, one in memory."""
    path = ":memory:" if folder is None else folder / FILE
    if folder is not None:
        folder.mkdir(parents=True, exist_ok=True)
    try:
        with closing(sqlite3.connect(path, timeout=60)) as database:
            _prepare(database, path)
            yield RunStore(database)
    except sqlite3.OperationalError as error:
        remedy = "Check the space left and that you may write there, then repeat the command."
        raise InputError(f"it cannot be used ({error})", remedy, path) from error
    except (sqlite3.DatabaseError, msgspec.DecodeError) as error:
        cause = f"it is damaged, or is not a store of runs ({error})"
        raise InputError(cause, "Move it away, or choose another --out.", path) from error


def _prepare(database: sqlite3.Connection, path: Path | str) -> None:
    query = "SELECT *, (SELECT count(*) FROM sqlite_master)"
    query += " FROM pragma_application_id, pragma_user_version"
    application, found, tables = database.execute(query).fetchone()
    if not tables:
        database.executescript(_SCHEMA)
    elif application != _APPLICATION:
        raise sqlite3.DatabaseError("another program made it")
    elif found > VERSION:
        cause = f"a newer Wetline wrote it (format version {found}; this one reads {VERSION})"
        raise InputError(cause, "Upgrade Wetline to go on with it.", path)
