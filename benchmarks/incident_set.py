"""Made-up incidents on the sample landscapes. Each follows from its number and a draw.

Numbers 0 to 23 are reported, and planners are tuned from 100 up. A number sets the landscape, the
fleet, the size and the length. Its draw is the first in which the fire has that size and `flanks`
leaves 25 to 83 % of the loss. No draw was chosen by what `auto` does.

    python -m benchmarks.incident_set 0 23   finds the draws anew
"""

from __future__ import annotations

import math
import sys
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import count

import numpy as np
import shapely

import wetline as wl
from benchmarks import hindcast_fires
from tests import scenarios
from wetline.behavior.conditions import Conditions
from wetline.landscape import draws
from wetline.landscape.problem import Landscape
from wetline.landscape.state import FireState
from wetline.landscape.world import World
from wetline.scenario.fleet import Fleet
from wetline.scenario.lines import rasterise
from wetline.scenario.regrid import regrid
from wetline.scenario.scenario import Ignition, Scenario
from wetline.scenario.staging import muster
from wetline.scenario.values import Place, Values
from wetline.scenario.weather import Period, Weather

REPORTED = range(24)
_REPORTED_DRAWS = "42 119 1 5 11 1 4 50 18 11 81 39 6 160 18 0 3 21 16 17 27 407 20 4"
TUNING = [number for number in range(100, 148) if number % 100 % 12 != 6]  # not the 50 units
_TUNING_DRAWS = (
    "20 4 15 3 1 4 7 20 26 13 28 24 2 0 16 4 2 49 32 636 6 16 "
    "32 155 27 6 12 2 3 45 357 25 21 8 85 11 12 7 23 2 18 184 31 4"
)
_ALL_DRAWS = f"{_REPORTED_DRAWS} {_TUNING_DRAWS}".split()
DRAWS = dict(zip([*REPORTED, *TUNING], map(int, _ALL_DRAWS), strict=True))

Kind = tuple[str, int, tuple[float, float], int]

_RULES = "none", "flanks"
_TYPES = "airplane", "helicopter", "engine", "hotshot", "bulldozer"
_FLEETS = {
    5: (0, 2, 0, 2, 1),
    8: (1, 1, 2, 3, 1),
    14: (2, 3, 3, 4, 2),
    26: (2, 4, 6, 9, 5),
    50: (4, 8, 12, 16, 10),
}
# The landscape, units, hectares if unfought, and hours.
_KINDS = (
    ("dogrib", 5, 400, 12),
    ("mt_hood", 8, 500, 10),
    ("mica_creek", 26, 700, 12),
    ("maria", 8, 400, 6),
    ("dogrib", 26, 3000, 30),
    ("maria", 5, 450, 12),
    ("mica_creek", 50, 7000, 54),
    ("maria", 14, 1200, 10),
    ("mica_creek", 8, 450, 12),
    ("mt_hood", 14, 4000, 30),
    ("dogrib", 14, 800, 12),
    ("mica_creek", 14, 1500, 30),
)


@dataclass(frozen=True, eq=False)
class Incident:
    """Planners see `stated`, and are scored in `true`. They first decide at `minute`."""

    number: int
    stated: Scenario
    true: Scenario
    minute: float

    @cached_property
    def landscape(self) -> Landscape:
        return Landscape(self.stated)

    @cached_property
    def _truth(self) -> Landscape:
        return self.landscape if self.true is self.stated else Landscape(self.true)

    def world(self, seed: int, run: int) -> World:
        """The fire has the true weather, and lookouts the stated forecast."""
        return World(self.landscape.packed, draws.draw(self._truth.packed, seed, run))

    @cached_property
    def state(self) -> FireState:
        return self.landscape.run(self.landscape.initial_state(), None, self.minute)

    def loss_to_come(self, end: FireState) -> float:
        return self.landscape.totals(end).loss - self.landscape.totals(self.state).loss

    def on_cells_of(self, metres: float) -> Incident:
        stated = regrid(self.stated, metres)
        return replace(self, stated=stated, true=replace(stated, weather=self.true.weather))


