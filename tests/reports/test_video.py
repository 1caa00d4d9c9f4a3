from dataclasses import replace

import av
import numpy as np
import pytest

from tests.incident.meadow import meadow
from wetline.incident.execution import Cancelled
from wetline.landscape.problem import Landscape
from wetline.reports.video import write_video
from wetline.scenario.regrid import regrid


def frames(scenario, minutes):
    landscape = Landscape(scenario)
    return [(scenario, landscape.run(landscape.initial_state(), None, m)) for m in minutes]


def burned_pixels(path):
    """For each picture, the columns of the pixels that have darkened, away from the captions."""
    with av.open(str(path)) as file:
        assert file.streams.video[0].codec_context.name == "h264"
        blues = [frame.to_ndarray(format="rgb24")[25:-45, :, 2] for frame in file.decode(video=0)]
    return [np.nonzero(blue.astype(int) < blues[0].astype(int) - 50)[1] for blue in blues]


def test_the_fire_grows_downwind_through_the_video(tmp_path):
    write_video(tmp_path / "fire.mp4", frames(meadow(), (0, 30, 60)), width=320)
    found = burned_pixels(tmp_path / "fire.mp4")
    assert len(found) == 1 + 2 * 8 + 19
    assert 0 < len(found[8]) < len(found[12]) < len(found[16])
    assert found[16].max() > found[8].max() + 30


def test_the_fire_keeps_its_place_when_the_grid_changes(tmp_path):
    plain = replace(meadow(), values=replace(meadow().values, places=()))
    moments = frames(plain, (0, 60)) + frames(regrid(plain, pad_cells=20), (60,))
    write_video(tmp_path / "fire.mp4", moments, width=320)
    found = burned_pixels(tmp_path / "fire.mp4")
    assert found[8].mean() == pytest.approx(found[-1].mean(), abs=8)


def test_a_cancelled_video_leaves_no_file(tmp_path):
    def stop(done, total):
        if done > 3:
            raise Cancelled

    with pytest.raises(Cancelled):
        write_video(tmp_path / "fire.mp4", frames(meadow(), (0, 30)), width=320, progress=stop)
    assert list(tmp_path.iterdir()) == []
