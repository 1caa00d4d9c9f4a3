"""Plans that were made lately, held to be compared, printed and chosen."""

from __future__ import annotations

import secrets
import time
from dataclasses import dataclass, field

from wetline.incident.estimates import effects
from wetline.incident.plans import Plan
from wetline.incident.timeline.edits import AnyEdit
from wetline.incident.timeline.recent import Recent
from wetline.incident.timeline.records import Moment
from wetline.model.state import Action
from wetline.reports.positions import PositionFormat
from wetline.reports.wording import UnitSystem
from wetline.server.views.outlook import Outlook
from wetline.server.workspace import Missing

CHOSEN = "Plan chosen"

_KEPT = 12


@dataclass(frozen=True, slots=True, eq=False)
class HeldPlan:
    """`trial` holds changes that were only tried at the view's moment, and `changes` all that led
    to the plan within its step, those included."""

    incident: str
    plan: Plan
    view: Outlook
    action: Action
    trial: tuple[AnyEdit, ...]
    changes: tuple[Moment, ...]
    made: float = field(default_factory=time.monotonic)
    _files: Recent[dict[str, bytes]] = field(default_factory=lambda: Recent(1))

    def files(self, units: UnitSystem, positions: PositionFormat) -> dict[str, bytes]:
        """They are made together, and are usually fetched one after another."""
        from wetline.reports.files import plan_files

        key = f"{units} {positions}"
        return self._files.get(key) or self._files.put(key, plan_files(self.plan, units, positions))


class HeldPlans:
    def __init__(self) -> None:
        self._plans: Recent[HeldPlan] = Recent(_KEPT)

    @staticmethod
    def new_key() -> str:
        return secrets.token_hex(8)

    def put(self, held: HeldPlan) -> Outlook:
        return self._plans.put(held.view.plan, held).view

    def get(self, key: str, incident: str | None = None) -> HeldPlan:
        if (held := self._plans.get(key)) is None:
            raise Missing("That plan is no longer held. Make it again.")
        if incident not in (None, held.incident):
            raise Missing("That plan is for another incident.")
        return held

    def of_step(self, incident: str, step: str) -> list[HeldPlan]:
        """Oldest first. A plan that was made again takes the place of the earlier one."""
        own = [h for h in self._plans.values() if (h.incident, h.view.step) == (incident, step)]
        own.sort(key=lambda held: held.made)
        return list({(h.view.moment, repr(h.trial), h.view.name): h for h in own}.values())

    def side_by_side(self, incident: str, step: str) -> list[Outlook]:
        """Each named after how it differs from the first, and measured against that."""
        held = self.of_step(incident, step)
        return [own.view if own is held[0] else _beside(held[0], own) for own in held]


def _beside(first: HeldPlan, own: HeldPlan) -> Outlook:
    labels = [moment.label for moment in own.changes if moment not in first.changes]
    undone = [f"without “{moment.label}”" for moment in first.changes if moment not in own.changes]
    kind = [own.view.name] if own.view.name != first.view.name else []
    parts = (part for part in (*labels, *undone, *kind) if CHOSEN not in part)
    name = ", ".join(parts) or own.view.name
    before, after = first.plan.with_plan, own.plan.with_plan
    is_paired = (before.runs, before.until_minute) == (after.runs, after.until_minute)
    versus = effects(before.outcomes, after.outcomes)["loss"] if is_paired else None
    return own.view.model_copy(update={"name": name[0].upper() + name[1:], "versus": versus})
