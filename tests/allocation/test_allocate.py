import pickle
from concurrent.futures import Future
from dataclasses import replace
from datetime import timedelta

import pytest

import wetline as wl
from tests.allocation.meadows import fire, fleet, unit
from wetline.reports.allocation.files import allocation_document
from wetline.scenario.values import Costs

QUICK = {"seconds": 0.2, "plans": False}


def with_units(scenario, *units):
    return replace(scenario, fleet=wl.Fleet(units))


def places(allocation):
    return {name: share.name for share in allocation.shares for name in share.units}


@pytest.fixture(scope="module")
def two():
    """The bases are beside the empty meadow, and 25 km from the village."""
    return [fire("Empty", 0), fire("Village", 30, buildings=400)]


@pytest.fixture(scope="module")
def made(two):
    return wl.allocate(two, fleet(5, helicopter=2), seconds=0.6, plans=False)


def test_a_force_goes_together_to_what_matters_and_not_to_what_is_near(made):
    assert places(made) == {"helicopter 1": "Village", "helicopter 2": "Village"}
    assert made.baseline_shares["nearest"] == (("helicopter 1", "helicopter 2"), ())
    assert [len(units) for units in made.baseline_shares["even"]] == [1, 1]
    assert made.savings["nearest"].low > 0
    assert made.loss.mean == pytest.approx(sum(share.loss_with.mean for share in made.shares))


def test_escape_is_less_likely_with_a_share_and_the_same_without_one(made):
    empty, village = made.shares
    assert village.escape_with.high < village.escape_without.low
    assert empty.escape_with == empty.escape_without
    assert empty.one_more["helicopter"].saves.mean > 0


def test_fires_are_ranked_by_what_one_more_unit_buys(made):
    first, second = sorted(made.shares, key=lambda share: share.rank)
    assert (first.rank, second.rank) == (1, 2)
    assert first.one_more["helicopter"].saves.mean > second.one_more["helicopter"].saves.mean


def test_the_loss_is_that_of_an_ordinary_simulation_of_the_new_scenario(made):
    village = made.shares[1]
    fought = wl.simulate(
        village.scenario,
        response=wl.plan(village.scenario, wl.Strategy("flanks"), runs=2).action,
        runs=60,
    )
    free = wl.simulate(village.given, runs=60)
    assert village.loss_without.low < free.outcomes.loss.mean() < village.loss_without.high
    assert fought.outcomes.loss.mean() < village.loss_without.low


class Elsewhere:
    """Sends everything through pickle, as a cluster does, and so keeps no cache."""

    def submit(self, *call):
        function, *arguments = pickle.loads(pickle.dumps(call))
        future = Future()
        future.set_result(pickle.loads(pickle.dumps(function(*arguments))))
        return future


def test_the_result_is_the_same_on_any_workers(two):
    units, results = fleet(12, helicopter=3, bulldozer=2), []
    for execution in (wl.Execution(3), wl.Execution(1, Elsewhere())):
        made = wl.allocate(two, units, seconds=0.2, execution=execution)
        results.append((allocation_document(made), [s.plan.action.orders for s in made.shares]))
    assert results[0] == results[1]
    assert any(order for orders in results[0][1] for order in orders)


def test_own_units_stay_until_they_are_freed(two):
    own = fleet(0, helicopter=2).units
    fires = [with_units(two[0], *own), fire("Village", 30, buildings=8000)]
    kept = wl.allocate(fires, **QUICK)
    assert set(places(kept).values()) == {"Empty"}
    assert not kept.moves
    freed = wl.allocate(fires, free=["helicopter 2"], pins={"helicopter 1": "Village"}, **QUICK)
    assert set(places(freed).values()) == {"Village"}
    assert {move.from_fire for move in freed.moves} == {0}
    assert not freed.shares[0].scenario.fleet.units


def test_a_unit_that_leaves_its_line_loses_it_and_travels_from_where_it_is():
    home, away = fire("Home", 0, buildings=100), fire("Away", 20)
    ends = [tuple(map(float, home.grid.to_lonlat(row, 20))) for row in (14, 26)]
    dozer = wl.Unit("Dozer", "bulldozer", *ends[0], pin=wl.Pin("line", tuple(ends)))
    home = with_units(home, dozer)
    world = wl.Landscape(home)
    state = world.run(world.initial_state(), wl.Orders([None]), 15)
    given = {"states": [state, None]} | QUICK
    stays = wl.allocate([home, away], pins={"Dozer": 0}, **given)
    goes = wl.allocate([home, away], pins={"Dozer": 1}, **given)
    assert goes.shares[0].loss_with.mean > stays.shares[0].loss_with.mean
    (move,) = goes.moves
    assert move.leaves == home.time_at(15)
    assert home.grid.to_rowcol(*move.origin)[0] == pytest.approx(state.units[0].row, abs=0.01)
    assert state.units[0].row > 14
    assert goes.shares[1].scenario.fleet.units[0].pin is None


