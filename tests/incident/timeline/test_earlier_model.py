"""Steps without a front are replayed, and the model may since have changed."""

import numpy as np
import pytest

from tests.incident.meadow import meadow, staffed
from tests.incident.timeline.play import change, head, lonlat, play
from wetline.incident.timeline import document, tree
from wetline.incident.timeline.outlook import film
from wetline.incident.timeline.shelf import Shelf
from wetline.incident.timeline.tree import Timeline
from wetline.scenario.uncertainty import Correction


@pytest.fixture(scope="module")
def played():
    timeline = Timeline.begin(staffed(meadow(hours=3)))
    change(timeline, kind="planner", planner="flanks")
    block = [lonlat(*cell) for cell in ((15, 15), (15, 40), (45, 40), (45, 15))]
    change(timeline, kind="ignite", points=block)
    assert head(play(timeline, 3)).replay is not None
    return timeline


@pytest.fixture
def reopened(played, monkeypatch):
    """By a model in which the fire runs twice as fast."""

    def faster(landscape, seed):
        return landscape.realise(seed, fixed_weather=True, correction=Correction(spread_factor=2))

    monkeypatch.setattr(tree, "world", faster)
    return document.loads(document.dumps(played))


def test_a_film_shows_what_was_stored(played, reopened):
    pairs = zip(film(played, head(played)), film(reopened, head(reopened)), strict=True)
    for (_, before), (_, after) in pairs:
        for name, array in before.to_arrays().items():
            if not name.startswith("rays."):
                assert np.array_equal(array, after.to_arrays()[name], equal_nan=True), name


def test_a_branch_starts_from_what_was_stored(played, reopened):
    step = reopened.steps(head(reopened))[2]
    change(reopened, step, kind="wind", wind_kmh=20)
    assert head(reopened).status == step.status
    assert np.array_equal(reopened.state(head(reopened)).cells, played.state(step).cells)


def test_the_fire_goes_on_from_its_picture_about_as_it_would_have(played, reopened):
    start = head(played).status.area_ha
    expected = head(play(played.copy(), 2)).status.area_ha - start
    assert head(play(reopened, 2)).status.area_ha - start == pytest.approx(expected, rel=0.25)


def test_arrays_that_a_later_model_lacks_are_not_handed_to_it():
    shelf = Shelf()
    old = shelf.put_arrays({"laps": np.arange(3), "rays.due": np.ones(2), "cell": np.arange(2)})
    new = shelf.put_arrays({"cell": np.arange(4)}, old, keep="rays.")
    assert set(Shelf(shelf.texts).arrays(new)) == set(shelf.arrays(new)) == {"cell", "rays.due"}
