"""Incidents in a SQLite file. A change is on disk before anyone is told that it was made."""

from __future__ import annotations

import secrets
import sqlite3
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from pydantic import TypeAdapter

from wetline.errors import InputError
from wetline.incident.timeline.recent import Recent
from wetline.incident.timeline.records import Branch, Moment
from wetline.incident.timeline.shelf import Shelf
from wetline.incident.timeline.tree import Timeline

FILE_NAME = "workspace.sqlite"
VERSION = 1

_KEPT_OPEN = 3
_BARRED = "SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_PERM"
_BRANCHES = TypeAdapter(list[Branch])
_SCHEMA = f"""
PRAGMA journal_mode = WAL;
PRAGMA synchronous = FULL;
PRAGMA foreign_keys = ON;
CREATE TABLE IF NOT EXISTS incidents (
    id TEXT PRIMARY KEY, origin TEXT, name TEXT, seed INTEGER, branches TEXT, revision INTEGER,
    changed REAL);
CREATE TABLE IF NOT EXISTS moments (
    incident TEXT REFERENCES incidents ON DELETE CASCADE, id TEXT, body TEXT,
    PRIMARY KEY (incident, id));
CREATE TABLE IF NOT EXISTS shelf (
    incident TEXT REFERENCES incidents ON DELETE CASCADE, key TEXT, body BLOB,
    PRIMARY KEY (incident, key));
PRAGMA user_version = {VERSION};
"""


class Conflict(Exception):  # noqa: N818
    def __str__(self) -> str:
        return (
            "This incident was changed in another tab, so your change was not made. "
            "You now see the latest version."
        )


class Missing(Exception):  # noqa: N818
    """What was asked for does not exist, or no longer does."""


class Unsaved(Exception):  # noqa: N818
    """The disk refused a change."""


class Unwritable(InputError):  # noqa: N818
    """No workspace can be kept in a folder."""


class Incident(NamedTuple):
    """One revision. Its timeline is shared, so change only a copy."""

    id: str
    revision: int
    timeline: Timeline

    def moment(self, moment: str) -> Moment:
        if moment not in self.timeline.moments:
            raise Missing("That step was undone.")
        return self.timeline.moments[moment]


class Listed(NamedTuple):
    id: str
    name: str
    revision: int
    changed: float  # seconds since 1970


