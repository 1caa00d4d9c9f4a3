"""A fire on a landscape at one minute. It lists what has burned, so its size follows the fire's."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wetline._arrays import Bools, Floats, Ints, Records
from wetline.errors import InputError
from wetline.fire import records as r
from wetline.fire.front import Front
from wetline.landscape import storage
from wetline.model.state import State
from wetline.suppression.deployment import Deployment, UnitStatus


class FireState(State):
    """`fuel_steps` is the fuel of the unburned map, which only `fuel` needs."""

    def __init__(
        self,
        shape: tuple[int, int],
        minute: float,
        step_minutes: float,
        front: Front,
        deployment: Deployment,
        fuel_steps: Ints | None = None,
    ) -> None:
        self._shape, self._fuel_steps = shape, fuel_steps
        self.minute, self.step_minutes = float(minute), step_minutes
        self.front, self.deployment = front, deployment
        self.threatened = 0.0  # the charge for what the fire would burn next, at the end of a run
        self.work = 0.0  # roughly the seconds that its run took, but the same on any machine
        self.line_seed: int | None = None  # the luck of lines, once `step` has drawn it

    @property
    def shape(self) -> tuple[int, int]:
        return self._shape

    @property
    def cells(self) -> Ints:
        """Flat indices of all that has burned since the start, in order of arrival."""
        return self.front.burns["cell"]

    @property
    def arrival_minutes(self) -> Floats:
        return self.front.burns["minute"]

    @property
    def intensity_kw_per_m(self) -> Floats:
        return self.front.burns["intensity"]

    @cached_property
    def open_rays(self) -> Records:
        """The rays that no line is expected to stop."""
        return np.asarray(self.front.rays[self.front.rays["link"] != r.HELD])

    @property
    def open_sides(self) -> Ints:
        """The unburned cell across each open side of the fire. A cell may come more than once."""
        rays = self.open_rays
        return np.asarray(rays["target"][rays["edge"] & ~6 == 0])  # edges 0, 2, 4 and 6

    @cached_property
    def _minutes_left(self) -> Floats:
        """A cell that is still spreading stays alight, however slow the fire."""
        burns, rays = self.front.burns, self.open_rays
        left = np.maximum(burns["minute"] + burns["burn_minutes"] - np.float32(self.minute), 0)
        spreading = np.isin(burns["cell"], rays["source"][rays["edge"] >= 0])
        return np.asarray(np.where(spreading, np.maximum(left, 1e-3), left))

    @property
    def fuel_fraction(self) -> Floats:
        """Beside `cells`: 1 at ignition, and 0 once out."""
        whole = np.maximum(self.front.burns["burn_minutes"], 1.0)
        return np.asarray(np.minimum(self._minutes_left / whole, 1.0))

    @cached_property
    def burning_cells(self) -> Ints:
        return self.cells[self._minutes_left > 0]

    @cached_property
    def burning(self) -> Bools:
        burning = np.zeros(self.shape, bool)
        burning.flat[self.burning_cells] = True
        burning.flags.writeable = False
        return burning

    @cached_property
    def fuel(self) -> Ints:
        if self._fuel_steps is None:
            raise ValueError("a stored state has no fuel map until a landscape adopts it")
        fuel = self._fuel_steps.astype(np.int32)
        fuel.flat[self.cells] = np.ceil(self._minutes_left / self.step_minutes)
        fuel.flags.writeable = False
        return fuel

    @property
    def is_out(self) -> bool:
        """Fire that smoulders against a line, and will cross it, is not."""
        smoulders = (self.front.rays["since"] > self.minute).any()
        return not (len(self.open_rays) or smoulders or len(self.burning_cells))

    @property
    def line_cells(self) -> Ints:
        marks = self.front.marks
        return np.unique(marks["cell"][np.isin(marks["kind"], (r.LINE, r.MOPPING, r.FIRING))])

    @property
    def drop_cells(self) -> Ints:
        """Where retardant lies, and water that is still wet or has put the edge out."""
        marks = self.front.marks
        dropped = np.isin(marks["kind"], (r.RETARDANT, r.WET))
        return np.unique(marks["cell"][dropped & (marks["until"] > self.minute)])

    @cached_property
    def units(self) -> tuple[UnitStatus, ...]:
        return self.deployment.statuses(self.minute)

    def __getstate__(self) -> dict[str, Any]:
        own = ("_shape", "_fuel_steps", "minute", "step_minutes", "front", "deployment")
        return {name: self.__dict__[name] for name in (*own, "threatened", "line_seed", "work")}

    def __repr__(self) -> str:
        return f"<FireState at minute {self.minute:g}: {len(self.cells):,} cells burned>"

    def to_arrays(self) -> dict[str, NDArray[Any]]:
        """Plain 1-D arrays. Those of `burns` and `marks` mostly grow at the end."""
        return storage.columns(self.front, self.deployment) | {
            "clock": np.array([self.minute, self.step_minutes]),
            "shape": np.array(self.shape, np.int32),
            "threatened": np.array([self.threatened]),
        }

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, NDArray[Any]]) -> FireState:
        """The inverse of `to_arrays`. It refuses whatever would lead a kernel off the map."""
        try:
            (rows, cols), (minute, step) = arrays["shape"].tolist(), arrays["clock"].tolist()
            parts = storage.front_of(arrays), storage.deployment_of(arrays, minute)
            if 0 <= minute < np.inf and step > 0 and storage.is_sound((rows, cols), minute, *parts):
                state = cls((rows, cols), minute, step, *parts)
                state.threatened = float(arrays.get("threatened", [0.0])[0])
                return state
        except (KeyError, ValueError, IndexError, TypeError):
            pass
        raise InputError("a stored step of the fire is damaged", "Use an undamaged copy.")
