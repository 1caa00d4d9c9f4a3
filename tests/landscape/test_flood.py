import numpy as np
import pytest
from scipy import ndimage, sparse
from scipy.sparse.csgraph import dijkstra

from wetline.fire.stencil import NEIGHBOURS
from wetline.suppression.filters import spread_out
from wetline.suppression.flood import flood


def distances(sources, toll):
    rows, cols = toll.shape
    graph = sparse.lil_array((toll.size, toll.size))
    for row, col in np.ndindex(rows, cols):
        for down, right in NEIGHBOURS:
            if 0 <= row + down < rows and 0 <= col + right < cols:
                length = (
                    np.hypot(down, right) * (toll[row, col] + toll[row + down, col + right]) / 2
                )
                graph[row * cols + col, (row + down) * cols + col + right] = length
    return dijkstra(graph.tocsr(), indices=np.flatnonzero(sources), min_only=True)


@pytest.mark.parametrize("level", [0.0, -20.0, -1e9])
def test_finds_the_shortest_ways_from_any_level(level):
    toll = np.random.default_rng(3).lognormal(0, 1, (70, 80))
    sources = np.zeros(toll.shape, bool)
    sources[:6], sources[40, 9] = True, True
    found = flood(np.where(sources, level, np.inf), toll)
    np.testing.assert_allclose(found.value - level, distances(sources, toll), atol=1e-4)
    assert sources.flat[found.way_back(toll.size - 1)[-1]]


def test_a_lower_source_overtakes_a_higher_one():
    found = flood(np.array([[-5.0, 3.0, 3.0, np.inf]]), np.ones((1, 4)))
    assert found.value.tolist() == [-5, -4, -3, -2]
    assert found.way_back(3) == [3, 2, 1, 0]


def test_keeps_to_floors_and_ceilings():
    start, floor = np.array([[0.0, np.inf, np.inf, np.inf]]), np.array([[0, 7.0, 0, 0]])
    assert flood(start, np.ones((1, 4)), floor, ceiling=8.5).value.tolist() == [0, 7, 8, np.inf]


@pytest.mark.parametrize("radius", [1, 3, 12])
def test_spreading_out_is_a_square_filter(radius):
    values, side = np.random.default_rng(1).random((9, 20)), 2 * radius + 1
    assert (spread_out(values, radius, np.minimum) == ndimage.minimum_filter(values, side)).all()
    assert (spread_out(values, radius, np.maximum) == ndimage.maximum_filter(values, side)).all()
