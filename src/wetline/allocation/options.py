"""Where each member may go, once the reserve and the pins are set aside."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from wetline._arrays import Ints
from wetline.allocation.ledger import Split
from wetline.allocation.pool import Member, named
from wetline.allocation.trials import Bundle, FireTrials
from wetline.errors import InputError
from wetline.formats.text import fold
from wetline.suppression.causes import CAUSES

Reserve = Mapping[str, int] | Collection[str]

NOWHERE = -1


class Options:
    """`arrivals` (members, fires) is in minutes from the decision. `allowed` has the same shape."""

    def __init__(
        self, members: Sequence[Member], fires: Sequence[FireTrials], reserve: Reserve
    ) -> None:
        self.members, self.fires = members, len(fires)
        self.arrivals = np.array(
            [[fire.arrival_minutes(at) for fire in fires] for at in range(len(members))]
        ).reshape(len(members), len(fires))
        names = list(dict.fromkeys(member.kind.name for member in members))
        self.types = np.array([names.index(member.kind.name) for member in members], int)
        self.allowed = np.isfinite(self.arrivals)
        self.pinned = np.full(len(members), NOWHERE)
        for at, member in enumerate(members):
            if (fire := member.pinned_to) is None:
                continue
            if not self.allowed[at, fire]:
                why = CAUSES[fires[fire].trips[at].obstacle]
                cause = f"{member.label} is pinned to a fire where it is of no use: {why}"
                raise InputError(cause, "Remove the pin, or correct the unit.")
            self.pinned[at], self.allowed[at] = fire, np.arange(len(fires)) == fire
        self.reserve = self._reserved(reserve)
        self.allowed[sorted(self.reserve)] = False
        self.movable: list[int] = np.flatnonzero(
            self.allowed.any(axis=1) & (self.pinned == NOWHERE)
        ).tolist()

    def split(self, places: Ints) -> Split:
        """From each member's fire. Pins prevail, and one that may not go there goes nowhere."""
        places = np.where(self.pinned == NOWHERE, places, self.pinned)
        return tuple(
            Bundle(np.flatnonzero((places == fire) & self.allowed[:, fire]).tolist())
            for fire in range(self.fires)
        )

    def places(self, split: Split) -> Ints:
        """The inverse of `split`."""
        places = np.full(len(self.members), NOWHERE)
        for fire, bundle in enumerate(split):
            places[list(bundle)] = fire
        return places

    def fixed(self, fire: int) -> Bundle:
        return Bundle(np.flatnonzero(self.pinned == fire).tolist())

    def soonest(self, fire: int, among: Collection[int]) -> list[int]:
        """Those that can go to a fire, in the order in which they would arrive."""
        able = (at for at in sorted(among) if self.allowed[at, fire])
        return sorted(able, key=lambda at: self.arrivals[at, fire])

    def _reserved(self, reserve: Reserve) -> set[int]:
        """Of a type: units that are ready soonest, and among those the farthest from any fire."""
        members = self.members
        able = [at for at, one in enumerate(members) if one.at_fire is one.pinned_to is None]
        able.sort(key=lambda at: (members[at].wait_minutes, -self.arrivals[at].min()))
        counts = reserve if isinstance(reserve, Mapping) else dict.fromkeys(reserve, 1)
        kinds, held = {fold(one.kind.name) for one in members}, set[int]()
        for name in sorted(counts, key=lambda name: fold(name) in kinds):
            if fold(name) in kinds:
                found = [at for at in able if fold(members[at].kind.name) == fold(name)]
            else:
                found = [at for at in able if members[at] == named(name, members)]
            found = [at for at in found if at not in held]
            if not 0 <= counts[name] <= len(found):
                cause = f"the reserve asks for {counts[name]} of {name!r}"
                remedy = f"The fleet has {len(found)} that are neither pinned nor at a fire."
                raise InputError(cause, remedy)
            held.update(found[: counts[name]])
        return held
