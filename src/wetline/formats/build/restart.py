"""Starting a scenario again from where its fire was seen."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime

import shapely
from shapely.geometry.base import BaseGeometry

from wetline.errors import InputError
from wetline.formats.build import times
from wetline.scenario.scenario import Ignition, Scenario


def restart(
    scenario: Scenario, area: BaseGeometry, time: datetime, hours: float | None = None
) -> Scenario:
    """The scenario from `time` on, with `area` alight. Without `hours` it ends when it did.

    Areas that were alight before stay so, since a survey may show only the growth.
    """
    time = time.astimezone(scenario.start.tzinfo)
    minute = times.minutes_between(scenario.start, time)
    if minute < 0:
        cause = f"the fire was seen at {times.show(time)}, before {times.show(scenario.start)}"
        remedy = "Give a later observation, or give this one as --burned."
        raise InputError(f"{cause}, when the scenario starts", remedy)
    if hours is None and minute >= scenario.end_minute:
        end = times.show(scenario.time_at(scenario.end_minute))
        cause = f"the fire was seen at {times.show(time)}, and the scenario ends at {end}"
        raise InputError(cause, "Give --hours for the new run, and --weather that covers it.")
    before = [one.geometry for one in scenario.ignitions if one.minute <= minute]
    alight = shapely.union_all([area, *(geometry for geometry in before if geometry.area)])
    later = (one for one in scenario.ignitions if one.minute > minute)
    return replace(
        times.move_start(scenario, time),
        hours=hours or scenario.hours - minute / 60,
        ignitions=(Ignition(alight), *(replace(one, minute=one.minute - minute) for one in later)),
    )
