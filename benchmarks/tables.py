"""How soon a table past a limit is refused, and how long years of weather take to read."""

import tempfile
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path

from benchmarks.targets import Targets
from wetline.errors import InputError
from wetline.formats.tables.limits import MAX_CELLS, MAX_ROWS
from wetline.formats.text import MAX_BYTES
from wetline.formats.weather import describe_weather

HEADER = "time,ws,wd,temp,rh,rain\n"
ROW = "2020-01-01 00:00,12,270,21.5,35,0.0\n"


def seconds_to_refuse(path: Path) -> float:
    began = time.perf_counter()
    try:
        describe_weather(path)
    except InputError as error:
        if "limit" in error.cause:
            return time.perf_counter() - began
    raise SystemExit(f"{path.name} was not refused for its size")


def main() -> None:
    targets = Targets()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "weather.csv")
        for limit, row, count in (
            ("bytes", ROW, MAX_BYTES // len(ROW) + 1),
            ("rows", ROW, MAX_ROWS + 1),
            ("cells", "1," * 100 + "\n", MAX_CELLS // 100 + 1),
        ):
            path.write_text(HEADER + row * count)
            seconds = seconds_to_refuse(path)
            targets.at_most(f"Refusing a table of too many {limit}, s", seconds, 2)
        first = datetime(2010, 1, 1, tzinfo=UTC)
        times = (first + timedelta(hours=hour) for hour in range(87_660))
        path.write_text(HEADER + "".join(f"{at:%d/%m/%Y %H:%M}{ROW[16:]}" for at in times))
        began = time.perf_counter()
        describe_weather(path)
        print(
            f"Reading ten years of hourly weather: {time.perf_counter() - began:.1f} s (no target)"
        )
    targets.finish()


if __name__ == "__main__":
    main()
