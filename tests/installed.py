"""Uses an installed Wetline as a newcomer would, in the current folder. `.ci/wheel` runs it."""

import json
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import httpx
import numpy as np
import shapely

import wetline as wl
from wetline import planners

COMMAND = Path(sys.executable).with_name("wetline")


def run(arguments):
    subprocess.run([COMMAND, *arguments.split()], check=True, stdout=subprocess.DEVNULL)


def plan_and_simulate():
    run("plan fire.json --out plan --iterations 10 --runs 4")
    assert json.loads(Path("plan/plan.json").read_bytes())["orders"]
    assert Path("plan/action_plan.pdf").read_bytes().startswith(b"%PDF")
    run("simulate fire.json --out forecast --runs 4")
    assert json.loads(Path("forecast/summary.json").read_bytes())["burned_ha"]["mean"] > 1


def fit(landscape):
    """To the fire of the stated weather, as it stands after an hour and a half."""
    grid, time = landscape.grid, landscape.scenario.time_at(90)
    cells = landscape.run(landscape.initial_state(), None, 90).cells
    area = shapely.multipoints(np.column_stack(grid.to_lonlat(*np.divmod(cells, grid.cols))))
    seen = Path(f"perimeter_{time:%Y%m%d_%H%M}.geojson")
    seen.write_text(shapely.to_geojson(area.convex_hull))
    run(f"fit fire.json --observed {seen} --out fitted.json")
    assert wl.load("fitted.json").start == time


def serve():
    arguments = "serve", "fire.json", "--no-browser", "--port", "0", "--workspace", "workspace"
    with subprocess.Popen([COMMAND, *arguments], stdout=subprocess.PIPE, text=True) as server:
        try:
            url = next(line.split()[-1] for line in server.stdout if "http://" in line)
            with httpx.Client(base_url=url, timeout=60, trust_env=False) as client:
                script = re.search(r'src="([^"]+\.js)"', client.get("/").text)[1]
                assert "javascript" in client.get(script).headers["content-type"]
                (incident,) = client.get("/api/incidents").json()
                assert client.get(f"/api/incidents/{incident['id']}").json()["branches"]
        finally:
            server.terminate()


def every_planner(landscape):
    grid = wl.Problem.uniform(np.ones((2, 2)), teams=1)
    alight = wl.State(np.eye(2, dtype=bool), np.full((2, 2), 2))
    for problem, state in (grid, alight), (landscape, landscape.initial_state()):
        for name in planners.names(problem):
            action = wl.planner(name, problem, iterations=2).decide(state).action
            assert any(action.cells) == (name != "none"), name
            problem.step(state, action, np.random.default_rng(0))


if __name__ == "__main__":
    assert Path(wl.__file__).is_relative_to(sys.prefix), "This Wetline is not the installed one."
    scenario = replace(wl.demo(), hours=3)
    wl.save(scenario, "fire.json")
    plan_and_simulate()
    fit(wl.Landscape(scenario))
    serve()
    every_planner(wl.Landscape(scenario))
    print(f"The wheel works on Python {sys.version.split()[0]}.")
