"""Options about the weather."""

# ruff: noqa: RUF009 (each call returns a dataclass field)

from __future__ import annotations

from dataclasses import dataclass

from wetline.formats.build.inputs import option
from wetline.formats.build.inputs.option import Files, OptionGroup


@dataclass(frozen=True, kw_only=True)
class WeatherInputs(OptionGroup):
    title = "Weather"

    files: Files = option.paths(
        "--weather", "A table, a spot forecast, FARSITE's or WindNinja's files, NetCDF or rasters."
    )
    ensemble: Files = option.paths(
        "--ensemble", "The weather of one member of an ensemble, or a folder of them."
    )
    starting_codes: str | None = option.text(
        "--starting-codes", "FFMC,DMC,DC", "The codes before the weather's first row."
    )
    hourly_ffmc: str | None = option.choice(
        "--hourly-ffmc",
        ("diurnal", "van-wagner"),
        "How the FFMC follows the day. Default: diurnal, from daily codes.",
    )
    wind_speed: float | None = option.number("--wind-speed", "KMH", "At 10 m in the open.")
    wind_from: float | None = option.number("--wind-from", "DEGREES", "Clockwise from true north.")
    ffmc: float | None = option.number("--ffmc", "N", "The Fine Fuel Moisture Code, for FBP fuels.")
    bui: float | None = option.number("--bui", "N", "The Buildup Index, for FBP fuels.")
    moisture: str | None = option.text(
        "--moisture", "1H,10H,100H,HERB,WOODY", "In percent, for US fuel models."
    )
    wind_shift: float | None = option.number(
        "--wind-shift", "DEGREES", "Added to the wind's direction."
    )
    wind_shift_until: str | None = option.text(
        "--wind-shift-until", "ISO-TIME", "When that shift ends. Default: never."
    )
    wind_patch: Files = option.texts(
        "--wind-patch", "PATH=DEGREES", "An area with a fixed wind direction."
    )
    wind_unit: str | None = option.text(
        "--wind-unit", "UNIT", "Of the weather file: km/h, mph, m/s or knots."
    )
    wind_height: str | None = option.text(
        "--wind-height", "HEIGHT", "Where the wind was measured, such as 20ft or 2m. Default: 10m."
    )
    temperature_unit: str | None = option.text(
        "--temperature-unit", "UNIT", "Of the weather file: C or F."
    )
    weather_zone: str | None = option.text(
        "--weather-zone", "ZONE", "Of the weather file. Default: that of --start."
    )
    station: str | None = option.text(
        "--station", "NAME", "One of several in the weather file. Default: the nearest."
    )
    rain: str | None = option.choice(
        "--rain", ("amounts", "totals"), "Whether the weather file's rain is a running total."
    )
    repeated_rows: str | None = option.choice(
        "--repeated-rows", ("first", "last"), "Which counts, of weather rows with the same time."
    )
    variation: float | None = option.number(
        "--variation", "FACTOR", "Scales how much runs differ. Default: 1.", 0, 5
    )
