"""Options about the incident: its time, its fire, what it threatens and who fights it."""

# ruff: noqa: RUF009 (each call returns a dataclass field)

from __future__ import annotations

from dataclasses import dataclass

from wetline.errors import InputError
from wetline.formats.build.inputs import option
from wetline.formats.build.inputs.option import File, Files, OptionGroup

_MOST_POINTS = 1e12


@dataclass(frozen=True, kw_only=True)
class RunInputs(OptionGroup):
    title = "The run"

    name: str | None = option.text("--name", "TEXT", "The incident's name.")
    start: str | None = option.text(
        "--start", "ISO-TIME", "Such as 2025-07-31T14:00-06:00, or now."
    )
    hours: float | None = option.number("--hours", "H", "How long the run lasts.", 0.01, 720)
    step_minutes: float | None = option.number(
        "--step", "MINUTES", "The time between decisions. Default: 15.", 0.1, 1440
    )
    date_order: str | None = option.choice(
        "--date-order", ("dmy", "mdy", "ymd"), "Of dates such as 03/04/2025, in any file."
    )
    encoding: str | None = option.text(
        "--encoding",
        "NAME",
        "Of files that are not Unicode, such as cp1251. Default: by the words.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        try:
            b"a".decode(self.encoding or "ascii", "ignore")
        except (LookupError, ValueError) as error:
            cause, remedy = f"{self.encoding!r} is not an encoding", "Name it like cp1251."
            raise InputError(cause, remedy, "--encoding") from error


@dataclass(frozen=True, kw_only=True)
class FireInputs(OptionGroup):
    title = "The fire"

    ignition: Files = option.texts(
        "--ignition", "LAT,LON|PATH", "Where the fire starts: a point, line or area."
    )
    observed: Files = option.paths("--observed", "Perimeters or FIRMS detections to start from.")
    contained: Files = option.paths("--contained", "Lines or areas where the fire's edge is held.")
    active: Files = option.paths("--active", "Lines or areas where the fire's edge is burning.")
    burned: Files = option.paths("--burned", "Ground that has burned and cannot burn again.")
    spread: str | None = option.choice(
        "--spread", ("front", "paper"), "At the fire model's speed, or as in the article."
    )
    spotting: bool | None = option.switch(
        "--spotting", "Embers in fixed weather too, or in no run. Default: in varied weather."
    )


@dataclass(frozen=True, kw_only=True)
class ValueInputs(OptionGroup):
    title = "What there is to lose"

    population: File | None = option.path("--population", "A raster of people.")
    population_unit: str | None = option.choice(
        "--population-unit", ("count", "density"), "People a cell, or a square kilometre."
    )
    buildings: Files = option.paths("--buildings", "Footprints or points.")
    places: Files = option.paths(
        "--values", "Places, with any of name, people, buildings and value."
    )
    cost_hectare: float | None = option.number(
        "--cost-hectare", "POINTS", "Lost when a hectare ignites.", 0, _MOST_POINTS
    )
    cost_hour: float | None = option.number(
        "--cost-hour", "POINTS", "Lost each hour that a hectare burns.", 0, _MOST_POINTS
    )
    cost_person: float | None = option.number(
        "--cost-person", "POINTS", "Lost for each person reached.", 0, _MOST_POINTS
    )
    cost_building: float | None = option.number(
        "--cost-building", "POINTS", "Lost for each building reached.", 0, _MOST_POINTS
    )


@dataclass(frozen=True, kw_only=True)
class FleetInputs(OptionGroup):
    title = "Resources"

    counts: str | None = option.text(
        "--resources", "TYPE=N,…", "Such as helicopter=2,airplane=1,hotshot=2."
    )
    table: File | None = option.path("--fleet", "A table of units; see `wetline table fleet`.")
    types: File | None = option.path(
        "--resource-types", "Your own types; see `wetline table resources`."
    )
    pins: tuple[str, ...] = option.texts(
        "--pin",
        "UNIT=ORDER",
        "Orders that no plan changes: 'Engine 1=defend 51.7,-115.3 until 20:00 then …'.",
    )
    control_lines: Files = option.paths("--control-lines", "Lines on which to stop the fire.")
    closed: Files = option.paths("--closed", "Areas where nothing may work or drive.")
    safety_margin_minutes: float | None = option.number(
        "--safety-margin", "MINUTES", "Between leaving and the fire.", 0, 1440
    )
