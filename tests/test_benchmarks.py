import importlib
import re

import pytest

from benchmarks.__main__ import main, with_targets
from benchmarks.targets import Targets


@pytest.mark.parametrize("name", with_targets())
def test_a_benchmark_with_a_target_still_imports_and_has_a_way_to_fail(name):
    importlib.import_module(f"benchmarks.{name}")
    assert re.search(r"\.finish\(\)|sys\.exit\(|SystemExit\(", with_targets()[name])


def test_a_miss_or_a_figure_that_is_no_number_ends_in_failure():
    targets = Targets()
    targets.at_most("quick", 1, 2)
    targets.at_most("slow", 3, 2)
    targets.at_least("lost", float("nan"), 0)
    with pytest.raises(SystemExit) as ended:
        targets.finish()
    assert re.findall(r"MISSED (\w+)", ended.value.code) == ["slow", "lost"]


def test_all_benchmarks_run_although_one_fails():
    with pytest.raises(SystemExit, match=r"failed: absent, missing$"):
        main(["absent", "targets", "missing"])
