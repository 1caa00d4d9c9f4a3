from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from tests.incident.meadow import meadow
from wetline.landscape.problem import Landscape
from wetline.reports.basemap import Viewport
from wetline.reports.frames import FramePainter
from wetline.reports.lettering import letter, width_of
from wetline.reports.wording import METRIC


def drawn(text):
    picture = Image.new("RGB", (400, 60), "white")
    letter(picture, (10, 30), text, 24)
    return np.asarray(picture)


@pytest.mark.parametrize(
    "pair", ["éñ", "ảữ", "άψ", "жы", "山火", "산불", "حق", "שפ", "जग", "ไฟ", "እሳ", "ᐃᓄ", "ⵜⴰ"]
)
def test_letters_of_any_script_are_not_drawn_as_one_box(pair):
    first, second = map(drawn, pair)
    assert (first != second).any()


def test_arabic_letters_join():
    assert width_of("ببببب", 24) < 0.6 * 5 * width_of("ب", 24)


def test_markup_is_written_out():
    assert width_of('#h(0pt)*_$x$_* "', 24) > 6 * 24


def test_text_is_set_at_the_side_asked_for():
    picture = Image.new("RGB", (400, 60), "white")
    letter(picture, (300, 30), "HUB", 24, align="r")
    rows, cols = np.nonzero(np.asarray(picture)[..., 0] < 128)
    assert (cols.max(), (rows.min() + rows.max()) / 2) == pytest.approx((298, 30), abs=2)


def test_a_video_tells_accented_names_apart():
    state = Landscape(meadow()).initial_state()

    def frame(name):
        painter = FramePainter(replace(meadow(), name=name), Viewport(0, 0, 45, 80), 640, METRIC)
        return next(painter.play(state, state, 1))

    assert frame("Peña") != frame("Peéa")
