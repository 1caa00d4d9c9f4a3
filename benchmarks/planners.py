"""The table of docs/planners.md: python -m benchmarks.planners [PLANNER ...]

It takes about 40 minutes of one core. Each finished fire is appended to the results file, and
a later call plays only those that are missing. Budgets run on the CPU clock.
"""

import argparse
import json
from collections import defaultdict
from pathlib import Path

import numpy as np

from wetline.model.article import GridOne, GridTwo
from wetline.planners.episodes import trial
from wetline.planners.paired import ratio

SEED = 1  # Defaults were tuned on seed 777.
SETTINGS = {
    "one, k = 8, 4": (GridOne(8), 4),
    "one, k = 8, 8": (GridOne(8), 8),
    "one, k = 12, 4": (GridOne(12), 4),
    "one, k = 12, 8": (GridOne(12), 8),
    "one, k = 20, 8": (GridOne(20), 8),
    "one, k = 20, 32": (GridOne(20), 32),
    "one, k = 30, 8": (GridOne(30), 8),
    "two, k = 17, 4": (GridTwo(17, 0.2), 4),
}
SECONDS = {"auto": 0.25, "mcts": 1.0, "milp": 2.0, "hybrid": 2.0}
MANY = (256, 256, 256, 256, 64, 64, 8, 256)
FIRES = {
    "random": MANY,
    "fw": MANY,
    "meanfield": MANY,
    "auto": (96, 128, 24, 48, 6, 8, 3, 16),
    "mcts": (12, 12, 8, 8, 4, 6, 3, 8),
    "milp": (48, 48, 24, 24, 6, 8, 3, 16),
    "hybrid": (6, 6, 5, 5, 0, 0, 0, 0),
}


def load(path):
    """results[setting, planner][fire] is a row of the file."""
    results = defaultdict(dict)
    for line in path.read_text().splitlines() if path.exists() else ():
        row = json.loads(line)
        results[row["setting"], row["planner"]][row["fire"]] = row
    return results


def play_missing(path, name):
    """The same share of every setting comes first, so that an interrupted run is of use."""
    done = load(path)
    places = [(fire / n, place, fire) for place, n in enumerate(FIRES[name]) for fire in range(n)]
    for _, place, fire in sorted(places):
        setting = list(SETTINGS)[place]
        if fire in done[setting, name]:
            continue
        luck = name != "random" and fire < max(FIRES[other][place] for other in SECONDS)
        budget = {"seconds": SECONDS.get(name), "clock": "cpu"}
        episode = trial(*SETTINGS[setting], name, fire, SEED, luck, **budget)
        row = {"setting": setting, "planner": name, "fire": fire, "cost": episode.cost}
        row |= {"adjusted": episode.adjusted_cost if luck else None}
        row |= {"steps": episode.steps, "seconds": sum(episode.seconds)}
        with path.open("a") as file:
            file.write(json.dumps(row) + "\n")


def compare(results, setting, name, baseline, measure):
    ours, theirs = results[setting, name], results[setting, baseline]
    fires = sorted(ours.keys() & theirs.keys())
    if len(fires) < 2:
        return None
    return ratio(*([rows[fire][measure] for fire in fires] for rows in (ours, theirs)))


def cell(found):
    if found is None:
        return "–"
    half = found.high - found.value
    digits = 4 if half < 0.005 else 3 if half < 0.05 else 2
    text = f"{found.value:.{digits}f} ± {half:.{digits}f}"
    return f"**{text}** ({found.pairs})" if found.is_cheaper else f"{text} ({found.pairs})"


def table(results, measure):
    columns = [("fw", "random", "cost"), ("meanfield", "fw", "cost")]
    columns += [("auto", "meanfield", measure), ("mcts", "fw", measure), ("milp", "fw", measure)]
    columns += [("hybrid", "mcts", measure), ("hybrid", "milp", measure)]
    lines = [["Grid, teams", *(f"`{name}` ÷ `{baseline}`" for name, baseline, _ in columns)]]
    lines.append(["---"] * len(lines[0]))
    for setting in SETTINGS:
        lines.append([setting, *(cell(compare(results, setting, *column)) for column in columns)])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def milliseconds(rows):
    spent, steps = np.sum([(row["seconds"], row["steps"]) for row in rows.values()], axis=0)
    return f"{1000 * spent / steps:.0f}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("planners", nargs="*", default=list(FIRES), help="whose fires to play")
    parser.add_argument("--results", type=Path, default=Path("out/planners.jsonl"))
    parser.add_argument("--print-only", action="store_true", help="play nothing")
    parser.add_argument("--plain", action="store_true", help="leave the luck in every column")
    options = parser.parse_args()
    if unknown := set(options.planners) - set(FIRES):
        parser.error(f"no column for {', '.join(unknown)}; choose from {', '.join(FIRES)}")
    options.results.parent.mkdir(parents=True, exist_ok=True)
    for name in () if options.print_only else options.planners:
        play_missing(options.results, name)
    results = load(options.results)
    print(table(results, "cost" if options.plain else "adjusted"))
    print("\nMean ms a decision, by setting:")
    for name in ("meanfield", *SECONDS):
        played = (results[setting, name] for setting in SETTINGS)
        print(f"{name:>10}", *(f"{milliseconds(rows) if rows else '–':>5}" for rows in played))


if __name__ == "__main__":
    main()
