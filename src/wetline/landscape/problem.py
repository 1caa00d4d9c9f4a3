"""A scenario as a Problem."""

from __future__ import annotations

from wetline.landscape import carry, draws
from wetline.landscape.packed import PackedScenario
from wetline.landscape.state import FireState
from wetline.landscape.world import World
from wetline.scenario.scenario import Scenario
from wetline.scenario.uncertainty import Correction


class Landscape(World):
    """A fire on real ground, in the stated weather. This is all that a planner may know."""

    def __init__(self, scenario: Scenario | PackedScenario) -> None:
        packed = scenario if isinstance(scenario, PackedScenario) else PackedScenario(scenario)
        super().__init__(packed, draws.stated(packed))

    @classmethod
    def of(cls, given: Scenario | World) -> Landscape:
        """Of a world, this forgets the weather that it has in store."""
        if isinstance(given, Landscape):
            return given
        return cls(given.packed if isinstance(given, World) else given)

    def realise(
        self,
        seed: int,
        run: int = 0,
        fixed_weather: bool = False,
        correction: Correction | None = None,
    ) -> World:
        """One way in which the weather and luck may turn out.

        `correction` replaces the run's own draw. With `fixed_weather`, no hour strays from it.
        """
        return World(self.packed, draws.draw(self.packed, seed, run, fixed_weather, correction))

    def adopt(self, state: FireState, old: World) -> FireState:
        """Carry a state of `old` into this landscape, whose map, ignitions or fleet may differ."""
        return carry.adopt(self.packed, state, old.packed)
