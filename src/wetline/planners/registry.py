"""Finds planners by name: Wetline's own, and those that other packages add.

A planner's module is imported only when it is asked for.
"""

from __future__ import annotations

import inspect
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.metadata import entry_points
from pkgutil import resolve_name
from typing import Any

from wetline.errors import InputError
from wetline.model.problem import Problem
from wetline.planners.base import Planner
from wetline.planners.budget import Budget
from wetline.planners.parameters import Parameter, Value

ENTRY_POINT_GROUP = "wetline.planners"

ANYWHERE = {
    "mcts": "wetline.planners.grid.search.planner:Search",
    "milp": "wetline.planners.grid.milp.planner:Milp",
    "hybrid": "wetline.planners.grid.hybrid:Hybrid",
    "meanfield": "wetline.planners.grid.meanfield.planner:MeanField",
    "fw": "wetline.planners.grid.fw:FloydWarshall",
    "random": "wetline.planners.grid.simple:Random",
    "none": "wetline.planners.grid.simple:StandBy",
}
ON_GRIDS = {
    "auto": "wetline.planners.grid.auto.planner:GridAuto",
    "exact": "wetline.planners.grid.exact:Exact",
}
ON_LANDSCAPES = {
    "auto": "wetline.planners.fleet.auto:FleetAuto",
    "head": "wetline.planners.fleet.tacticians:HeadDoctrine",
    "flanks": "wetline.planners.fleet.tacticians:FlanksDoctrine",
    "values": "wetline.planners.fleet.tacticians:ValuesDoctrine",
    "box": "wetline.planners.fleet.tacticians:BoxDoctrine",
}


@dataclass(frozen=True, slots=True)
class Description:
    """A planner as a list or a form shows it."""

    name: str
    summary: str
    parameters: tuple[Parameter, ...]


def planner(
    name: str,
    problem: Problem,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    clock: str = "wall",
    **parameters: Any,
) -> Planner[Any]:
    """Build a planner and compile what it needs.

    Each decision stops after `seconds` or `iterations`, or after one second if neither is given.
    `clock` is "wall" or "cpu". `describe(name)` lists the `parameters`.
    """
    kind = _find(name, problem)
    budget = Budget(seconds, iterations, clock)
    return kind(problem, budget, seed, kind.Parameters.build(name, parameters))


def names(problem: Problem | None = None) -> tuple[str, ...]:
    """The planners that can run on `problem`, or all of them."""
    return tuple(_table(problem))


def describe(name: str, problem: Problem | None = None) -> Description:
    """What a planner does and takes. Without a problem, `auto` is the one for landscapes."""
    kind = _find(name, problem)
    summary = (inspect.getdoc(kind) or "").partition("\n")[0]
    return Description(name, summary, kind.Parameters.describe())


def parse_parameters(
    name: str, settings: Iterable[str], problem: Problem | None = None
) -> dict[str, Value]:
    """Checked keyword arguments for `planner`, from texts of the form NAME=VALUE."""
    texts: dict[str, str] = {}
    for setting in settings:
        key, equals, text = setting.partition("=")
        key = key.strip().replace("-", "_")
        if not equals:
            raise InputError(f"the parameter {setting!r} has no value", "Write NAME=VALUE.")
        if key in texts:
            raise InputError(f"the parameter {key} is given twice", "Give it once.")
        texts[key] = text
    checked = _find(name, problem).Parameters.build(name, texts)
    return {key: getattr(checked, key) for key in texts}


def _own(problem: Problem | None) -> dict[str, str]:
    if problem is None:
        return ON_GRIDS | ON_LANDSCAPES | ANYWHERE
    from wetline.model.problem import GridProblem

    return (ON_GRIDS if isinstance(problem, GridProblem) else ON_LANDSCAPES) | ANYWHERE


def _table(problem: Problem | None) -> dict[str, str]:
    """Wetline's own planners, then those of other packages, which cannot take their names."""
    taken, points = _own(None), entry_points(group=ENTRY_POINT_GROUP)
    return _own(problem) | {point.name: point.value for point in points if point.name not in taken}


def _find(name: str, problem: Problem | None) -> type[Planner[Any]]:
    table = _own(problem)
    if name not in table:  # Only then, since a scan of the installed packages is slow.
        table = _table(problem)
    if name not in table:
        cause = f"there is no planner {name!r}"
        if name in ON_GRIDS or name in ON_LANDSCAPES:
            cause = f"planner {name} runs only on {'grids' if name in ON_GRIDS else 'landscapes'}"
        raise InputError(cause, f"Choose from {', '.join(table)}.")
    kind = resolve_name(table[name])
    if not (isinstance(kind, type) and issubclass(kind, Planner)):
        raise InputError(
            f"{table[name]}, registered as {name!r}, is not a planner",
            "Derive it from wetline.planners.Planner.",
        )
    return kind
