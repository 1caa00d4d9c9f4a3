import numpy as np

from tests.placement.graphs import arrival, tangle
from wetline.placement.arrivals import BURNED, UPDATES, arrivals_under, network_of
from wetline.placement.moves import wander
from wetline.placement.supply import supply_of


def walk(seed):
    """Yield the state of a hot anneal now and then."""
    instance, rng = tangle(seed, vertices=20), np.random.default_rng(seed)
    network, supply = network_of(instance), supply_of(instance, np.arange(20))
    fire, spots = arrivals_under(network, np.zeros(21)), np.full(3, 20)
    for _ in range(30):
        until = int(fire.counts[UPDATES]) + 100
        wander(network, supply, fire, spots, spots.copy(), 0, until, 2.0, 0.5, rng)
        yield instance, supply, fire, spots


def test_repaired_times_are_those_computed_afresh():
    visited = set()
    for instance, supply, fire, spots in (state for seed in range(12) for state in walk(seed)):
        times = np.array(arrival(instance, dict(zip(spots, supply.delay, strict=True))))
        assert fire.time[:20].tolist() == np.minimum(times, instance.deadline).tolist()
        assert fire.counts[BURNED] == (times < instance.horizon).sum()
        assert (fire.time[spots] >= supply.release).all()
        visited.add(tuple(spots))
    assert len(visited) > 100
