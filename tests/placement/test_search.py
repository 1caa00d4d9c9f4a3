import pytest

from tests.placement.graphs import instance_of, lattice, optimum, tangle
from wetline.placement.search import place


@pytest.mark.parametrize("seed", range(12))
def test_it_finds_the_optimum_of_any_tiny_graph(seed):
    instance = tangle(seed)
    assert place(instance, iterations=1, workers=1).burned == optimum(instance)


def test_it_closes_the_nearest_line_that_it_can_reach_in_time():
    # The fire reaches diagonal d, of d + 1 vertices, at time d.
    placement = place(lattice(12, [(5, 6, 100)]), iterations=2)
    assert placement.burned == 1 + 2 + 3 + 4 + 5 + 6
    assert {sum(divmod(vertex, 12)) for vertex in placement.vertices} == {5}


def test_a_seed_gives_the_same_placement_on_any_number_of_workers():
    instance = lattice(12, [(2, 1, 4), (4, 2, 4), (7, 3, 6)])
    one, three = (place(instance, iterations=1, seed=5, workers=n) for n in (1, 3))
    assert one.batch_at == three.batch_at
    assert one.burned < 144


@pytest.mark.parametrize("batches", [[], [(0, 0, 9)], [(0, 1, 0)], [(9, 1, 9)], [(2, 1, 9)]])
def test_resources_that_cannot_help_are_not_placed(batches):
    placement = place(instance_of(3, [(0, 1, 1)], [0], 5, batches), iterations=1)
    assert (placement.burned, placement.vertices) == (2, [])


def test_more_resources_than_vertices_are_no_trouble():
    assert place(lattice(3, [(0, 10**12, 100)]), iterations=1).burned == 1


def test_with_no_time_the_placement_is_still_legal():
    assert place(lattice(3, [(1, 2, 100)]), seconds=1e-9).burned == 3
