"""The units' part of a state."""

from __future__ import annotations

from dataclasses import dataclass

from wetline._arrays import Records
from wetline.scenario.orders import Order


@dataclass(frozen=True, slots=True, eq=False)
class Deployment:
    units: Records
    orders: tuple[Order | None, ...]
    paths: tuple[Records, ...]
