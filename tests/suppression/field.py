"""Ways to give orders and to watch what the units then do."""

from tests.landscape.plains import burned
from wetline.landscape.explain import explain
from wetline.landscape.problem import Landscape
from wetline.reports import reasons
from wetline.scenario.orders import Order, Orders

DIRECT = Order("direct", ((50, 49),))
DANGER_KW_PER_M = 2000


def line(*corners, **more):
    return Order("line", corners, **more)


def carry_out(scenario, *orders, until=None):
    landscape = Landscape(scenario)
    return landscape.run(landscape.initial_state(), Orders(orders), until)


def told(scenario, order):
    landscape = Landscape(scenario)
    (assignment,) = explain(landscape, landscape.initial_state(), Orders([order]), by_hand=True)
    return assignment


def reason(scenario, order):
    return reasons.reason(told(scenario, order).rationale)


def history(scenario, orders, every=5.0):
    """In the stated weather."""
    landscape = Landscape(scenario)
    return list(states(landscape, landscape.initial_state(), Orders(orders), every))


def states(world, state, action, every):
    yield state
    while not world.is_over(state):
        state = world.run(state, action, min(state.minute + every, world.scenario.end_minute))
        yield state


def overrun(world, state, action, every=2.0):
    """Whether a ground unit is seen in a cell as it ignites fiercely, and the last state."""
    fleet, seen = world.scenario.fleet, []
    walkers = [fleet.type_named(unit.type).moves == "ground" for unit in fleet.units]
    for end in states(world, state, action, every):
        cells = (end.deployment.places(end.minute)[walkers] + 0.5).astype(int) @ (end.shape[1], 1)
        seen += [(end.minute, cell) for cell in set(cells.tolist())]
    fierce = (end.intensity_kw_per_m > DANGER_KW_PER_M) & (end.arrival_minutes > state.minute)
    lit = dict(zip(end.cells[fierce].tolist(), end.arrival_minutes[fierce].tolist(), strict=True))
    return any(abs(lit.get(cell, -every) - minute) <= every / 2 for minute, cell in seen), end


def crossed(state, cols):
    return burned(state)[:, cols].any()
