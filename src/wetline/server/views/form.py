"""The form: its fields, and what they hold for a scenario."""

from __future__ import annotations

from collections.abc import Iterator

import shapely

from wetline.formats.build import Built
from wetline.formats.build.inputs import GROUPS
from wetline.formats.gis.observed import area_ha
from wetline.incident.timeline.form.details import SWITCH, TYPED
from wetline.incident.timeline.form.draft import Draft, zone_of
from wetline.incident.timeline.form.fires import MappedFire, are_several
from wetline.incident.timeline.records import Checked
from wetline.scenario.coverage import weather_warnings
from wetline.scenario.scenario import Scenario
from wetline.server.wording import Said, label_of

_TIME = "%Y-%m-%d %H:%M"
_NO_UNITS = "TEXT", "N", "UNIT", "CRS", "ZONE", "ISO-TIME", "NAME", "HEIGHT"
_MOISTURES = "1h", "10h", "100h", "herb", "woody"


class FormField(Checked):
    name: str
    label: str
    group: str
    help: Said
    unit: str
    choices: tuple[str, ...]

    @classmethod
    def all(cls) -> Iterator[FormField]:
        """Every option of a scenario that names no file."""
        for group in GROUPS.values():
            for _, declared in group.options():
                if option := TYPED.get(name := declared.keyword):
                    choices = tuple(SWITCH) if option.kind is bool else option.choices
                    is_plain = choices or option.placeholder in _NO_UNITS
                    yield cls(
                        name=name,
                        label=label_of(name),
                        group=group.title,
                        help=option.help,
                        unit="" if is_plain else option.placeholder.lower(),
                        choices=choices,
                    )


class FireChoice(Checked):
    name: str
    area_ha: float
    date: str
    place: str

    @classmethod
    def of(cls, fire: MappedFire) -> FireChoice:
        area = sum(area_ha(part) for part in shapely.get_parts(fire.geometry))
        date = f"{fire.time:%Y-%m-%d}" if fire.time else ""
        return cls(name=fire.name, area_ha=area, date=date, place=_place(fire.geometry, 2))


class KnownUnit(Checked):
    name: str
    type: str
    arrives: str  # blank if it is there from the start
    base: str


class FormView(Checked):
    """What the form would make. With `errors`, only what could be read is filled in."""

    values: dict[str, str] = {}  # noqa: RUF012
    errors: dict[str, Said] = {}  # noqa: RUF012
    fires: tuple[FireChoice, ...] = ()  # to choose from
    units: tuple[KnownUnit, ...] = ()
    systems: tuple[str, ...] = ()  # "fbp" and "us", whose dryness is given in different ways
    is_new: bool = True
    has_map: bool = False
    weather: str = ""  # the span that weather files cover
    warnings: tuple[Said, ...] = ()
    understood: tuple[Said, ...] = ()
    assumptions: tuple[Said, ...] = ()

    @classmethod
    def begun(cls, draft: Draft) -> FormView:
        fires = tuple(map(FireChoice.of, draft.fires)) if are_several(draft.fires) else ()
        return cls(fires=fires, is_new=draft.old is None, has_map=draft.has_map)

    def filled(self, built: Built, name: str, minute: float, has_wind: bool) -> FormView:
        scenario = built.scenario
        values = _values(scenario, minute) | {"name": name}
        if not has_wind:
            del values["wind_speed"], values["wind_from"]
        known = scenario.weather.known_minutes or ()
        warnings = (*built.warnings, *weather_warnings(scenario))
        return self.but(
            values=values,
            units=tuple(_units(scenario)),
            systems=sorted({fuel.system for fuel in scenario.terrain.classes if fuel.system}),
            weather=" to ".join(scenario.time_at(end).strftime(_TIME) for end in known),
            warnings=[one for one in dict.fromkeys(warnings) if "No wind was" not in one],
            understood=built.understood,
            assumptions=scenario.assumptions,
        )


def _values(scenario: Scenario, minute: float) -> dict[str, str]:
    now = scenario.weather.at(minute)
    moistures = (getattr(now.conditions, f"moisture_{size}_pct") for size in _MOISTURES)
    fire = shapely.GeometryCollection([ignition.geometry for ignition in scenario.ignitions])
    return {
        "place": "" if fire.is_empty else _place(fire, 5),
        "start": scenario.start.strftime(_TIME),
        "zone": str(zone_of(scenario)),
        "hours": f"{round(scenario.hours, 2):g}",
        "wind_speed": f"{round(now.wind_kmh, 1):g}",
        "wind_from": f"{now.wind_from_deg:.0f}",
        "ffmc": f"{round(now.conditions.ffmc, 1):g}",
        "bui": f"{now.conditions.bui:.0f}",
        "moisture": ", ".join(f"{value:.0f}" for value in moistures),
    }


def _units(scenario: Scenario) -> Iterator[KnownUnit]:
    for unit in scenario.fleet.units:
        time = scenario.time_at(unit.available_minute)
        arrives = time.strftime("%H:%M" if time.date() == scenario.start.date() else _TIME)
        base = _place(shapely.Point(unit.lon, unit.lat), 4)
        yield KnownUnit(
            name=unit.name, type=unit.type, arrives=arrives * bool(unit.available_minute), base=base
        )


def _place(geometry: shapely.Geometry, decimals: int) -> str:
    middle = shapely.centroid(geometry)
    return f"{middle.y:.{decimals}f}, {middle.x:.{decimals}f}"
