"""All the incidents of a workspace at a glance, and the moves that are proposed between them."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime

import numpy as np

from wetline.allocation.results import Allocation, Share, Transfer
from wetline.incident.estimates import Estimate
from wetline.incident.timeline.records import Checked, LonLat, Status
from wetline.incident.timeline.shapes import lines_of, lonlats
from wetline.reports.allocation.wording import METHOD, RULES, unsent_lines, verdict
from wetline.server.views.duty import SYSTEMS
from wetline.server.wording import Said
from wetline.server.workspace import Incident


class FireView(Checked):
    """An incident at the end of its newest branch. Times are in its own zone."""

    id: str
    name: str
    at: LonLat
    now: datetime
    end: datetime
    status: Status
    outline: list[tuple[LonLat, ...]]
    units: list[str]

    @classmethod
    def of(cls, incident: Incident) -> FireView:
        timeline, moment = incident.timeline, incident.timeline.latest
        scenario, state = timeline.scenario(moment), timeline.snapshot(moment).state
        grid, burned = scenario.grid, np.zeros(state.shape, bool)
        burned.flat[state.cells] = True
        return cls(
            id=incident.id,
            name=timeline.name,
            at=lonlats(grid, np.argwhere(burned).mean(axis=0))[0] if burned.any() else grid.centre,
            now=scenario.time_at(moment.minute),
            end=scenario.time_at(scenario.end_minute),
            status=moment.status,
            outline=lines_of(grid, grid.outline(burned)) if burned.any() else [],
            units=[unit.name for unit in scenario.fleet.units],
        )


class ShareView(Checked):
    """What one fire gets, and what that buys."""

    incident: str
    rank: int
    units: tuple[str, ...]  # all that it then has
    escape_without: Estimate
    escape_with: Estimate
    loss_without: Estimate
    loss_with: Estimate
    one_more: dict[str, Estimate]  # the loss that one more unit of each type would save

    @classmethod
    def of(cls, share: Share, incident: str) -> ShareView:
        own = {"incident": incident, "one_more": {k: g.saves for k, g in share.one_more.items()}}
        shared = {name: getattr(share, name) for name in cls.model_fields.keys() - own.keys()}
        return cls.model_validate(own | shared)


class MoveView(Checked):
    unit: str
    type: str
    source: str | None  # the incident that it leaves
    target: str
    path: tuple[LonLat, LonLat]
    arrives: datetime
    distance_m: float

    @classmethod
    def of(cls, move: Transfer, fires: Sequence[FireView]) -> MoveView:
        target = fires[move.to_fire]
        return cls(
            unit=move.unit,
            type=move.type,
            source=None if move.from_fire is None else fires[move.from_fire].id,
            target=target.id,
            path=(move.origin, move.destination),
            arrives=move.arrives.astimezone(target.now.tzinfo),
            distance_m=move.distance_m,
        )


class Proposal(Checked):
    key: str
    time: datetime  # of the decision
    shares: list[ShareView]  # by rank
    moves: list[MoveView]
    unsent: dict[str, list[tuple[str, str]]]  # units, and why, for "metric" and "us"
    loss: Estimate
    baselines: dict[str, Estimate]  # the loss under each rule of thumb
    verdict: str
    method: str
    warnings: tuple[Said, ...]

    @classmethod
    def of(cls, key: str, made: Allocation, incidents: Sequence[Incident]) -> Proposal:
        fires = list(map(FireView.of, incidents))
        shares = map(ShareView.of, made.shares, (fire.id for fire in fires))
        return cls(
            key=key,
            time=made.time,
            shares=sorted(shares, key=lambda share: share.rank),
            moves=[MoveView.of(move, fires) for move in made.moves],
            unsent={key: unsent_lines(made, units) for key, units in SYSTEMS.items()},
            loss=made.loss,
            baselines={RULES[rule]: loss for rule, loss in made.baselines.items()},
            verdict=verdict(made),
            method=METHOD,
            warnings=tuple(made.warnings),
        )
