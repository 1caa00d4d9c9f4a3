"""Reads a TOML table key by key, so that every mistake is reported with its key."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any, NamedTuple

import msgspec

from wetline.errors import InputError


class Kind(NamedTuple):
    """A type that msgspec can check, and how to ask for it."""

    type: Any
    phrase: str


class TomlSection:
    def __init__(self, values: object, path: str, known: tuple[str, ...]) -> None:
        self.path = path
        if not isinstance(values, dict):
            raise InputError(f"{path} cannot be {values!r}", "Give a table.")
        self._values = values
        for key in values:
            if key not in known:
                close = get_close_matches(key, known, n=1)
                hint = f"Did you mean {close[0]}? " if close else ""
                listed = f"Use {', '.join(known)}." if known else "This table takes none."
                raise self.error(key, "is not a known key", hint + listed)

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def name(self, key: str) -> str:
        return f"{self.path}.{key}".lstrip(".")

    def error(self, key: str, cause: str, remedy: str) -> InputError:
        return InputError(f"{self.name(key)} {cause}", remedy)

    def get(self, key: str, kind: Kind, default: Any = ...) -> Any:
        """The checked value. Without a default, the key must be there."""
        if key in self:
            return self._checked(key, self._values[key], kind)
        if default is ...:
            raise self.error(key, "is missing", f"Give {kind.phrase}.")
        return default

    def each(self, key: str, kind: Kind) -> list[Any]:
        """One value or a list of different ones, as a list."""
        given = self.get(key, Kind(Any, f"{kind.phrase}, or a list of them"))
        values = given if isinstance(given, list) else [given]
        if not values:
            raise self.error(key, "is empty", f"Give {kind.phrase}.")
        for index, value in enumerate(values):
            if value in values[:index]:
                raise self.error(key, f"holds {value!r} twice", "Give it once.")
        return [self._checked(key, value, kind) for value in values]

    @contextmanager
    def blame(self, key: str) -> Iterator[None]:
        """Put the key in front of bad input that other code finds."""
        try:
            yield
        except InputError as error:
            where = f"{error.source}: " if error.source else ""
            raise InputError(f"{self.name(key)}: {where}{error.cause}", error.remedy) from error

    def _checked(self, key: str, value: object, kind: Kind) -> Any:
        try:
            return msgspec.convert(value, kind.type)
        except msgspec.ValidationError as error:
            raise self.error(key, f"cannot be {value!r}", f"Give {kind.phrase}.") from error
