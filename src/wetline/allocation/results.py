"""What an allocation says."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime

from wetline.allocation.joining import Visitor, joined
from wetline.incident.estimates import Estimate
from wetline.incident.plans import Plan
from wetline.scenario.scenario import Scenario


@dataclass(frozen=True, slots=True)
class Transfer:
    """Fires are numbered as they were given. Positions are longitude and latitude."""

    unit: str
    type: str
    from_fire: int | None
    to_fire: int
    origin: tuple[float, float]
    destination: tuple[float, float]  # the fire for an aircraft, or else its staging area
    leaves: datetime
    arrives: datetime
    distance_m: float
    pinned: bool


@dataclass(frozen=True, slots=True)
class Unsent:
    """`cause` is "reserve", "no_gain", or what keeps the unit from the fire nearest to it."""

    unit: str
    type: str
    cause: str
    distance_m: float  # to that fire


@dataclass(frozen=True, slots=True)
class Gain:
    """What one more unit of a type would buy, if it came from the nearest base that has one."""

    saves: Estimate
    escape: Estimate  # the change in the chance


@dataclass(frozen=True, eq=False)
class Share:
    """One fire's part. "Without" is with only those of its own units that were not freed.

    A fire escapes if it can still spread at the end of its run, or has left the map.
    """

    name: str
    position: tuple[float, float]
    units: tuple[str, ...]  # all that it has afterwards
    loss_without: Estimate
    loss_with: Estimate
    escape_without: Estimate
    escape_with: Estimate
    one_more: dict[str, Gain]  # for each type that could come
    rank: int  # 1 for the fire at which one more unit buys most
    runs: int
    given: Scenario = field(repr=False)
    come: tuple[Visitor, ...] = field(repr=False)
    go: tuple[str, ...] = field(repr=False)  # by their names in the scenario
    plan: Plan | None = None

    @property
    def changes(self) -> bool:
        return bool(self.come or self.go)

    @property
    def scenario(self) -> Scenario:
        """With the moves made."""
        return self.applied_to(self.given)

    def applied_to(self, scenario: Scenario) -> Scenario:
        """Make the moves in this fire's scenario, which may have been edited meanwhile."""
        return joined(scenario, self.come, self.go) if self.changes else scenario


@dataclass(frozen=True, eq=False, repr=False)
class Allocation:
    """Losses are measured in simulated fires that the search has not seen, and under the orders of
    a doctrine, for the proposal as for the rules of thumb. Each fire's plan then improves on those.
    """

    time: datetime  # of the decision
    shares: tuple[Share, ...]  # in the order in which the fires were given
    moves: tuple[Transfer, ...]
    unsent: tuple[Unsent, ...]
    loss: Estimate
    baselines: dict[str, Estimate]  # the losses under nearest, even and worst_first
    savings: dict[str, Estimate]  # over each of them, in the same weathers
    baseline_shares: dict[str, tuple[tuple[str, ...], ...]]  # their units at each fire
    seed: int
    warnings: tuple[str, ...] = ()

    def __repr__(self) -> str:
        best = min(estimate.mean for estimate in self.baselines.values())
        return (
            f"<Allocation: {len(self.moves)} moves to {len(self.shares)} fires, "
            f"loss {self.loss.mean:,.0f} against {best:,.0f} by the best rule of thumb>"
        )
