"""What every change is."""

from __future__ import annotations

from abc import abstractmethod
from typing import Annotated

from pydantic import Field

from wetline.incident.timeline.records import Branch, Checked, LonLat, Moment, Settings
from wetline.incident.timeline.scene import Scene
from wetline.incident.timeline.tree import Timeline
from wetline.scenario.scenario import Scenario

Points = Annotated[tuple[LonLat, ...], Field(min_length=1, max_length=10_000)]


class Edit(Checked):
    """A change to the scenario, to the settings, or to both."""

    @property
    @abstractmethod
    def label(self) -> str:
        """A few words for the timeline."""

    def scenario(self, scene: Scene) -> Scenario:
        return scene.scenario

    def settings(self, scene: Scene) -> Settings:
        return scene.settings

    def check(self, changed: Scene) -> None:
        """Raise InputError if the change proves to be of no use."""

    def make(self, timeline: Timeline, moment: Moment) -> Branch:
        """Make the change at a moment, and return the branch that it ends."""
        scene = timeline.scene(moment)
        changed = scene.changed(self.scenario(scene), self.settings(scene))
        self.check(changed)
        return timeline.record(moment, changed, self.label)
