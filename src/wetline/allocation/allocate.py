"""Which unit goes to which fire."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from wetline.allocation import planning, rules
from wetline.allocation.day import decision_time, open_fires
from wetline.allocation.district import District
from wetline.allocation.ledger import Ledger, Split
from wetline.allocation.measuring import Measurement
from wetline.allocation.options import Reserve
from wetline.allocation.results import Allocation, Share
from wetline.allocation.search import SplitSearch
from wetline.allocation.trials import Bundle
from wetline.formats.atomic import StrPath
from wetline.formats.build.shared_fleet import read_shared_fleet
from wetline.incident.ensemble import check_runs
from wetline.incident.execution import LOCAL, Execution
from wetline.landscape.state import FireState
from wetline.planners.budget import Budget
from wetline.scenario.coverage import weather_warnings
from wetline.scenario.fleet import Fleet
from wetline.scenario.scenario import Scenario

SECONDS_A_FIRE, FEWEST_SECONDS = 5.0, 20.0
_CORES = 2  # that a second of the budget stands for
_SEARCHING, _MEASURING, _PLANNING = 0.5, 0.2, 0.3  # shares of the budget
_RUNS_A_BUNDLE, _FEWEST_RUNS, _MOST_RUNS = 1 / 150, 4, 32  # the first is a share of a fire's runs
_OFF_THE_MAP = 0.2  # of runs, from which that is worth a warning
_STEPS = 100
_NO_FLEET = Fleet()


def allocate(
    scenarios: Sequence[Scenario],
    fleet: Fleet | StrPath = _NO_FLEET,
    *,
    states: Sequence[FireState | None] | None = None,
    free: Collection[str] | bool = False,
    pins: Mapping[str, int | str] | None = None,
    reserve: Reserve = (),
    seconds: float | None = None,
    seed: int = 0,
    plans: bool = True,
    execution: Execution = LOCAL,
) -> Allocation:
    """Share a fleet, or the one in a file, among fires so that they lose least, and plan each fire.

    The decision is taken at the latest moment that any fire has reached, and a unit's
    `available_minute` counts from then. A scenario's own units stay unless `free` names them or
    their fire, or is True. `pins` maps units to fires, by index or name. `reserve` names units, or
    maps types to numbers.

    `seconds` is roughly the time on two cores, by default 5 for each fire and at least 20. It is
    turned into counts of runs, so the result is the same on any machine and workers.
    """
    check_runs(1, seed, fewest=1)
    Budget(seconds)
    fires, notes = open_fires(scenarios, states), tuple[str, ...]()
    now = decision_time(scenarios, states)
    if not isinstance(fleet, Fleet):
        fleet, notes = read_shared_fleet(fleet, scenarios, now)
    budget = _budget(len(fires), seconds)
    district = District(fires, fleet, free, pins, reserve, execution)
    ledger, proposal, baselines = choose(district, seconds, seed, execution)
    measured = Measurement(
        district, ledger, proposal, list(baselines.values()), _MEASURING * budget, seed, execution
    )
    shares = measured.shares()
    if plans:
        shares = _planned(district, proposal, shares, _PLANNING * budget, seed, execution)
    return Allocation(
        time=now,
        shares=tuple(shares),
        moves=district.moves(proposal),
        unsent=district.unsent(proposal),
        loss=measured.loss(proposal),
        baselines={name: measured.loss(split) for name, split in baselines.items()},
        savings={name: measured.saving(split) for name, split in baselines.items()},
        baseline_shares={
            name: tuple(district.units(*entry) for entry in enumerate(split))
            for name, split in baselines.items()
        },
        seed=seed,
        warnings=(*notes, *district.warnings, *_warnings(district, measured)),
    )


def choose(
    district: District, seconds: float | None = None, seed: int = 0, execution: Execution = LOCAL
) -> tuple[Ledger, Split, dict[str, Split]]:
    """The evidence, the proposal, and the splits of the rules of thumb."""
    options, runs = district.options, []
    seconds = _SEARCHING * _budget(options.fires, seconds)

    def report(done: float) -> None:
        execution.report("Searching", int(done * _STEPS), _STEPS)

    report(0.0)
    for fire, trials in enumerate(district.trials):
        usual = options.soonest(fire, options.movable)[: len(options.movable) // options.fires + 1]
        affordable = seconds / options.fires / trials.seconds_a_run(Bundle(usual))
        runs.append(int(min(max(affordable * _RUNS_A_BUNDLE, _FEWEST_RUNS), _MOST_RUNS)))
    ledger = Ledger(district.trials, runs, seed, replace(execution, progress=None))
    baselines = {
        "nearest": rules.nearest(options),
        "even": rules.even(options),
        "worst_first": rules.worst_first(options, ledger),
    }
    proposal = SplitSearch(options, ledger, seed).run(list(baselines.values()), seconds, report)
    report(1.0)
    return ledger, proposal, baselines


def _budget(fires: int, seconds: float | None) -> float:
    """In seconds of one core."""
    return _CORES * (seconds or max(SECONDS_A_FIRE * fires, FEWEST_SECONDS))


def _planned(
    district: District,
    split: Split,
    shares: Sequence[Share],
    seconds: float,
    seed: int,
    execution: Execution,
) -> list[Share]:
    jobs = [
        planning.PlanJob(
            fire.scenario,
            share.scenario,
            fire.state,
            seconds / len(split) / trials.seconds_a_run(bundle, on_true_cells=True),
            seed,
        )
        for fire, trials, share, bundle in zip(
            district.fires, district.trials, shares, split, strict=True
        )
    ]
    made = execution.map("Planning each fire", planning.make, jobs, len(jobs))
    return [replace(share, plan=plan) for share, plan in zip(shares, made, strict=True)]


def _warnings(district: District, measured: Measurement) -> Iterator[str]:
    if not district.members:
        yield "There is no unit to share. Give a fleet, or free some of the fires' own units."
    hours = [(trials.until - trials.now_minute) / 60 for trials in district.trials]
    if max(hours) > 1.5 * min(hours):
        yield (
            f"The runs end between {min(hours):.1f} and {max(hours):.1f} hours from now. A fire "
            "with a shorter run counts for less, so give them all about the same end."
        )
    for fire, trials in zip(district.fires, district.trials, strict=True):
        yield from (
            f"{fire.name}: {text}" for text in weather_warnings(fire.scenario, trials.until)
        )
    if cut := [
        fire.name
        for number, fire in enumerate(district.fires)
        if measured.off_the_map(number) >= _OFF_THE_MAP
    ]:
        yield (
            f"These fires often reach the edge of their maps, so their losses are too low: "
            f"{'; '.join(cut)}. Use larger maps."
        )
