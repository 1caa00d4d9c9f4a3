"""Makes the runs that a study still lacks."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import Any

from wetline.errors import InputError
from wetline.incident.cluster import Cluster
from wetline.study.design import Study, Trial
from wetline.study.episode import EpisodeResult, play
from wetline.study.initial_fires import Census, Column, censuses
from wetline.study.store import RunStore

Task = Trial | Census
Progress = Callable[[str, int, int], None]
DIED = EpisodeResult(error="the run ended its worker's process (a crash, or too little memory)")


def runs_of(study: Study, planners: Collection[str]) -> list[str]:
    """The keys of the runs of some planners, given by name or by label."""
    contenders = [each for experiment in study.experiments for each in experiment.contenders]
    known = dict.fromkeys(name for each in contenders for name in (each.planner, each.family))
    for name in planners:
        if name not in known:
            raise InputError(
                f"{name} is not in this study", f"Choose from {', '.join(known)}.", "--redo"
            )
    chosen = {each.key for each in contenders if {each.planner, each.family} & set(planners)}
    return [trial.key for trial in study.trials() if trial.contender.key in chosen]


def missing(study: Study, store: RunStore, stale: Collection[str] = ()) -> list[Task]:
    """What has not been run yet, has failed or is `stale`."""
    done = {key for key, outcome in store.read(EpisodeResult).items() if outcome.error is None}
    done = (done | store.read(Column).keys()) - set(stale)
    tasks: list[Task] = [*censuses(study), *study.trials()]
    return [task for task in tasks if task.key not in done]


def count_runs(tasks: list[Task]) -> int:
    return sum(isinstance(task, Trial) for task in tasks)


def run(
    tasks: list[Task],
    store: RunStore,
    cluster: Cluster,
    progress: Progress,
) -> None:
    """Store each result the moment that it arrives."""
    codes = {task.key: task.code for task in tasks if isinstance(task, Trial)}
    progress("Running", 0, len(tasks))
    for done, (task, result) in enumerate(cluster.completed(tasks, _call), start=1):
        if isinstance(task, Trial):
            store.add(task.key, result or DIED, codes[task.key])
        elif result is not None:
            store.add(task.key, result)
        progress("Running", done, len(tasks))


def _call(task: Task) -> tuple[Any, ...]:
    if isinstance(task, Census):
        return Census.take, task
    return play, task.case, task.contender, task.seed, task.replicate
