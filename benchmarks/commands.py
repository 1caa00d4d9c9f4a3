"""Whole commands, from starting Python to the last file written.

python -m benchmarks.commands
python -m benchmarks.commands --cold   # only the first plan after installing
"""

import os
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.targets import Targets
from tests import scenarios
from tests.conftest import DATA
from wetline import Scenario, muster, save
from wetline.scenario.scenario import Ignition

FLEET = "helicopter=2,airplane=1,uav=1,engine=1,hotshot=2,bulldozer=1"
FIFTY = "helicopter=8,airplane=4,uav=4,engine=10,hotshot=16,bulldozer=8"
FINAL_PERIMETER = DATA / "dogrib" / "prometheus" / "perimeter_rwf085_20011017_1152.kml"
TARGETS = Targets()


def run(folder: Path, command: str, **environment: str) -> tuple[float, float, float]:
    """Seconds on the clock, seconds of CPU, and peak memory in GB."""
    began = time.perf_counter()
    with (folder / "log").open("w") as log:
        process = subprocess.Popen(
            [sys.executable, "-m", "wetline", *command.split()],
            cwd=folder,
            env=os.environ | environment,
            stdout=log,
            stderr=log,
        )
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"wetline {command} failed:\n{(folder / 'log').read_text()}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.perf_counter() - began, usage.ru_utime + usage.ru_stime, peak_bytes / 1e9


def report(label: str, measured: tuple[float, float, float], seconds: float, gb: float = 0) -> None:
    wall, cpu, peak = measured
    memory = f", {peak:.2f} GB (target {gb:g})" if gb else ""
    claim = f"{label:44} {wall:6.2f} s (target {seconds:g}, CPU {cpu:.1f}){memory}"
    TARGETS.holds(claim, wall <= seconds and (not gb or peak <= gb))


def large_and_fine() -> Scenario:
    """Fifty units, and about 10,000 ha alight on 30 m cells."""
    own = scenarios.landscape("mt_hood", moisture="3,4,5,30,60", wind_speed=30, hours=12)
    rows, cols = np.indices(own.grid.shape)
    alight = own.grid.outline(np.hypot(rows - 400, (cols - 400) / 1.3) < 180)
    counts = {name: int(count) for name, count in (one.split("=") for one in FIFTY.split(","))}
    return muster(replace(own, ignitions=(Ignition(alight),)), counts)


def warm(folder: Path) -> None:
    save(scenarios.dogrib(resources=FLEET), folder / "dogrib.json")
    alight = scenarios.dogrib(resources=FIFTY, ignition=FINAL_PERIMETER, burned=None)
    save(alight, folder / "large.json")
    save(large_and_fine(), folder / "fine.json")
    run(folder, "plan demo --out out --seconds 0.1 --runs 2")  # fills the cache, if need be

    report("--help", run(folder, "--help"), 0.5)
    report("plan demo", run(folder, "plan demo --out out"), 15)
    report("plan, Dogrib, 8 units", run(folder, "plan dogrib.json --out out"), 15, 1)
    report("plan, 10,216 ha alight, 50 units", run(folder, "plan large.json --out out"), 15, 2)
    report("plan, 10,000 ha at 30 m, 50 units", run(folder, "plan fine.json --out out"), 15, 2)
    fires = run(folder, "simulate dogrib.json --out out --runs 1000")
    report("simulate, Dogrib, 1,000 runs", fires, 15)


def cold(folder: Path) -> None:
    first = run(folder, "plan demo --out out", NUMBA_CACHE_DIR=str(folder / "kernels"))
    report("plan demo, compiling its kernels", first, 45)


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        cold(Path(name))
        if "--cold" not in sys.argv:
            warm(Path(name))
    TARGETS.finish()
