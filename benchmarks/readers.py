"""Readers of GIS files: ten times the input costs about ten times as much, and too much is refused.

Times are of the processor, so a busy machine changes them little.
"""

import math
import resource
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import shapely
from rasterio import Affine

from tests.formats import maps
from wetline.formats.gis import fuel_models, limits, points
from wetline.formats.gis.observed import read_observed

MOST_RATIO, MOST_REFUSAL_S = 15, 2
MODEL = "{} A 0.5 0.5 0 0.6 1.0 dynamic 2000 1800 1800 1.5 15 8000 8000\n"


def ring(fixes):
    """With a GPS unit's jitter, so that it crosses itself."""
    angles = np.linspace(0, 6.2, fixes)
    cells = 20 + 15 * np.array([np.sin(angles), np.cos(angles)])
    return np.column_stack(
        maps.lonlat(*cells + np.random.default_rng(0).normal(0, 0.03, cells.shape))
    )


def gpx(folder, size):
    fixes = "".join(f'<trkpt lat="{lat:.6f}" lon="{lon:.6f}"/>' for lon, lat in ring(size))
    path = maps.text(folder / "a.gpx", f"<gpx><trk><trkseg>{fixes}</trkseg></trk></gpx>")
    return lambda: read_observed(path)


def typed_positions(folder, size):
    rows = (
        f"Сосновка {at};49°{at % 6000 / 100:.2f}'N;117°{at // 6000}.5'W\n" for at in range(size)
    )
    (path := folder / "a.csv").write_bytes(f"name;lat;lon\n{''.join(rows)}".encode("cp1251"))
    return lambda: points.read_shapes(path)


def geodatabase(folder, size):
    path = maps.vector(folder / "a.gdb", shapely.points(ring(size)), driver="OpenFileGDB")
    return lambda: points.read_shapes(path)


def shapefile(folder, size):
    path = maps.vector(folder / "a.shp", shapely.points(ring(size)))
    return lambda: points.read_shapes(path)


def custom_models(folder, size):
    path = maps.text(folder / "a.fmd", "".join(map(MODEL.format, range(1, size + 1))))
    return lambda: fuel_models.read_fuel_models(path)


def fuel_breaks(folder, size):
    lines = (shapely.LineString([xy, xy + 0.001]) for xy in ring(size))
    path = maps.geojson(folder / "a.json", *((line, {"width": 150}) for line in lines))
    return lambda: maps.build(folder, fuel_breaks=path)


def control_lines(folder, size):
    path = maps.geojson(folder / "a.json", shapely.LineString(ring(size)))
    return lambda: maps.build(folder, control_lines=path)


def orders(folder, size):
    """Fifty for each aircraft."""
    place = maps.latlon(9, 9)
    rows = (f'H{at // 50},uav,{place},"direct {place}",13:00\n' for at in range(size))
    path = maps.text(folder / "a.csv", f"name,type,lat,lon,pin,from\n{''.join(rows)}")
    return lambda: maps.build(folder, fleet=path)


def rasters(folder, size):
    """Percent conifer, and slope and aspect against the heights."""
    side = math.isqrt(size)
    cell_m = maps.SIDE * maps.CELL / side
    east = np.indices((side, side), "float32")[1] * cell_m
    layers = {"fuel": 0 * east + 40, "percent_conifer": east // 41, "dem": east / 4}
    layers |= {"slope": 0 * east + 25, "aspect": 0 * east + 270}
    for name, values in layers.items():
        corner = Affine(cell_m, 0, maps.WEST, 0, -cell_m, maps.NORTH)
        maps.raster(folder / f"{name}.tif", values, transform=corner)
    return lambda: maps.build(folder, from_=folder, fuel_system="fbp")


SIZES = {gpx: 20_000, typed_positions: 2000, geodatabase: 20_000, shapefile: 20_000}
SIZES |= {custom_models: 25, fuel_breaks: 500, rasters: 400_000}
SIZES |= {control_lines: 20_000, orders: 500}


def seconds_to_read(write, size):
    with TemporaryDirectory() as name:
        read, times = write(Path(name), size), []
        for _ in range(3):
            began = time.process_time()
            read()
            times.append(time.process_time() - began)
    return min(times)


def oversized(folder):
    for name, head, size in (
        ("bytes.gpx", b"<gpx>", limits.MAX_GPX_BYTES),
        ("bytes.fmd", b"ENGLISH\n", fuel_models.MAX_BYTES),
    ):
        with (folder / name).open("wb") as file:
            file.write(head + b" " * size)
    maps.text(folder / "models.fmd", MODEL.format(21) * (fuel_models.MAX_MODELS + 1))
    maps.text(
        folder / "typed.csv", "name,mgrs\n" + "A,11UNQ0005099950\n" * (points.MAX_TYPED_ROWS + 1)
    )
    many = shapely.points(np.zeros((limits.MAX_FEATURES + 1, 2)))
    maps.vector(folder / "features.gdb", many, driver="OpenFileGDB")
    return sorted(folder.iterdir())


def seconds_to_refuse(path):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [sys.executable, "-m", "wetline", "inspect", path]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    assert done.returncode == 2, done.stdout + done.stderr
    assert "limit" in done.stderr, done.stderr
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main():
    missed = False
    for write, size in SIZES.items():
        small, large = (seconds_to_read(write, one) for one in (size, 10 * size))
        missed |= large > MOST_RATIO * small
        print(
            f"{write.__name__}: {10 * size:,} in {large:.2f} s, {large / small:.1f} times as long "
            f"as a tenth (target {MOST_RATIO})"
        )
    with TemporaryDirectory() as name:
        for path in oversized(Path(name)):
            missed |= (seconds := seconds_to_refuse(path)) > MOST_REFUSAL_S
            print(
                f"Refusing {path.name}, whole command: {seconds:.2f} s (target {MOST_REFUSAL_S} s)"
            )
    sys.exit(missed)


if __name__ == "__main__":
    main()
