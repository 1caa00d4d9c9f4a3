"""Names the code that makes a result, so that a stored one is not taken for other code's."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from functools import cache
from importlib.metadata import entry_points
from importlib.util import find_spec
from pathlib import Path

from wetline.planners.registry import ENTRY_POINT_GROUP

ON_GRIDS = (
    "wetline.model",
    *(f"wetline.planners.{name}" for name in ("base", "budget", "parameters", "grid")),
)
_ON_LANDSCAPES = (
    "wetline.planners.fleet",
    *(f"wetline.{name}" for name in ("behavior", "scenario", "fire", "suppression", "landscape")),
)


@cache
def of_planner(name: str, on_landscape: bool) -> str:
    """Changes with the models, with Wetline's planners, and with the package that adds `name`."""
    added = [
        point.module.split(".")[0] for point in entry_points(group=ENTRY_POINT_GROUP, name=name)
    ]
    return of_modules([*ON_GRIDS, *(_ON_LANDSCAPES if on_landscape else ()), *added])


def of_modules(names: Iterable[str]) -> str:
    """A digest of the source of modules and of whole packages, the same on any system."""
    digest = hashlib.sha256()
    for name in names:
        for file in _files(name):
            digest.update(file.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


def _files(name: str) -> list[Path]:
    spec = find_spec(name)
    if spec is None:
        return []
    if folders := spec.submodule_search_locations:
        found = (file for folder in folders for file in Path(folder).rglob("*.py"))
        return sorted(found, key=Path.as_posix)
    return [Path(spec.origin)] if spec.origin and Path(spec.origin).is_file() else []
