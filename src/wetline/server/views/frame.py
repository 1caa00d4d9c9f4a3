"""One moment. Making it needs no landscape and no simulation, so that scrubbing is quick."""

from __future__ import annotations

from wetline.incident.timeline.records import Checked, LonLat, Moment, Settings, Status
from wetline.incident.timeline.shapes import lonlats
from wetline.incident.timeline.tree import Timeline
from wetline.scenario.orders import Task
from wetline.server.pictures import Picture, fire_picture
from wetline.server.views.duty import DutyView


class UnitView(Checked):
    name: str
    type: str
    tasks: tuple[Task, ...]  # that it can be given
    at: LonLat
    activity: str
    cause: str  # why it has stopped or is held up
    pinned: bool
    line_m: float
    drops: int
    arrives_minute: float


class Frame(Checked):
    moment: str
    setup: str  # changes whenever the scenario does
    minute: float
    status: Status
    settings: Settings
    wind_kmh: float
    wind_from_deg: float
    fire: Picture | None
    units: list[UnitView]
    duties: tuple[DutyView, ...]

    @classmethod
    def of(cls, timeline: Timeline, moment: Moment) -> Frame:
        scenario, (state, fuel) = timeline.scenario(moment), timeline.snapshot(moment)
        wind = scenario.weather.at(moment.minute)
        positions = lonlats(scenario.grid, [(unit.row, unit.col) for unit in state.units])
        units = [
            UnitView(
                name=unit.name,
                type=unit.type,
                tasks=scenario.fleet.type_named(unit.type).tasks,
                at=at,
                activity=now.activity,
                cause=now.cause,
                pinned=unit.pin is not None,
                line_m=now.line_m,
                drops=now.drops,
                arrives_minute=unit.available_minute,
            )
            for unit, now, at in zip(scenario.fleet.units, state.units, positions, strict=True)
        ]
        return cls(
            moment=moment.id,
            setup=moment.scenario,
            minute=moment.minute,
            status=moment.status,
            settings=moment.settings,
            wind_kmh=wind.wind_kmh,
            wind_from_deg=wind.wind_from_deg,
            fire=fire_picture(scenario.grid, state, fuel),
            units=units,
            duties=DutyView.all(scenario, timeline.duties(moment)),
        )
