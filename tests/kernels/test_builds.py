"""Each build is chosen when Wetline is imported, so each needs a process of its own."""

import os
import subprocess
import sys

import pytest

PROGRAM = """
import numpy as np
from typing import NamedTuple
from wetline._jit import BUILD, handle, hot, kernel

class Arrays(NamedTuple):
    values: np.ndarray

@hot
def item(arrays, at):
    return arrays.values[at]

@kernel
def read(arrays, at):
    return item(handle(arrays), at)

print(BUILD)
for at in {indices}:
    try:
        print(read(Arrays(np.arange(5, 8)), at))
    except IndexError:
        print("refused")
"""


@pytest.mark.parametrize(
    ("setting", "indices", "expected"),
    [
        ({"WETLINE_KERNELS": "checked"}, (2, 3, -1), "checked 7 refused refused"),
        ({"WETLINE_KERNELS": "plain"}, (2,), "plain 7"),
        ({"NUMBA_DISABLE_JIT": "1"}, (2, 3, -1), "python 7 refused refused"),
    ],
    ids=["checked", "plain", "python"],
)
def test_a_build_reads_an_array_as_it_promises(tmp_path, setting, indices, expected):
    (program := tmp_path / "program.py").write_text(PROGRAM.format(indices=indices))
    env = os.environ | setting | {"NUMBA_CACHE_DIR": str(tmp_path)}
    printed = subprocess.check_output([sys.executable, program], env=env, text=True)
    assert printed.split() == expected.split()
