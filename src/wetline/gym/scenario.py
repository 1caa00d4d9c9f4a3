"""Any scenario as an environment."""

from __future__ import annotations

import os
from functools import cached_property

import numpy as np
from gymnasium import spaces

from wetline._arrays import Ints
from wetline.formats import scenario_file
from wetline.gym.base import FireEnv, Observation, Picture, Step
from wetline.landscape.problem import Landscape
from wetline.landscape.state import FireState
from wetline.model.state import Action
from wetline.reports.basemap import Viewport
from wetline.reports.frames import FramePainter
from wetline.reports.wording import Notation
from wetline.scenario.demo import demo
from wetline.scenario.scenario import Scenario

_PICTURE_PX = 960
_ASPECT = 4 / 3


class ScenarioEnv(FireEnv):
    """Each episode has weather of its own, unless `fixed_weather`. A cell in an action means a
    direct attack there; for other orders, give `step` an `Orders`.

    Observations also hold `units` (resources, 2), their rows and columns, and `minute` (1,).
    """

    problem: Landscape
    state: FireState

    def __init__(
        self,
        scenario: Scenario | str | os.PathLike[str] = "demo",
        fixed_weather: bool = False,
        render_mode: str | None = None,
    ) -> None:
        if not isinstance(scenario, Scenario):
            scenario = demo() if scenario == "demo" else scenario_file.load(scenario)
        super().__init__(Landscape(scenario), render_mode)
        self._fixed_weather = fixed_weather
        self._corner = np.tile(np.array(self.problem.shape, np.float32), (self.problem.teams, 1))
        last_minute = scenario.end_minute + scenario.step_minutes
        parts = self._fire_spaces(np.iinfo(np.int32).max) | {
            "units": spaces.Box(np.zeros_like(self._corner), self._corner),
            "minute": spaces.Box(0, last_minute, (1,)),
        }
        self.observation_space = spaces.Dict(parts)  # type: ignore[assignment]

    def step(self, action: Ints | Action) -> Step:
        if not isinstance(action, Action):
            numbers, columns = self._numbers(action), self.problem.shape[1]
            action = Action(None if n == self._idle else divmod(n, columns) for n in numbers)
        self.state, reward = self._world.step(self.state, action, self.np_random)
        return self._observe(), reward, self._world.is_over(self.state), False, {}

    def _start(self) -> None:
        seed = int(self.np_random.integers(2**63))
        self._world = self.problem.realise(seed, fixed_weather=self._fixed_weather)
        self.state = self.problem.initial_state()

    def _observe(self) -> Observation:
        units = np.array([(unit.row, unit.col) for unit in self.state.units], np.float32)
        return {
            "burning": self.state.burning.astype(np.int8),
            "fuel": self.state.fuel.copy(),
            "units": units.clip(0, self._corner),
            "minute": np.array([self.state.minute], np.float32),
        }

    def _draw(self) -> Picture:
        return np.array(next(self._scene.play(self.state, self.state, 1)))

    @cached_property
    def _scene(self) -> FramePainter:
        whole = Viewport.around(self.problem.grid, np.empty(0, np.intp), _ASPECT)
        return FramePainter(self.problem.scenario, whole, _PICTURE_PX, Notation.named("metric"))
