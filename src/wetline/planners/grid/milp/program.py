"""A program as matrices, ready for a solver."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from wetline._arrays import Bools, Floats, Ints

VARIABLES = ("I", "A", "z", "F")


@dataclass(frozen=True, slots=True)
class Program:
    """Columns run over (variable, step, kept node), in the order of `VARIABLES`."""

    shape: tuple[int, ...]
    kept: Bools  # (nodes,) those that have columns
    offset: float  # the part of the objective that no column changes
    cost: Floats
    lower: Floats
    upper: Floats
    integer: Bools
    matrix: sparse.csr_array
    row_lower: Floats
    row_upper: Floats

    @property
    def first_step(self) -> Ints:
        """The columns of A[0]."""
        _, steps, nodes = self.shape
        return np.arange(nodes, dtype=np.int32) + steps * nodes
