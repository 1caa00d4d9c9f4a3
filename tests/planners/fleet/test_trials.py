from types import SimpleNamespace

from wetline.planners.budget import Budget
from wetline.planners.fleet.trials import Trials
from wetline.scenario.orders import Order

STEADY, LUCKY = (Order("direct", ((0, 0),)),), (Order("direct", ((0, 1),)),)


class World:
    """The lucky plan does well in the first five worlds only. Unknown plans fail in all."""

    def __init__(self, number):
        self.losses, self.plans = {STEADY: 10, LUCKY: 5 if number < 5 else 60}, []

    def run(self, state, orders, until):
        self.plans.append(orders.orders)
        return SimpleNamespace(loss=self.losses.get(orders.orders, 100), open_sides=())


def begin(count):
    stakes = SimpleNamespace(loss=lambda end: end.loss, area_loss=1)
    situation = SimpleNamespace(
        landscape=SimpleNamespace(packed=SimpleNamespace(stakes=stakes)),
        state=SimpleNamespace(loss=0),
        standing=lambda: (None,),
    )
    worlds = [World(number) for number in range(count)]
    return Trials(situation, STEADY, iter(worlds), 60, 0, Budget(iterations=1).start()), worlds


def search_in_vain(trials, changes):
    for change in range(changes):
        trials.challenge((Order("direct", ((1, change),)),), 0)


def test_a_change_that_fails_in_its_own_world_costs_one_run():
    trials, worlds = begin(8)
    before = sum(len(world.plans) for world in worlds)
    search_in_vain(trials, 5)
    assert sum(len(world.plans) for world in worlds) == before + 5
    assert trials.best == STEADY


def test_a_plan_that_was_only_lucky_is_overturned_by_more_worlds():
    trials, worlds = begin(64)
    trials.challenge(LUCKY, 0)
    assert trials.best == LUCKY
    search_in_vain(trials, 200)
    assert trials.best == STEADY
    assert 9 <= len(trials.losses) < 20
    assert set(trials.losses) == {10}
    assert all(len(set(world.plans)) == len(world.plans) for world in worlds)


def test_worlds_are_added_only_while_there_are_any():
    trials, _ = begin(5)
    trials.challenge(LUCKY, 0)
    search_in_vain(trials, 200)
    assert (trials.best, len(trials.losses)) == (LUCKY, 5)
