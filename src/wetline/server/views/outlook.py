"""A plan, and the fires with and without it."""

from __future__ import annotations

import numpy as np
import shapely

from wetline.incident.estimates import Effect, Outcomes
from wetline.incident.forecast import Extent, Forecast
from wetline.incident.plans import Plan
from wetline.incident.threats import FlareUp
from wetline.incident.timeline.records import Checked, LonLat
from wetline.incident.timeline.shapes import lines_of
from wetline.incident.track_record import TRACK_RECORD, variation
from wetline.reports.assumptions import alarms
from wetline.reports.verdicts import plan_verdict
from wetline.reports.wording import METRIC
from wetline.scenario.grid import Grid
from wetline.scenario.regrid import PADDED
from wetline.server.pictures import Picture, chance_picture, ramp_picture
from wetline.server.views.duty import SYSTEMS, DutyView, SignView
from wetline.server.wording import Said

_FAINTEST = 0.05  # An arrival time or a flare-up that fewer runs share is left off the map.
_SPECK_CELLS = 6  # A smaller island or hole gets no outline.


class ThreatView(Checked):
    name: str
    chance: float
    earliest_minute: float | None


class ExtentView(Checked):
    name: str
    chance: float
    area_ha: float
    outline: list[tuple[LonLat, ...]]

    @classmethod
    def of(cls, grid: Grid, extent: Extent) -> ExtentView:
        rings = shapely.get_rings(shapely.get_parts(grid.project(extent.geometry)))
        sizes = shapely.area(shapely.polygons(rings)) / grid.cell_size_m**2
        kept = shapely.MultiLineString(
            list(rings[sizes >= min(_SPECK_CELLS, sizes.max(initial=0))])
        )
        outline = lines_of(grid, grid.unproject(kept))
        return cls(name=extent.name, chance=extent.chance, area_ha=extent.area_ha, outline=outline)


class ForecastView(Checked):
    extents: list[ExtentView]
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
            extents=[ExtentView.of(grid, extent) for extent in forecast.extents()],
            probability=chance_picture(grid, cells, burn.probability),
            arrival=ramp_picture(grid, cells[reached], arrival, "arrival"),
            flare=ramp_picture(grid, cells[flaring], burn.flare_probability[flaring], "flare"),
            flare_ups=forecast.flare_ups,
            places=[
                ThreatView(name=t.place.name, chance=t.chance, earliest_minute=t.earliest_minute)
                for t in forecast.places
            ],
        )


class Figures(Checked):
    """Means over the fires, by which plans are compared."""

    loss: float
    worst_tenth: float
    contained: float
    crews_caught: float
    exposure_hours: float
    resource_hours: float

    @classmethod
    def of(cls, outcomes: Outcomes) -> Figures:
        means = {name: np.mean(getattr(outcomes, name)) for name in cls.model_fields}
        return cls.model_validate(means)


class AlternativeView(Checked):
    """A kind of plan that the planner weighed. Name it in a request for its orders and maps."""

    name: str
    figures: Figures


class Outlook(Checked):
    plan: str  # for `/api/plans/{plan}/briefing`
    moment: str
    step: str  # the `origin` of that moment's step
    name: str
    is_trial: bool  # whether it rests on changes that were only tried
    versus: Effect | None = None  # in loss, against the step's first plan, on the same fires
    alternative: str | None  # its name, unless it is the planner's first choice
    figures: Figures
    alternatives: list[AlternativeView]  # this plan first, or none
    is_coarse: bool  # whether those were weighed on larger cells
    runs: int
    from_minute: float
    until_minute: float
    with_plan: ForecastView
    without_plan: ForecastView
    effects: dict[str, Effect]
    duties: tuple[DutyView, ...]
    breaks: tuple[SignView, ...]  # between divisions
    verdict: dict[str, Said]  # as the briefing has it, for "metric" and "us"
    alarms: tuple[Said, ...]  # about the safety of crews
    warnings: tuple[Said, ...]
    variation: str  # how the runs differ
    track_record: str

    @classmethod
    def of(cls, plan: Plan, key: str, moment: str, step: str, name: str, is_trial: bool) -> Outlook:
        outcomes, kinds = plan.with_plan.outcomes, plan.alternatives
        duties, breaks = DutyView.of_plan(plan)
        made_up = [PADDED] if PADDED in plan.scenario.assumptions else []
        return cls(
            plan=key,
            moment=moment,
            step=step,
            name=name,
            is_trial=is_trial,
            alternative=None,
            figures=Figures.of(outcomes),
            alternatives=[
                AlternativeView(name=one.name, figures=Figures.of(one.outcomes)) for one in kinds
            ],
            is_coarse=bool(kinds) and kinds[0].outcomes is not outcomes,
            runs=plan.with_plan.runs,
            from_minute=plan.with_plan.from_minute,
            until_minute=plan.with_plan.until_minute,
            with_plan=ForecastView.of(plan.with_plan),
            without_plan=ForecastView.of(plan.without_plan),
            effects=plan.effects,
            duties=duties,
            breaks=breaks,
            verdict={key: plan_verdict(plan, units) for key, units in SYSTEMS.items()},
            alarms=tuple(alarms(plan, METRIC)),
            variation=variation(plan.scenario),
            track_record=TRACK_RECORD,
            warnings=(*(plan.without_plan.warnings or plan.with_plan.warnings), *made_up),
        )
