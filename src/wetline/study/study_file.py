"""The TOML file that describes a study. The presets are such files too."""

from __future__ import annotations

import hashlib
import tomllib
from collections.abc import Sequence
from importlib.resources import files
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

from msgspec import Meta

from wetline.errors import InputError
from wetline.model.article import GridOne, GridTwo
from wetline.planners import Budget, describe, parse_parameters
from wetline.study.cases import Case, GridCase, ScenarioCase
from wetline.study.design import Competitor, Experiment, Study
from wetline.study.keys import Kind, TomlSection

PRESETS = ("quick", "standard", "paper")
VERSION = 1

Part = Literal["size", "branching", "horizon", "search"]
_PART_GRIDS = dict(zip(get_args(Part), ("one", "one", "two", "one"), strict=True))
_BUDGET = ("seconds", "iterations")
_STUDY = ("version", "title", "seed", "runs", "initial_fires", "clock", *_BUDGET, "experiment")
_GRID = ("grid", "k", "teams", "rate")
_EXPERIMENT = ("name", "reproduces", *_GRID, "scenario", "runs", *_BUDGET, "baseline", "planners")
_PLANNER = ("name", "label", *_BUDGET, "parameters")


def _whole(least: int, most: int) -> Kind:
    return Kind(Annotated[int, Meta(ge=least, le=most)], f"a whole number from {least} to {most:,}")


def _choice(*words: str) -> Kind:
    return Kind(Literal[words], f"one of {', '.join(words)}")


_TEXT = Kind(Annotated[str, Meta(pattern=r"\S")], "some text in quotes")
_RUNS = _whole(2, 100_000)
_SECONDS = Kind(Annotated[float, Meta(gt=0, le=86_400)], "a number of seconds above 0")
_RATE = Kind(Annotated[float, Meta(ge=0, le=5)], "a number from 0 to 5")
_ENTRY = Kind(str | dict[str, Any], "a planner's name, or a table with its name")


def text_of(name: str) -> str:
    """The TOML of a preset or a file."""
    if name in PRESETS:
        return (files("wetline.study") / "presets" / f"{name}.toml").read_text("utf-8")
    if not Path(name).is_file():
        raise InputError(
            "there is no such file", f"Give a TOML file, or {', '.join(PRESETS)}.", name
        )
    from wetline.formats.text import read_text

    return read_text(Path(name))


def read(name: str, runs: int | None = None, planners: Sequence[str] = ()) -> Study:
    """A checked study. `runs` replaces every count of runs; `planners` join every experiment."""
    try:
        return _study(
            TomlSection(tomllib.loads(text_of(name)), "", _STUDY), Path(name), runs, planners
        )
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"this is not valid TOML: {error}", "Correct that line.", name) from error
    except RecursionError as error:
        cause = "its lists or tables are nested too deeply"
        raise InputError(cause, "See `wetline study quick --show` for a study.", name) from error
    except InputError as error:
        raise error.about(name) from error


def _study(top: TomlSection, path: Path, runs: int | None, added: Sequence[str]) -> Study:
    if top.get("version", _whole(1, 1000), VERSION) > VERSION:
        raise top.error("version", "is that of a newer Wetline", "Upgrade Wetline.")
    clock = top.get("clock", _choice("cpu", "wall"), "cpu")
    budget, usual_runs = _budget(top, Budget(clock=clock)), top.get("runs", _RUNS, 32)
    experiments: list[Experiment] = []
    for number, values in enumerate(top.each("experiment", Kind(dict, "[[experiment]] tables")), 1):
        table = TomlSection(values, f"experiment[{number}]", _EXPERIMENT)
        cases = _scenarios(table, path.parent) if "scenario" in table else _grids(table)
        own_runs = table.get("runs", _RUNS, usual_runs)
        experiment = Experiment(
            name=table.get("name", _TEXT, f"Experiment {number}"),
            cases=cases,
            contenders=_contenders(table, cases[0], _budget(table, budget), added),
            runs=runs or own_runs,
            reproduces=_part(table, cases[0]),
        )
        for key in ("name", "reproduces"):
            value = getattr(experiment, key)
            if value and any(getattr(other, key) == value for other in experiments):
                raise table.error(key, f"repeats {value!r}", "Use it in one experiment only.")
        experiments.append(experiment)
    return Study(
        title=top.get("title", _TEXT, path.stem),
        seed=top.get("seed", _whole(0, 2**32), 0),
        experiments=tuple(experiments),
        initial_fires=top.get("initial_fires", _whole(10, 1_000_000), 0),
    )


