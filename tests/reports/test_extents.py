import json
import re
from dataclasses import replace

import numpy as np
import pytest
import shapely

from tests.incident.meadow import GRID, meadow, point
from tests.reports.campaign import campaign
from wetline.formats.export.features import Feature
from wetline.incident.plans import plan
from wetline.reports.briefing import briefing
from wetline.reports.extents import forecast_outlook, without_specks
from wetline.reports.files import forecast_files
from wetline.reports.wording import METRIC
from wetline.scenario.edge import EdgeMark
from wetline.scenario.orders import Orders
from wetline.scenario.scenario import Ignition


@pytest.fixture(scope="module")
def forecast():
    """Eight cells of a quarter of a hectare are likely, and twelve more are plausible."""
    found = campaign().with_plan
    chances = np.full(len(found.burn.cells), 0.05, np.float32)
    chances[:8], chances[8:20] = 0.5, 0.1
    return replace(found, burn=replace(found.burn, probability=chances))


def test_only_specks_are_filled_in_an_extent_for_the_field():
    lake, speck, spot = (
        shapely.box(10, 10, 20, 20),
        shapely.box(50, 50, 50.5, 50.5),
        shapely.box(200, 0, 200.1, 0.1),
    )
    fire = shapely.box(0, 0, 100, 100).difference(lake)
    given = shapely.MultiPolygon([fire.difference(speck), speck.buffer(-0.1), spot])
    assert without_specks(Feature(given, {})).geometry.equals(fire.union(spot))


def test_the_outlook_gives_both_extents(forecast):
    assert re.search("likely extent is 2 ha .* worst 5 ha", forecast_outlook(forecast, METRIC))


def test_a_gis_gets_both_extents(forecast):
    features = json.loads(forecast_files(forecast)["extents.geojson"])["features"]
    areas = {
        each["properties"]["name"]: GRID.project(shapely.geometry.shape(each["geometry"])).area
        for each in features
    }
    assert areas == pytest.approx({"Likely extent": 2e4, "Plausible worst extent": 5e4}, rel=0.01)


def test_the_briefing_shows_the_extents_the_record_and_an_edge_that_is_out():
    fire = Ignition(point(30, 20).buffer(0.004))
    heel = EdgeMark(point(30, 14).buffer(0.002), active=False, minute=0)
    scenario = meadow(ignitions=(fire,), edge_marks=(heel,), hours=0.5)
    page = briefing(plan(scenario, action=Orders([]), runs=4))
    wanted = ("Likely by 12:30", "Plausible worst by 12:30", "past fires", "probably out")
    assert all(words in page for words in wanted)
    assert "probably out" not in briefing(campaign())
