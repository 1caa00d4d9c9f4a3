"""Whether a fit's intervals can be believed, and what it buys on made-up fires and on Dogrib.

python -m benchmarks.learning [--fires N] [--only calibration|forecasts|dogrib]
"""

import argparse
import time
from dataclasses import astuple, replace
from datetime import datetime

import numpy as np
from scipy import stats

from benchmarks import passing_errors
from benchmarks.targets import Targets
from tests import scenarios
from tests.conftest import DATA
from tests.incident.learning import made_up
from wetline.errors import InputError
from wetline.incident.ensemble import simulate
from wetline.incident.estimates import chance_of
from wetline.incident.execution import Execution
from wetline.incident.learning.fitting import fit
from wetline.incident.learning.posterior import BROAD, correction_at
from wetline.incident.learning.scoring import score
from wetline.scenario.demo import demo
from wetline.scenario.regrid import regrid

KINDS = "perimeters", "perimeters, faulty fuel map", "detections"
SURVEYS = (240,), (120, 240), (80, 160, 240)
PARAMETERS = "wind offset", "wind factor", "spread factor"
SEED = 2001


def trial(scenario, number):
    """Whether each interval holds the truth and how wide it is, or None if there is no fit."""
    rng, kind = np.random.default_rng([SEED, number]), number % len(KINDS)
    truth, minutes = correction_at(BROAD.draw(rng, 1)[0]), SURVEYS[number // 3 % len(SURVEYS)]
    ground = made_up.with_wrong_fuel(scenario, rng) if kind == 1 else scenario
    fire = made_up.burn(ground, truth, seed=10**6 + number)
    if kind == 2:
        seen = made_up.detections(scenario, fire, minutes, rng)
    else:
        seen = made_up.perimeters(scenario, fire, minutes)
    try:
        found = fit(scenario, seen, seed=number, execution=Execution(workers=1))
    except InputError:
        return None
    intervals = offset, wind, spread = found.wind_offset_deg, found.wind_factor, found.spread_factor
    held = [i.low <= true <= i.high for i, true in zip(intervals, astuple(truth)[:3], strict=True)]
    return [*held, offset.high - offset.low, wind.high / wind.low, spread.high / spread.low]


def calibration(fires, targets):
    scenario = regrid(replace(demo(), hours=5), 100)
    trials = [trial(scenario, number) for number in range(fires)]
    print(f"80 % intervals that hold the truth, on {fires} made-up fires")
    groups = {kind: trials[at :: len(KINDS)] for at, kind in enumerate(KINDS)} | {"all": trials}
    for kind, group in groups.items():
        rows = np.array([row for row in group if row])
        shares = [chance_of(held > 0) for held in rows[:, :3].T]
        print(f"  {kind}: {len(rows)} fitted, {len(group) - len(rows)} refused")
        for name, share, width in zip(PARAMETERS, shares, np.median(rows[:, 3:], 0), strict=True):
            wide = f"{width:.0f}°" if name == PARAMETERS[0] else f"a factor of {width:.2f}"
            print(
                f"    {name}: {share.mean:.0%} ({share.low:.0%} to {share.high:.0%}); spans {wide}"
            )
    about = all(share.low <= 0.8 <= share.high for share in shares)
    targets.holds("Over all fires, each share is consistent with 80 %", about)


def ways_on(stated, fitted):
    """The three ways to go on from the last perimeter."""
    lasting = replace(fitted.uncertainty, half_life_minutes=None)
    return {
        "not fitted": replace(fitted, uncertainty=stated.uncertainty),
        "fitted": fitted,
        "fitted, without fading": replace(fitted, uncertainty=lasting),
    }


def overlaps(kind, number):
    """Of each way to go on with the fire three hours later, or None if there is no fit."""
    scenario, surveys, fire = passing_errors.case(kind, np.random.default_rng([SEED, number]))
    try:
        found = fit(scenario, made_up.perimeters(scenario, fire, surveys), seed=number)
    except InputError:
        return None
    final, ways = made_up.outline(scenario.grid, fire.cells), ways_on(scenario, found.scenario)
    return [score(simulate(way, runs=40), final).overlap for way in ways.values()]


def forecasts(fires):
    kinds = list(passing_errors.KINDS)
    found = [overlaps(kinds[number % len(kinds)], number) for number in range(fires)]
    print("Mean overlap: not fitted, fitted, and fitted without fading")
    groups = {kind: found[at :: len(kinds)] for at, kind in enumerate(kinds)} | {"all": found}
    for kind, group in groups.items():
        rows = np.array([row for row in group if row])
        gains = rows[:, 1] - rows[:, 0]
        margin = stats.t.ppf(0.975, len(gains) - 1) * stats.sem(gains)
        print(
            f"  {kind}: {rows.mean(axis=0).round(2)}; the fit gains {gains.mean():.2f} ± "
            f"{margin:.2f}, and loses in {(gains < 0).sum()} of {len(rows)} fires; "
            f"{len(group) - len(rows)} refused"
        )


def dogrib(targets):
    raw, final = scenarios.dogrib(corrected=False), scenarios.dogrib_observed()
    progression = DATA / "dogrib" / "prometheus" / "progression_rwf085_20011016.kml"
    began, cpu = time.perf_counter(), time.process_time()
    found = fit(raw, progression, until=datetime.fromisoformat("2001-10-16T16:30-06:00"))
    seconds, cpu = time.perf_counter() - began, time.process_time() - cpu
    targets.at_most(f"Dogrib, fitted up to 16:30, s (CPU {cpu:.1f})", seconds, 60)
    print(*(f"  {line}" for line in (*found.findings, *found.warnings)), sep="\n")
    restarts = {f"from 16:30, {name}": way for name, way in ways_on(raw, found.scenario).items()}
    for name, scenario in ({"from 13:00, not fitted": raw} | restarts).items():
        result = score(forecast := simulate(scenario, runs=200), final)
        # As the figure for Prometheus is counted: old burn outside the perimeter is an error too.
        whole, seen = (forecast.raster() >= 0.5) | scenario.burned, scenario.grid.mask(final)
        strict = (whole & seen).sum() / (whole | seen).sum()
        print(
            f"  {name}: overlap {result.overlap:.3f} (strictly {strict:.3f}), "
            f"of the growth {result.growth_overlap:.3f}; "
            f"Brier score {result.brier:.4f}, skill {result.skill:.2f}"
        )
        if scenario is found.scenario:
            targets.at_least("  Overlap of the fitted forecast", result.overlap, 0.55)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fires", type=int, default=18)
    parser.add_argument("--only", choices=("calibration", "forecasts", "dogrib"))
    options, targets = parser.parse_args(), Targets()
    if options.only in (None, "calibration"):
        calibration(options.fires, targets)
    if options.only == "forecasts":
        forecasts(options.fires)
    if options.only in (None, "dogrib"):
        dogrib(targets)
    targets.finish()


if __name__ == "__main__":
    main()
