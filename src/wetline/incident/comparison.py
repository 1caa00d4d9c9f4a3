"""Planners or fleets side by side on the same fires."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any, NamedTuple

from wetline.errors import InputError
from wetline.incident.ensemble import check_runs, simulate
from wetline.incident.estimates import Effect, effects
from wetline.incident.execution import LOCAL, Execution
from wetline.incident.forecast import Forecast
from wetline.incident.runs import Response
from wetline.incident.strategy import Strategy
from wetline.landscape.problem import Landscape
from wetline.scenario.scenario import Scenario

RUNS = 20


class Contender(NamedTuple):
    """One way to fight the fire. Contenders' scenarios should differ in their fleets alone."""

    label: str
    scenario: Scenario
    response: Response


@dataclass(frozen=True, eq=False)
class Comparison:
    """A forecast for each contender, by label. The first is the baseline."""

    forecasts: dict[str, Forecast]

    @property
    def baseline(self) -> Forecast:
        return next(iter(self.forecasts.values()))

    @cached_property
    def effects(self) -> dict[str, dict[str, Effect]]:
        """By label and then by measure, against the baseline."""
        base = self.baseline.outcomes
        return {label: effects(base, own.outcomes) for label, own in self.forecasts.items()}

    @property
    def warnings(self) -> tuple[str, ...]:
        """Of crews that are caught, and those of the contender whose fires grow largest."""
        named = self.forecasts.items()
        caught = (f"{label}: {words}" for label, own in named for words in own.crew_warnings)
        largest = max(self.forecasts.values(), key=lambda own: own.outcomes.burned_ha.mean())
        return (*caught, *largest.warnings)

    def summary(self) -> dict[str, Any]:
        """The figures, as JSON holds them."""
        contenders = [
            {
                "label": label,
                "outcome": {name: asdict(effect.after) for name, effect in found.items()},
                "change": {name: asdict(e.change) for name, e in found.items()} if index else None,
                "threatened": float(self.forecasts[label].outcomes.threatened.mean()),
            }
            for index, (label, found) in enumerate(self.effects.items())
        ]
        return {
            "scenario": self.baseline.scenario.name,
            "runs": self.baseline.runs,
            "seed": self.baseline.seed,
            "contenders": contenders,
            "warnings": list(self.warnings),
        }


def compare(
    contenders: Sequence[tuple[str, Scenario, Response]],
    *,
    runs: int = RUNS,
    seed: int = 0,
    execution: Execution = LOCAL,
) -> Comparison:
    """Let each contender fight the same `runs` fires. Pairing them cancels most of the luck.

    A contender is a label, a scenario and a response, as `simulate` takes it.
    """
    check_runs(runs, seed, fewest=2)
    labels = [label for label, _, _ in contenders]
    if len(labels) < 2:
        raise InputError("there is nothing to compare", "Name two or more planners or fleets.")
    if twice := [label for label in labels if labels.count(label) > 1]:
        raise InputError(f"{twice[0]!r} is in the comparison twice", "Name each once.")

    landscapes = {scenario: Landscape(scenario) for scenario in {c[1] for c in contenders}}
    for _, scenario, response in contenders:
        if isinstance(response, Strategy):
            response.build(landscapes[scenario])  # A mistake in the last should not cost minutes.
    return Comparison(
        {
            label: simulate(
                landscapes[scenario],
                response=response,
                runs=runs,
                seed=seed,
                execution=execution,
                label=label,
            )
            for label, scenario, response in contenders
        }
    )
