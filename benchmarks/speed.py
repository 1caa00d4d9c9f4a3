"""The spread engine on one core, beside SciPy's Dijkstra on the same fire."""

from __future__ import annotations

import resource
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from benchmarks.targets import Targets
from tests import scenarios
from tests.landscape.plains import plain, with_terrain
from wetline.fire.stencil import NEIGHBOURS
from wetline.landscape.draws import rates
from wetline.landscape.problem import Landscape
from wetline.scenario.regrid import regrid
from wetline.scenario.scenario import Scenario


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    work()
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return float(np.median(times))


def spread(scenario: Scenario, repeats: int = 41) -> tuple[float, int]:
    """Seconds for one run, and the cells that it burns."""
    landscape = Landscape(scenario)
    start = landscape.initial_state()
    return median_seconds(lambda: landscape.run(start), repeats), len(landscape.run(start).cells)


def scipy_search(landscape: Landscape) -> float:
    """Seconds a cell reached, in one weather, on 8 neighbours, and without any set-up."""
    rows, cols = landscape.shape
    cells = np.arange(rows * cols).reshape(rows, cols)[1:-1, 1:-1].reshape(-1)
    targets = cells[:, None] + [down * cols + right for down, right in NEIGHBOURS]
    metres = np.hypot(*np.transpose(NEIGHBOURS)) * landscape.grid.cell_size_m
    end, sources = landscape.scenario.end_minute, landscape.initial_state().cells
    minutes = np.minimum(rates(landscape.packed, end, cells)[0] * metres, 1e9)
    edges = (minutes.reshape(-1), (np.repeat(cells, 8), targets.reshape(-1)))
    graph = sparse.csr_array(edges, (rows * cols, rows * cols))
    search = partial(dijkstra, graph, indices=sources, min_only=True, limit=end)
    return median_seconds(search, 11) / np.isfinite(search()).sum()


def largest_map() -> None:
    """Runs in a process of its own, and prints its peak memory in GB and the cells burned."""
    rows, cols = np.ogrid[:5000, :5000]
    hills = np.sin(rows / 40, dtype=np.float32) * np.sin(cols / 55, dtype=np.float32) * 150
    landscape = Landscape(
        with_terrain(plain(wind=25, cell=30, size=5000, hours=24), elevation_m=hills)
    )
    burned = len(landscape.run(landscape.initial_state()).cells)
    peak_gb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    print(peak_gb, burned)


def main() -> None:
    dogrib, targets = scenarios.dogrib(), Targets()
    seconds, cells = spread(dogrib)
    landscape = Landscape(dogrib)
    targets.at_most("Spread on Dogrib, in µs a burned cell", seconds / cells * 1e6, 1.5)
    print(f"  SciPy's search alone, in one weather: {scipy_search(landscape) * 1e6:.2f} µs")

    wide = regrid(dogrib, pad_cells=305)
    times = wide.grid.rows * wide.grid.cols / (dogrib.grid.rows * dogrib.grid.cols)
    targets.at_most(f"Its time on a map {times:.1f} times as large", spread(wide)[0] / seconds, 1.2)

    small = plain(wind=15, size=1501, cell=30, hours=4)
    (short, few), (long, many) = spread(small), spread(replace(small, hours=4 * 10**0.5), 9)
    targets.at_most(f"The time of a fire {many / few:.1f} times as large", long / short, 13)
    print(f"  in one weather on flat ground: {long / many * 1e6:.2f} µs a burned cell")

    script = "from benchmarks.speed import largest_map; largest_map()"
    found = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    peak_gb, burned = map(float, found.stdout.split())
    targets.at_most(f"GB for 5000 × 5000 cells, of which {burned:,.0f} burned", peak_gb, 4)
    targets.finish()


if __name__ == "__main__":
    main()
