import json
import zipfile

import pytest

from tests.placement.graphs import instance_of
from wetline.placement.evaluate import evaluate
from wetline.placement.instance import read_instance

# Vertex 2 has two ways in, and the fire reaches the four vertices at 0, 2, 4 and 6.
PATH = instance_of(4, [(0, 1, 2), (1, 2, 2), (1, 2, 9), (2, 3, 2)], [0], 7, [(2, 1, 1), (5, 1, 9)])


def test_the_published_placement_burns_what_was_published(data, tmp_path):
    with zipfile.ZipFile(data / "suppression" / "literature.zip") as archive:
        instance = read_instance(archive.extract("literature/LA0.json", tmp_path))
    vertices = [92, 110, 74, 129, 149, 57, 168, 187, 59, 42, 204, 221]
    assert evaluate(instance, {v: at // 3 for at, v in enumerate(vertices)}).burned == 189


def test_a_protected_vertex_burns_and_one_reached_at_the_horizon_does_not():
    placement = evaluate(PATH, {1: 0})
    assert placement.arrival.tolist() == [0, 2, 5, 7]
    assert json.loads(json.dumps(placement.document())) == {
        "burned": 3,
        "vertices": [1],
        "batches": [0],
        "burned_with_no_resources": 4,
    }


def test_an_earlier_resource_can_buy_the_time_for_a_later_one():
    assert evaluate(PATH, {2: 1, 1: 0}).vertices == [1, 2]


@pytest.mark.parametrize(
    ("batch_at", "cause"),
    [
        ({2: 1}, "reaches vertex 2 at 4, before batch 1 is released at 5"),
        ({1: 0, 2: 0}, "batch 0 has 1 resources, and 2 are placed"),
        ({1: -1}, "batch -1 has 0"),
        ({-1: 0}, "no vertex -1"),
    ],
)
def test_an_illegal_placement_is_refused(batch_at, cause):
    with pytest.raises(ValueError, match=cause):
        evaluate(PATH, batch_at)
