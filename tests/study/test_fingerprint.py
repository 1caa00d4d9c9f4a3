from importlib.metadata import EntryPoint

from wetline.study import fingerprint


def test_it_follows_the_source_of_a_planners_own_package(tmp_path, monkeypatch):
    (tmp_path / "guest_package").mkdir()
    helper = tmp_path / "guest_package" / "helper.py"
    monkeypatch.syspath_prepend(tmp_path)
    point = EntryPoint("guest", "guest_package.planner:Guest", "wetline.planners")
    monkeypatch.setattr(fingerprint, "entry_points", lambda group, name: [point])
    found = []
    for source in (b"depth = 1\n", b"depth = 1\r\n", b"depth = 2\n"):
        helper.write_bytes(source)
        found.append(fingerprint.of_planner.__wrapped__("guest", False))
    assert found[0] == found[1] != found[2]


def test_a_landscapes_code_counts_only_for_runs_on_one():
    assert fingerprint.of_planner("fw", False) == fingerprint.of_modules(fingerprint.ON_GRIDS)
    assert fingerprint.of_planner("fw", True) != fingerprint.of_planner("fw", False)
