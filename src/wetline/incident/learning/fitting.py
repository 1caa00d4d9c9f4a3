"""Corrections to the wind and the rate of spread, learned from where the fire was seen."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.build import Built, Inputs, edge, fire
from wetline.formats.build.job import BuildJob
from wetline.formats.build.restart import restart
from wetline.formats.build.times import show
from wetline.formats.gis import extent, firms
from wetline.formats.gis.observed import Observation, Observed
from wetline.incident.ensemble import check_runs
from wetline.incident.execution import LOCAL, Execution
from wetline.incident.learning import posterior, sightings, verdict
from wetline.incident.learning.hindcast import Hindcast, HindcastRun, RunBatch, misfits_of, play
from wetline.incident.learning.verdict import Interval
from wetline.scenario.scenario import Scenario
from wetline.scenario.uncertainty import Correction

# How long corrections hold: a share of them lasts, and the rest halves in so many hours, or in as
# long as the fire was watched. In some runs the error has passed altogether.
HALF_LIFE_HOURS, LASTING_SHARE, PASSED_CHANCE = 4.0, 0.3, 0.2
_LONGEST_MINUTES = 96 * 60.0  # the longest half-life that has been tried on observed fires
_CHECKS = 15  # runs without the corrections, with the general ones, and with all
_RUNS = sum(posterior.ROUNDS) + 3 * _CHECKS
_LABEL = "Fitting"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Fit:
    """`scenario` starts from the last observation, and its runs draw from the corrections."""

    scenario: Scenario
    wind_offset_deg: Interval  # clockwise
    wind_factor: Interval
    spread_factor: Interval
    overlap_before: float  # of a typical run with the observed growth
    overlap_after: float
    findings: tuple[str, ...]  # the same in words
    notes: tuple[str, ...]  # what was used, and how
    warnings: tuple[str, ...]

    @property
    def sentences(self) -> tuple[str, ...]:
        return (*self.findings, *self.notes)

    def __repr__(self) -> str:
        return (
            f"<Fit: wind {self.wind_offset_deg.median:+.0f}° and ×{self.wind_factor.median:.2f}, "
            f"spread ×{self.spread_factor.median:.2f}>"
        )


def fit(
    scenario: Scenario,
    observed: StrPath | Sequence[Observation],
    *,
    until: datetime | None = None,
    seed: int = 0,
    execution: Execution = LOCAL,
) -> Fit:
    """Learn from timed perimeters or FIRMS detections, leaving out any after `until`.

    Times without a zone are in the scenario's. One seed gives one result, on any number of workers.
    """
    check_runs(_RUNS, seed, fewest=1)
    if not scenario.ignitions:
        raise InputError("the scenario has no fire to compare with", "Give it an ignition first.")
    until = until and until.replace(tzinfo=until.tzinfo or scenario.start.tzinfo)
    try:
        return _fit(scenario, sightings.read(scenario, observed), until, seed, execution)
    except InputError as error:
        if isinstance(observed, str | os.PathLike):
            raise error.about(observed) from error
        raise


def _fit(
    scenario: Scenario, observed: Observed, until: datetime | None, seed: int, execution: Execution
) -> Fit:
    execution.report(_LABEL, 0, _RUNS)
    used, notes = sightings.choose(scenario, observed.observations, until)
    seen = sightings.follow(scenario, used)
    built = _restarted(scenario, used)
    centre = built.scenario.ignitions[0].geometry.centroid
    centred = replace(scenario.uncertainty, centre=(centre.x, centre.y))
    hindcast = Hindcast(replace(scenario, uncertainty=centred), seen)
    runner = _Runner(hindcast, seed, execution)
    rng = np.random.default_rng([seed, _RUNS])
    points = posterior.infer(runner.misfits_at, hindcast.errors, scenario.uncertainty, rng)
    # The first few must stand for all, and the draws come in the order of their candidates.
    general = [posterior.correction_at(point) for point in rng.permutation(points)]
    intervals = [Interval.of(points[:, 0]), *map(Interval.of, np.exp(points[:, 1:].T))]

    stated = runner.trials([None] * _CHECKS, all_edges=True)
    local = hindcast.local_factors(runner.trials(general[:_CHECKS], all_edges=True))
    corrections = tuple(map(local.added_to, general))
    fitted = runner.trials(corrections[:_CHECKS], all_edges=True)
    verdict.check_same_fire(hindcast, seen, stated, fitted)
    doubts = verdict.doubts(hindcast, fitted, intervals)
    before, after = verdict.typical_overlap(stated), verdict.typical_overlap(fitted)
    lit = max(min(one.minute for one in scenario.ignitions), 0.0)
    half_life_minutes = min(max(seen[-1].minute - lit, 60 * HALF_LIFE_HOURS), _LONGEST_MINUTES)
    findings = [
        *verdict.findings(*intervals),
        *verdict.local_findings(local, scenario.grid.up_azimuth_deg),
        f"Such errors often pass, so {100 * (1 - LASTING_SHARE):.0f} % of each correction fades, "
        f"by half in {half_life_minutes / 60:.0f} hours, and {100 * PASSED_CHANCE:.0f} % of the "
        "runs take none.",
    ]

    basis = f"Learned from the growth from {show(scenario.start)} to {show(built.scenario.start)}."
    job = BuildJob(Inputs())
    job.assume("Fit", [" ".join([basis, *findings, *doubts])])
    uncertainty = replace(
        centred,
        fitted=corrections,
        fitted_minute=0.0,
        half_life_minutes=half_life_minutes,
        lasting_share=LASTING_SHARE,
        passed_chance=PASSED_CHANCE,
    )
    learned = replace(built.scenario, uncertainty=uncertainty)
    notes += [*_method(scenario, hindcast, len(seen)), *built.understood]
    findings += [
        f"A typical run now overlaps the observed growth by {after:.2f}, against {before:.2f} "
        "before. That is on the growth it learned from, so expect less of the forecast.",
        f"The forecast now starts at {show(learned.start)}.",
    ]
    warnings = (*doubts, *_cautions(scenario, used, seen), *built.warnings)
    offset, wind, spread = intervals
    return Fit(
        job.finish(learned).scenario,
        offset,
        wind,
        spread,
        before,
        after,
        findings=tuple(findings),
        notes=(*observed.understood, *notes),
        warnings=warnings,
    )


class _Runner:
    """Numbers the runs of all rounds in one series, and reports them as one task."""

    def __init__(self, hindcast: Hindcast, seed: int, execution: Execution) -> None:
        self._hindcast, self._seed, self._execution, self._done = hindcast, seed, execution, 0

    def trials(
        self, corrections: Sequence[Correction | None], all_edges: bool = False
    ) -> list[HindcastRun]:
        batch = RunBatch(self._hindcast, self._seed, self._done, corrections, all_edges)
        overall = replace(self._execution, progress=self._report, cancelled=None)
        found = list(overall.map(_LABEL, play, batch, len(corrections)))
        self._done += len(found)
        return found

    def misfits_at(self, points: Floats) -> Floats:
        return misfits_of(self.trials([posterior.correction_at(point) for point in points]))

    def _report(self, label: str, done: int, _: int) -> None:
        self._execution.report(label, self._done + done, _RUNS)


def _restarted(scenario: Scenario, used: list[Observation]) -> Built:
    """As `wetline update --observed` leaves it."""
    job, time = BuildJob(Inputs()), used[-1].time
    assert time is not None
    alight, out = fire.seen_by(job, fire.StartingFire(observations=used), time)
    fire.check_fuel(scenario, alight, "")
    job.credits += [firms.CREDIT for one in used if one.kind == "detections"]
    restarted = fire.with_burned_out(restart(scenario, alight, time), out)
    return job.finish(edge.survey(job, restarted, scenario))


def _method(scenario: Scenario, hindcast: Hindcast, times: int) -> Iterator[str]:
    if times > len(hindcast.legs):
        yield f"Runs were compared with the fire at {len(hindcast.legs)} of its {times} times."
    if (size := hindcast.landscape.grid.cell_size_m) != scenario.grid.cell_size_m:
        yield f"The fire is large, so it was fitted on cells of {size:g} m. The map is unchanged."
    if scenario.uncertainty.fitted:
        yield "This fit builds on the earlier one, and takes its place."


def _cautions(
    scenario: Scenario, used: Sequence[Observation], seen: Sequence[sightings.Sighting]
) -> Iterator[str]:
    if any(one.strays for one in seen):
        yield (
            f"Some of what was seen lies over {sightings.SAME_FIRE_M / 1000:g} km from the rest. "
            "The fit takes it for another fire and leaves it out, but the forecast has it alight."
        )
    if not all(extent.footprint(scenario.grid).covers(one.geometry) for one in used):
        yield "Part of the observed fire is off the map, so the fit may make the fire too slow."
