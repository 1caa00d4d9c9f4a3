"""Declaring an option once, for Python, the command line and the page."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar

from wetline.errors import InputError

File = str | os.PathLike[str]
Files = tuple[File, ...]


@dataclass(frozen=True, slots=True)
class Option:
    """What the user types, and which values it may have."""

    flag: str
    placeholder: str
    help: str
    kind: type = str
    repeatable: bool = False
    choices: tuple[str, ...] = ()
    low: float = -math.inf
    high: float = math.inf

    @property
    def keyword(self) -> str:
        """Its name in Python and in a route."""
        name = self.flag.removeprefix("--").replace("-", "_")
        return "from_" if name == "from" else name

    def checked(self, value: Any) -> Any:
        """The value as it is kept. A repeatable option also takes a single one."""
        if self.repeatable:
            several = isinstance(value, list | tuple)
            return tuple(value) if several else () if value is None else (value,)
        if value is None:
            return None
        if self.choices:
            if (word := str(value).lower()) not in self.choices:
                remedy = f"Use one of {', '.join(self.choices)}."
                raise InputError(f"{value!r} is not a choice", remedy, self.flag)
            return word
        if self.kind is float and not (self.low <= value <= self.high and math.isfinite(value)):
            bounded = math.isfinite(self.high)
            remedy = f"Give {self.low:g} to {self.high:g}." if bounded else "Give a number."
            raise InputError(f"it cannot be {value:g}", remedy, self.flag)
        return value


@dataclass(frozen=True, kw_only=True)
class OptionGroup:
    """Options on one subject. None, or an empty tuple, means not given."""

    title: ClassVar[str]

    def __post_init__(self) -> None:
        for name, option in self.options():
            object.__setattr__(self, name, option.checked(getattr(self, name)))

    @classmethod
    def options(cls) -> Iterator[tuple[str, Option]]:
        """Each field's name, and its option."""
        return ((item.name, item.metadata["option"]) for item in fields(cls))


def text(flag: str, placeholder: str, about: str) -> Any:
    return _declared(Option(flag, placeholder, about))


def texts(flag: str, placeholder: str, about: str) -> Any:
    return _declared(Option(flag, placeholder, about, repeatable=True))


def path(flag: str, about: str) -> Any:
    return text(flag, "PATH", about)


def paths(flag: str, about: str) -> Any:
    return texts(flag, "PATH", about)


def choice(flag: str, choices: tuple[str, ...], about: str) -> Any:
    return _declared(Option(flag, "|".join(choices), about, choices=choices))


def number(flag: str, unit: str, about: str, low: float = -math.inf, high: float = math.inf) -> Any:
    return _declared(Option(flag, unit, about, float, low=low, high=high))


def switch(flag: str, about: str) -> Any:
    return _declared(Option(flag, "", about, bool))


def _declared(option: Option) -> Any:
    return field(default=() if option.repeatable else None, metadata={"option": option})
