"""The fires among which a fleet is shared, and the moment at which that is decided."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, fields
from datetime import datetime

from wetline.errors import InputError
from wetline.landscape.state import FireState
from wetline.scenario.scenario import Scenario


@dataclass(frozen=True, slots=True, eq=False)
class OpenFire:
    """Without a `state`, the fire is as its scenario begins."""

    name: str  # no other fire of the day has it
    scenario: Scenario
    state: FireState | None
    now_minute: float  # of the decision, on the scenario's clock


def decision_time(
    scenarios: Sequence[Scenario], states: Sequence[FireState | None] | None = None
) -> datetime:
    """The latest moment that any fire has reached, since nothing is known of it before."""
    pairs = zip(scenarios, states or [None] * len(scenarios), strict=True)
    return max(scenario.time_at(state.minute if state else 0.0) for scenario, state in pairs)


def names_of(scenarios: Sequence[Scenario]) -> list[str]:
    """Fires that share a name are numbered by their place in the list."""
    uses = Counter(scenario.name for scenario in scenarios)
    return [
        scenario.name if uses[scenario.name] == 1 else f"{scenario.name} #{number}"
        for number, scenario in enumerate(scenarios, 1)
    ]


def open_fires(
    scenarios: Sequence[Scenario], states: Sequence[FireState | None] | None = None
) -> list[OpenFire]:
    """Refuses fires that cannot be weighed against each other."""
    if not scenarios:
        raise InputError("there is no fire to send units to", "Give one scenario for each fire.")
    if states is not None and len(states) != len(scenarios):
        cause = f"there are {len(scenarios)} scenarios and {len(states)} states"
        raise InputError(cause, "Give a state, or None, for each scenario.")
    now = decision_time(scenarios, states)
    fires = [
        OpenFire(name, scenario, state, (now - scenario.start).total_seconds() / 60)
        for name, scenario, state in zip(
            names_of(scenarios), scenarios, states or [None] * len(scenarios), strict=True
        )
    ]
    latest = min(fires, key=lambda fire: fire.now_minute - (fire.state.minute if fire.state else 0))
    for fire in fires:
        _check_time(fire, latest)
        _check_costs(fire, fires[0])
        if not fire.scenario.ignitions and not (fire.state and len(fire.state.cells)):
            raise InputError("it has no fire", "Give it an ignition, or leave it out.", fire.name)
    return fires


def _check_time(fire: OpenFire, latest: OpenFire) -> None:
    if fire.now_minute < fire.scenario.end_minute:
        return
    end = f"{fire.scenario.time_at(fire.scenario.end_minute):%Y-%m-%d %H:%M%z}"
    if fire is latest:
        raise InputError(f"its run ended at {end}", "Give it more hours.", fire.name)
    now = f"{latest.scenario.time_at(latest.now_minute):%Y-%m-%d %H:%M%z}"
    raise InputError(
        f"the times do not overlap: {fire.name} ends at {end}, and {latest.name} "
        f"{'has reached' if latest.state else 'starts at'} {now}",
        "Give fires that burn at the same time: correct a start, or give more hours.",
    )


def _check_costs(fire: OpenFire, first: OpenFire) -> None:
    own, other = fire.scenario.values.costs, first.scenario.values.costs
    differences = [
        f"{item.name} is {getattr(other, item.name):g} against {getattr(own, item.name):g}"
        for item in fields(own)
        if getattr(own, item.name) != getattr(other, item.name)
    ]
    if differences:
        raise InputError(
            f"{first.name} and {fire.name} value losses differently: {', '.join(differences)}",
            "Give every scenario the same costs, with `wetline update` and its --cost options.",
        )
