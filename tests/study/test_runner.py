"""Studies and ensembles on real Dask clusters, all of them started here on loopback."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from dataclasses import replace

import numpy as np
import psutil
import pytest

from tests.incident.meadow import meadow, staffed
from tests.study.made_up import InProcess, quietly
from wetline.incident.cluster import connect
from wetline.incident.ensemble import simulate
from wetline.incident.execution import Execution
from wetline.incident.strategy import Strategy
from wetline.study import runner, study_file
from wetline.study.episode import EpisodeResult
from wetline.study.store import FILE, open_store

STUDY = """
runs = 6
iterations = 20
[[experiment]]
grid = "one"
k = 5
teams = [1, 2]
planners = ["fw", "mcts", "milp"]
"""


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "study.toml"
    path.write_text(STUDY)
    return str(path)


@pytest.fixture(scope="module")
def expected(path):
    return finish(path, InProcess()), forecast(Execution(1))


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory):
    """The address of a cluster started as the manual says."""
    file = tmp_path_factory.mktemp("dask") / "scheduler.json"
    shared = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:
        stack.enter_context(
            started("dask", "scheduler", "--port", 0, "--scheduler-file", file, *shared)
        )
        address = wait_for(lambda: file.exists() and json.loads(file.read_text() or "0"))["address"]
        stack.enter_context(
            started("dask", "worker", address, "--nthreads", 2, "--no-nanny", *shared)
        )
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("wetline.incident.cluster.CONNECT_SECONDS", 60)
            patch.setattr("wetline.incident.cluster.WORKER_SECONDS", 120)
            with connect(address):
                yield address


@contextmanager
def started(*command):
    process = subprocess.Popen([sys.executable, "-m", *map(str, command)])
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def wait_for(condition):
    deadline = time.monotonic() + 180
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def finish(path, cluster, folder=None, progress=quietly):
    with open_store(folder) as store:
        runner.run(runner.missing(study_file.read(path), store), store, cluster, progress)
        timeless = {"mean_seconds": 0, "max_seconds": 0, "wall_seconds": 0}
        return {key: replace(found, **timeless) for key, found in store.read(EpisodeResult).items()}


def stored(folder):
    with open_store(folder) as store:
        return store.read(EpisodeResult)


def forecast(execution):
    scenario, strategy = staffed(meadow(), helicopter=1), Strategy("fw", replan_minutes=60)
    found = simulate(scenario, response=strategy, runs=6, seed=3, execution=execution)
    return found.outcomes.loss, found.raster("probability"), found.raster("arrival_minutes")


def assert_as_expected(path, cluster, expected, progress=quietly):
    runs = finish(path, cluster, progress=progress)
    assert len(runs) == 6 * 2 * 4
    assert all(outcome.error is None for outcome in runs.values())
    assert runs == expected[0]
    np.testing.assert_equal(forecast(Execution(cluster.workers, cluster)), expected[1])


def test_one_worker_gives_the_same_study_and_ensemble(path, expected):
    with connect(workers=1) as cluster:
        assert_as_expected(path, cluster, expected)


def test_a_result_that_is_slow_to_fetch_is_fetched_once():
    class Bulky:
        fetches = 0

        def __reduce__(self):
            self.fetches += 1
            time.sleep(0.5)
            return int, (self.fetches,)

    with connect(workers=1) as cluster:
        results = Execution(1, cluster).map("", lambda job, numbers: [Bulky()], None, 1)
        assert list(results) == [1]


def test_two_workers_give_the_same_even_if_one_is_killed(path, expected):
    arrivals = []

    def kill_a_worker(label, done, total):
        arrivals.append(done)
        if done == 10:
            worker.kill()

    with connect(workers=2) as cluster:
        worker = psutil.Process(cluster.submit(os.getpid).result())
        assert cluster.workers == 2
        assert_as_expected(path, cluster, expected, kill_a_worker)
        assert not worker.is_running()
    assert arrivals == list(range(48 + 1))


def test_ctrl_c_is_left_to_the_process_that_started_the_workers():
    with connect(workers=1) as cluster:
        worker = cluster.submit(os.getpid).result()
        os.kill(worker, signal.SIGINT)
        cluster.submit(time.sleep, 0.3).result()
        assert cluster.submit(os.getpid).result() == worker
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)


def test_a_real_scheduler_gives_the_same(path, expected, scheduler):
    with connect(scheduler) as cluster:
        assert_as_expected(path, cluster, expected)


def test_a_killed_study_keeps_its_runs_and_makes_only_the_rest(path, expected, scheduler, tmp_path):
    command = "wetline", "study", path, "--runs", 400, "--out", tmp_path, "--scheduler", scheduler
    with started(*command):
        seen = wait_for(lambda: (tmp_path / FILE).exists() and stored(tmp_path))
    kept, totals = stored(tmp_path), set()
    assert kept.items() >= seen.items()

    runs = finish(path, InProcess(), tmp_path, lambda label, done, total: totals.add(total))
    assert totals == {len(expected[0].keys() - kept.keys())}
    assert runs.items() >= expected[0].items()
    assert stored(tmp_path).items() >= kept.items()
