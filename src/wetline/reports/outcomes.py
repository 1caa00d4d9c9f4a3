"""Forecasts, plans and comparisons as rows of text, for the terminal and the briefing alike."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from wetline.incident.comparison import Comparison
from wetline.incident.estimates import CHANCES, Effect, Estimate, mean_of
from wetline.incident.forecast import Forecast
from wetline.incident.plans import Plan
from wetline.incident.threats import Threat
from wetline.reports.wording import Notation, clock, figure, percent
from wetline.scenario.scenario import Scenario

_THREATENED = "threatened"


class OutcomeTable(NamedTuple):
    headers: tuple[str, ...]
    rows: Sequence[tuple[str, ...]]


def spread_table(forecast: Forecast, units: Notation) -> OutcomeTable:
    """How much the runs differ."""
    rows = [
        (label, *(figure(value * factor) for value in forecast.outcomes.spread(name).values()))
        for name, (label, factor) in _measures(forecast.scenario, units).items()
        if name not in CHANCES
    ]
    return OutcomeTable(("", "Mean", "1 in 10 below", "Median", "1 in 10 above"), rows)


def effects_table(plan: Plan, units: Notation) -> OutcomeTable:
    rows = [
        (label, interval(e.before, factor), interval(e.after, factor), _change(e, factor))
        for name, (label, factor) in _measures(plan.scenario, units).items()
        for e in [_effect(name, plan.effects, plan.without_plan, plan.with_plan)]
    ]
    return OutcomeTable(("", "No suppression", "With the plan", "Change"), rows)


def comparison_tables(comparison: Comparison, units: Notation) -> tuple[OutcomeTable, OutcomeTable]:
    """A column for each contender: its means, and its changes from the first."""
    base, labels = comparison.baseline, tuple(comparison.forecasts)
    means, changes = [], []
    for name, (title, factor) in _measures(base.scenario, units).items():
        found = [
            _effect(name, comparison.effects[label], base, own)
            for label, own in comparison.forecasts.items()
        ]
        means.append((title, *(interval(effect.after, factor) for effect in found)))
        changes.append((title, *(_change(effect, factor) for effect in found[1:])))
    return OutcomeTable(("", *labels), means), OutcomeTable(("", *labels[1:]), changes)


def chances_words(forecast: Forecast) -> str:
    """Of a fire that is fought."""
    outcomes = forecast.outcomes
    return (
        f"The fire is contained in {percent(outcomes.contained.mean())} of the runs, "
        f"and a crew is caught in {percent(outcomes.crews_caught.mean())}."
    )


def verdict(loss: Effect) -> str:
    """What a response does to the loss, to follow its name in a sentence."""
    change, base = loss.change, loss.before.mean
    if change.low == change.high == 0:
        return "makes no difference to the loss in these runs"
    if not change.is_clear:
        return "makes no clear difference to the loss: the interval takes in zero"
    verb = "cuts" if change.mean < 0 else "raises"
    share = f" ({percent(abs(change.mean) / base)})" if base else ""
    return f"{verb} the expected loss by {figure(abs(change.mean))} points{share}"


def threat_table(forecast: Forecast) -> OutcomeTable:
    """The places that any run reaches, soonest first."""
    rows = [
        (threat.place.name, percent(threat.chance), *_times(forecast.scenario, threat))
        for threat in sorted(forecast.places, key=urgency)
        if threat.chance
    ]
    return OutcomeTable(("Place", "Chance", "Early", "Median"), rows)


def plan_threat_table(plan: Plan) -> OutcomeTable:
    """The same with and without the plan. The times are the sooner of the two, to be safe."""
    pairs = zip(plan.without_plan.places, plan.with_plan.places, strict=True)
    found = [(min(pair, key=urgency), *pair) for pair in pairs]
    rows = [
        (own.place.name, percent(before.chance), percent(own.chance), *_times(plan.scenario, first))
        for first, before, own in sorted(found, key=lambda threats: urgency(threats[0]))
        if first.chance
    ]
    return OutcomeTable(("Place", "No suppression", "With the plan", "Early", "Median"), rows)


def spared(plan: Plan) -> list[str]:
    """The names of the places that no run reaches."""
    pairs = zip(plan.without_plan.places, plan.with_plan.places, strict=True)
    return [own.place.name for before, own in pairs if not (before.chance or own.chance)]


def urgency(threat: Threat) -> float:
    return float("inf") if threat.earliest_minute is None else threat.earliest_minute


def _times(scenario: Scenario, threat: Threat) -> tuple[str, str]:
    return clock(scenario, threat.earliest_minute), clock(scenario, threat.median_minute)


def _measures(scenario: Scenario, units: Notation) -> dict[str, tuple[str, float]]:
    """Labels and factors. Without data on people, a 0 would wrongly say that none are at risk."""
    found = {
        "burned_ha": (f"Area burned, {units.area.symbol}", units.area.factor),
        "loss": ("Loss, points", 1.0),
        _THREATENED: ("– of it, threatened next", 1.0),
    }
    if scenario.values.people is not None:
        found["people"] = ("People reached", 1.0)
    if scenario.values.buildings is not None:
        found["buildings"] = ("Buildings reached", 1.0)
    return found | {
        "contained": ("Containment, %", 100.0),
        "crews_caught": ("Crews caught, %", 100.0),
    }


def _effect(name: str, known: Mapping[str, Effect], before: Forecast, after: Forecast) -> Effect:
    if name != _THREATENED:
        return known[name]
    first, second = before.outcomes.threatened, after.outcomes.threatened
    return Effect(mean_of(first, 0.0), mean_of(second, 0.0), mean_of(second - first))


def _change(effect: Effect, factor: float) -> str:
    return interval(effect.change, factor, signed=True)


def interval(estimate: Estimate, factor: float = 1.0, signed: bool = False) -> str:
    mean, low, high = (
        figure(value * factor, signed) for value in (estimate.mean, estimate.low, estimate.high)
    )
    return mean if low == high else f"{mean} ({low} to {high})"
