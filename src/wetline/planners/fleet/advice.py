"""What a planner for a fleet hands over."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from wetline.scenario.orders import Order, Orders

DIRECT, BOX, PLACES = "Direct attack", "Indirect line", "Defence of places"


class AdvisedOrders(Orders):
    """Orders from a planner, with the name of their strategy and the best plans of other kinds.

    Each of the `teams` is a set of units whose orders only work together, as on one line. A plan
    that is `final` keeps its orders whatever they save, as a doctrine's does.
    """

    def __init__(
        self,
        orders: Iterable[Order | None],
        strategy: str,
        others: Mapping[str, Orders] | None = None,
        teams: Iterable[frozenset[int]] = (),
        final: bool = True,
    ) -> None:
        super().__init__(orders)
        self.strategy, self.others = strategy, dict(others or {})
        self.teams, self.final = tuple(teams), final
