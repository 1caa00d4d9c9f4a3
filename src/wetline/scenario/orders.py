"""What a resource is told to do. An order stands until another replaces it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, Protocol, get_args

from wetline.errors import InputError
from wetline.model.state import Action, Cell

# Stored states hold the numbers of these, so only append.
Task = Literal["direct", "line", "protect", "burnout", "hold", "improve", "defend"]
TASKS: tuple[Task, ...] = get_args(Task)


@dataclass(frozen=True, slots=True)
class Order:
    """One task for one resource, and perhaps the next.

    - `direct`: join the fire's edge nearest to `cells[0]` and work along it.
    - `line`: build line, or lay retardant, along the polyline `cells`.
    - `protect`: build line round the place at `cells[0]`.
    - `burnout`: build what line the polyline lacks, and then light the fire's side of it.
    - `hold`: mop up along the polyline as the fire reaches it, and attack what crosses it.
    - `improve`: clear the road along the polyline, so that it holds as a bulldozer's line does.
    - `defend`: prepare the buildings around `cells[0]`.

    A `roving` attack begins at `cells[0]`, and then moves to whichever edge matters most: spot
    fires, slop-overs, gaps that can be closed, and what threatens the places in `cells[1:]`.

    The unit sets off at `start_minute`. It goes on to `then` when the work is done, at
    `end_minute`, or when that order is to start.
    """

    task: Task
    cells: tuple[Cell, ...]
    clockwise: bool = True  # which way a direct attack goes round the fire
    then_attack: bool = False  # whether direct attack follows once the line is done or reached
    start_minute: float | None = None
    end_minute: float | None = None
    then: Order | None = None
    roving: bool = False

    def __post_init__(self) -> None:
        check_link(self)

    def sequence(self) -> Iterator[Order]:
        """This order, and each that follows it."""
        order: Order | None = self
        while order:
            yield order
            order = order.then


def course(order: Order) -> tuple[Cell, ...]:
    """The corners of its line, or its one point. What an attack shields is not on it."""
    return order.cells[:1] if order.task == "direct" else order.cells


class Link(Protocol):
    """One order of a sequence, in cells or in degrees."""

    @property
    def task(self) -> Task: ...
    @property
    def start_minute(self) -> float | None: ...
    @property
    def end_minute(self) -> float | None: ...
    @property
    def then(self) -> Link | None: ...


def check_link(order: Link) -> None:
    """Refuses an unknown task, and times that overlap those of any later order."""
    if order.task not in TASKS:
        raise InputError(f"there is no task {order.task!r}", f"Choose from {', '.join(TASKS)}.")
    start, end = order.start_minute, order.end_minute
    if any(minute is not None and not math.isfinite(minute) for minute in (start, end)):
        raise InputError(f"a time of the {order.task} order is not a number", "Give minutes.")
    if start is not None and end is not None and end <= start:
        cause = f"the {order.task} order ends at minute {end:g}, and starts at {start:g}"
        raise InputError(cause, "Let it end after it starts.")
    busy_until, later = start if end is None else end, order.then
    while later and busy_until is not None:
        first = later.end_minute if later.start_minute is None else later.start_minute
        abuts = end is not None and later.start_minute is not None
        if first is not None and (first < busy_until or (first == busy_until and not abuts)):
            raise InputError(
                f"the sequence overlaps itself: its {later.task} order is timed for minute "
                f"{first:g}, when the {order.task} order before it is not over",
                f"Time it after minute {busy_until:g}.",
            )
        later = later.then


class Orders(Action):
    """An action on a landscape: an order for each resource, or None for one that stands by."""

    def __init__(self, orders: Iterable[Order | None]) -> None:
        self.orders = tuple(orders)
        super().__init__(None if order is None else order.cells[0] for order in self.orders)

    def __repr__(self) -> str:
        return f"Orders({list(self.orders)})"
