"""A placement problem, and the JSON file of the public benchmark that holds one."""

from __future__ import annotations

import math
import os
from dataclasses import dataclass
from typing import Annotated, Any

import msgspec
import numpy as np

from wetline._arrays import Floats, Ints
from wetline.errors import InputError
from wetline.formats.text import read_text

_TOLERANCE = 1e-4  # The benchmark's own, on the horizon.
_MOST_VERTICES = 5_000_000
_FORMAT = "An instance needs |V|, I, H, arcs, t, c and delta: see docs/placement.md."
_EXTENSIONS = ("Vb", "Vp", "w", "r", "z", "e")  # The benchmark's files have "NA" for each.


@dataclass(frozen=True, slots=True)
class Batch:
    """`count` resources, free from `release` on. Each adds `delay` to the arcs out of a vertex."""

    release: float
    count: int
    delay: float


@dataclass(frozen=True, slots=True, eq=False)
class Instance:
    """Fire starts at `ignitions` at time 0, and takes `times[e]` from `tails[e]` to `heads[e]`."""

    vertices: int
    tails: Ints  # (arcs,)
    heads: Ints  # (arcs,)
    times: Floats  # (arcs,)
    ignitions: tuple[int, ...]
    horizon: float
    batches: tuple[Batch, ...]
    coordinates: Floats | None = None  # (vertices, 2), for the picture alone

    def __post_init__(self) -> None:
        if not 1 <= self.vertices <= _MOST_VERTICES:
            raise InputError(f"|V| is {self.vertices}", f"Give 1 to {_MOST_VERTICES:,} vertices.")
        if not _TOLERANCE < self.horizon < math.inf:
            raise InputError(f"H is {self.horizon}", f"Give a time above {_TOLERANCE}.")
        if not self.ignitions:
            raise InputError("I is empty", "Give the vertex at which the fire starts.")
        if not len(self.tails) == len(self.heads) == len(self.times):
            raise InputError("tails, heads and times differ in length", "Give one for each arc.")
        for key, given in (("I", self.ignitions), ("arcs", self.tails), ("arcs", self.heads)):
            numbers = np.asarray(given)
            for at in np.flatnonzero((numbers < 0) | (numbers >= self.vertices))[:1]:
                cause = f"{key}[{at}] names vertex {numbers[at]}"
                raise InputError(cause, f"Number the vertices from 0 to {self.vertices - 1}.")
        _check_amounts("the time of arcs", self.times)
        _check_amounts("t", [batch.release for batch in self.batches])
        _check_amounts("c", [batch.count for batch in self.batches])
        _check_amounts("delta", [batch.delay for batch in self.batches])

    @property
    def deadline(self) -> float:
        """A vertex burns if the fire reaches it before this."""
        return self.horizon - _TOLERANCE


def _check_amounts(key: str, given: Floats | list[float]) -> None:
    amounts = np.asarray(given, dtype=float)
    for at in np.flatnonzero(~(np.isfinite(amounts) & (amounts >= 0)))[:1]:
        raise InputError(f"{key}[{at}] is {amounts[at]:g}", "Give a number, 0 or more.")


_Whole = Annotated[int, msgspec.Meta(ge=-(2**62), le=2**62)]


class _InstanceFile(msgspec.Struct):
    vertices: _Whole = msgspec.field(name="|V|")
    ignitions: _Whole | list[_Whole] = msgspec.field(name="I")
    horizon: float = msgspec.field(name="H")
    arcs: list[tuple[_Whole, _Whole, float]]
    t: list[float]
    c: list[_Whole]
    delta: list[float]
    batches: _Whole | None = msgspec.field(name="|R|", default=None)
    distance: Any = None


def read_instance(path: str | os.PathLike[str]) -> Instance:
    """Raises InputError, naming the file and the key, if the file is malformed."""
    try:
        fields = msgspec.json.decode(read_text(path), type=dict[str, Any])
        for key in _EXTENSIONS:
            if fields.get(key) not in ("NA", None, []):
                cause = f"{key} is set, and the search would not heed it"
                raise InputError(cause, 'Leave it out, or set it to "NA".')
        return _instance(msgspec.convert(fields, _InstanceFile, strict=False))
    except (msgspec.DecodeError, RecursionError) as error:
        raise InputError(f"this is not a placement instance ({error})", _FORMAT, path) from error
    except InputError as error:
        raise error.about(path) from error


def _instance(file: _InstanceFile) -> Instance:
    if not len(file.t) == len(file.c) == len(file.delta):
        cause = f"t, c and delta have {len(file.t)}, {len(file.c)} and {len(file.delta)} entries"
        raise InputError(cause, "Give each one entry for each batch.")
    if file.batches not in (None, len(file.t)):
        cause = f"|R| is {file.batches}, but t, c and delta describe {len(file.t)} batches"
        raise InputError(cause, "Make them agree.")
    return Instance(
        vertices=file.vertices,
        tails=np.array([arc[0] for arc in file.arcs], dtype=np.int64),
        heads=np.array([arc[1] for arc in file.arcs], dtype=np.int64),
        times=np.array([arc[2] for arc in file.arcs], dtype=np.float64),
        ignitions=tuple(file.ignitions) if isinstance(file.ignitions, list) else (file.ignitions,),
        horizon=file.horizon,
        batches=tuple(map(Batch, file.t, file.c, file.delta)),
        coordinates=_coordinates(file),
    )


def _coordinates(file: _InstanceFile) -> Floats | None:
    given = file.distance.get("coordinates") if isinstance(file.distance, dict) else None
    if given in ("NA", None):
        return None
    try:
        points = np.array([point[:2] for point in given], dtype=np.float64)
    except (TypeError, ValueError, KeyError, OverflowError):
        points = np.empty(0)
    if points.shape != (file.vertices, 2) or not np.isfinite(points).all():
        cause = f"distance.coordinates is not a point for each of the {file.vertices} vertices"
        raise InputError(cause, "Give [x, y] for each, or leave it out.")
    return points
