from collections import Counter
from dataclasses import replace

import pytest

from tests.study import made_up
from wetline.study import study_file
from wetline.study.analysis.findings import findings
from wetline.study.analysis.results import Results
from wetline.study.episode import EpisodeResult
from wetline.study.initial_fires import PUBLISHED


@pytest.fixture(scope="module")
def study():
    whole = study_file.read("paper", runs=16)
    return replace(whole, experiments=tuple(e for e in whole.experiments if e.reproduces))


def as_in_the_article(label, grid, k, teams, rate=None):
    family = label.split()[0]
    if grid == "two":
        return 100 * rate + (20 - 40 * rate) * (family == "milp")
    if family in ("mcts-genetic", "mcts-drawn") or "=" in label:
        return 5 * (family == "mcts-genetic") + 5 * ("depth=5 " in label and "=random" in label)
    search = {8: 16, 10: 12, 12: 8, 16: 6, 20: 4 if teams <= 8 else -4, 30: 1}[k]
    return 50 - teams + {"fw": 0, "milp": 12}.get(family, search)


def verdicts(results, columns=PUBLISHED):
    return {finding.claim: finding.verdict for finding in findings(results, columns)}


def test_results_like_the_articles_confirm_it(study):
    found = verdicts(made_up.results(study, as_in_the_article))
    others = {claim: verdict for claim, verdict in found.items() if verdict != "confirmed"}
    # The article itself says both this and that MCTS loses ground on larger grids.
    assert others == {"The effects of planner and grid size simply add up": "contradicted"}


def test_the_opposite_results_contradict_it(study):
    found = verdicts(made_up.results(study, lambda *a, **k: -as_in_the_article(*a, **k)))
    standing = [claim for claim, verdict in found.items() if verdict != "contradicted"]
    # These say nothing of who wins.
    words = ("initial", "initial", "solution time", "Doubling", "alike", "complex")
    assert len(standing) == len(words)
    assert all(word in claim for word, claim in zip(words, standing, strict=True))


def test_noise_decides_nothing_not_even_that_planners_are_alike(study):
    found = verdicts(made_up.results(study, lambda label, **factors: 0, noise=40), {})
    assert found["Doubling the time of MCTS makes little difference"] == "undecided"
    assert found["At k = 10, MO and MCTS are alike"] == "undecided"
    tally = Counter(found.values())
    assert tally["not tested"] == 2  # the initial fires
    assert tally["undecided"] >= len(found) - 2 - 3  # 5 % of some 30 tests


def test_effects_that_do_add_up_are_confirmed_to(study):
    results = made_up.results(study, lambda label, k, **others: k + len(label))
    assert verdicts(results)["The effects of planner and grid size simply add up"] == "confirmed"


def test_genetic_actions_must_beat_the_better_way_of_drawing_too(study):
    gains = {"mcts-genetic": 10, "mcts-drawn proposal=fw": 15, "mcts-drawn proposal=uniform": -30}
    search = replace(study, experiments=study.experiments[-1:])
    found = verdicts(made_up.results(search, lambda label, **factors: gains.get(label, 0)))
    assert found["Genetic action generation beats each way of drawing afresh"] == "contradicted"


def test_one_failed_run_suspends_the_findings_on_that_planner(study):
    outcomes = made_up.outcomes(study, as_in_the_article)
    trial = next(trial for trial in study.trials() if trial.contender.label == "milp")
    results = Results.of(study, outcomes | {trial.key: EpisodeResult(error="boom")})
    found = {finding.claim: finding for finding in findings(results, {})}
    assert found["MCTS beats FW"].verdict == "confirmed"
    assert found["MO beats FW"].verdict == "not tested"
    assert "failed" in found["MO beats FW"].evidence


def test_a_table_that_is_five_percent_out_is_contradicted_unless_chance_could_explain_it():
    column = PUBLISHED["two", 17]
    columns = PUBLISHED | {("two", 17): column._replace(mean_burning=1.05 * column.mean_burning)}
    assert list(verdicts([], columns).values())[:2] == ["confirmed", "contradicted"]
    columns["two", 17] = columns["two", 17]._replace(burning_margin=0.02 * column.mean_burning)
    assert list(verdicts([], columns).values())[1] == "undecided"


def test_a_study_without_runs_has_tested_nothing(study):
    assert set(verdicts(Results.of(study, {}), {}).values()) == {"not tested"}


def test_a_finding_about_a_grid_that_the_study_lacks_is_not_tested():
    found = findings(made_up.results(study_file.read("quick"), as_in_the_article), {})
    large = {(each.verdict, each.evidence.split(",")[0]) for each in found if "= 20" in each.claim}
    assert large == {("not tested", "the experiment has no setting at k = 20")}
