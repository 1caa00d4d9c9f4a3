"""Warnings that a scenario carries into every briefing, until what it lacks is given."""

from __future__ import annotations

from wetline.formats.build.job import BuildJob
from wetline.scenario.scenario import Scenario

TOPIC = "Warning"

# How a warning begins, by the option that makes up for it.
OPENINGS = {
    "fuel": "The fuel ",
    "elevation": "The ground is taken to be flat",
    "roads": "There are no roads, so engines can reach little",
    "buildings": "There are no buildings, so the plan defends none",
    "water": "The only water for aircraft is that on the fuel map",
    "observed": "The fire ",
}


def note(job: BuildJob, sentence: str, remedy: str = "") -> None:
    """The remedy is for whoever builds the scenario, and stays out of the briefings."""
    job.assume(TOPIC, [*job.assumptions.get(TOPIC, []), sentence])
    job.warnings.append(f"{sentence} {remedy}".strip())


def drop_mended(job: BuildJob, scenario: Scenario) -> None:
    given = (key for key in OPENINGS if job.inputs.given(key) or key in job.layers)
    mended = tuple(OPENINGS[key] for key in given)
    stored = (line.partition(": ") for line in scenario.assumptions)
    kept = [text for topic, _, text in stored if topic == TOPIC and not text.startswith(mended)]
    job.assume(TOPIC, kept + job.assumptions.get(TOPIC, []))
