"""The observed fires: as a user would set them up, and every leg between timed perimeters."""

from __future__ import annotations

import json
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from itertools import pairwise
from pathlib import Path

import shapely
from shapely.geometry.base import BaseGeometry

from tests import scenarios
from tests.conftest import DATA
from wetline.formats.build import Inputs, builder
from wetline.formats.build.inputs import OPTIONS
from wetline.formats.build.times import minutes_between
from wetline.formats.gis.observed import read_observed
from wetline.scenario.scenario import Scenario

FOLDER = DATA / "fires"
DOGRIB = "dogrib_2001"
_DOGRIB_PROGRESSION = DATA / "dogrib" / "prometheus" / "progression_rwf085_20011016.kml"
_OPTION_OF = {option.flag: option for option in OPTIONS.values()}


@dataclass(frozen=True)
class Leg:
    """A forecast to make: from all that was seen by `start`, of what had burned by `end`."""

    fire: str
    start: datetime
    end: datetime
    burned: BaseGeometry

    def __str__(self) -> str:
        return f"{title(self.fire)} {self.start:%d %b %H:%M}"


def names() -> list[str]:
    return sorted([path.parent.name for path in FOLDER.glob("*/case.json")] + [DOGRIB])


def title(fire: str) -> str:
    return fire.rpartition("_")[0].title()


def first_forecast(fire: str, **changes: object) -> tuple[Scenario, BaseGeometry]:
    """The scenario from the fire's first observation, and the perimeter to score it against."""
    if fire == DOGRIB:
        return scenarios.dogrib(corrected=False, **changes), scenarios.dogrib_observed()
    case = json.loads((FOLDER / fire / "case.json").read_text(encoding="utf-8"))
    options = {}
    for flag, text in zip(case["new"][::2], case["new"][1::2], strict=True):
        path, option = FOLDER / fire / text, _OPTION_OF[flag]
        options[option.keyword] = path if path.exists() else option.kind(text)
    seen = read_observed(FOLDER / fire / case["observed"]).observations
    scenario = builder.new(Inputs(**options | changes)).scenario
    return scenario, shapely.union_all([one.geometry for one in seen])


def progression(fire: str) -> Path:
    return _DOGRIB_PROGRESSION if fire == DOGRIB else FOLDER / fire / "progression.geojson"


@cache
def later_legs(fire: str) -> list[Leg]:
    """Those that start at the second observation or later, with growth to learn from."""
    if not progression(fire).exists():
        return []
    start = first_forecast(fire)[0].start
    seen = read_observed(progression(fire), start.tzinfo).observations
    return [
        Leg(fire, a.time, b.time, shapely.union_all([x.geometry for x in seen if x.time <= b.time]))
        for a, b in pairwise(seen)
        if a.time > start
    ]


def until_the_end_of(leg: Leg) -> Scenario:
    """The scenario from the first observation, made long enough to cover a leg."""
    start = first_forecast(leg.fire)[0].start
    return first_forecast(leg.fire, hours=minutes_between(start, leg.end) / 60)[0]


def restarted(scenario: Scenario, leg: Leg) -> Scenario:
    """As `wetline update --observed` leaves it."""
    inputs = Inputs(observed=progression(leg.fire), start=leg.start.isoformat())
    return builder.update(scenario, inputs).scenario
