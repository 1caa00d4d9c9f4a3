"""Whether a scenario's weather reaches over its run."""

from __future__ import annotations

from wetline.scenario.scenario import Scenario

_SLACK_MINUTES = 0.5


def weather_warnings(scenario: Scenario, until_minute: float | None = None) -> list[str]:
    """A sentence for each end of the run that lies beyond its weather."""
    if scenario.weather.known_minutes is None:
        return []
    first, last = scenario.weather.known_minutes
    end = scenario.end_minute if until_minute is None else until_minute
    warnings = []
    if first > _SLACK_MINUTES:
        warnings.append(
            f"The weather begins at {scenario.time_at(first):%Y-%m-%d %H:%M}, {_span(first)} after "
            "the run does. Until then its first wind and dryness are used. Add earlier weather."
        )
    if end - last > _SLACK_MINUTES:
        ahead = f"{_span(end - last)} before the run does" if last > 0 else "before the run starts"
        warnings.append(
            f"The run outlasts its weather, which ends at {scenario.time_at(last):%Y-%m-%d %H:%M}, "
            f"{ahead}. From then on the last wind and dryness are held. Add later weather."
        )
    return warnings


def _span(minutes: float) -> str:
    return f"{minutes:.0f} min" if minutes < 60 else f"{round(minutes / 60, 1):g} h"
