"""How far the fire models are from observed rates of spread, and for how long an error holds."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
import pandas as pd

from tests.conftest import DATA
from wetline.behavior.conditions import Conditions, Season
from wetline.behavior.fire import Site, behave, fuel_table, prepare
from wetline.behavior.fuels import FuelClass

FOLDER = DATA / "spread_rates"
# Stand-ins for the Portuguese fuel models. Each model's median error is taken out afterwards.
_STAND_INS = {
    "FM1": (232,),
    "FM2": (235,),
    "FM3": (231,),
    "FM4": (4, 234, 237),
    "FM5": (233, 236),
    "FM10": (221, 222, 223, 227),
}
_LAGS_HOURS = 0, 2, 8, 32, 200


def head_m_per_min(model: str, moisture_pct: float, site: Site) -> float:
    table = fuel_table([FuelClass(1, model, model)], Season())
    prepared, dead = table.copy(), (moisture_pct + more for more in (0.0, 1.0, 2.0))
    prepare(table, Conditions(90.0, 60.0, *dead, 39.0, 90.0), prepared)
    return behave(prepared, 0, site).head_m_per_min


def describe(name: str, errors: pd.Series) -> None:
    low, middle, high = np.exp(errors.quantile([0.1, 0.5, 0.9]))
    print(
        f"{name}: observed ÷ modelled is {middle:.2f} ({low:.2f} to {high:.2f}) on {len(errors)}; "
        f"its logarithm has a standard deviation of {errors.std():.2f}"
    )


def crown_fires() -> None:
    runs = pd.read_csv(FOLDER / "alexander_cruz_2006_crown_fires.csv", skiprows=[1], dtype=float)
    stand = Site(canopy_cover_pct=60.0, canopy_height_m=15.0, canopy_base_m=1.0)
    modelled = [
        head_m_per_min(
            "TU5", run.M, stand._replace(wind_x_kmh=run.U_10, canopy_density_kg_per_m3=run.CBD)
        )
        for run in runs.itertuples()
    ]
    describe("Crown fires", np.log(runs.ROS / modelled))


def portuguese_runs() -> None:
    runs = pd.read_csv(FOLDER / "pt_firesprd_v3_runs.csv", parse_dates=["sdate", "edate"])
    models = {code: model for model, codes in _STAND_INS.items() for code in codes}
    runs = runs[runs.fuel_model.isin(models)].copy()
    runs["modelled"] = [
        head_m_per_min(models[run.fuel_model], run.dfmc_av, Site(run.wv10_kh_av))
        for run in runs.itertuples()
    ]
    runs = runs[runs.modelled > 0.05].copy()
    runs["error"] = np.log(runs.ros_p / 60 / runs.modelled)
    describe("Portuguese runs", runs.error)
    runs["error"] -= runs.groupby("fuel_model").error.transform("median")
    describe("  without each fuel's median", runs.error)
    describe("  in wind under 6 km/h", runs.error[runs.wv10_kh_av < 6])
    runs["middle"] = runs.sdate + (runs.edate - runs.sdate) / 2
    pairs = runs.merge(runs, on="fire_id")
    hours = (pairs.middle_y - pairs.middle_x).dt.total_seconds() / 3600
    for least, most in pairwise(_LAGS_HOURS):
        some = pairs[(hours > least) & (hours <= most)]
        alike = some.error_x.corr(some.error_y)
        print(f"  runs of one fire, {least} to {most} h apart, correlate by {alike:.2f}")


if __name__ == "__main__":
    crown_fires()
    portuguese_runs()
