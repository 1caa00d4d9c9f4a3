"""Plans of different kinds, side by side on the same fires."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial

from wetline.incident.ensemble import simulate
from wetline.incident.estimates import Outcomes
from wetline.incident.execution import Execution
from wetline.incident.forecast import Forecast
from wetline.landscape import draws
from wetline.landscape.assignments import Assignment
from wetline.landscape.explain import explain
from wetline.landscape.problem import Landscape
from wetline.landscape.state import FireState
from wetline.planners.fleet.rehearsal import Rehearsal
from wetline.scenario.orders import Orders

_CELLS_TO_BURN = 600_000  # for each plan. A larger fire is compared on the planner's larger cells.
_FEWEST_RUNS = 20


@dataclass(frozen=True, eq=False)
class Alternative:
    """Run i of each alternative had the same weather."""

    name: str
    chosen: bool
    action: Orders
    outcomes: Outcomes
    _tell: Callable[[], list[Assignment]] = field(repr=False)

    @cached_property
    def assignments(self) -> tuple[Assignment, ...]:
        return tuple(self._tell())


def side_by_side(
    landscape: Landscape,
    state: FireState,
    rehearsal: Rehearsal,
    plans: Mapping[str, Orders],
    first: Forecast,
    told: tuple[Assignment, ...],
    unfought: float,
    execution: Execution,
) -> tuple[Alternative, ...]:
    """The first plan is the chosen one, whose forecast and assignments are known.

    Another that loses more than the `unfought` fires do is no choice.
    """
    cells = first.outcomes.burned_ha.sum() / landscape.grid.cell_ha

    def outcomes(name: str, chosen: bool) -> Outcomes:
        if rehearsal.stride > 1 and cells > _CELLS_TO_BURN:
            stage, ordered = rehearsal.packed, rehearsal.ordered(plans[name].orders)
            worlds = [
                draws.draw(stage, first.seed, run) for run in range(max(first.runs, _FEWEST_RUNS))
            ]
            ends = rehearsal.map(partial(ordered.play, until=rehearsal.until), worlds)
            return Outcomes.of([stage.stakes.totals(end) for end in ends])
        if chosen:
            return first.outcomes
        given = {"runs": first.runs, "seed": first.seed, "execution": execution, "label": name}
        return simulate(landscape, state=state, response=plans[name], **given).outcomes  # type: ignore[arg-type]

    found = []
    for at, (name, action) in enumerate(plans.items()):
        tell = partial(explain, landscape, state, action) if at else partial(list, told)
        found.append(Alternative(name, not at, action, outcomes(name, not at), tell))
    limit = found[0].outcomes.loss.mean() * unfought / max(first.outcomes.loss.mean(), 1e-9)
    others = [one for one in found[1:] if one.outcomes.loss.mean() < limit]
    return (found[0], *others) if others else ()
