"""What a plan rests on, in sentences."""

from __future__ import annotations

from collections.abc import Sequence

from wetline.incident.plans import Plan
from wetline.incident.track_record import variation
from wetline.reports.reasons import reason
from wetline.reports.wording import Notation, compass, figure
from wetline.scenario.scenario import Scenario
from wetline.scenario.weather import Period
from wetline.suppression.threat import THREAT_MINUTES

_WARNING = "Warning: "


def alarms(plan: Plan, units: Notation) -> list[str]:
    """The warnings that are about the safety of crews."""
    refused = (own for own in plan.assignments if own.rationale.role == "refused")
    orders = (f"{own.unit.name}: {reason(own.rationale, units)}" for own in refused)
    return [*plan.with_plan.crew_warnings, *orders]


def warnings(plan: Plan, units: Notation) -> list[str]:
    """The alarms, those of the forecasts, and those stored when the data was gathered."""
    stored = (each for each in plan.scenario.assumptions if each.startswith(_WARNING))
    found = (*plan.warnings, *(each.removeprefix(_WARNING) for each in stored))
    return list(dict.fromkeys([*alarms(plan, units), *map(units.restate, found)]))


def assumptions(plan: Plan, units: Notation) -> list[str]:
    scenario = plan.scenario
    author = f"Planner {plan.planner} saw none of them" if plan.planner else "Orders are as given"
    spotting = (
        "Embers can cross lines." if scenario.spotting is not False else "Spotting is not modelled."
    )
    return [
        *(units.restate(each) for each in scenario.assumptions if not each.startswith(_WARNING)),
        weather_words(scenario, plan.state.minute, plan.with_plan.until_minute, units),
        f"{variation(scenario)} A wind shift that is not in the weather is not foreseen.",
        f"Figures come from {plan.with_plan.runs} simulated fires (seed {plan.with_plan.seed}), "
        f"the same with and without the plan. {author}, and the orders stand unchanged to the "
        "end. Intervals show only the luck of those runs, not errors in the model or its data.",
        "Ground units watch the fire, and leave with "
        f"{figure(scenario.fleet.safety_margin_minutes)} minutes to spare. Safety zones are not "
        f"surveyed. Production rates and loads are table values. {spotting} "
        f"Positions are good to one cell of {units.length(scenario.grid.cell_size_m)} at best.",
        _costs(scenario, units),
    ]


def weather_words(scenario: Scenario, start: float, end: float, units: Notation) -> str:
    """The stated wind and dryness between two minutes."""
    periods = scenario.weather.during(start, end)
    return f"{_wind(periods, units)} {_dryness(scenario, periods)}".strip()


def _wind(periods: Sequence[Period], units: Notation) -> str:
    speeds = _range([period.wind_kmh * units.speed.factor for period in periods])
    points = list(dict.fromkeys(compass(p.wind_from_deg) for p in periods if p.wind_kmh))
    if not points:
        return "No wind."
    return f"Wind {speeds} {units.speed.symbol} at {units.short(10)}, from {', '.join(points)}."


def _dryness(scenario: Scenario, periods: Sequence[Period]) -> str:
    systems = {fuel.system for fuel in scenario.terrain.classes}
    found = [period.conditions for period in periods]
    parts = []
    if "fbp" in systems:
        parts += [f"FFMC {_range([c.ffmc for c in found])}, BUI {_range([c.bui for c in found])}"]
        parts += [f"grass {figure(scenario.season.curing_pct)} % cured"] * (
            scenario.terrain.curing_pct is None
        )
    if "us" in systems:
        parts += [f"Fine dead fuel moisture {_range([c.moisture_1h_pct for c in found])} %"]
    return ", ".join(parts) + "." if parts else ""


def _costs(scenario: Scenario, units: Notation) -> str:
    values, costs = scenario.values, scenario.values.costs
    land = "hectare" if units.area.factor == 1 else "acre"
    once, hourly = (cost / units.area.factor for cost in (costs.per_ha, costs.per_ha_hour_burning))
    text = (
        f"Loss is in assumed points: {once:.3g} for each {land} of land "
        f"({hourly:.3g} more for each hour that it burns), "
        f"{costs.per_person:g} for a person and {costs.per_building:g} for a building reached, "
        "plus the values given to places. A fire that is still spreading at the end is charged "
        f"for part of what it threatens in the next {figure(THREAT_MINUTES / 60)} hours."
    )
    layers = {"people": values.people, "buildings": values.buildings}
    if missing := [name for name, layer in layers.items() if layer is None]:
        text += f" The scenario has no data on {' or '.join(missing)}, so none are counted."
    return text


def _range(values: Sequence[float]) -> str:
    low, high = f"{min(values):.0f}", f"{max(values):.0f}"
    return low if low == high else f"{low} to {high}"
