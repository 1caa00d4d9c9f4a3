"""The share of the loss that a doctrine saves, on 30 m cells and on larger ones.

python -m benchmarks.cell_sizes [--starts 16] [--fires 128]
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator

import numpy as np

import wetline as wl
from benchmarks import incident_set
from benchmarks.incident_set import Incident
from benchmarks.targets import Targets
from tests.landscape.plains import LAKE, covered, plain, staffed

_SIZES_M, _PLANNERS, _SEED = (60.0, 100.0), ("flanks", "head", "none"), 4242


def _flat(fuel: str, wind: float, *kinds: str) -> list[Incident]:
    ground = covered(plain(fuel, wind, cell=30, size=401, hours=8), np.s_[150:160, 150:160], LAKE)
    scenario = staffed(ground, *((kind, (200, 165)) for kind in kinds))
    return [Incident(0, scenario, scenario, minute) for minute in (45.0, 90.0)]


def losses(made: Incident, fires: int) -> list[float]:
    """Under `flanks`, `head` and nobody."""
    worlds = [made.world(_SEED + made.number, run) for run in range(fires)]
    actions = (wl.planner(name, made.landscape).decide(made.state).action for name in _PLANNERS)
    return [np.mean([made.loss_to_come(w.run(made.state, one)) for w in worlds]) for one in actions]


def _groups(numbers: range) -> Iterator[tuple[str, list[Incident]]]:
    yield "Flat C-3, two helicopters", _flat("C-3", 10, "helicopter", "helicopter")
    yield "Flat C-3, crews and a dozer", _flat("C-3", 12, *["hotshot"] * 3, "bulldozer")
    yield "Flat grass, mixed", _flat("O-1b", 8, "bulldozer", "helicopter", "airplane")
    for name in ("mt_hood", "maria", "storm_lake"):
        yield name, [incident_set.drawn_on(name, number) for number in numbers]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=300, help="400 was used for tuning")
    parser.add_argument("--starts", type=int, default=16, help="on each real landscape")
    parser.add_argument("--fires", type=int, default=128, help="on each landscape")
    options, targets, gaps, single = parser.parse_args(), Targets(), [], []
    print("| On 30, 60 and 100 m cells | `flanks` saves, % | `head` saves, % | Unfought loss |")
    print("|---|---|---|---|")
    for name, starts in _groups(range(options.first, options.first + options.starts)):
        grids = [[made, *map(made.on_cells_of, _SIZES_M)] for made in starts]
        fires = options.fires // len(starts)
        table = np.array([[losses(one, fires) for one in sizes] for sizes in grids])
        saved = 100 * (1 - table[..., :2] / np.maximum(table[..., 2:], 1e-9))
        columns = *saved.mean(axis=0).T, table[..., 2].mean(axis=0)
        figures = (" / ".join(f"{x:,.0f}" for x in column) for column in columns)
        print(f"| {name} |", " | ".join(figures), "|", flush=True)
        gaps += list(np.abs((saved[:, 0] - saved[:, -1]).mean(axis=0)))
        single += list(np.abs(saved[:, 0] - saved[:, -1]).reshape(-1))
    median, worst_tenth = np.percentile(single, [50, 90])
    print(f"A single start differs by {median:.0f} points at the median, {worst_tenth:.0f} at 90 %")
    targets.at_most("Largest difference on a landscape, points", max(gaps), 10)
    targets.finish()


if __name__ == "__main__":
    main()
