"""What an exercise has to teach: lines that were crossed, idle units, and close calls."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from wetline.behavior.fire import flame_length_m
from wetline.fire import records as r
from wetline.incident.timeline.records import Checked, LonLat, Moment
from wetline.incident.timeline.shapes import lonlats
from wetline.incident.timeline.tree import Timeline
from wetline.landscape.state import FireState
from wetline.scenario.scenario import Scenario

FIERCE_KW_PER_M = 2000.0
NEAR_M = 100.0

_IDLE = ("standing by", "waiting")
_ONE_BREACH_CELLS = 3.0  # Burnt cells of line that lie this close are one breach.
_FLAMING_MINUTES = 2.0  # Fire that came this lately is still at its height.


class Breach(Checked):
    """Where the fire first got into a stretch of line or retardant."""

    unit: str
    minute: float
    at: LonLat
    length_m: float
    flame_m: float


class IdleTime(Checked):
    """While the fire was spreading. `cause` is the commonest, and blank for want of an order."""

    unit: str
    minutes: float
    share: float
    cause: str


class NearMiss(Checked):
    """Fierce fire came to where a ground unit stood, sooner after it than the safety margin."""

    unit: str
    minute: float
    at: LonLat
    minutes_to_spare: float
    flame_m: float


class Debrief(Checked):
    breaches: list[Breach]
    idle: list[IdleTime]
    near_misses: list[NearMiss]

    @classmethod
    def of(cls, timeline: Timeline, played: list[Moment]) -> Debrief:
        """Units are seen at the end of each step, so what lasts less than one can be missed."""
        steps = list({moment.step: moment for moment in played}.values())
        scenario, end = timeline.scenario(steps[-1]), timeline.snapshot(steps[-1]).state
        closest: dict[str, NearMiss] = {}
        for moment in steps:
            state = timeline.snapshot(moment).state
            for miss in _near_misses(timeline.scenario(moment), state, scenario, end):
                known = closest.get(miss.unit, miss)
                closest[miss.unit] = min(known, miss, key=lambda one: one.minutes_to_spare)
        return cls(
            breaches=sorted(_breaches(scenario, end, steps[0].minute), key=lambda one: one.minute),
            idle=sorted(_idle(timeline, steps), key=lambda one: -one.minutes),
            near_misses=sorted(closest.values(), key=lambda one: one.minutes_to_spare),
        )


def _breaches(scenario: Scenario, end: FireState, first_minute: float) -> Iterator[Breach]:
    burns, marks = end.front.burns, end.front.marks
    marks = marks[np.isin(marks["kind"], (r.LINE, r.RETARDANT))]
    _, burn, mark = np.intersect1d(burns["cell"], marks["cell"], return_indices=True)
    crossed = burns["minute"][burn] > np.maximum(marks["minute"][mark], first_minute)
    if not crossed.any():
        return
    burns, marks = burns[burn[crossed]], marks[mark[crossed]]
    cells = np.column_stack(np.divmod(burns["cell"], end.shape[1]))
    tree, units = KDTree(cells), scenario.fleet.units
    gaps = tree.sparse_distance_matrix(tree, _ONE_BREACH_CELLS)
    count, labels = connected_components(gaps, directed=False)
    for label in range(count):
        own = np.flatnonzero(labels == label)
        first = own[burns["minute"][own].argmin()]
        yield Breach(
            unit=units[at].name if 0 <= (at := marks["unit"][first]) < len(units) else "A unit",
            minute=burns["minute"][first],
            at=lonlats(scenario.grid, cells[first])[0],
            length_m=len(own) * scenario.grid.cell_size_m,
            flame_m=float(flame_length_m(burns["intensity"][first])),
        )


def _idle(timeline: Timeline, steps: list[Moment]) -> Iterator[IdleTime]:
    present: dict[str, float] = {}
    causes: dict[str, Counter[str]] = {}
    for before, after in pairwise(steps):
        if before.status.phase != "burning":
            continue
        units = timeline.scenario(after).fleet.units
        for unit, now in zip(units, timeline.snapshot(after).state.units, strict=True):
            minutes = after.minute - max(before.minute, unit.available_minute)
            if minutes > 0:
                present[unit.name] = present.get(unit.name, 0) + minutes
                if now.activity in _IDLE:
                    causes.setdefault(unit.name, Counter())[now.cause] += round(minutes)
    for name, own in causes.items():
        share = min(own.total() / present[name], 1.0)
        yield IdleTime(unit=name, minutes=own.total(), share=share, cause=own.most_common()[0][0])


def _near_misses(
    then: Scenario, state: FireState, last: Scenario, end: FireState
) -> Iterator[NearMiss]:
    """`last` and `end` are those of the end, when the map may have grown."""
    burns, grid = end.front.burns, last.grid
    spare = burns["minute"] - state.minute
    soon = (spare > -_FLAMING_MINUTES) & (spare < then.fleet.safety_margin_minutes)
    burns = burns[soon & (burns["intensity"] >= FIERCE_KW_PER_M)]
    rows, cols = np.divmod(burns["cell"], grid.cols)
    for unit, now in zip(then.fleet.units, state.units, strict=True):
        moves = then.fleet.type_named(unit.type).moves
        if moves != "ground" or unit.available_minute > state.minute:
            continue
        if now.activity == "burning out":  # The flames beside it are its own.
            continue
        (at,) = lonlats(then.grid, (now.row, now.col))
        row, col = grid.to_rowcol(*at)
        near = burns[np.hypot(rows - row, cols - col) <= max(NEAR_M / grid.cell_size_m, 0.75)]
        if len(near):
            first = near[near["minute"].argmin()]
            yield NearMiss(
                unit=unit.name,
                minute=state.minute,
                at=at,
                minutes_to_spare=max(first["minute"] - state.minute, 0.0),
                flame_m=float(flame_length_m(first["intensity"])),
            )