class Workspace:
    """Safe for several threads, and for several servers on one folder."""

    def __init__(self, folder: Path) -> None:
        self._lock = threading.RLock()
        self._open: Recent[Incident] = Recent(_KEPT_OPEN)
        self.folder, path = folder, folder / FILE_NAME
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self._db = sqlite3.connect(
                path, timeout=30, isolation_level=None, check_same_thread=False
            )
            if self._db.execute("PRAGMA user_version").fetchone()[0] > VERSION:
                raise InputError("a newer Wetline wrote it", "Upgrade Wetline to open it.", path)
            self._db.executescript(_SCHEMA)
        except (sqlite3.Error, OSError) as error:
            cause = f"incidents cannot be kept there ({getattr(error, 'strerror', error)})"
            remedy = "Name a folder that you can write to with --workspace DIR."
            is_barred = getattr(error, "sqlite_errorname", "").startswith(_BARRED)
            kind = Unwritable if is_barred or isinstance(error, OSError) else InputError
            raise kind(cause, remedy, path) from error

    def close(self) -> None:
        with self._lock:
            self._db.close()

    def listing(self) -> list[Listed]:
        """The one that was changed last comes first."""
        with self._lock:
            query = "SELECT id, name, revision, changed FROM incidents ORDER BY changed DESC"
            return [Listed(*row) for row in self._db.execute(query)]

    def find(self, origin: str) -> str | None:
        """The incident that was made from a source, if there is one."""
        with self._lock:
            row = self._db.execute("SELECT id FROM incidents WHERE origin = ?", [origin]).fetchone()
        return row[0] if row else None

    def get(self, incident: str, revision: int | None = None) -> Incident:
        """The latest revision. If `revision` is given and is not that one, it raises Conflict."""
        with self._transaction("DEFERRED") as db:
            query = "SELECT revision, name, seed, branches FROM incidents WHERE id = ?"
            if (row := db.execute(query, [incident]).fetchone()) is None:
                raise Missing("That incident is not in this workspace.")
            if revision not in (None, row[0]):
                raise Conflict
            if (known := self._open.get(incident)) and known.revision == row[0]:
                return self._keep(known)
            texts = db.execute("SELECT key, body FROM shelf WHERE incident = ?", [incident])
            timeline = Timeline(row[1], row[2], Shelf(dict(texts.fetchall())))
            timeline.branches = {branch.id: branch for branch in _BRANCHES.validate_json(row[3])}
            query = "SELECT id, body FROM moments WHERE incident = ? ORDER BY rowid"
            for key, body in db.execute(query, [incident]):
                timeline.moments[key] = Moment.model_validate_json(body)
            return self._keep(Incident(incident, row[0], timeline))

    def add(self, timeline: Timeline, origin: str | None = None) -> Incident:
        empty = Incident(secrets.token_hex(6), 0, Timeline(timeline.name))
        with self._lock:
            with self._transaction("IMMEDIATE") as db:
                query = "INSERT INTO incidents (id, origin, seed, revision) VALUES (?, ?, ?, 0)"
                db.execute(query, [empty.id, origin, timeline.seed])
                added = self._write(empty, timeline)
            return self._keep(added)

    def save(self, old: Incident, timeline: Timeline) -> Incident:
        """Make `timeline` the next revision, or raise Conflict if `old` is not the latest."""
        return self.save_all([(old, timeline)])[0]

    def save_all(self, changes: Sequence[tuple[Incident, Timeline]]) -> list[Incident]:
        """Save every one of them, or none."""
        with self._lock:
            with self._transaction("IMMEDIATE"):
                saved = [self._write(old, timeline) for old, timeline in changes]
            return list(map(self._keep, saved))

    def delete(self, incident: str, revision: int) -> None:
        with self._transaction("IMMEDIATE") as db:
            query = "DELETE FROM incidents WHERE id = ? AND revision = ?"
            if not db.execute(query, [incident, revision]).rowcount:
                raise Conflict

    def _write(self, old: Incident, timeline: Timeline) -> Incident:
        db, before, after = self._db, old.timeline.moments, timeline.moments
        branches = _BRANCHES.dump_json(list(timeline.branches.values())).decode()
        if not db.execute(
            "UPDATE incidents SET revision = revision + 1, name = ?, branches = ?, changed = ?"
            " WHERE id = ? AND revision = ?",
            [timeline.name, branches, time.time(), old.id, old.revision],
        ).rowcount:
            raise Conflict
        added = [moment for key, moment in after.items() if key not in before]
        db.executemany(
            "DELETE FROM moments WHERE incident = ? AND id = ?",
            [(old.id, key) for key in before.keys() - after.keys()],
        )
        db.executemany(
            "INSERT INTO moments VALUES (?, ?, ?)",
            [(old.id, moment.id, moment.model_dump_json()) for moment in added],
        )
        stored = db.execute("SELECT key FROM shelf WHERE incident = ?", [old.id]).fetchall()
        missing = timeline.shelf_keys(added) - {key for (key,) in stored}
        db.executemany(
            "INSERT INTO shelf VALUES (?, ?, ?)",
            [(old.id, key, timeline.shelf.texts[key]) for key in missing],
        )
        return Incident(old.id, old.revision + 1, timeline)

    def _keep(self, incident: Incident) -> Incident:
        return self._open.put(incident.id, incident)

    @contextmanager
    def _transaction(self, mode: str) -> Iterator[sqlite3.Connection]:
        try:
            with self._lock, self._db:
                self._db.execute(f"BEGIN {mode}")
                yield self._db
        except sqlite3.OperationalError as error:
            remedy = "Check that the disk has room, and try again."
            raise Unsaved(
                f"The workspace failed ({error}). Nothing was changed. {remedy}"
            ) from error
