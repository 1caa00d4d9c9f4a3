"""Random numbers that follow from a seed and a place, so that two plans meet the same luck."""

from __future__ import annotations

import math

import numpy as np

from wetline._jit import hot

PACE, BREACH, EMBER, EMBER_RANGE, EMBER_DRIFT, TEAM, EDGE = range(7)


@hot
def uniform(seed: int, purpose: int, key: int) -> float:
    """Between 0 and 1, by the SplitMix64 mixer."""
    z = np.uint64(seed) + np.uint64(key * 16 + purpose) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return (float(np.int64(z >> np.uint64(12))) + 0.5) / 2.0**52


@hot
def normal(seed: int, purpose: int, key: int) -> float:
    """With a mean of 0 and a standard deviation of 1, by Box and Muller's transform."""
    radius = math.sqrt(-2 * math.log(uniform(seed, purpose, 2 * key)))
    return radius * math.cos(math.tau * uniform(seed, purpose, 2 * key + 1))
