import json
from dataclasses import replace
from datetime import timedelta

import pypdfium2
import pytest

import wetline as wl
from tests.allocation.meadows import fire, unit


@pytest.fixture
def day(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    wl.save(fire("Empty #1 *west*", 0), "west.json")
    wl.save(fire("Village", 30, buildings=400), "east.json")
    units = [unit(f"H{n}", "helicopter", -20) for n in (1, 2, 3)] + [unit("D", "bulldozer", 300)]
    rows = [f"{one.name};{one.type};{one.lat};{one.lon};12:05" for one in units]
    (tmp_path / "fleet.csv").write_text("\n".join(["name;type;lat;lon;available", *rows]))
    return "allocate", "west.json", "east.json", "--fleet", "fleet.csv", "--out", "out"


def test_it_writes_the_moves_one_page_and_a_plan_for_each_fire(wetline, day, tmp_path):
    result = wetline(*day, "--seconds", 0.3, "--pin", "H1=west.json", "--reserve", "H3")
    assert result.status == 0, result.err
    assert "Searching: 100 of 100" in result.err
    found = json.loads((tmp_path / "out/allocation.json").read_text())
    shares = [(one["scenario"], one["units"]) for one in found["incidents"]]
    assert shares == [("west.json", ["H1"]), ("east.json", ["H2"])]
    assert found["incidents"][1]["moves"][0]["arrives"][11:16] in ("12:19", "12:20")  # 50 km
    assert 0 < found["loss"]["mean"] < found["baselines"]["nearest"]["mean"]
    assert set(found["baselines"]) == {"nearest", "even", "worst_first"}
    for incident in found["incidents"]:
        folder = tmp_path / "out" / incident["folder"]
        assert [one.name for one in wl.load(folder / "scenario.json").fleet.units] == incident[
            "units"
        ]
        assert (folder / "action_plan.pdf").is_file()
    (page,) = pypdfium2.PdfDocument(tmp_path / "out/allocation.pdf")
    for text in (page.get_textpage().get_text_range(), result.out):
        for words in ("Empty #1 *west*", "H1 (pinned)", "H3: Kept in reserve", "D: Can work at no"):
            assert words in text


def test_fires_that_do_not_overlap_are_named_by_their_files(wetline, day, tmp_path):
    east = wl.load("east.json")
    wl.save(replace(east, start=east.start + timedelta(days=1)), "east.json")
    result = wetline(*day)
    assert result.status == 2
    assert "do not overlap: west.json ends at" in result.err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (("--pin", "H1"), "not a unit and a fire"),
        (("--pin", "H1=1", "--pin", "H1=east"), "two fires"),
        (("--reserve", "2"), "helicopter=2"),
        (("./west.json",), "more than once"),
    ],
)
def test_bad_options_are_refused(wetline, day, more, words):
    result = wetline(*day, *more)
    assert result.status == 2
    assert words in result.err
