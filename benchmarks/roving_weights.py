"""Fits the weights by which roving units choose their work, on the incidents kept for tuning.

    python -m benchmarks.roving_weights --rounds 60

This is an evolution strategy. Each trial plays one fire twice, with the weights moved at random one
way and then the other. Each round rewrites `suppression/weights.csv`, so a second call goes on.
"""

from __future__ import annotations

import argparse
from concurrent.futures import ThreadPoolExecutor
from copy import copy

import numpy as np

from benchmarks.incident_set import TUNING, incident
from wetline.landscape import draws
from wetline.landscape.packed import PackedScenario
from wetline.landscape.play import Ordered
from wetline.planners.fleet import openings
from wetline.planners.fleet.rehearsal import Rehearsal
from wetline.planners.fleet.situation import Situation
from wetline.suppression import weights

_FIRES, _TRIALS, _RATE = 40, 300, 0.12
# How far each term is moved, in the order of the file's rows.
_STEPS = 0.1 * np.array([3, 2, 6, 5, 4, 10, 10, 12, 10, 5, 5, 10, 10, 4, 7, 5, 8, 8, 10, 4, 5])


class Case:
    """An incident on 100 m cells under the first plan of `auto`.

    Fires are tried the more often the more they lose, and the less the longer they take.
    """

    def __init__(self, number: int, seed: int, table: np.ndarray) -> None:
        made = incident(number)
        self.made = made = made if made.stated.grid.cell_size_m == 100 else made.on_cells_of(100.0)
        packed, truth = made.landscape.packed, PackedScenario(made.true)
        rehearsal = Rehearsal(packed, made.state, made.stated.end_minute, parallel=False)
        plan = openings.first(
            Situation(packed, made.state, rehearsal), (None,) * len(made.state.units)
        )
        self.ordered = Ordered.given(packed, made.state, plan)
        self.worlds = [draws.draw(truth, seed, run) for run in range(_FIRES)]
        losses, seconds = np.transpose([self.play(world, table) for world in self.worlds])
        self.mean, self.losses = losses.mean(), losses
        self.appeal = (losses / self.mean + 0.1) ** 0.6 / np.sqrt(seconds)

    def play(self, world: draws.Draw, table: np.ndarray) -> tuple[float, float]:
        packed = copy(self.ordered.packed)
        packed.setting = packed.setting._replace(weights=table)
        end = self.ordered._replace(packed=packed).play(world, self.made.stated.end_minute)
        return self.made.loss_to_come(end), end.work


def move(rng: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    """Roles and sizes of fire move partly together, so that they share their evidence."""
    roles, _, terms = shape
    alike = np.repeat(rng.normal(size=(2, 1, terms)), 2, axis=0)  # aircraft, and ground units
    together = rng.normal(size=terms) + alike + rng.normal(size=(roles, 1, terms))
    return _STEPS * (together + rng.normal(size=shape)) / 2


def improved(
    cases: list[Case], table: np.ndarray, rng: np.random.Generator, pool: ThreadPoolExecutor
) -> np.ndarray:
    appeal = np.concatenate([case.appeal for case in cases])
    picks = rng.choice(len(appeal), _TRIALS, p=appeal / appeal.sum())
    moves = np.array([move(rng, table.shape) for _ in picks])

    def gain(pick: int, step: np.ndarray, luck: int) -> float:
        case = cases[pick // _FIRES]
        world = case.worlds[pick % _FIRES]._replace(seed=luck)
        less, more = (case.play(world, table + way * step)[0] for way in (-1, 1))
        return (less - more) / case.mean / appeal[pick]

    gains = np.array(list(pool.map(gain, picks, moves, rng.integers(2**63, size=_TRIALS).tolist())))
    limit = np.quantile(np.abs(gains), 0.93)
    gains = np.clip(gains, -limit, limit)
    return table + _RATE * np.tensordot(gains / np.linalg.norm(gains), moves, 1)


def save(table: np.ndarray) -> None:
    head, *rows = weights.FILE.read_text().splitlines()
    columns = table.reshape(-1, len(rows)).T
    rows = [
        ",".join([row.split(",")[0], *(f"{value:.2f}" for value in values)])
        for row, values in zip(rows, columns, strict=True)
    ]
    weights.FILE.write_text("\n".join([head, *rows, ""]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=60)
    parser.add_argument("--seed", type=int, default=1)
    options, table = parser.parse_args(), weights.table()
    rng, steady = np.random.default_rng(options.seed), table
    with ThreadPoolExecutor(2) as pool:
        cases = list(pool.map(lambda number: Case(number, options.seed, table), TUNING))
        for done in range(options.rounds):
            table = improved(cases, table, rng, pool)
            steady = steady + (table - steady) * 4 / (done + 4)  # The later rounds count most.
            save(steady)
            print(f"Round {done + 1} of {options.rounds}", flush=True)


if __name__ == "__main__":
    main()
