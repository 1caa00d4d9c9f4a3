"""Studies with invented results, and a cluster that is only this process."""

import numpy as np
import pandas as pd

from wetline.planners import Planner
from wetline.study.analysis.results import Results
from wetline.study.episode import EpisodeResult


class InProcess:
    workers = 1

    def completed(self, items, call):
        for item in items:
            function, *args = call(item)
            yield item, function(*args)


class Fragile(Planner):
    """Raises on large fires only."""

    def choose(self, state, timer):
        from wetline import planner

        if state.burning.sum() > 16:
            raise RuntimeError("too <b>hot</b>")
        return planner("fw", self.problem).decide(state)


def quietly(label, done, total):
    pass


def outcomes(study, gain, noise=2.0):
    """Runs in which each rival improves on the baseline by `gain(label, **factors)` points."""
    found, luck, rng = {}, {}, np.random.default_rng(0)
    for experiment in study.experiments:
        for trial in experiment.trials(study.seed):
            points, label = 0.0, trial.contender.label
            if trial.contender is not experiment.contenders[0]:
                points = gain(label, **trial.case.factors) + rng.normal(0, noise)
                points += luck.setdefault(
                    (trial.case.key, trial.replicate), rng.normal(0, 5 * noise)
                )
            cost = 1000 * (1 - points / 100)
            found[trial.key] = EpisodeResult(cost, 10, 10, mean_seconds=0.01, max_seconds=0.02)
    return found


def results(study, gain, noise=2.0):
    return Results.of(study, outcomes(study, gain, noise))


def gains(rng, effect=lambda planner, k: 0.0, fires=12):
    """As in real results, fires differ more than planners, and planners b and c are alike."""
    index = pd.MultiIndex.from_product([(8, 12, 16), range(fires)], names=["k", "replicate"])
    values = rng.normal(0, 10, (len(index), 1)) + rng.normal(0, (4, 1, 1), (len(index), 3))
    values += np.array([[effect(planner, k) for planner in "abc"] for k, _ in index])
    return pd.DataFrame(values, index, list("abc"))
