"""Loading a window of the WorldCover tile, and refusing input past the limits."""

import io
import os
import subprocess
import sys
import time
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.targets import Targets
from tests.conftest import DATA
from wetline.formats.gis import limits

TILE = DATA / "landcover/worldcover/ESA_WorldCover_10m_2021_v200_N00E006_Map.tif"
RUN = "--ignition 0.25,6.6 --start 2024-08-15T13:00Z --hours 6 --wind-speed 20 --wind-from 180"


def measure(*arguments):
    """The message, seconds and peak megabytes of one whole command."""
    began = time.perf_counter()
    command = [sys.executable, "-m", "wetline", *map(str, arguments)]
    process = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    )
    message = process.stderr.read()
    _, _, usage = os.wait4(process.pid, 0)
    return message, time.perf_counter() - began, usage.ru_maxrss / 1000


def oversized(folder):
    header = "ncols 100000\nnrows 100000\nxllcorner 0\nyllcorner 0\ncellsize 30\n1 2\n"
    (folder / "cells.asc").write_text(header)
    with (folder / "vertices.geojson").open("w") as file:
        file.write('{"type":"LineString","coordinates":[')
        file.writelines("[1,2]," * (limits.MAX_VERTICES // 100 + 1) for _ in range(100))
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("fuel.tif", "")
        archive.infolist()[0].file_size = 2 * limits.MAX_UNPACKED_BYTES
    (folder / "unpacked.zip").write_bytes(packed.getvalue())
    with (folder / "rows.csv").open("w") as file:
        file.write("latitude,longitude,acq_date\n")
        file.writelines("1,2,2024-01-01\n" * 30_000 for _ in range(100))
    return sorted(folder.iterdir())


def main():
    targets = Targets()
    with TemporaryDirectory() as name:
        folder = Path(name)
        for path in oversized(folder):
            message, seconds, _ = measure("inspect", path)
            assert "limit" in message, message
            targets.at_most(f"Refusing {path.name}, whole command, s", seconds, 2)
        message, seconds, megabytes = measure(
            "new", folder / "a.json", "--fuel", TILE, *RUN.split()
        )
        assert (folder / "a.json").exists(), message
        targets.at_most("`new` on a 30 km window of the WorldCover tile, s", seconds, 10)
        targets.at_most("  its memory, MB", megabytes, 500)
    targets.finish()


if __name__ == "__main__":
    main()
