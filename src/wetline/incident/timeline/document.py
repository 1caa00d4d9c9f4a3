"""A timeline as one JSON file, with every step of every branch."""

from __future__ import annotations

import codecs
import re
from typing import Literal

import msgspec
from pydantic import Field, ValidationError

from wetline.errors import InputError
from wetline.formats import scenario_file
from wetline.formats.packed import unpacked_bytes
from wetline.incident.timeline.records import Branch, Checked, Moment
from wetline.incident.timeline.shelf import Shelf, digest
from wetline.incident.timeline.tree import Timeline

FORMAT = "wetline-timeline"
VERSION = 1

_MARK = re.compile(rf'"format"\s*:\s*"{FORMAT}"'.encode())
_RESTORE = "Restore it from a copy, or save it again from the page."


class _Document(Checked):
    format: Literal["wetline-timeline"]
    version: Literal[1]
    name: str
    seed: int = Field(ge=0, lt=2**63)
    branches: list[Branch] = Field(min_length=1)
    moments: list[Moment]
    shelf: dict[str, object]


def is_timeline(data: bytes) -> bool:
    return _MARK.search(_utf8(data)) is not None


def dumps(timeline: Timeline) -> bytes:
    texts, keys = timeline.shelf.texts, timeline.shelf_keys(timeline.moments.values())
    document = {
        "format": FORMAT,
        "version": VERSION,
        "name": timeline.name,
        "seed": timeline.seed,
        "branches": [branch.model_dump() for branch in timeline.branches.values()],
        "moments": [moment.model_dump() for moment in timeline.moments.values()],
        "shelf": {key: msgspec.Raw(texts[key]) for key in sorted(keys)},
    }
    return msgspec.json.encode(document) + b"\n"


def loads(data: bytes, source: str = "") -> Timeline:
    """Read and check a whole timeline, or raise InputError."""
    try:
        fields = msgspec.json.decode(_utf8(data), type=dict)
        if isinstance(version := fields.get("version"), int) and version > VERSION:
            cause = f"a newer Wetline wrote it (format version {version}; this one reads {VERSION})"
            raise InputError(cause, "Upgrade Wetline to open it.")
        return _checked(_Document.model_validate(fields))
    except InputError as error:
        raise error.about(source) from error
    except ValidationError as error:
        first = error.errors()[0]
        cause = f"it is damaged ({'.'.join(map(str, first['loc']))}: {first['msg']})"
        raise InputError(cause, _RESTORE, source) from error
    except (msgspec.MsgspecError, ValueError, LookupError, TypeError, RecursionError) as error:
        detail = f"{error} is missing" if isinstance(error, KeyError) else error
        raise InputError(f"it is damaged ({detail})", _RESTORE, source) from error


def _utf8(data: bytes) -> bytes:
    """Windows editors and shells add a byte-order mark, and some write UTF-16."""
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return (
        data.decode("utf-16", "replace").encode() if is_wide else data.removeprefix(codecs.BOM_UTF8)
    )


def _checked(document: _Document) -> Timeline:
    """Checksums find damage. Each state is also checked whenever it is taken from the shelf."""
    if unpacked_bytes(document.shelf) > scenario_file.MAX_UNPACKED_BYTES:
        raise ValueError("its layers unpack to more than any incident holds")
    texts = {key: msgspec.json.encode(entry) for key, entry in document.shelf.items()}
    if wrong := [key for key, text in texts.items() if digest(text) != key]:
        raise ValueError(f"entry {wrong[0]} does not match its checksum")
    timeline = Timeline(document.name, document.seed, Shelf(texts))
    for moment in document.moments:
        parent = timeline.moments[moment.parent] if moment.parent else None
        step = parent.step + (not moment.label) if parent else 0
        base = timeline.shelf.get(moment.state)["base"]
        if moment.id in timeline.moments or (moment.step, base) != (step, parent and parent.state):
            raise ValueError(f"moment {moment.id} is out of order")
        if parent is None or parent.scenario != moment.scenario:
            scenario_file.check(timeline.scenario(moment))
        timeline.moments[moment.id] = moment
    timeline.branches = {branch.id: branch for branch in document.branches}
    leaves = set(timeline.moments) - {moment.parent for moment in document.moments}
    if sorted(leaves) != sorted(branch.head for branch in timeline.branches.values()):
        raise ValueError("its branches do not match its moments")
    if absent := timeline.shelf_keys(document.moments) - set(texts):
        raise KeyError(absent.pop())
    for head in map(timeline.head, timeline.branches):
        timeline.snapshot(head)
        timeline.scene(head)
    return timeline
