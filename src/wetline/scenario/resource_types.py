"""What each type of resource can do. The figures are in `resource_types.toml`."""

from __future__ import annotations

import math
import re
import tomllib
from dataclasses import asdict, dataclass, fields
from importlib.resources import files
from typing import Any, Literal

import msgspec

from wetline.errors import InputError
from wetline.scenario.orders import TASKS, Task

ByCover = tuple[float, float, float]  # grass, brush, timber

# The fiercest flames that can be attacked: 4, 8 and 11 feet long (PMS 410-2, table 14).
HAND_KW_PER_M, MACHINE_KW_PER_M, FIERCEST_KW_PER_M = 400.0, 1800.0, 3600.0

_NEEDED = {
    "air": ("speed_kmh", "load_l", "litres_per_m", "endurance_minutes", "drop_minutes"),
    "ground": ("speed_kmh", "off_road_kmh", "shift_hours"),
    "instantly": ("success",),
}


@dataclass(frozen=True, slots=True)
class ResourceType:
    name: str
    moves: Literal["air", "ground", "instantly"]
    speed_kmh: float = 0.0  # in the air or on a road
    holds_kw_per_m: float = 2000.0
    fails_kw_per_m: float = 4000.0

    load_l: float = 0.0
    litres_per_m: ByCover = (0.0, 0.0, 0.0)
    agent: Literal["water", "retardant"] = "water"
    wet_minutes: float = 30.0  # how long water protects fuel that is not yet burning
    refills_at_water: bool = False
    reload_minutes: float = 0.0
    drop_minutes: float = 1.0
    endurance_minutes: float = 0.0
    refuel_minutes: float = 0.0
    steady_wind_kmh: float = 30.0
    max_wind_kmh: float = 50.0
    flies_at_night: bool = False

    off_road_kmh: float = 0.0
    road_reach_m: float | None = None  # how far from a road it can go; None for anywhere
    max_uphill_pct: float = 100.0
    max_sidehill_pct: float = 100.0
    direct_m_per_h: ByCover = (0.0, 0.0, 0.0)
    indirect_m_per_h: ByCover = (0.0, 0.0, 0.0)

    success: float = 0.0  # the article's Q

    line_table: Literal["crew", "dozer"] | None = None  # published rates, where none are given
    attacks_kw_per_m: float | None = None  # the fiercest flames that it attacks
    shift_hours: float = 16.0
    rest_hours: float = 8.0
    flight_hours: float = 8.0  # in 24

    def __post_init__(self) -> None:
        needed = ("holds_kw_per_m", "flight_hours", *_NEEDED[self.moves])
        for rates in ("direct_m_per_h", "indirect_m_per_h"):
            if self.moves == "ground" and (not self.line_table or any(getattr(self, rates))):
                needed += (rates,)
        for key, value in asdict(self).items():
            for number in value if isinstance(value, tuple) else (value,):
                if isinstance(number, int | float) and not 0 <= number < math.inf:
                    self._refuse(f"{key} is {number}", "Give 0 or more.")
                if key in needed and not number > 0:
                    self._refuse(f"{key} is missing or 0", "Give a number above 0.")
        if not 0 < self.workable_kw_per_m <= FIERCEST_KW_PER_M:
            cause = f"attacks_kw_per_m is {self.attacks_kw_per_m:g}"
            self._refuse(cause, f"Nothing can attack flames above {FIERCEST_KW_PER_M:,.0f} kW/m.")
        if self.success > 1:
            self._refuse(f"success is {self.success}", "Give a chance from 0 to 1.")
        if self.holds_kw_per_m > self.fails_kw_per_m:
            self._refuse("holds_kw_per_m is above fails_kw_per_m", "Lower it, or raise the other.")
        if self.steady_wind_kmh >= self.max_wind_kmh:
            self._refuse("steady_wind_kmh is not below max_wind_kmh", "Lower it.")

    @property
    def workable_kw_per_m(self) -> float:
        """It attacks within the published limit, and while that is more likely to hold than not.

        A ground unit whose line holds no more than 1,000 kW/m is taken to have hand tools.
        """
        if self.attacks_kw_per_m is not None:
            return self.attacks_kw_per_m
        by_hand = self.moves == "ground" and self.holds_kw_per_m <= 1000
        even = math.sqrt(self.holds_kw_per_m * max(self.fails_kw_per_m, self.holds_kw_per_m))
        return min(even, HAND_KW_PER_M if by_hand else MACHINE_KW_PER_M)

    @property
    def tasks(self) -> tuple[Task, ...]:
        """The orders that it can carry out."""
        if self.moves != "ground":
            return "direct", "line", "protect"
        if self.line_table == "dozer":
            return "direct", "line", "protect", "hold", "improve"
        return TASKS

    def _refuse(self, cause: str, remedy: str) -> None:
        raise InputError(f"in the resource type {self.name!r}, {cause}", remedy)


def standard_table() -> str:
    """The standard types as TOML, for users to edit."""
    return files("wetline.scenario").joinpath("resource_types.toml").read_text("utf-8")


def parse_types(text: str) -> tuple[ResourceType, ...]:
    """The types in a TOML table. Keys left out come from the standard type of the same name."""
    return _parse(text, dict(STANDARD_TYPES))


def _parse(text: str, known: dict[str, ResourceType]) -> tuple[ResourceType, ...]:
    try:
        tables = tomllib.loads(text.removeprefix("\ufeff"))
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not TOML: {error}", "Start from the standard table.") from None
    for name, table in tables.items():
        if not isinstance(table, dict):
            raise InputError(f"{name} stands outside a type", "Put it under a [name] line.")
        known[name] = _build(name, table, known)
    return tuple(known[name] for name in tables)


def _build(name: str, table: dict[str, Any], known: dict[str, ResourceType]) -> ResourceType:
    allowed = ["like", *(item.name for item in fields(ResourceType)[1:])]
    if unknown := sorted(set(table) - set(allowed)):
        cause = f"the resource type {name!r} has the unknown key {unknown[0]}"
        raise InputError(cause, f"Choose from {', '.join(allowed)}.")
    like = str(table.get("like", name))
    if "like" in table and like not in known:
        raise InputError(f"there is no type {like!r} to be like", f"Use {', '.join(known)}.")
    values = (asdict(known[like]) if like in known else {}) | table | {"name": name}
    try:
        return msgspec.convert(values, ResourceType)
    except msgspec.ValidationError as error:
        if isinstance(error.__cause__, InputError):
            raise error.__cause__ from None
        problem = re.sub(r"`(\$\.)?", "", str(error))
        raise InputError(f"in the resource type {name!r}: {problem}", "Correct that key.") from None


STANDARD_TYPES = {kind.name: kind for kind in _parse(standard_table(), {})}
