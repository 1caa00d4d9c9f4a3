"""LANDFIRE, and Canada's FBP grid."""

import numpy as np
import pytest

from tests.formats import maps
from tests.sources.fetching import START, fetch, stored_warnings
from tests.sources.national_services import ALBERTA, BORDER, OREGON
from wetline.errors import InputError
from wetline.formats.build import Inputs
from wetline.sources.national import country_at
from wetline.sources.scenario import around


def built(place, **options):
    return around(*place, Inputs(**{"radius": 1, "start": "2025-08-10T14:00"} | options))


@pytest.mark.parametrize(
    ("lon", "lat", "country"),
    [
        *((-83.05, 42.35, "US"), (-83.0, 42.28, "CA")),  # Detroit lies north of Windsor.
        *((-116.5, 49.1, "CA"), (-134.4, 58.3, "US"), (-117.0, 32.4, "MX"), (-40, 30, "")),
    ],
)
def test_the_country_follows_the_border(lon, lat, country):
    assert country_at(lon, lat) == country


def test_landfire_gives_fuel_and_canopy_in_their_units():
    result = built(OREGON)
    scenario, canopy = result.scenario, result.scenario.terrain.canopy
    lat = scenario.grid.to_lonlat(*np.indices(scenario.grid.shape))[1]
    land = maps.models(scenario) != "water"
    assert (maps.models(scenario) == np.where(lat > OREGON[1], "TU5", "GR2"))[land].all()
    layers = canopy.cover_pct, canopy.height_m, canopy.base_height_m, canopy.bulk_density_kg_per_m3
    assert [layer[0, 0] for layer in layers] == pytest.approx([55, 19, 1.4, 0.11])
    assert (scenario.grid.cell_size_m, result.warnings) == (30, ())
    assert "LANDFIRE 2024" in " ".join(scenario.credits)
    assert "WorldCover" not in " ".join(scenario.credits)


@pytest.mark.parametrize(
    ("place", "year", "unreleased", "edition"),
    [
        (OREGON, 2024, (), 2023),  # That of 2024 would show the fire's own scar.
        (OREGON, 2025, (2024,), 2023),
        (OREGON, 2010, (), 2016),
        ((-147.7, 64.8), 2025, (), 2016),
        ((-155.5, 19.6), 2025, (), 2016),
    ],
)
def test_the_edition_is_the_newest_from_before_the_fire(
    open_data, place, year, unreleased, edition
):
    open_data.landfire.unreleased = unreleased
    fuel = fetch("fuel", *place, start=START.replace(year=year), radius_km=0.5)
    assert (fuel.name, "own scar" in fuel.doubt) == (f"LANDFIRE {edition}", year < edition)


def test_canadas_grid_gives_fbp_types_and_codes_from_the_weather():
    scenario = built(ALBERTA).scenario
    models = maps.models(scenario)
    assert (models[0, 0], models[0, -1], models[-1, 0]) == ("M-1/M-2", "C-2", "O-1a/O-1b")
    assert scenario.terrain.classes[scenario.terrain.fuel[0, 0]].percent_conifer == 25
    assert scenario.weather.at(0).conditions.bui > 100  # two months without rain


@pytest.mark.parametrize(("north", "beyond"), [(-0.003, "TU2"), (0.003, "M-1/M-2")])
def test_the_border_does_not_stop_the_fire(north, beyond):
    scenario = built((BORDER[0], BORDER[1] + north)).scenario
    assert maps.models(scenario)[0 if north < 0 else -1, 0] == beyond
    assert "land cover stands for fuel" in stored_warnings(scenario)[0]


@pytest.mark.parametrize("options", [{"fuel_system": "worldcover"}, {"moisture": "6,8,10,75,90"}])
def test_land_cover_can_still_be_had(open_data, options):
    assert maps.models(built(ALBERTA, **options).scenario)[0, 0] == "TU2"
    assert "/cwfis" not in str(open_data.requests)


@pytest.mark.parametrize(
    ("place", "reply", "cause"),
    [
        (OREGON, b'{"error": {"code": 429, "message": "Wait."}}', r"limit on requests.*429: Wait"),
        (OREGON, b"<html>Down for patching</html>", "not in the form"),
        (ALBERTA, b"<ows:Exception a='b'>\n<ows:ExceptionText>Too much</ows:", "200: Too much"),
        (ALBERTA, b"II*\0 cut short", "cannot be read"),
        (ALBERTA, b"", "cannot be read"),
    ],
)
def test_a_fault_sent_as_success_is_named(open_data, place, reply, cause):
    open_data.faults = [(200, {}, reply)]
    with pytest.raises(InputError, match=cause):
        fetch("fuel", *place)
