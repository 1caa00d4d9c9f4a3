"""What a resource is told to do. An order stands until another replaces it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from wetline.model.state import Action, Cell

Task = Literal["direct", "line", "protect"]


@dataclass(frozen=True, slots=True)
class Order:
    """One task for one resource.

    - `direct`: join the fire's edge nearest to `cells[0]` and work along it. A ground unit that
      cannot go on turns back and works at the other end.
    - `line`: build line, or lay retardant, along the polyline `cells`.
    - `protect`: build line round the place at `cells[0]`.
    """

    task: Task
    cells: tuple[Cell, ...]
    clockwise: bool = True  # which way a direct attack goes round the fire
    then_attack: bool = False  # whether direct attack follows once the line is done or reached


class Orders(Action):
    """An action on a landscape: an order for each resource, or None for one that stands by."""

    def __init__(self, orders: Iterable[Order | None]) -> None:
        self.orders = tuple(orders)
        super().__init__(None if order is None else order.cells[0] for order in self.orders)

    def __repr__(self) -> str:
        return f"Orders({list(self.orders)})"
