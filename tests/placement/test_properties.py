"""Seeded graphs at the edges of the rules. With WETLINE_KERNELS=checked, a stray index raises."""

import numpy as np
import pytest

from tests.placement.graphs import arrival, instance_of
from wetline.placement.search import place


def odd_graph(seed):
    """From one vertex and no arcs up, with sizes on both sides of the queue's powers of two."""
    rng, vertices = np.random.default_rng([19, seed]), [1, 2, 3, 4, 7, 8, 15, 16, 31][seed % 9]
    arcs = [
        (*rng.integers(vertices, size=2), rng.choice([0, 0.1, 1, 1, 3]))
        for _ in range(rng.choice([0, 2, 6]) * vertices)
    ]
    batches = [
        (rng.choice([0, 0.1, 1, 2]), int(rng.choice([0, 1, 2, 40])), rng.choice([0, 0.5, 2, 50]))
        for _ in range(rng.integers(1, 5))
    ]
    ignitions = rng.integers(vertices, size=rng.choice([1, 1, 3, 40])).tolist()
    return instance_of(vertices, arcs, ignitions, rng.choice([0.75, 4.75]), batches)


@pytest.mark.parametrize("seed", range(45))
def test_a_placement_is_legal_counted_rightly_and_alike_on_two_threads(seed):
    instance = odd_graph(seed)
    one, two = (place(instance, iterations=1, seed=seed, workers=n) for n in (1, 2))
    placed = {vertex: instance.batches[batch] for vertex, batch in two.batch_at.items()}
    times = arrival(instance, {vertex: batch.delay for vertex, batch in placed.items()})
    assert all(times[vertex] >= batch.release - 1e-9 for vertex, batch in placed.items())
    assert two.burned == sum(time < instance.horizon for time in times)
    assert two.burned <= sum(time < instance.horizon for time in arrival(instance, {}))
    assert one.batch_at == two.batch_at
