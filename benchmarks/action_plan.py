"""How long reports take for 50 units on a large fire: all files, and the PDF for up to three days.

The orders are laid out by rule, not by a planner, so that every unit works in every period.
"""

import sys
import time
from dataclasses import replace

import numpy as np
import pypdfium2

from benchmarks.commands import FIFTY, FINAL_PERIMETER
from tests import scenarios
from wetline.incident.plans import Plan, plan
from wetline.landscape.assignments import Assignment, Rationale, SafetyZone
from wetline.reports.action_plan.document import action_plan
from wetline.reports.fieldwork.periods import operational_periods
from wetline.reports.files import plan_files
from wetline.scenario.orders import Order, Orders

TARGET_SECONDS, ALL_FILES_SECONDS = 10, 4
DIVISIONS = "ABCDEFGH"


def ringed(made: Plan, hours: float) -> Plan:
    """Each unit has a stretch of a ring round the fire, with an order for each period."""
    scenario, units = made.scenario, made.scenario.fleet.units
    burning = np.transpose(np.divmod(made.state.cells, scenario.grid.cols))
    centre, radius = burning.mean(axis=0), np.ptp(burning, axis=0) / 2

    def at(turn: float, outward: float = 1.0) -> tuple[int, int]:
        angle = 2 * np.pi * turn / len(units)
        spot = centre + outward * radius * (np.sin(angle), np.cos(angle))
        row, col = spot.clip(0, np.subtract(scenario.grid.shape, 1)).astype(int).tolist()
        return row, col

    assignments = []
    for n, unit in enumerate(units):
        later = None
        for period in reversed(operational_periods(scenario, 0, 60 * hours)):
            later = Assignment(
                unit,
                Order("line", (at(n), at(n + 0.5), at(n + 1))),
                Rationale("working", "line", intensity_kw_per_m=400),
                start_minute=period.start_minute,
                end_minute=period.end_minute,
                escape=(at(n), at(n, 1.1)),
                safety_zone=SafetyZone(at(n, 1.1), "distant", 100, 10),
                trigger=at(n, 0.9),
                division=DIVISIONS[n * len(DIVISIONS) // len(units)],
                then=later,
            )
        assignments.append(later)
    with_plan = replace(made.with_plan, until_minute=60 * hours)
    return replace(made, assignments=tuple(assignments), with_plan=with_plan)


def main() -> None:
    scenario = scenarios.dogrib(
        resources=FIFTY, ignition=FINAL_PERIMETER, burned=None, cell_size=30
    )
    made, slowest = plan(scenario, action=Orders([None] * 50), runs=10), 0.0
    began = time.perf_counter()
    plan_files(ringed(made, 6))
    everything = time.perf_counter() - began
    print(f"All files of a plan for 50 units: {everything:.1f} s (target {ALL_FILES_SECONDS})")
    for hours in (6, 72):
        large, began = ringed(made, hours), time.process_time()
        pdf = action_plan(large)
        slowest = max(slowest, seconds := time.process_time() - began)
        size = f"{len(pypdfium2.PdfDocument(pdf))} pages, {len(pdf) / 1e6:.1f} MB"
        print(f"50 units for {hours} h: {seconds:.1f} s of CPU (target {TARGET_SECONDS}), {size}")
    sys.exit(slowest > TARGET_SECONDS or everything > ALL_FILES_SECONDS)


if __name__ == "__main__":
    main()
