"""Each reader of weather refuses input past its limit in 2 s, and its cost follows its input."""

import tempfile
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from pathlib import Path

import netCDF4
import numpy as np
import rasterio

from wetline.errors import InputError
from wetline.formats.weather import WeatherOptions, build_weather
from wetline.scenario.grid import Grid

START = datetime(2025, 8, 15, tzinfo=UTC)
GRID = Grid("EPSG:32611", 498_000, 5_502_000, 100, 40, 40)
REFUSAL_S, TENFOLD = 2.0, 15.0

Writer = Callable[[Path, int], Path]


def hours(count: int) -> list[datetime]:
    return [START + timedelta(hours=at) for at in range(count)]


def text(path: Path, *lines: str) -> Path:
    path.write_text("\n".join(lines))
    return path


def raster(path: Path, bands: int) -> Path:
    place = {"crs": GRID.crs, "transform": rasterio.Affine(1000, 0, 498_000, 0, -1000, 5_502_000)}
    with rasterio.open(path, "w", "GTiff", 4, 4, bands, dtype="uint8", **place) as file:
        file.write(np.full((bands, 4, 4), 10, "uint8"))
    return path


def ensemble(folder: Path, count: int) -> Path:
    rows = (f"{member},{at},10,270" for member in range(count) for at in hours(240))
    return text(folder / "a.csv", "member,time,ws,wd", *rows)


def spot(folder: Path, count: int) -> Path:
    table = "TIME (UTC)      12A 6AM 12P 6PM\n20 FT wind dir..W   W   W   W\n"
    table += "20 FT wind spd..5   5   5   5"
    head = "Spot Forecast for Pine", "1200 AM UTC Fri Aug 15 2025"
    return text(folder / "a.txt", *head, *[table] * count)


def moistures(folder: Path, count: int) -> Path:
    return text(folder / "a.fms", *(f"{model} 6 7 8 60 90" for model in range(count)))


def farsite_input(folder: Path, count: int) -> Path:
    rows = (f"{at:%Y %m %d %H%M} 90 15 0.00 10 270 0" for at in hours(count))
    return text(folder / "a.input", "RAWS_UNITS: English", f"RAWS: {count}", *rows)


def atm(folder: Path, count: int) -> Path:
    raster(folder / "a.tif", 1)
    return text(folder / "a.atm", *(f"{at:%m %d %H%M} a.tif a.tif" for at in hours(count)))


def netcdf(folder: Path, count: int) -> Path:
    with netCDF4.Dataset(folder / "a.nc", "w") as file:
        for name, values in {"time": range(count), "lat": [49.6], "lon": [-117.0]}.items():
            file.createDimension(name, len(values))
            file.createVariable(name, "f8", (name,))[:] = np.array(values)
        file["time"].units = "minutes since 2025-08-15"
        for name in ("u10", "v10"):
            file.createVariable(name, "f4", ("time", "lat", "lon"))[:] = 3
            file[name].units = "m/s"
    return folder / "a.nc"


def rasters(folder: Path, count: int) -> Path:
    raster(folder / "wd.tif", count // 2)
    return raster(folder / "ws_kmh.tif", count // 2)


# Each writer, a small size, and one past the limit.
READERS: dict[str, tuple[Writer, int, int]] = {
    "Ensemble": (ensemble, 10, 101),
    "Spot forecast": (spot, 300, 25_000),
    ".fms": (moistures, 100, 1001),
    ".input": (farsite_input, 5000, 300_000),
    ".atm": (atm, 30, 2001),
    "NetCDF": (netcdf, 1000, 200_001),
    "Rasters": (rasters, 100, 5002),
}


def cost(writer: Writer, count: int) -> tuple[float, str]:
    """CPU seconds, and the cause if the file is refused."""
    with tempfile.TemporaryDirectory() as folder:
        options = WeatherOptions((writer(Path(folder), count),), wind_from_deg=0, wind_speed_kmh=5)
        began, cause = time.process_time(), ""
        try:
            build_weather(options, start=START, hours=2, grid=GRID, systems=["us"])
        except InputError as error:
            cause = error.cause
        return time.process_time() - began, cause


def main() -> None:
    missed = []
    for name, (writer, small, too_large) in READERS.items():
        # The best of three, since the first loads libraries and any may meet a busy machine.
        one, _ = min(cost(writer, small) for _ in range(3))
        ten, fault = min(cost(writer, 10 * small) for _ in range(3))
        refusal_s, cause = cost(writer, too_large)
        print(
            f"{name}: ten times the input takes {ten / one:.1f} times as long, {ten:.2f} s "
            f"(target {TENFOLD:g}); refused in {refusal_s:.2f} s (target {REFUSAL_S:g} s): {cause}"
        )
        if fault or not cause or refusal_s > REFUSAL_S or ten > TENFOLD * one:
            missed.append(f"{name} {fault}")
    if missed:
        raise SystemExit(f"Missed: {', '.join(missed)}")


if __name__ == "__main__":
    main()
