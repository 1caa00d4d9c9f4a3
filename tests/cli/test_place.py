import json

import pytest
from PIL import Image

ARCS = [[0, 1, 2], [1, 2, 2], [2, 3, 2], [0, 4, 1]]
FORK = {"|V|": 5, "I": [0], "H": 9, "arcs": ARCS, "t": [2], "c": [1], "delta": [50], "w": "NA"}
POINTS = {"distance": {"coordinates": [[x, 0, 7] for x in (0, 1, 2, 3, -1)]}}


@pytest.fixture
def place(wetline, tmp_path):
    def run(text, out="new/out.json", encoding="utf-8"):
        (tmp_path / "$fork$_.json").write_text(text, encoding=encoding)
        return wetline(
            "place", tmp_path / "$fork$_.json", "--out", tmp_path / out, "--seconds", 0.2
        )

    return run


@pytest.mark.parametrize(("extra", "encoding"), [({}, "utf-16"), (POINTS, "utf-8-sig")])
def test_it_writes_a_placement_and_its_picture(place, tmp_path, extra, encoding):
    result = place(json.dumps(FORK | extra), encoding=encoding)
    assert result.status == 0
    written = json.loads((tmp_path / "new/out.json").read_text())
    assert (written["burned"], written["vertices"]) == (3, [1])
    with Image.open(tmp_path / "new/out.png") as picture:
        assert (0x12, 0x3F, 0x8C) in {rgb for _, rgb in picture.convert("RGB").getcolors(10**6)}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"arcs": [[0, 1, 2], [1, 5, 2]]}, "arcs[1] names vertex 5"),
        ({"arcs": [[0, 1, -2]]}, "the time of arcs[0] is -2"),
        ({"arcs": [[0, 1, "nan"]]}, "the time of arcs[0] is nan"),
        ({"arcs": [[0, 1]]}, "arcs[0]"),
        ({"arcs": [[0.5, 1, 1]]}, "arcs[0][0]"),
        ({"I": [-1]}, "I[0] names vertex -1"),
        ({"I": []}, "I is empty"),
        ({"H": 0}, "H is 0"),
        ({"H": None}, "$.H"),
        ({"|V|": 10**12}, "|V| is"),
        ({"|R|": 2}, "|R| is 2"),
        ({"c": [1, 1]}, "t, c and delta have 1, 2 and 1 entries"),
        ({"c": [-1]}, "c[0] is -1"),
        ({"delta": [-1]}, "delta[0] is -1"),
        ({"w": [1, 1, 1, 1, 9]}, "w is set"),
        ({"distance": {"coordinates": [[0, 0]]}}, "distance.coordinates"),
    ],
)
def test_a_malformed_instance_is_refused_with_its_key(place, tmp_path, change, cause):
    result = place(json.dumps(FORK | change))
    assert result.status == 2
    assert cause in result.err
    assert "$fork$_.json" in result.err
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize("text", ["", "[]", "{}", json.dumps(FORK)[:40]])
def test_another_kind_of_file_is_refused(place, text):
    result = place(text)
    assert result.status == 2
    assert "$fork$_.json" in result.err


@pytest.mark.parametrize("out", ["$fork$_.json", "out.png", "."])
def test_the_output_overwrites_neither_the_instance_nor_its_own_picture(place, tmp_path, out):
    assert place(json.dumps(FORK), out).status == 2
    assert json.loads((tmp_path / "$fork$_.json").read_text()) == FORK
