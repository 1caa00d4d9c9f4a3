"""Lets a long benchmark that was stopped go on where it was."""

import json
from pathlib import Path

from wetline.study import fingerprint

FOLDER = Path("out/benchmarks")


class Kept:
    """Results in a file that is named after the code of `modules`, so other code starts afresh."""

    def __init__(self, folder, name, modules):
        folder.mkdir(parents=True, exist_ok=True)
        self._path = folder / f"{name}-{fingerprint.of_modules(modules)}.jsonl"
        lines = self._path.read_text().splitlines() if self._path.exists() else ()
        self._known = dict(json.loads(line) for line in lines if line.endswith("]]"))  # not torn
        if self._known:
            print(f"Going on from {len(self._known)} results. Delete {self._path} to start afresh.")

    def result(self, key, measure, *arguments):
        """The numbers kept for `key`, or else those of `measure(*arguments)`."""
        if key not in self._known:
            self._known[key] = list(measure(*arguments))
            with self._path.open("a") as file:
                file.write("\n" + json.dumps([key, self._known[key]]))
        return self._known[key]
