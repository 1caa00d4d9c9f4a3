"""How a study scales from one worker to two, and how fast the Gymnasium environment steps."""

import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import gymnasium
import numpy as np

from wetline.incident.cluster import connect
from wetline.model.article import GridOne
from wetline.planners import Budget
from wetline.study import runner
from wetline.study.cases import GridCase
from wetline.study.design import Competitor, Trial
from wetline.study.episode import play
from wetline.study.store import open_store

CASE = GridCase(GridOne(12), 8)
SEARCH = Competitor("mcts", "mcts", Budget(iterations=150))
RUNS = 36
STEPS = 60_000
LEAST_STEPS_PER_SECOND, LEAST_SPEED_UP = 20_000, 1.7


def study_seconds(workers: int, folder: Path) -> tuple[float, float]:
    """To start the workers and load their kernels, and then to make and store the runs."""
    trials = [Trial(CASE, SEARCH, 0, replicate) for replicate in range(RUNS)]
    began = time.perf_counter()
    with connect(workers=workers) as cluster, open_store(folder) as store:
        for warming in [cluster.submit(play, CASE, SEARCH, 1, 0) for _ in range(2 * workers)]:
            warming.result()
        ready = time.perf_counter()
        runner.run(trials, store, cluster, lambda label, done, total: None)
        return ready - began, time.perf_counter() - ready


def steps_per_second() -> float:
    """Random actions through `gymnasium.make` and its wrappers, resets included."""
    env = gymnasium.make("wetline.gym:wetline/Grid-v0", k=8, teams=4)
    actions = np.random.default_rng(0).integers(env.action_space.nvec, size=(STEPS, 4))
    env.reset(seed=0)
    env.step(actions[0])
    began = time.perf_counter()
    for action in actions:
        if env.step(action)[2]:
            env.reset()
    return STEPS / (time.perf_counter() - began)


def main() -> None:
    steps = steps_per_second()
    print(f"Environment, k = 8: {steps:,.0f} steps a second (target: {LEAST_STEPS_PER_SECOND:,})")
    play(CASE, SEARCH, 1, 0)  # Compiles the kernels once, for all workers.
    seconds = {}
    for workers in (1, 2):
        with TemporaryDirectory() as folder:
            start_up, seconds[workers] = study_seconds(workers, Path(folder))
        print(
            f"{RUNS} runs on {workers}: {seconds[workers]:.1f} s, after {start_up:.1f} s to start"
        )
    speed_up = seconds[1] / seconds[2]
    print(f"Two workers against one: {speed_up:.2f} times as fast (target: {LEAST_SPEED_UP})")
    met = {"environment": steps >= LEAST_STEPS_PER_SECOND, "workers": speed_up >= LEAST_SPEED_UP}
    sys.exit("\n".join(f"MISSED the speed of the {n}" for n, ok in met.items() if not ok) or None)


if __name__ == "__main__":
    main()
