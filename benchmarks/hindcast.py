"""Forecasts of ten observed fires, with the defaults, against what then burned.

python -m benchmarks.hindcast [--legs] [--out DIR]

It forecasts each fire from its first observation. `--legs` goes on to every later leg between timed
perimeters, with and without a fit, which takes about six minutes.
"""

from __future__ import annotations

import argparse
import time
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from benchmarks import hindcast_fires as fires
from benchmarks.hindcast_pictures import draw_maps, draw_reliability
from benchmarks.hindcast_scores import Verdict, judge, reliability
from benchmarks.targets import Targets
from wetline.incident import track_record
from wetline.incident.execution import Execution
from wetline.incident.forecast import PLAUSIBLE_WORST
from wetline.incident.learning.fitting import fit

RUNS = 100  # as in `wetline simulate`
_COLUMNS = (
    "Growth, ha",
    "80 % range",
    "Overlap",
    "Of the growth",
    "Given 90 %, burned",
    "Growth given 5 %",
    "Brier skill",
)


def table(title: str, verdicts: Mapping[str, Verdict]) -> None:
    print(f"\n| {title} | {' | '.join(_COLUMNS)} |\n|---|{'--:|' * len(_COLUMNS)}")
    for name, one in verdicts.items():
        span = "{:,.0f} to {:,.0f}".format(*one.range_ha) + " (missed)" * (not one.is_covered)
        shares = one.overlap, one.growth_overlap, one.sure_burned, one.foreseen, one.skill
        figures = " | ".join("" if np.isnan(share) else f"{share:.2f}" for share in shares)
        print(f"| {name} | {one.growth_ha:,.0f} | {span} | {figures} |")
    chances, burned = reliability(list(verdicts.values()))
    pairs = ", ".join(f"{a:.2f}: {b:.2f}" for a, b in zip(chances, burned, strict=True))
    print(f"\nForecast chance and the share that burned: {pairs}\n")


def median(verdicts: list[Verdict], figure: str) -> float:
    return float(np.nanmedian([getattr(one, figure) for one in verdicts]))


def check_first(targets: Targets, verdicts: list[Verdict]) -> None:
    sure, foreseen = median(verdicts, "sure_burned"), median(verdicts, "foreseen")
    targets.at_least("Fires inside the 80 % range", sum(one.is_covered for one in verdicts), 7)
    targets.at_least("Median overlap", median(verdicts, "overlap"), 0.4)
    print(f"  of the growth alone: {median(verdicts, 'growth_overlap'):.2f}")
    targets.at_least("Cells given 90 % that burned, median fire", sure, 0.7)
    targets.at_least("Growth that was given 5 %, median fire", foreseen, 0.85)
    targets.at_least("  on the worst fire", min(one.foreseen for one in verdicts), 0.5)


def first_forecasts(targets: Targets) -> dict[str, Verdict]:
    verdicts = {fires.title(one): judge(*fires.first_forecast(one), RUNS) for one in fires.names()}
    table("Fire", verdicts)
    found = list(verdicts.values())
    check_first(targets, found)
    beyond = sum((one.chance[one.grew] < PLAUSIBLE_WORST).mean() > 0.25 for one in found)
    record = len(found), sum(one.is_covered for one in found), int(beyond)
    told = track_record.FIRES, track_record.INSIDE_RANGE, track_record.WORSE_THAN_WORST
    targets.holds(f"Briefings state the track record {record}", record == told)
    return verdicts


def by_fire(restarted: Mapping[str, Verdict], fitted: Mapping[str, Verdict]) -> None:
    """Counts of legs, and medians over them. A pair is the restart's figure and then the fit's."""
    print("| Fire | Legs | Fit beats restart | Beats no growth | In range |", end=" ")
    print(f"Overlap of the growth | Growth given 5 % |\n|---|{'--:|' * 6}")
    for fire in [*dict.fromkeys(leg.split()[0] for leg in fitted), ""]:
        ways = [[way[leg] for leg in way if leg.startswith(fire)] for way in (restarted, fitted)]
        cells = [
            len(ways[0]),
            sum(fit.brier_ha < bare.brier_ha for bare, fit in zip(*ways, strict=True)),
            ", ".join(str(sum(one.skill > 0 for one in way)) for way in ways),
            ", ".join(str(sum(one.is_covered for one in way)) for way in ways),
            ", ".join(f"{median(way, 'growth_overlap'):.2f}" for way in ways),
            ", ".join(f"{median(way, 'foreseen'):.2f}" for way in ways),
        ]
        print(f"| {fire or 'All'} | {' | '.join(map(str, cells))} |")
    print()


def later_legs(targets: Targets) -> tuple[dict[str, Verdict], dict[str, Verdict]]:
    restarted, fitted, seconds = {}, {}, []
    for leg in (leg for fire in fires.names() for leg in fires.later_legs(fire)):
        scenario, began = fires.until_the_end_of(leg), time.process_time()
        found = fit(
            scenario, fires.progression(leg.fire), until=leg.start, execution=Execution(workers=1)
        )
        seconds.append(time.process_time() - began)
        fitted[str(leg)] = judge(found.scenario, leg.burned, RUNS)
        restarted[str(leg)] = judge(fires.restarted(scenario, leg), leg.burned, RUNS)
    table("Restarted", restarted)
    table("Fitted", fitted)
    by_fire(restarted, fitted)
    wins = [fitted[leg].brier_ha < restarted[leg].brier_ha for leg in fitted]
    targets.at_least(f"Of {len(wins)} legs, the fit beats the restart on", np.mean(wins), 0.75)
    useful = [[one.skill > 0 for one in way.values()] for way in (fitted, restarted)]
    targets.at_least("  and no growth on", np.mean(useful[0]), 0.51)
    print(f"  The restart beats no growth on {np.mean(useful[1]):.2f}")
    targets.at_most("The longest fit, in seconds on one core", max(seconds), 60)
    return restarted, fitted


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--legs", action="store_true")
    parser.add_argument("--out", type=Path, default=Path("out/hindcast"))
    options, targets = parser.parse_args(), Targets()
    groups = {"first": first_forecasts(targets)}
    if options.legs:
        groups["restarted"], groups["fitted"] = later_legs(targets)
    options.out.mkdir(parents=True, exist_ok=True)
    for name, verdicts in groups.items():
        draw_maps(verdicts, options.out / f"{name}.png")
    curves = {name: list(verdicts.values()) for name, verdicts in groups.items()}
    draw_reliability(curves, options.out / "reliability.png")
    print(f"The pictures are in {options.out}")
    targets.finish()


if __name__ == "__main__":
    main()
