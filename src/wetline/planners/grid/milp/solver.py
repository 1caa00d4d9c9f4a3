"""HiGHS, held to a timer."""

from __future__ import annotations

import itertools
import os
import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

import highspy
import numpy as np

from wetline._arrays import Floats, Ints
from wetline.planners.budget import Timer
from wetline.planners.grid.milp.program import VARIABLES, Program

_PRIMAL_SIMPLEX = 4  # Sending nobody is feasible, which suits it.


@dataclass(frozen=True, slots=True)
class Solution:
    """What a solve says about the first step. Arrays are (nodes,)."""

    objective: float
    scores: Floats  # v(x): the teams on each node
    reduced_costs: Floats  # of a linear program: the harm of forcing a team onto a node
    is_optimal: bool


class Solver:
    """One program, with its integers or relaxed. Later solves start from the earlier ones."""

    def __init__(self, program: Program, relaxed: bool) -> None:
        self._program, self._is_linear = program, relaxed or not program.integer.any()
        self._highs: Any = cast(Any, highspy.Highs)()
        self._set(output_flag=False, threads=1, parallel="off")
        if self._is_linear:
            self._set(simplex_strategy=_PRIMAL_SIMPLEX)
        matrix, columns = program.matrix, len(program.cost)
        whole = (program.integer & (not relaxed)).astype(np.int32)
        self._highs.passModel(
            *(columns, matrix.shape[0], matrix.nnz),
            *(int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), program.offset),
            *(program.cost, program.lower, program.upper, program.row_lower, program.row_upper),
            *(matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data, whole),
        )

    def fix_first_step(self, action: Ints) -> None:
        columns, kept = self._program.first_step, self._program.kept
        teams = np.bincount(action, minlength=len(kept))[kept].astype(float)
        self._highs.changeColsBounds(len(columns), columns, teams, teams)

    def solve(self, timer: Timer, share: float = 1.0) -> Solution | None:
        """The optimum, or the best whole solution when `share` of the time left is spent."""
        highs, seconds = self._highs, share * timer.remaining
        if seconds <= 0:
            return None
        if timer.iterations is not None:
            self._set(mip_max_nodes=min(int(timer.iterations), 2**31 - 1))
        highs.clearCallbacks()
        if timer.clock == "wall":
            self._set(time_limit=highs.getRunTime() + seconds)
        elif seconds < np.inf:
            end = timer.elapsed + seconds
            hook = highs.cbSimplexInterrupt if self._is_linear else highs.cbMipInterrupt
            hook.subscribe(lambda event: event.interrupt(timer.elapsed >= end))
        self._run()
        optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        info = highs.getInfo()
        feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
        if not (optimal or (feasible and not self._is_linear)):
            return None
        solution, columns, kept = highs.getSolution(), self._program.first_step, self._program.kept
        scores, reduced = np.zeros(len(kept)), np.where(kept, 0, np.inf)
        scores[kept] = np.array(solution.col_value)[columns]
        if self._is_linear:
            reduced[kept] = np.array(solution.col_dual)[columns]
        return Solution(info.objective_function_value, scores, reduced, optimal)

    def write_mps(self, path: str | os.PathLike[str]) -> None:
        """Columns are named variable_step_node."""
        used, steps, _ = self._program.shape
        names = itertools.product(
            VARIABLES[:used], range(steps), np.flatnonzero(self._program.kept)
        )
        for column, (variable, step, node) in enumerate(names):
            self._highs.passColName(column, f"{variable}_{step}_{node}")
        with tempfile.TemporaryDirectory(dir=Path(path).parent) as folder:
            draft = Path(folder, "program.mps")  # HiGHS takes the format from the suffix.
            self._highs.writeModel(str(draft))
            draft.replace(path)

    def _run(self) -> None:
        """Running out of time is no error, but any other failure is: it must not pass unseen."""
        if self._highs.run() != highspy.HighsStatus.kError:
            return
        # HiGHS refuses any count of threads but that of its first run here, which may have been
        # the caller's own. With 0 it takes the threads that there are.
        self._set(threads=0)
        if self._highs.run() == highspy.HighsStatus.kError:
            status = self._highs.modelStatusToString(self._highs.getModelStatus())
            warnings.warn(f"HiGHS failed ({status}), so milp answers without it", stacklevel=1)

    def _set(self, **options: object) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)