def _budget(table: TomlSection, inherited: Budget) -> Budget:
    seconds = table.get("seconds", _SECONDS, None)
    iterations = table.get("iterations", _whole(1, 10**9), None)
    return Budget(seconds, iterations, inherited.clock) if seconds or iterations else inherited


def _part(table: TomlSection, case: Case) -> str | None:
    part: str | None = table.get("reproduces", _choice(*_PART_GRIDS), None)
    if part and case.factors.get("grid") != _PART_GRIDS[part]:
        remedy = f'Set grid = "{_PART_GRIDS[part]}", or remove the key.'
        raise table.error("reproduces", "names an experiment on another grid", remedy)
    return part


def _grids(table: TomlSection) -> tuple[Case, ...]:
    which = table.get("grid", Kind(Literal["one", "two"], '"one" or "two", or else a scenario'))
    sizes, teams = table.each("k", _whole(2, 200)), table.each("teams", _whole(1, 1000))
    if which == "one" and "rate" in table:
        raise table.error("rate", "applies to grid two only", "Remove it.")
    grids: list[GridOne | GridTwo] = [GridOne(k) for k in sizes]
    if which == "two":
        grids = [GridTwo(k, rate) for k, rate in product(sizes, table.each("rate", _RATE))]
    return tuple(GridCase(grid, count) for grid, count in product(grids, teams))


def _scenarios(table: TomlSection, folder: Path) -> tuple[Case, ...]:
    from wetline.formats import scenario_file
    from wetline.scenario.demo import demo

    for key in _GRID:
        if key in table:
            raise table.error(key, "does not apply to a scenario", "Remove one of the two.")
    cases: list[Case] = []
    for name in table.each("scenario", _TEXT):
        with table.blame("scenario"):
            scenario = demo() if name == "demo" else scenario_file.load(folder / name)
            digest = hashlib.sha256(scenario_file.dumps(scenario)).hexdigest()[:16]
            case = ScenarioCase(name, digest, scenario)
            if case.problem.teams == 0:
                raise InputError("it has no resources to plan for", "Add some.", name)
            if any(other.key == case.key for other in cases):
                raise InputError("it is a copy of another scenario here", "List it once.", name)
        cases.append(case)
    return tuple(cases)


def _contenders(
    table: TomlSection, case: Case, budget: Budget, added: Sequence[str]
) -> tuple[Competitor, ...]:
    entries = {"baseline": table.get("baseline", _ENTRY, "random")}
    for number, entry in enumerate(table.each("planners", _ENTRY), 1):
        if entry != entries["baseline"]:
            entries[f"planners[{number}]"] = entry
    found: list[Competitor] = []
    for key, entry in entries.items():
        values = {"name": entry} if isinstance(entry, str) else entry
        family = _family(TomlSection(values, table.name(key), _PLANNER), case, budget)
        if key == "baseline" and len(family) > 1:
            raise table.error(key, "has a list of values", "Give the baseline one of each.")
        if any(other.family == family[0].family for other in found):
            raise table.error(key, f"repeats {family[0].family!r}", "Give it a label of its own.")
        found += family
    for name in added:
        try:
            describe(name, case.problem)
        except InputError as error:
            raise error.about("--planner") from error
        if all(other.family != name for other in found):
            found.append(Competitor(name, name, budget))
    if len(found) == 1:
        raise table.error(
            "planners", "holds only the baseline", "Add a planner to compare with it."
        )
    return tuple(found)


def _family(table: TomlSection, case: Case, inherited: Budget) -> list[Competitor]:
    """A contender for each combination of the values that the parameters are given."""
    name = table.get("name", _TEXT)
    with table.blame("name"):
        known = {each.name: each for each in describe(name, case.problem).parameters}
    given = table.get("parameters", Kind(dict, "a table"), {})
    parameters, choices = TomlSection(given, table.name("parameters"), tuple(known)), {}
    for key in given:
        values = parameters.each(key, Kind(bool | int | float | str, "a number, text or boolean"))
        with parameters.blame(key):
            choices[key] = list(dict.fromkeys((key, known[key].read(value)) for value in values))
    with table.blame("parameters"):  # Some values are fine alone but not together.
        for chosen in filter(None, product(*choices.values())):
            parse_parameters(name, [f"{key}={value}" for key, value in chosen], case.problem)
    label, budget = table.get("label", _TEXT, name), _budget(table, inherited)
    return [
        Competitor(label, name, budget, chosen, tuple(s for s in chosen if len(choices[s[0]]) > 1))
        for chosen in product(*choices.values())
    ]
