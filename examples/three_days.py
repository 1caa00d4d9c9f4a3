"""Three days on a made-up forest fire that is too fierce to attack by day."""

import math
from datetime import datetime

import numpy as np
import shapely

import wetline as wl
from wetline.behavior.conditions import Conditions
from wetline.behavior.fuels import parse_fuel
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Ignition
from wetline.scenario.terrain import Terrain
from wetline.scenario.weather import Period

DUSK_MINUTE = 7 * 60


def scenario() -> wl.Scenario:
    """Level pine inside a forest road. Afternoons are dry with a west wind, and nights calm."""
    grid = Grid("EPSG:32611", 490_000, 5_510_000, 100.0, 200, 400)
    roads = np.zeros(grid.shape, bool)
    roads[[80, 120], 26:97] = roads[80:121, [26, 96]] = True
    forest = Terrain((parse_fuel(0, "C-3"),), np.zeros(grid.shape, np.uint8), roads=roads)
    periods = []
    for hour in range(73):
        day = ((1 + math.cos(math.tau * (hour - 1) / 24)) / 2) ** 2
        periods.append(Period(60.0 * hour, 4 + 15 * day, 270.0, Conditions(87 + 6 * day, 90)))
    fire = shapely.Point(*grid.to_lonlat(100, 36)).buffer(0.004)
    start = datetime.fromisoformat("2024-08-15T14:00-07:00")
    made = wl.Scenario(
        "Three days", grid, forest, wl.Weather(tuple(periods)), start, 72, (Ignition(fire),)
    )
    return wl.muster(made, {"helicopter": 1, "hotshot": 4})


def night_work() -> wl.Orders:
    """Each crew fires a stretch of the road after dusk, rests, and then holds it."""
    east = (80, 96), (120, 96)
    stretches = [
        ((100, 96), east[0], (80, 68)),
        ((100, 96), east[1], (120, 68)),
        ((80, 68), (80, 26), (100, 26)),
        ((120, 68), (120, 26), (100, 26)),
    ]
    crews = [
        wl.Order("burnout", own, start_minute=DUSK_MINUTE, then=wl.Order("hold", own))
        for own in stretches
    ]
    return wl.Orders([None, *crews])


def main() -> None:
    landscape = wl.Landscape(scenario())
    start = landscape.initial_state()

    attack = wl.planner("flanks", landscape).decide(start).action
    print("Orders: ha and containment as stated; share contained of 48 fires from dusk on")
    for name, orders in (("none", None), ("flanks", attack), ("night work", night_work())):
        stated = landscape.totals(landscape.run(start, orders))
        then = landscape.run(start, orders, DUSK_MINUTE)
        varied = wl.simulate(landscape, state=then, response=orders, runs=48).outcomes
        print(f"{name}: {stated.burned_ha:,.0f}, {stated.contained}; {varied.contained.mean():.0%}")


if __name__ == "__main__":
    main()
