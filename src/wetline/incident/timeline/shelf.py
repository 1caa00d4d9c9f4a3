"""Scenarios and states as JSON texts, filed under their digests, so that nothing is kept twice."""

from __future__ import annotations

import dataclasses
import hashlib
import weakref
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import cache, lru_cache
from typing import Any

import msgspec
import numpy as np
from numpy.typing import NDArray

from wetline.formats import codec, scenario_file
from wetline.formats.packed import Packed
from wetline.incident.timeline.patches import Patch, assemble, difference
from wetline.incident.timeline.recent import Recent
from wetline.scenario.scenario import Scenario

Array = NDArray[Any]
Arrays = Mapping[str, Array]


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]


class _Filed(msgspec.Struct, omit_defaults=True, forbid_unknown_fields=True):
    """A patch as text. A long run has too many of them for the general codec."""

    tail: Packed
    kept: int = 0
    changed: tuple[Packed, Packed] | None = None

    @classmethod
    def of(cls, patch: Patch) -> _Filed:
        changed = patch.changed and (Packed.of(patch.changed[0]), Packed.of(patch.changed[1]))
        return cls(Packed.of(patch.tail), patch.kept, changed)

    def patch(self) -> Patch:
        changed = self.changed and (self.changed[0].array("i"), self.changed[1].array())
        return Patch(self.tail.array(), self.kept, changed)


class _Entry(msgspec.Struct, omit_defaults=True, forbid_unknown_fields=True):
    base: str | None
    patches: dict[str, _Filed]
    dropped: tuple[str, ...] = ()  # arrays of an earlier model


class Shelf:
    """It only ever grows, so threads and copies of a timeline can share one."""

    def __init__(self, texts: Mapping[str, bytes] | None = None) -> None:
        self.texts = dict(texts or {})
        self._layer_keys: dict[int, str] = {}
        self._layers: weakref.WeakValueDictionary[str, Array] = weakref.WeakValueDictionary()
        self.scenario = lru_cache(8)(self._read_scenario)
        self._recent: Recent[Arrays] = Recent(4)
        self._patches = cache(self._read_patches)

    def put(self, value: object) -> str:
        return self._file(msgspec.json.encode(codec.encode(value)))

    def get(self, key: str) -> Any:
        return msgspec.json.decode(self.texts[key])

    def put_scenario(self, scenario: Scenario) -> str:
        """Each layer is filed apart, so a change of wind costs the same on any size of map."""
        layers: dict[str, str] = {}

        def take_out(name: str, layer: Array) -> Array:
            layers[name] = self._layer_keys.get(id(layer)) or self._note(self.put(layer), layer)
            return np.empty(0, layer.dtype)

        outline = scenario_file.to_document(_swap_layers(scenario, take_out))
        return self.put({"outline": outline, "layers": layers})

    def put_arrays(self, arrays: Arrays, base: str | None = None, keep: str | None = None) -> str:
        """File arrays as their difference from those under `base`.

        Of those that are left out, only the ones whose names start with `keep` remain.
        """
        old = self.arrays(base) if base else {}
        kept = {name: array for name, array in old.items() if keep and name.startswith(keep)}
        dropped = tuple(sorted(old.keys() - arrays.keys() - kept.keys()))
        patches = {
            name: _Filed.of(patch)
            for name, new in arrays.items()
            if (patch := difference(old.get(name), new)) is not None
        }
        key = self._file(msgspec.json.encode(_Entry(base, patches, dropped)))
        self._recent.put(key, {**kept, **arrays})
        return key

    def arrays(self, key: str) -> Arrays:
        return self._recent.get(key) or self._recent.put(key, self._read_arrays(key))

    def layer_keys(self, scenario: str) -> dict[str, str]:
        return msgspec.convert(self.get(scenario)["layers"], dict[str, str])

    def chain(self, state: str) -> Iterator[str]:
        """The key of a state, and then of each one that it builds on."""
        key: str | None = state
        while key:
            yield key
            key = self._patches(key)[0]

    def _file(self, text: bytes) -> str:
        self.texts.setdefault(key := digest(text), text)
        return key

    def _read_scenario(self, key: str) -> Scenario:
        fields, layers = self.get(key)["outline"], self.layer_keys(key)
        del fields["format"], fields["version"]
        outline = codec.decode(Scenario, fields)
        scenario: Scenario = _swap_layers(outline, lambda name, e: self._layer(layers[name], e))
        return scenario

    def _layer(self, key: str, empty: Array) -> Array:
        if (layer := self._layers.get(key)) is None:
            layer = codec.decode(Packed, self.get(key)).array(empty.dtype.kind)
            self._note(key, layer)
        return layer

    def _note(self, key: str, layer: Array) -> str:
        self._layers[key], self._layer_keys[id(layer)] = layer, key
        weakref.finalize(layer, self._layer_keys.pop, id(layer), None)
        return key

    def _read_patches(self, key: str) -> tuple[str | None, dict[str, Patch], tuple[str, ...]]:
        entry = msgspec.json.decode(self.texts[key], type=_Entry)
        patches = {name: filed.patch() for name, filed in entry.patches.items()}
        return entry.base, patches, entry.dropped

    def _read_arrays(self, key: str) -> Arrays:
        history: dict[str, list[Patch]] = defaultdict(list)
        for link in reversed(list(self.chain(key))):
            _, patches, dropped = self._patches(link)
            for name in dropped:
                del history[name]
            for name, patch in patches.items():
                history[name].append(patch)
        return {name: assemble(patches) for name, patches in history.items()}


def _swap_layers(value: Any, swap: Callable[[str, Array], Array], name: str = "") -> Any:
    """`value` with each array in it, however deep, replaced by `swap(dotted name, array)`."""
    if isinstance(value, np.ndarray):
        return swap(name, value)
    if type(value) is tuple:
        items = tuple(_swap_layers(item, swap, f"{name}.{i}") for i, item in enumerate(value))
        return value if all(a is b for a, b in zip(items, value, strict=True)) else items
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        changes = {}
        for field in dataclasses.fields(value):
            old = getattr(value, field.name)
            if (new := _swap_layers(old, swap, f"{name}.{field.name}".lstrip("."))) is not old:
                changes[field.name] = new
        return dataclasses.replace(value, **changes) if changes else value
    return value
