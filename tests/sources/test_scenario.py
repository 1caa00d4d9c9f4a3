import numpy as np
import pytest

from tests.formats import maps
from tests.sources import services
from tests.sources.services import LAT, LON
from wetline.cli import main
from wetline.errors import InputError
from wetline.formats import scenario_file
from wetline.formats.build import Inputs
from wetline.sources.scenario import around, around_text


def test_a_place_alone_makes_a_scenario(tmp_path):
    path = tmp_path / "a.json"
    with pytest.raises(SystemExit, match="0"):
        main(["new", str(path), "--around", f"{LAT},{LON}", "--radius", "2"])
    scenario = scenario_file.load(path)
    grid, period = scenario.grid, scenario.weather.periods[0]
    assert grid.rows * grid.cell_size_m == pytest.approx(4000, abs=200)
    assert (maps.models(scenario)[5, 5], maps.models(scenario)[-5, 5]) == ("TU2", "GR2")
    expected = services.height_m(*grid.to_lonlat(*np.indices(grid.shape)))
    np.testing.assert_allclose(scenario.terrain.elevation_m, expected, atol=2)
    assert (period.wind_kmh, period.wind_from_deg) == (services.WIND_KMH, services.WIND_FROM_DEG)
    assert scenario.ignitions[0].geometry.coords[0] == (LON, LAT)
    for source in ("WorldCover", "Copernicus", "Open-Meteo"):
        assert source in " ".join(scenario.credits)


def test_with_a_key_the_satellites_say_where_the_fire_is(monkeypatch):
    monkeypatch.setenv("FIRMS_MAP_KEY", services.KEY)
    scenario = around_text(f"{LAT},{LON + 0.01}", Inputs(radius=2)).scenario
    (fire,) = scenario.ignitions
    assert fire.geometry.area > 0
    assert fire.geometry.centroid.coords[0] == pytest.approx((LON, LAT), abs=1e-4)


def test_only_what_the_user_lacks_is_fetched(open_data):
    inputs = Inputs(radius=1, wind_speed=5, wind_from=0, moisture="6,8,10,75,90")
    scenario = around(LON, LAT, inputs).scenario
    assert (scenario.weather.periods[0].wind_kmh, scenario.ignitions) == (5, ())
    assert "/v1/" not in str(open_data.requests)


@pytest.mark.parametrize(("place", "cause"), [("Porto", "not a position"), ("-117,49", "swapped")])
def test_a_bad_place_is_refused_before_any_request(open_data, place, cause):
    with pytest.raises(InputError, match=cause):
        around_text(place, Inputs())
    assert open_data.requests == []