def test_pins_and_the_reserve_bind_the_proposal_and_every_rule(two):
    limits = {"pins": {"helicopter 1": 0}, "reserve": {"helicopter": 1, "bulldozer 1": 1}}
    made = wl.allocate(two, fleet(28, helicopter=3, bulldozer=1), **limits, **QUICK)
    held = {one.unit for one in made.unsent if one.cause == "reserve"}
    assert held in ({"helicopter 2", "bulldozer 1"}, {"helicopter 3", "bulldozer 1"})
    for empty, village in [[s.units for s in made.shares], *made.baseline_shares.values()]:
        assert "helicopter 1" in empty
        assert not held & {*empty, *village}


def test_a_unit_that_can_reach_no_fire_is_listed_with_the_reason(two):
    units = (
        unit("Far", "bulldozer", 200),
        unit("Tomorrow", "helicopter", 5, available_minute=900),
        unit("Roadless", "engine", 5),
    )
    made = wl.allocate(two, wl.Fleet(units), **QUICK)
    causes = {one.unit: one.cause for one in made.unsent}
    assert causes == {"Far": "late", "Tomorrow": "unavailable", "Roadless": "off_road"}
    gale = wl.allocate([fire("Gale", 0, wind_kmh=60, hours=0.5)], fleet(5, helicopter=1), **QUICK)
    assert gale.unsent[0].cause == "wind"


def test_units_that_share_a_name_are_told_apart_or_counted_once(two):
    fires = [
        with_units(one, unit("H", "helicopter", km)) for one, km in zip(two, (0, 30), strict=True)
    ]
    made = wl.allocate(
        fires, wl.Fleet((unit("H", "helicopter", 9),)), pins={"H (fleet)": 1}, **QUICK
    )
    assert places(made) == {"H (Empty)": "Empty", "H (Village)": "Village", "H (fleet)": "Village"}
    made = wl.allocate([fires[0], two[1]], wl.Fleet((unit("H", "helicopter", 9),)), **QUICK)
    assert places(made) == {"H": "Empty"}
    assert "both list H" in made.warnings[0]
    with pytest.raises(wl.InputError, match=r"several fires have .* H \(Empty\)"):
        wl.allocate(fires, free=["H"])


def test_a_fire_that_cannot_spread_gets_nothing(two):
    terrain = replace(two[0].terrain, fuel=two[0].terrain.fuel + 2)
    made = wl.allocate([replace(two[0], terrain=terrain)], fleet(5, helicopter=1), seconds=0.2)
    assert [(one.unit, one.cause) for one in made.unsent] == [("helicopter 1", "no_gain")]
    assert made.loss.mean == 0


def test_fires_that_cannot_be_weighed_against_each_other_are_refused(two):
    late = replace(two[1], start=two[1].start + timedelta(hours=3))
    with pytest.raises(wl.InputError, match=r"do not overlap: Empty ends at .* Village starts"):
        wl.allocate([two[0], late], fleet(5, helicopter=1))
    dear = replace(two[1], values=replace(two[1].values, costs=Costs(per_building=80)))
    with pytest.raises(wl.InputError, match="differently: per_building is 50 against 80"):
        wl.allocate([two[0], dear], fleet(5, helicopter=1))


@pytest.mark.parametrize(
    ("limits", "words"),
    [
        ({"reserve": {"helicopter": 2}}, "asks for 2 of 'helicopter'"),
        ({"reserve": ["Nobody"]}, "no unit 'Nobody'"),
        ({"pins": {"helicopter 1": 2}}, "no fire 2"),
        ({"pins": {"engine 1": 0}}, "no road near enough"),
        ({"free": ["helicopter 1"]}, "to be freed from a fire"),
        ({"seconds": 0}, "above 0"),
    ],
)
def test_limits_that_cannot_be_kept_are_refused(two, limits, words):
    with pytest.raises(wl.InputError, match=words):
        wl.allocate(two, fleet(5, helicopter=1, engine=1), **limits)
