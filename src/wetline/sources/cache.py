"""Where downloads are kept."""

from __future__ import annotations

import hashlib
import math
import os
import time
from collections.abc import Callable
from pathlib import Path

import httpx
import platformdirs

from wetline.formats.atomic import write_file
from wetline.sources.service import Answer, Reply


def cache_path(name: str, *request: object) -> Path:
    """The place for a file called `name` that answers `request`."""
    root = os.environ.get("WETLINE_CACHE") or platformdirs.user_cache_path("wetline")
    return Path(root, "open-data", hashlib.sha256(repr(request).encode()).hexdigest()[:20], name)


def is_fresh(path: Path, seconds: float = math.inf) -> bool:
    return path.is_file() and time.time() - path.stat().st_mtime < seconds


def kept_reply(
    path: Path, seconds: float, ask: Callable[[], Reply], read: Callable[[Reply], Answer]
) -> Answer:
    """What `read` makes of a reply. One that it refuses is not kept."""
    if is_fresh(path, seconds):
        return read(Reply(200, httpx.Headers(), path.read_bytes()))
    answer = read(reply := ask())
    write_file(path, reply.body)
    return answer
