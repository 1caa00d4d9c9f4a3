import pytest

from tests.incident.meadow import meadow, staffed
from wetline import InputError, save
from wetline.planners import Budget
from wetline.study import study_file

GOOD = """
runs = 4
seconds = 0.5
[[experiment]]
grid = "one"
k = [6, 8]
teams = 4
planners = ["fw", { name = "mcts", iterations = 9, parameters = { depth = [2, 5], reuse = false } }]
"""


def test_lists_make_every_combination(study_of):
    (experiment,) = study_of(GOOD.replace("teams = 4", "teams = [1, 2, 3]")).experiments
    assert len({case.key for case in experiment.cases}) == 2 * 3
    labels = [contender.label for contender in experiment.contenders]
    assert labels == ["random", "fw", "mcts depth=2", "mcts depth=5"]
    assert dict(experiment.contenders[-1].parameters) == {"depth": 5, "reuse": False}


def test_the_nearest_budget_replaces_the_others_whole(study_of):
    _, fw, mcts, _ = study_of(GOOD).experiments[0].contenders
    assert (fw.budget, mcts.budget) == (Budget(0.5, None, "cpu"), Budget(None, 9, "cpu"))


def test_options_add_planners_and_set_the_runs(study_of):
    (experiment,) = study_of(GOOD, runs=7, planners=["none", "fw"]).experiments
    assert experiment.runs == 7
    assert [contender.family for contender in experiment.contenders][-2:] == ["mcts", "none"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("runs = 4", "rnus = 4", r"rnus is not a known key\. Did you mean runs"),
        ("runs = 4", "runs = 1", "runs cannot be 1"),
        ("runs = 4", "runs = true", "runs cannot be True"),
        ("runs = 4", "version = 2", "version is that of a newer"),
        ("runs = 4", "runs = ", "not valid TOML.*line 2"),
        ("seconds = 0.5", "seconds = nan", "seconds cannot be nan"),
        ("[[experiment]]", "[[experiments]]", "experiments is not a known key"),
        ('"one"', '"three"', r"experiment\[1\]\.grid cannot be 'three'"),
        ('"one"', '"two"', r"experiment\[1\]\.rate is missing"),
        ("[6, 8]", "[6, 6]", r"experiment\[1\]\.k holds 6 twice"),
        ("[6, 8]", "[]", r"experiment\[1\]\.k is empty"),
        ("[6, 8]", '[6, "8"]', r"experiment\[1\]\.k cannot be '8'"),
        ("teams = 4", "teams = 4\nrate = 0.1", r"experiment\[1\]\.rate applies to grid two"),
        ("teams = 4", 'scenario = "demo"', r"experiment\[1\]\.grid does not apply"),
        ("teams = 4", 'teams = 4\nreproduces = "horizon"', r"\.reproduces names an experiment on"),
        ('"fw"', '"fww"', r"planners\[1\]\.name: there is no planner 'fww'"),
        ('"fw"', '"flanks"', r"planners\[1\]\.name: planner flanks runs only on landscapes"),
        ('"fw"', '"mcts"', r"planners\[2\] repeats 'mcts'"),
        ("reuse = false", "mutate = 0.6, recombine = 0.6", r"\]\.parameters: mutate .* add up"),
        ("depth", "dept", r"planners\[2\]\.parameters\.dept is not a known key"),
        ("[2, 5]", "[2, -5]", r"planners\[2\]\.parameters\.depth: depth cannot be"),
    ],
)
def test_a_mistake_is_reported_with_its_file_and_key(study_of, old, new, message):
    with pytest.raises(InputError, match=rf"study\.toml: .*{message}"):
        study_of(GOOD.replace(old, new))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_a_windows_editor_is_read(tmp_path, encoding):
    path = tmp_path / "study.toml"
    path.write_bytes(f'title = "Forêt"{GOOD}'.replace("\n", "\r\n").encode(encoding))
    assert study_file.read(str(path)).title == "Forêt"


def test_a_scenario_is_found_beside_the_file_and_known_by_its_content(study_of, tmp_path):
    text, keys = '[[experiment]]\nscenario = "fire.json"\nplanners = ["fw"]', []
    for helicopters in (1, 1, 2):
        save(staffed(meadow(), helicopter=helicopters), tmp_path / "fire.json")
        keys.append(study_of(text).trials()[0].key)
    assert keys[0] == keys[1] != keys[2]


def test_a_scenario_without_resources_is_refused(study_of, tmp_path):
    save(meadow(), tmp_path / "fire.json")
    with pytest.raises(InputError, match=r"\.scenario: fire\.json: it has no resources"):
        study_of('[[experiment]]\nscenario = "fire.json"\nplanners = ["fw"]')


@pytest.mark.parametrize("name", study_file.PRESETS)
def test_every_preset_covers_the_whole_article(name):
    study = study_file.read(name)
    parts = {experiment.reproduces for experiment in study.experiments}
    assert parts >= {"size", "branching", "horizon", "search"}
    assert study.initial_fires > 0


def test_the_paper_preset_has_the_articles_runs_and_budgets():
    experiments = study_file.read("paper").experiments
    assert {experiment.runs for experiment in experiments} == {256}
    size = experiments[0]
    assert {case.factors["k"] for case in size.cases} == {8, 12, 16, 20, 30}
    budgets = {contender.label: contender.budget.seconds for contender in size.contenders}
    assert (budgets["mcts"], budgets["mcts-double"], budgets["milp"]) == (60, 120, 60)


def test_a_file_that_nests_without_end_is_refused(study_of):
    with pytest.raises(InputError, match=r"study\.toml.*nested too deeply"):
        study_of("a = " + "[" * 5000 + "]" * 5000)
