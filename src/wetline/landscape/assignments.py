"""What each unit is to do, and why, as facts. `reports.reasons` puts them into words."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from wetline.model.state import Cell
from wetline.scenario.fleet import Unit
from wetline.scenario.orders import Order, Task

# `backup` has an order, but works only if the fire escapes the others. The last four have none:
# `reserve` may yet be needed, `release` will not be, `unable` cannot help, and `refused` was given
# an order that is not safe.
Role = Literal["working", "backup", "reserve", "release", "unable", "refused"]
Part = Literal["head", "flank", "heel"]
Anchor = Literal["black", "road", "water", "bare", "line", "ring", "open"]
ZoneKind = Literal["black", "clearing", "distant"]


@dataclass(frozen=True, slots=True)
class Rationale:
    """Plain values, which a timeline stores."""

    role: Role
    task: Task | None = None
    cause: str = ""  # a key of `suppression.causes.CAUSES`: what ends or prevents the work
    pinned: bool = False
    part: Part | None = None  # of the fire, where the work begins
    last_part: Part | None = None  # and where it ends
    side_deg: float | None = None  # that its edge faces, from true north; None for several sides
    intensity_kw_per_m: float | None = None  # that the work will meet
    lead_minutes: float | None = None  # from the start of the work until the fire is due there
    place: str | None = None  # that it shields
    anchors: tuple[Anchor, Anchor] | None = None  # what the line begins and ends on
    then_attack: bool = False
    refills_at_base: bool = False  # for want of water on the map


@dataclass(frozen=True, slots=True)
class SafetyZone:
    """`distant` is a place that no simulated fire comes near."""

    cell: Cell
    kind: ZoneKind
    separation_m: float  # that it must keep from the flames
    minutes_away: float


@dataclass(frozen=True, slots=True)
class Assignment:
    """One unit's order, as it plays out in the stated weather."""

    unit: Unit
    order: Order | None  # None for a unit that stands by or cannot help
    rationale: Rationale
    reason: str = ""  # the rationale in words, which `wetline.plan` adds
    start_minute: float | None = None  # of the work itself
    end_minute: float | None = None
    path: tuple[Cell, ...] = ()  # the line that it builds or drops
    route: tuple[Cell, ...] = ()  # its way there
    escape: tuple[Cell, ...] = ()  # from its most exposed cell to the safety zone
    safety_zone: SafetyZone | None = None
    trigger: Cell | None = None  # leave when the fire reaches here
    refill: Cell | None = None  # where an aircraft dips or reloads
    division: str = ""
    saves: float | None = None  # the mean loss added when this order alone is taken away
    then: Assignment | None = None  # the unit's next order
    path_minutes: tuple[float, ...] = ()  # when each cell of the path is done, if any is

    def sequence(self) -> Iterator[Assignment]:
        """This one, and each that follows it."""
        yield self
        if self.then:
            yield from self.then.sequence()
