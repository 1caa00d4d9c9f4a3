"""Growth in fixed weather beside the FARSITE runs that come with two of the observed fires."""

from __future__ import annotations

import rasterio

from benchmarks import hindcast_fires as fires
from wetline.incident.ensemble import simulate

MINUTES = {"arkadia_2011": 120, "ghilarza_2013": 1523}
MOISTURES = {
    "from the weather": {},
    "FARSITE's starting 5 %": {"moisture": "5,8,12,100,100"},
    "11 %": {"moisture": "11,11,12,100,100"},
}


def main() -> None:
    for fire, minutes in MINUTES.items():
        with rasterio.open(fires.FOLDER / fire / "farsite_arrival_minutes.tif") as file:
            arrival = file.read(1, masked=True).filled(-1)
        theirs = (arrival > 0) & (arrival <= minutes)
        print(f"{fires.title(fire)}: FARSITE adds {theirs.sum():,} cells in {minutes} minutes")
        for name, moisture in MOISTURES.items():
            scenario = fires.first_forecast(fire, hours=minutes / 60, **moisture)[0]
            ours = (simulate(scenario, runs=1, fixed_weather=True).raster() > 0) & (arrival != 0)
            by_fuel = ", ".join(
                f"{fuel.code}: {ours[here].sum()} / {theirs[here].sum()}"
                for at, fuel in enumerate(scenario.terrain.classes)
                if (ours | theirs)[here := scenario.terrain.fuel == at].any()
            )
            print(f"  moisture {name}: {ours.sum() / theirs.sum():.1f} times that ({by_fuel})")


if __name__ == "__main__":
    main()
