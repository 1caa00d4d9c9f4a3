import csv
import re
import sys
from contextlib import nullcontext
from pathlib import Path

import pytest

from tests.study.made_up import InProcess
from wetline.planners import registry
from wetline.study import fingerprint, runner, study_file
from wetline.study.report import files

STUDY = """
title = "Mine <script>"
runs = 8
[[experiment]]
grid = "one"
k = [3, 8]
teams = 4
planners = [{ name = "fw", label = "=fw $1 $2" }]
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("wetline.incident.cluster.connect", lambda *_: nullcontext(InProcess()))
    Path("mine.toml").write_text(STUDY)


@pytest.fixture
def no_figures(monkeypatch):
    monkeypatch.setattr(files, "_svg", lambda draw: b"")


def rows():
    with Path("study-mine/runs.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def page():
    return Path("study-mine/report.html").read_text("utf-8")


def test_a_study_of_the_article_has_verdicts_figures_and_rows(wetline):
    Path("mine.toml").write_text(STUDY + 'reproduces = "size"')
    status, out, err = wetline("study", "mine.toml")
    assert (status, err) == (0, "")
    assert out.index("Estimated time") < out.index("MCTS beats FW")
    assert len(rows()) == 8 * 2 * 2
    random, fw = rows()[:2]
    saved = 100 - 100 * float(fw["cost"]) / float(random["cost"])
    assert float(fw["improvement"]) == pytest.approx(saved)
    assert page().count("<img") == len(list(Path("study-mine/figures").iterdir())) == 3 + 4
    for title in ("Additive effects", "Regression", "Analysis of variance", "Figure 3"):
        assert title in page()
    assert not re.search(r'(src|href)="(?!data:|#)', page())
    assert "<script>" not in page()
    assert fw["label"] == "'=fw $1 $2"


def test_a_planner_that_raises_is_reported_and_gets_no_mean(wetline, monkeypatch, no_figures):
    monkeypatch.setitem(registry.ANYWHERE, "fragile", "tests.study.made_up:Fragile")
    status, out, err = wetline("study", "mine.toml", "--planner", "fragile")
    failed = [row for row in rows() if row["error"]]
    assert status == 1
    assert 0 < len(failed) <= 8
    assert re.search(rf"fragile .* 16 +failed in {len(failed)} runs +–", out)
    assert f"fragile failed in {len(failed)} of 16 runs" in err
    assert "RuntimeError: too &lt;b&gt;hot" in page()
    assert "fragile −" not in page()

    monkeypatch.setitem(registry.ANYWHERE, "fragile", registry.ANYWHERE["fw"])
    status, out, _ = wetline("study", "mine.toml", "--planner", "fragile")
    assert status == 0
    assert f"48 runs, of which {48 - len(failed)} are stored" in out


def test_a_stopped_study_can_be_reported_resumed_and_extended(wetline, monkeypatch, no_figures):
    def play(case, contender, seed, replicate, real=runner.play):
        if replicate == 3:
            raise KeyboardInterrupt
        return real(case, contender, seed, replicate)

    with monkeypatch.context() as patch:
        patch.setattr(runner, "play", play)
        assert wetline("study", "mine.toml").status == 130
    assert "unfinished: 12 of 32 runs" in wetline("study", "mine.toml", "--report").err
    early = rows()
    assert "40 runs, of which 12 are stored" in wetline("study", "mine.toml", "--runs", 10).out
    assert rows()[:12] == early
    assert "32 runs, of which 16 are stored" in wetline("study", "mine.toml", "--redo", "fw").out


def test_runs_of_other_code_are_kept_but_marked_until_redone(wetline, monkeypatch, no_figures):
    with monkeypatch.context() as patch:
        patch.setattr(fingerprint, "of_planner", lambda name, on_landscape: "earlier")
        assert wetline("study", "mine.toml").err == ""
    _, out, err = wetline("study", "mine.toml")
    assert "of which 32 are stored" in out
    assert "32 runs were made by other code" in err
    assert "--redo random --redo fw" in page()
    assert wetline("study", "mine.toml", "--redo", "random", "--redo", "fw").err == ""


def test_an_estimate_runs_and_writes_nothing(wetline):
    assert "Estimated time" in wetline("study", "mine.toml", "--estimate").out
    assert not Path("study-mine").exists()


def test_a_preset_that_is_shown_can_be_run_as_a_file(wetline):
    Path("copy.toml").write_text(wetline("study", "standard", "--show").out, "utf-8")
    assert study_file.read("copy.toml") == study_file.read("standard")


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["qiuck"], "qiuck: there is no such file. Give a TOML file, or quick"),
        (["mine.toml", "--planner", "nobody"], "--planner: there is no planner 'nobody'"),
        (["mine.toml", "--redo", "mcts"], "--redo: mcts is not in this study"),
        (["mine.toml", "--report"], "study-mine: it holds no runs"),
        (["mine.toml", "--report", "--workers", 2], "--workers: it has no effect with --report"),
        (["mine.toml", "--out", "mine.toml"], "is a file, not a folder"),
    ],
)
def test_bad_input_ends_before_anything_is_written(wetline, args, message):
    status, _, err = wetline("study", *args)
    assert (status, [path.name for path in Path().iterdir()]) == (2, ["mine.toml"])
    assert message in err


def test_without_the_extra_help_works_and_the_command_says_what_to_install(wetline, monkeypatch):
    for module in ("dask", "distributed", "statsmodels"):
        monkeypatch.setitem(sys.modules, module, None)
    monkeypatch.delitem(sys.modules, "wetline.cli.study", raising=False)
    assert "--scheduler" in wetline("study", "--help").out
    status, _, err = wetline("study")
    assert status == 2
    assert "pip install '.[study]'" in err
