"""The moments of an incident, and the branches that run through them."""

from __future__ import annotations

import secrets
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

from wetline._arrays import Records
from wetline.errors import InputError
from wetline.formats import codec
from wetline.incident.timeline.recent import Recent
from wetline.incident.timeline.records import Branch, Duty, Moment, Settings
from wetline.incident.timeline.scene import Scene, world
from wetline.incident.timeline.shelf import Shelf
from wetline.incident.timeline.snapshot import FRONT, Snapshot, has_small_front, stored
from wetline.landscape.problem import Landscape
from wetline.landscape.state import FireState
from wetline.model.state import Action
from wetline.planners.fleet.advice import AdvisedOrders
from wetline.scenario.orders import Order, Orders
from wetline.scenario.scenario import Scenario

STEPS_BETWEEN_FRONTS = 25
_KEPT = 3


@dataclass(eq=False)
class Timeline:
    """Methods change it in place. Work on a `copy` if the work may have to be dropped."""

    name: str
    seed: int = 0
    shelf: Shelf = field(default_factory=Shelf)
    moments: dict[str, Moment] = field(default_factory=dict)
    branches: dict[str, Branch] = field(default_factory=dict)
    _landscapes: Recent[Landscape] = field(default_factory=lambda: Recent(_KEPT))
    _states: Recent[FireState] = field(default_factory=lambda: Recent(_KEPT))
    _decisions: dict[str, Action] = field(default_factory=dict)

    @classmethod
    def begin(cls, scenario: Scenario, seed: int = 0) -> Timeline:
        timeline = cls(scenario.name, seed)
        timeline.record(None, Scene.opening(scenario, Settings()), "Start")
        return timeline

    def copy(self) -> Timeline:
        return replace(self, moments=dict(self.moments), branches=dict(self.branches))

    def head(self, branch: str) -> Moment:
        if branch not in self.branches:
            raise InputError("that branch is gone", "Choose another.")
        return self.moments[self.branches[branch].head]

    @property
    def latest(self) -> Moment:
        """The end of the newest branch, which is where the page opens."""
        return self.head(next(reversed(self.branches)))

    def path(self, moment: Moment) -> list[Moment]:
        """Everything that led to a moment, and then the moment."""
        return list(self._ancestry(moment))[::-1]

    def steps(self, moment: Moment) -> list[Moment]:
        """One moment for each step up to this one: that after the step's last change."""
        return list({earlier.step: earlier for earlier in self.path(moment)}.values())

    def scenario(self, moment: Moment) -> Scenario:
        return self.shelf.scenario(moment.scenario)

    def snapshot(self, moment: Moment) -> Snapshot:
        """Quick, since it needs no landscape and simulates nothing."""
        return Snapshot.of(self.shelf.arrays(moment.state))

    def state(self, moment: Moment) -> FireState:
        """Its burns, marks and units are those that were stored, whichever model made them."""
        if (state := self._states.get(moment.id)) is None:
            landscape = self._landscape(moment)
            if moment.replay and moment.parent:
                kept = (snapshot := self.snapshot(moment)).state
                front = kept.front._replace(rays=self._lost_rays(moment, snapshot))
            else:
                front = (kept := FireState.from_arrays(self.shelf.arrays(moment.state))).front
            landscape.check(kept)
            state = landscape.packed.state_of(kept.minute, front, kept.deployment)
        return self._states.put(moment.id, state)

    def duties(self, moment: Moment) -> tuple[Duty, ...]:
        return tuple(map(Duty.model_validate, self.shelf.get(moment.duties)))

    def scene(self, moment: Moment) -> Scene:
        landscape, state, duties = self._landscape(moment), self.state(moment), self.duties(moment)
        return Scene(landscape, state, moment.settings, duties, moment.decided_minute)

    def decision(self, moment: Moment) -> Action:
        """Made once, so that the next step carries out the very plan that a forecast showed."""
        if moment.id not in self._decisions:
            made = self._chosen(moment.chosen) if moment.chosen else None
            self._decisions.setdefault(moment.id, made or self.scene(moment).decide(self.seed))
        return self._decisions[moment.id]

    def revise(self, moment: Moment, action: Action) -> None:
        """Let these orders stand in for those that were decided at a moment."""
        self._decisions[moment.id] = action

    def choose(self, moment: Moment, action: Action, label: str) -> Branch:
        """Record orders as those that the next step is to carry out."""
        scene = self.scene(moment).briefed(action)
        branch = self.record(moment, scene, label)
        chosen = self.shelf.put(scene.landscape.packed.roster.orders_of(action))
        self.moments[branch.head] = self.head(branch.id).but(chosen=chosen)
        self._decisions[branch.head] = action
        return branch

    def step(self, branch: str) -> Branch:
        """Play one more step at the end of a branch."""
        head = self.head(branch)
        scene = self.scene(head)
        if scene.is_over:
            remedy = "Light a fire, give the run more hours, or go back to an earlier step."
            raise InputError("there is nothing more to play", remedy)
        decides = scene.is_due or head.chosen or head.id in self._decisions
        return self.record(
            head, scene.advanced(self.seed, self.decision(head) if decides else None)
        )

    def record(self, parent: Moment | None, scene: Scene, label: str = "") -> Branch:
        """Add a step, or with a label a change. It starts a branch unless `parent` ends one."""
        if parent and self._landscapes.get(parent.scenario) is scene.landscape:
            scenario = parent.scenario
        else:
            scenario = self.shelf.put_scenario(scene.scenario)
        replay = None if label else self._replay(parent, scenario, scene)
        arrays = stored(scene.state, with_front=replay is None)
        base = parent.state if parent else None
        moment = Moment(
            id=_new_id(),
            parent=parent.id if parent else None,
            step=parent.step + (not label) if parent else 0,
            minute=scene.state.minute,
            label=label,
            settings=scene.settings,
            status=scene.status(),
            decided_minute=scene.decided_minute,
            scenario=scenario,
            state=self.shelf.put_arrays(arrays, base, replay and FRONT),
            duties=self.shelf.put([duty.model_dump() for duty in scene.duties]),
            replay=replay,
        )
        self._landscapes.put(scenario, scene.landscape)
        self._states.put(moment.id, scene.state)
        branch = next((b for b in self.branches.values() if b.head == moment.parent), None)
        if branch is None:
            time = scene.scenario.time_at(moment.minute)
            first = self.scenario(next(iter(self.moments.values()), moment)).start
            day = "" if time.date() == first.date() else f"{time.day} {time:%b} "
            name = f"{day}{time:%H:%M} {label}" if self.branches else "First run"
            branch = Branch(id=_new_id(), name=name, head=moment.id)
        self.moments[moment.id] = moment
        return self._point(branch, moment.id)

    def can_undo(self, branch: str) -> bool:
        head = self.head(branch)
        return bool(head.label) and (head.parent is not None or len(self.branches) > 1)

    def undo(self, branch: str) -> Branch:
        """Take back the change that ends a branch. A branch that was only that change goes too."""
        if not self.can_undo(branch):
            raise InputError("there is no change to undo here", "Go back to an earlier step.")
        head = self.moments.pop(self.head(branch).id)
        if head.parent and all(other.parent != head.parent for other in self.moments.values()):
            return self._point(self.branches[branch], head.parent)
        del self.branches[branch]
        rest = list(self.branches.values())
        through = (b for b in rest for m in self._ancestry(self.head(b.id)) if m.id == head.parent)
        return next(through, rest[-1])

    def shelf_keys(self, moments: Collection[Moment]) -> set[str]:
        """What some moments add to the shelf, which may also hold work that was undone."""
        scenarios = {moment.scenario for moment in moments}
        layers = {key for own in scenarios for key in self.shelf.layer_keys(own).values()}
        own = {key for m in moments for key in (m.state, m.duties, m.replay, m.chosen) if key}
        return scenarios | layers | own

    def _ancestry(self, moment: Moment) -> Iterator[Moment]:
        yield moment
        while moment.parent:
            yield (moment := self.moments[moment.parent])

    def _point(self, branch: Branch, head: str) -> Branch:
        self.branches[branch.id] = branch.model_copy(update={"head": head})
        return self.branches[branch.id]

    def _landscape(self, moment: Moment) -> Landscape:
        landscape = self._landscapes.get(moment.scenario) or Landscape(self.scenario(moment))
        return self._landscapes.put(moment.scenario, landscape)

    def _orders(self, key: str) -> list[Order | None]:
        orders: list[Order | None] = codec.decode(list[Order | None], self.shelf.get(key))
        return orders

    def _chosen(self, key: str) -> AdvisedOrders:
        """They were a planner's, and so are not judged as orders by hand are."""
        return AdvisedOrders(self._orders(key), "")

    def _lost_rays(self, moment: Moment, snapshot: Snapshot) -> Records:
        """The step is played again. If that burns otherwise, the front is made from its picture."""
        assert moment.parent
        assert moment.replay
        landscape, before = self._landscape(moment), self.state(self.moments[moment.parent])
        orders = Orders(self._orders(moment.replay))
        with suppress(InputError):  # This model may refuse what an earlier one carried out.
            again = world(landscape, self.seed).run(before, orders, moment.minute)
            if snapshot.matches(again):
                return again.front.rays
        return snapshot.fresh_rays(landscape.packed.fuel_steps > 0)

    def _replay(self, parent: Moment | None, scenario: str, scene: Scene) -> str | None:
        """The orders that play a step again, or None if its front is to be stored."""
        if parent is None or scene.obeyed is None or parent.scenario != scenario:
            return None
        if (parent.step + 1) % STEPS_BETWEEN_FRONTS == 0 or has_small_front(scene.state):
            return None
        return self.shelf.put(scene.landscape.packed.roster.orders_of(scene.obeyed))


def _new_id() -> str:
    return secrets.token_hex(6)
