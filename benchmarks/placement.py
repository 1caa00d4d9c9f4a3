"""`wetline place` against the published records: python -m benchmarks.placement [SET ...]

It takes about 6 minutes of one core. The budgets are in iterations, so the figures repeat exactly,
and they must fit into the CPU time that the targets allow. `--seconds` gives each instance that
much time on all cores instead. A call that was stopped goes on where it was.
"""

import argparse
import csv
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import numpy as np

from benchmarks.kept import FOLDER, Kept
from tests.conftest import DATA
from wetline.placement.instance import read_instance
from wetline.placement.search import place

ITERATIONS = {"literature": 150, "regenerated": 150}
ALLOWED_SECONDS = {"literature": 10, "regenerated": 60}


def search(path, budget, seed):
    """What burns, and the CPU time. `place` has every placement checked by the evaluator, and
    raises if that finds it illegal or counts otherwise."""
    instance = read_instance(path)
    place(instance, iterations=1)  # compiles
    started = time.process_time()
    return place(instance, seed=seed, **budget).burned, time.process_time() - started


def solve(name, options, kept):
    """The published rows, each with what burns and the CPU time."""
    budget = {"iterations": ITERATIONS[name], "workers": 1}
    budget = {"seconds": options.seconds} if options.seconds else budget
    with (DATA / "suppression" / f"{name}.csv").open() as table:
        rows = list(csv.DictReader(table))
    with tempfile.TemporaryDirectory() as folder:
        with zipfile.ZipFile(DATA / "suppression" / f"{name}.zip") as archive:
            archive.extractall(folder)
        for row in rows:
            path = next(Path(folder).rglob(f"{row['instance']}.json"))
            key = f"{row['instance']} {budget} {options.seed}"
            row["burned"], row["seconds"] = kept.result(key, search, path, budget, options.seed)
            print(f"{row['instance']}: {row['burned']}, best known {row['best_known']}", flush=True)
    return rows


def column(rows, key):
    return np.array([float(row[key]) for row in rows])


def summarise(label, rows):
    """Print a line, and return each instance's excess over the best known value."""
    excess = column(rows, "burned") / column(rows, "best_known") - 1
    beam = column(rows, "IBS_mean") / column(rows, "best_known") - 1
    seconds = column(rows, "seconds")
    print(
        f"{label}: mean excess {excess.mean():+.2%} (beam search {beam.mean():+.2%}), from "
        f"{excess.min():+.1%} to {excess.max():+.1%}; {(excess < 0).sum()} below the best known, "
        f"{(excess == 0).sum()} at it, {(excess > 0).sum()} above; "
        f"{seconds.mean():.1f} CPU-seconds each, at most {seconds.max():.1f}"
    )
    return excess


def misses(name, rows, timed):
    if name == "literature":
        if (summarise(name, rows) > 0).any():
            yield "literature: a best known value was not found"
    else:
        for seed, use in (("555", "tuned on"), ("777", "unseen")):
            part = [row for row in rows if row["instance"].endswith(seed)]
            if summarise(f"{name}, seed {seed} ({use})", part).mean() > 0:
                yield f"{name}, seed {seed}: the mean is above the best known values"
    if not timed and column(rows, "seconds").max() > ALLOWED_SECONDS[name]:
        yield f"{name}: an instance took more than {ALLOWED_SECONDS[name]} s"
    for row in rows:
        if row["burned"] < float(row["lower_bound"]):
            yield f"{row['instance']}: below the published lower bound, so not the same instance"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", default=list(ITERATIONS), help=" or ".join(ITERATIONS))
    parser.add_argument("--seconds", type=float)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--out", type=Path, default=FOLDER, help="where results are kept")
    options = parser.parse_args()
    if unknown := set(options.sets) - set(ITERATIONS):
        parser.error(f"there is no set {', '.join(unknown)}")
    kept = Kept(options.out, "placement", ["wetline.placement"])
    missed = [
        miss
        for name in options.sets
        for miss in misses(name, solve(name, options, kept), timed=options.seconds)
    ]
    sys.exit("\n".join(f"MISSED {miss}" for miss in missed) or None)


if __name__ == "__main__":
    main()
