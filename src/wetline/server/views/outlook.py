"""A plan, and the fires with and without it."""

from __future__ import annotations

from wetline.incident.estimates import Effect
from wetline.incident.forecast import Forecast
from wetline.incident.plans import Plan
from wetline.incident.threats import FlareUp
from wetline.incident.timeline.records import Checked, Duty
from wetline.incident.timeline.scene import duties_of
from wetline.scenario.regrid import PADDED
from wetline.server.pictures import Picture, ramp_picture

_FAINTEST = 0.05  # An arrival time or a flare-up that fewer runs share is left off the map.


class ThreatView(Checked):
    name: str
    chance: float
    earliest_minute: float | None


class ForecastView(Checked):
    probability: Picture | None
    arrival: Picture | None
    flare: Picture | None
    flare_ups: tuple[FlareUp, ...]
    places: list[ThreatView]

    @classmethod
    def of(cls, forecast: Forecast) -> ForecastView:
        burn, span = forecast.burn, forecast.until_minute - forecast.from_minute
        grid, cells = burn.grid, burn.cells
        reached, flaring = burn.probability >= _FAINTEST, burn.flare_probability >= _FAINTEST
        arrival = (burn.arrival_minutes[reached] - forecast.from_minute) / span
        return cls(
            probability=ramp_picture(grid, cells, burn.probability, "probability"),
            arrival=ramp_picture(grid, cells[reached], arrival, "arrival"),
            flare=ramp_picture(grid, cells[flaring], burn.flare_probability[flaring], "flare"),
            flare_ups=forecast.flare_ups,
            places=[
                ThreatView(name=t.place.name, chance=t.chance, earliest_minute=t.earliest_minute)
                for t in forecast.places
            ],
        )


class Outlook(Checked):
    plan: str  # for `/api/plans/{plan}/briefing`
    moment: str
    runs: int
    from_minute: float
    until_minute: float
    with_plan: ForecastView
    without_plan: ForecastView
    effects: dict[str, Effect]
    duties: tuple[Duty, ...]
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, plan: Plan, key: str, moment: str) -> Outlook:
        made_up = [PADDED] if PADDED in plan.scenario.assumptions else []
        return cls(
            plan=key,
            moment=moment,
            runs=plan.with_plan.runs,
            from_minute=plan.with_plan.from_minute,
            until_minute=plan.with_plan.until_minute,
            with_plan=ForecastView.of(plan.with_plan),
            without_plan=ForecastView.of(plan.without_plan),
            effects=plan.effects,
            duties=duties_of(plan.scenario, plan.state.minute, plan.assignments),
            warnings=(*(plan.without_plan.warnings or plan.with_plan.warnings), *made_up),
        )
