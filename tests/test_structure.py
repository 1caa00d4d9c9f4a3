"""Rules for the source as a whole. The order of its packages is in `pyproject.toml`."""

import ast
from collections import defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

import grimp

import wetline

SOURCE = Path(wetline.__file__).parent


def test_no_modules_import_each_other_even_for_types_or_within_functions():
    graph = grimp.build_graph("wetline", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    assert "wetline.errors" in imports["wetline.scenario.orders"]
    TopologicalSorter(imports).prepare()  # Raises CycleError, which lists the modules.


def test_one_class_name_means_one_thing():
    homes = defaultdict(list)
    for file in SOURCE.rglob("*.py"):
        for node in ast.parse(file.read_bytes()).body:
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(str(file.relative_to(SOURCE)))
    assert "Scenario" in homes
    assert {name: files for name, files in homes.items() if len(files) > 1} == {}
