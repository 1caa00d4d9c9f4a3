"""How quickly the page scrubs through a long run on a large map, and how large its file is."""

import statistics
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.targets import Targets
from tests.server.live import serving
from wetline.incident.timeline.records import Settings
from wetline.incident.timeline.scene import Scene
from wetline.incident.timeline.tree import Timeline
from wetline.scenario.regrid import plain
from wetline.server.workspace import Workspace

CELLS, STEPS, SCRUBS = 1000, 500, 60
STEP_MINUTES = 6.0


def long_run() -> Timeline:
    """A grass fire that starts in the west of a 30 km map and burns for 50 hours."""
    scenario = plain(-115.0, 51.0, cell_size_m=30, cells=CELLS, hours=STEPS * STEP_MINUTES / 60)
    start = plain(*map(float, scenario.grid.to_lonlat(CELLS / 2, CELLS / 10)))
    scenario = replace(scenario, step_minutes=STEP_MINUTES, ignitions=start.ignitions)
    timeline = Timeline(scenario.name)
    branch = timeline.record(None, Scene.opening(scenario, Settings(grow=False)), "Start")
    for _ in range(STEPS):
        timeline.step(branch.id)
    return timeline


def main() -> None:
    timeline = long_run()
    steps = timeline.steps(timeline.head(next(iter(timeline.branches))))
    burned = len(timeline.state(steps[-1]).cells)
    with tempfile.TemporaryDirectory() as folder:
        path = f"/api/incidents/{Workspace(Path(folder)).add(timeline).id}"
        with serving(Path(folder)) as client:  # It knows only what is on disk.

            def scrub_ms(step: int) -> float:
                started = time.perf_counter()
                client.get(f"{path}/moments/{steps[step].id}").raise_for_status()
                return 1000 * (time.perf_counter() - started)

            opening = scrub_ms(STEPS)
            times = [
                scrub_ms(step) for step in np.random.default_rng(0).permutation(STEPS)[:SCRUBS]
            ]
            megabytes = len(client.get(f"{path}/file").content) / 1e6

    print(f"{STEPS} steps on {CELLS} × {CELLS} cells, of which {burned:,} burn")
    print(f"A scrub to a random step, request to picture: median {statistics.median(times):.0f} ms")
    targets = Targets()
    targets.at_most(f"  slowest of {SCRUBS}, ms", max(times), 100)
    print(f"Opening it after a restart: {opening:.0f} ms")
    targets.at_most("The saved file, MB", megabytes, 20)
    targets.finish()


if __name__ == "__main__":
    main()
