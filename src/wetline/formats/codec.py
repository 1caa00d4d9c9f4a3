"""Plain data to JSON values and back, guided by type hints.

msgspec checks the leaves. The walk is our own because it must refuse unknown keys in dataclasses,
keep the names of a named tuple's fields, and carry arrays and geometries.
"""

from __future__ import annotations

import dataclasses
import inspect
import math
import types
from collections.abc import Mapping
from datetime import date, datetime
from functools import cache
from typing import Any, Union, get_args, get_origin, get_type_hints

import msgspec
import numpy as np
import shapely
from shapely.errors import ShapelyError
from shapely.geometry import mapping, shape
from shapely.geometry.base import BaseGeometry

from wetline._arrays import Bools, Floats, Ints
from wetline.formats.packed import Packed

_KINDS = {Bools: "b", Ints: "iu", Floats: "f"}
_ARRAYS = np.ndarray, get_origin(Bools)  # From NumPy 2.5 on, the second is an alias of the first.
_PLAIN = float, int, str, bool


class Malformed(ValueError):  # noqa: N818
    """Data that does not fit its type. The message starts with the key at fault."""


def encode(value: object) -> Any:
    """`value` as dicts, lists, strings, finite numbers, booleans and None."""
    if value is None or (type(value) is float and math.isfinite(value)):
        return value
    if isinstance(value, np.ndarray):
        return encode(Packed.of(value))
    if isinstance(value, BaseGeometry):
        return encode(mapping(value))
    kind: Any = type(value)
    if _is_record(kind):
        return {name: encode(getattr(value, name)) for name in _fields(kind)}
    if isinstance(value, Mapping):
        return {key: encode(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [encode(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and math.isinf(value):
        return str(value)  # JSON has no infinity.
    return value.isoformat() if isinstance(value, date) else value


def decode(hint: Any, data: object, key: str = "") -> Any:
    """The inverse of `encode` for a value of type `hint`. Missing keys take their defaults."""
    if type(data) is hint and hint in _PLAIN:  # Weeks of weather are mostly these.
        return data
    try:
        return _decode(hint, data, key)
    except Malformed:
        raise
    except (ValueError, OverflowError, msgspec.ValidationError) as error:
        raise Malformed(f"{key}: {error}" if key else str(error)) from error


def _decode(hint: Any, data: Any, key: str) -> Any:
    origin, arguments = get_origin(hint) or hint, get_args(hint)
    if origin in (Union, types.UnionType) and len(arguments) == 2 and type(None) in arguments:
        (other,) = set(arguments) - {type(None)}
        return None if data is None else decode(other, data, key)
    if origin in _ARRAYS:
        return decode(Packed, data, key).array(_KINDS.get(hint, "biuf"))
    if origin is BaseGeometry:
        return _geometry(data)
    if _is_record(origin):
        return _record(origin, msgspec.convert(data, dict), key)
    if origin in (dict, Mapping):
        pairs = msgspec.convert(data, dict).items()
        return {name: decode(arguments[1], item, f"{key}.{name}") for name, item in pairs}
    if origin in (tuple, list):
        items = msgspec.convert(data, list)
        if origin is list or arguments[-1] is ...:
            arguments = arguments[:1] * len(items)
        elif len(items) != len(arguments):
            raise ValueError(f"expected {len(arguments)} items, got {len(items)}")
        return origin(decode(arguments[i], item, f"{key}[{i}]") for i, item in enumerate(items))
    if origin is datetime:
        return datetime.fromisoformat(msgspec.convert(data, str))
    if origin is float and data in ("inf", "-inf"):
        return float(data)
    return msgspec.convert(data, hint)


def _record(kind: type, data: dict[str, Any], key: str) -> Any:
    fields = _fields(kind)
    if unknown := [name for name in data if name not in fields]:
        raise ValueError(f"the key {unknown[0]!r} is unknown")
    if missing := [name for name, (_, needed) in fields.items() if needed and name not in data]:
        raise ValueError(f"the key {missing[0]!r} is missing")
    prefix = f"{key}." if key else ""
    return kind(**{name: decode(fields[name][0], data[name], prefix + name) for name in data})


def _geometry(data: Any) -> BaseGeometry:
    try:
        geometry = shape(msgspec.convert(data, dict))
    except (AttributeError, LookupError, TypeError, ShapelyError) as error:
        raise ValueError("expected a GeoJSON geometry") from error
    if not np.isfinite(shapely.get_coordinates(geometry)).all():
        raise ValueError("a coordinate is not a number")
    return geometry


def _is_record(kind: Any) -> bool:
    return isinstance(kind, type) and (dataclasses.is_dataclass(kind) or hasattr(kind, "_fields"))


@cache
def _fields(kind: type) -> dict[str, tuple[Any, bool]]:
    """Each field's type, and whether it lacks a default."""
    hints = get_type_hints(kind)
    parameters = inspect.signature(kind).parameters.items()
    return {name: (hints[name], item.default is item.empty) for name, item in parameters}
