"""FW rollouts on grid one, k = 20, against plain NumPy: python -m benchmarks.rollouts"""

import sys
import time

import numpy as np

from wetline.model.article import SUCCESS, GridOne
from wetline.planners.episodes import initial_fire
from wetline.planners.grid.fw import fw_weights
from wetline.planners.grid.rollouts.bits import LANES
from wetline.planners.grid.rollouts.lanes import fixed_policy, rollout

GRID, TEAMS, SPREAD, STEPS, FIRES, TARGET = GridOne(20), 8, 0.06, 1000, 8, 100


def numpy_rollout(cost, ranked, state, rng):
    """One fire, with whole-grid array operations at each step."""
    burning, fuel, total = state.burning, state.fuel, 0.0
    padded = np.zeros(np.add(burning.shape, 2), dtype=np.int8)
    ignition = 1 - (1 - SPREAD) ** np.arange(5)
    while burning.any():
        total += cost[burning].sum()
        padded[1:-1, 1:-1] = burning
        neighbours = padded[:-2, 1:-1] + padded[2:, 1:-1] + padded[1:-1, :-2] + padded[1:-1, 2:]
        chance = np.where(burning, 1.0, ignition[neighbours])
        chosen = ranked[burning.ravel()[ranked]][:TEAMS]
        teams = 1
        if len(chosen) < TEAMS:
            teams = np.bincount(np.arange(TEAMS) % len(chosen))
        chance.ravel()[chosen] = (1 - SUCCESS) ** teams
        fuelled = fuel > 0
        burning, fuel = fuelled & (rng.random(fuel.shape) < chance), fuel - (burning & fuelled)
    return total


def measure(run, repeats):
    """CPU seconds a call, and the mean result."""
    fires = [initial_fire(GRID, fire) for fire in range(FIRES)]
    run(fires[0])
    started = time.process_time()
    costs = [run(fire) for fire in fires for _ in range(repeats)]
    return (time.process_time() - started) / len(costs), np.mean(costs)


def main():
    graph, cost, rng = GRID.problem(TEAMS).graph, GRID.cost, np.random.default_rng(0)
    ranked = np.argsort(-fw_weights(graph), kind="stable")
    policy, by_policy = fixed_policy(ranked, TEAMS, STEPS), np.empty(0, np.int32)

    def compiled(state):
        key = rng.integers(2**63, dtype=np.uint64)
        burning, fuel = state.burning.flatten(), state.fuel.flatten()
        return rollout(graph, policy, burning, fuel, by_policy, STEPS, key)

    slow, slow_cost = measure(lambda state: numpy_rollout(cost, ranked, state, rng), 60)
    fast, fast_cost = measure(compiled, 120)
    fast /= LANES
    print(f"NumPy:   {slow * 1e6:7.1f} µs a rollout, mean cost {slow_cost:,.0f}")
    print(f"Wetline: {fast * 1e6:7.1f} µs a rollout, mean cost {fast_cost:,.0f}")
    print(f"FW rollouts, grid one, k = 20: {slow / fast:.0f} times NumPy (target {TARGET})")
    if slow / fast < TARGET:
        sys.exit("MISSED the speed of rollouts")
    if abs(fast_cost / slow_cost - 1) > 0.03:
        sys.exit("MISSED: the two mean costs differ, so they do not simulate the same thing")


if __name__ == "__main__":
    main()
