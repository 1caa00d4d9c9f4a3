"""Compiles the kernels once, two sets side by side, so that no two test workers repeat the work."""

from concurrent.futures import ProcessPoolExecutor

import numpy as np

import wetline as wl


def landscape():
    from wetline.landscape.problem import Landscape
    from wetline.scenario.demo import demo

    problem = Landscape(demo())
    wl.planner("auto", problem)
    problem.view(problem.initial_state())


def grids():
    problem = wl.Problem.uniform(np.ones((2, 2)), teams=1)
    for name in ("auto", "mcts", "hybrid", "exact"):
        wl.planner(name, problem)


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        for job in [pool.submit(landscape), pool.submit(grids)]:
            job.result()
