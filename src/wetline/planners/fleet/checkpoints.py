"""Plays again only the hours that a change can touch."""

from __future__ import annotations

from wetline._arrays import Ints
from wetline.landscape.draws import Draw
from wetline.landscape.play import Ordered
from wetline.landscape.state import FireState
from wetline.planners.fleet.rehearsal import Plan, Rehearsal

_APART_MINUTES = 60.0
_MOST_STOPS, _MOST_STATES = 3, 256


class Checkpoints:
    """Plans that differ only in units that are still to come share each fire until those do.

    Every plan stops at the same minutes, so its result never depends on what was shared. A unit
    that is here changes the fire from its first move, so a change to it shares nothing.
    """

    def __init__(self, rehearsal: Rehearsal) -> None:
        self._ready: list[float] = rehearsal.packed.roster.kinds["available"].tolist()
        stops = [rehearsal.state.minute]
        for minute in sorted(self._ready):
            if stops[-1] + _APART_MINUTES <= minute < rehearsal.until:
                stops.append(minute)
        self._stops = stops[1:][-_MOST_STOPS:]
        self._states: dict[tuple[Plan, float, int], FireState] = {}

    def resumed(self, ordered: Ordered, drawn: Draw, halt: Ints) -> Ordered:
        """From the last stop in this fire. Until its own stop, a unit to come has no order."""
        packed, state, orders = ordered.packed, ordered.state, ordered.deployment.orders
        for stop in self._stops:
            pairs = zip(self._ready, orders, strict=True)
            early = tuple(order if ready < stop else None for ready, order in pairs)
            if (known := self._states.get(key := (early, stop, drawn.seed))) is None:
                known = Ordered.given(packed, state, early)._replace(halt=halt).play(drawn, stop)
                if len(self._states) >= _MOST_STATES:
                    self._states.clear()
                self._states[key] = known
            state = known
        return Ordered.given(packed, state, orders) if self._stops else ordered