def incident(number: int) -> Incident:
    draw = DRAWS[number] if number in DRAWS else _first_draw(number)
    made = _drawn(number, draw, _kind(number), checked=False)
    assert made is not None
    return made


@cache
def _base(name: str, cell_m: float | None = None) -> Scenario:
    if cell_m:
        return regrid(_base(name), cell_m)
    own = hindcast_fires.first_forecast("maria_2019")[0] if name == "maria" else None
    own = own or scenarios.landscape(name)
    start = own.start.replace(month=8, day=15, hour=12, minute=0, second=0)
    return replace(
        own, name=name, start=start, burned=None, values=Values(), fleet=Fleet(), assumptions=()
    )


def drawn_on(name: str, number: int) -> Incident:
    """Eight units against eight hours of any fire that would burn 100 to 2,000 ha."""
    found = (_drawn(number, draw, (name, 8, (100, 2000), 8)) for draw in count())
    return next(made for made in found if made)


def _kind(number: int) -> Kind:
    name, units, hectares, hours = _KINDS[number % 100 % len(_KINDS)]
    return name, units, (max(hectares / 1.4, 320), min(hectares * 1.4, 9500)), hours


def _drawn(number: int, draw: int, kind: Kind, checked: bool = True) -> Incident | None:
    name, units, (least_ha, most_ha), hours = kind
    rng, base = np.random.default_rng([2027, number, draw]), _base(name)
    row, col = rng.uniform(0.15, 0.85, 2) * base.grid.shape
    spark = Ignition(shapely.Point(*base.grid.to_lonlat(int(row), int(col))))
    made = {"weather": _weather(rng, hours), "ignitions": (spark,), "hours": hours}
    coarse = Landscape(replace(_base(name, 100.0), **made))
    free = coarse.run(coarse.initial_state())
    totals = coarse.totals(free)
    if checked and (totals.reached_edge or not least_ha <= totals.burned_ha <= most_ha):
        return None

    minute = float(rng.choice([45, 60, 90, 150]))
    later = free.cells[free.arrival_minutes > min(minute + 150, 0.7 * free.arrival_minutes[-1])]
    centres = np.column_stack(np.divmod(rng.choice(later, number % 5), coarse.grid.cols))
    centres = (centres + 0.5) * 100 / base.grid.cell_size_m
    scenario = replace(base, **made, values=settlements(base, centres, rng))
    span_m = 100 * (least_ha * most_ha) ** 0.25
    scenario = _with_roads(scenario, np.array([row, col]), centres, span_m, rng)
    scenario = muster(scenario, dict(zip(_TYPES, _FLEETS[units], strict=True)))
    ready = tuple(replace(unit, available_minute=minute) for unit in scenario.fleet.units)
    stated = replace(scenario, fleet=replace(scenario.fleet, units=ready))
    surprised = (number + number // len(_KINDS)) % 3 == 2
    true = replace(stated, weather=_surprise(stated.weather, minute, rng)) if surprised else stated
    return Incident(number, stated, true, minute)


def _weather(rng: np.random.Generator, hours: int) -> Weather:
    """From noon, driest and windiest at 15:00. In half of the incidents the wind shifts."""
    dryness, speed, direction = rng.random(), rng.uniform(8, 32), rng.uniform(0, 360)
    shift, shifts_at = rng.uniform(-70, 70) * (rng.random() < 0.5), rng.uniform(0.3, 0.7) * hours
    periods = []
    for hour in range(0, hours + 2, 1 if hours < 24 else 2):
        night = (1 - math.cos(math.tau * (hour - 3) / 24)) / 2
        dead = 7 - 4 * dryness + 6 * night
        codes = 88 + 6 * dryness - 8 * night, 50 + 50 * dryness
        conditions = Conditions(
            *codes, dead, dead + 1, dead + 2, 60 - 30 * dryness, 90 - 30 * dryness
        )
        wind = speed * (1 - 0.6 * night), (direction + shift * (hour >= shifts_at)) % 360
        periods.append(Period(60.0 * hour, *wind, conditions))
    return Weather(tuple(periods))


def _surprise(weather: Weather, minute: float, rng: np.random.Generator) -> Weather:
    """An hour or two after the first orders, the wind turns by 25 to 50° and gains a fifth."""
    turn, begins = rng.choice([-1, 1]) * rng.uniform(25, 50), minute + 60
    periods = (
        replace(one, wind_kmh=1.2 * one.wind_kmh, wind_from_deg=(one.wind_from_deg + turn) % 360)
        if one.minute >= begins
        else one
        for one in weather.periods
    )
    return Weather(tuple(periods))


def settlements(scenario: Scenario, centres: np.ndarray, rng: np.random.Generator) -> Values:
    """Each has 2 to 20 buildings, with two people in each, within about 120 m of its centre."""
    grid = scenario.grid
    buildings, places = np.zeros(grid.shape, np.float32), []
    for at, centre in enumerate(centres):
        scatter = rng.normal(0, 60 / grid.cell_size_m, (rng.integers(2, 21), 2))
        rows, cols = np.clip(centre + scatter, 0, np.subtract(grid.shape, 1)).astype(int).T
        np.add.at(buildings, (rows, cols), 1)
        points = shapely.MultiPoint(np.column_stack(grid.to_lonlat(rows, cols)))
        places.append(Place(f"Settlement {at + 1}", points))
    return Values(2 * buildings, buildings, tuple(places))


def _with_roads(
    scenario: Scenario,
    start: np.ndarray,
    towns: np.ndarray,
    span_m: float,
    rng: np.random.Generator,
) -> Scenario:
    """A map without roads gets a winding loop round the fire's start, and a spur to each town."""
    grid, terrain = scenario.grid, scenario.terrain
    if terrain.roads is not None:
        return scenario
    angles, span = np.linspace(0, math.tau, 13), span_m / grid.cell_size_m
    radii = np.resize(rng.uniform(0.5, 1.3, 12), 13)[:, None] * span
    middle = start + rng.normal(0, 0.3 * span, 2)
    loop = middle + radii * np.column_stack([np.sin(angles), np.cos(angles)])
    spurs = [np.array([end, loop[np.hypot(*(loop - end).T).argmin()]]) for end in towns]
    roads = np.zeros(grid.shape, bool)
    for line in (loop, *spurs):
        corners = np.clip(line, 0, np.subtract(grid.shape, 1)).astype(int)
        roads[tuple(np.transpose(rasterise([(row, col) for row, col in corners.tolist()])))] = True
    return replace(scenario, terrain=replace(terrain, roads=roads))


def _share_left(made: Incident) -> float:
    """By `flanks`, on 100 m cells and in fires that are never scored."""
    made = made if made.stated.grid.cell_size_m == 100 else made.on_cells_of(100.0)
    actions = [wl.planner(name, made.landscape).decide(made.state).action for name in _RULES]
    worlds = [made.world(31, run) for run in range(32)]
    losses = np.zeros(len(actions))
    for count_so_far, world in enumerate(worlds, 1):
        losses += [made.loss_to_come(world.run(made.state, one)) for one in actions]
        if count_so_far == 8 and not 0.03 < losses[1] / losses[0] < 0.9:
            break
    return losses[1] / losses[0]


def _first_draw(number: int) -> int:
    drawn = ((draw, _drawn(number, draw, _kind(number))) for draw in count())
    return next(draw for draw, made in drawn if made and 0.25 <= _share_left(made) <= 0.83)


if __name__ == "__main__":
    for number in range(int(sys.argv[1]), int(sys.argv[2]) + 1):
        print(f"{number}: {_first_draw(number)},", flush=True)
