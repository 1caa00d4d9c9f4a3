"""A later perimeter of the same fire: going on from it, and learning from it."""

from __future__ import annotations

from dataclasses import dataclass, replace

import shapely

from wetline.formats.build import Built, builder, times
from wetline.formats.build.job import BuildJob
from wetline.formats.gis import extent
from wetline.formats.gis.observed import Observation
from wetline.incident.execution import Execution
from wetline.incident.timeline.form import fires
from wetline.incident.timeline.form.details import FieldError
from wetline.scenario.scenario import Scenario

_SHORTEST_MINUTES = 60.0  # With less of the run left than this, a new one begins.


def change(job: BuildJob, scenario: Scenario) -> Built:
    """As `builder.change`, but it picks the incident's own fire out of a file of many, and begins
    a new run at a perimeter that comes after the old one's end."""
    found = fires.fires_in(job, extent.footprint(scenario.grid))
    if fires.are_several(found):
        alight = shapely.GeometryCollection([fire.geometry for fire in scenario.ignitions])
        own = [fire for fire in found if fire.geometry.convex_hull.intersects(alight)]
        if len(own) != 1:
            raise FieldError({"fire": f"The files hold {len(found)} fires here. Choose one."})
        fires.keep_only(job, (found := own)[0])
    zone, run = scenario.start.tzinfo, job.inputs.run
    seen = [fire.time.replace(tzinfo=fire.time.tzinfo or zone) for fire in found if fire.time]
    seen = [times.in_zone(run.start, "--start", zone)] if found and run.start else seen
    if seen and run.hours is None:
        left = scenario.end_minute - times.minutes_between(scenario.start, max(seen))
        if left < _SHORTEST_MINUTES:
            job.inputs = job.inputs.changed(hours=max(scenario.hours, times.DEFAULT_HOURS))
    return builder.change(job, scenario)


@dataclass(frozen=True, slots=True, eq=False)
class Lesson:
    """What was forecast, what was seen, and the scenario that starts from what was seen."""

    before: Scenario
    observations: tuple[Observation, ...]
    after: Scenario

    @classmethod
    def of(cls, before: Scenario, built: Built) -> Lesson | None:
        """None if the files showed no growth over time."""
        after, seen = built.scenario, built.observations
        is_timed = bool(seen) and all(one.time for one in seen)
        if is_timed and before.ignitions and after.start > before.start:
            return cls(before, seen, after)
        return None

    def fitted(self, seed: int, execution: Execution) -> tuple[Scenario, tuple[str, ...]]:
        """The later scenario with what the fit learned, and that in words."""
        from wetline.incident.learning import fitting

        before, after = self.before, self.after
        minutes = times.minutes_between(before.start, after.start)
        past = replace(before, hours=minutes / 60 + after.hours)
        if (known := after.weather.known_minutes) and known[0] <= -minutes:
            past = replace(past, weather=after.weather.shifted(-minutes))
        found = fitting.fit(past, self.observations, seed=seed, execution=execution)
        learned = found.scenario
        said = [one for one in learned.assumptions if one not in before.assumptions]
        kept = [one for one in after.assumptions if not one.startswith("Fit: ")]
        scenario = replace(
            learned,
            start=after.start,
            hours=after.hours,
            weather=after.weather,
            terrain=after.terrain,
            values=after.values,
            fleet=after.fleet,
            assumptions=tuple(dict.fromkeys((*kept, *said))),
            credits=after.credits,
        )
        return scenario, (*found.warnings, *found.sentences)
