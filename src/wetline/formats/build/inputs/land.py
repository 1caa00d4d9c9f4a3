"""Options about the land."""

# ruff: noqa: RUF009 (each call returns a dataclass field)

from __future__ import annotations

from dataclasses import dataclass

from wetline.errors import InputError
from wetline.formats.build.inputs import option
from wetline.formats.build.inputs.option import File, Files, OptionGroup


@dataclass(frozen=True, kw_only=True)
class MapInputs(OptionGroup):
    title = "The map"

    data_set: File | None = option.path(
        "--from", "A whole data set: a folder, a zip or a landscape file."
    )
    crs: str | None = option.text("--crs", "CRS", "The coordinate system of layers that have none.")
    cell_size_m: float | None = option.number(
        "--cell-size", "METRES", "Default: the fuel map's.", 1, 5000
    )
    radius_km: float | None = option.number(
        "--radius", "KM", "Keep only this much map around the fire.", 0.1, 500
    )


@dataclass(frozen=True, kw_only=True)
class FuelInputs(OptionGroup):
    title = "Fuel"

    map: File | None = option.path("--fuel", "A raster of fuel or land cover, or a landscape file.")
    system: str | None = option.choice(
        "--fuel-system",
        ("fbp", "fbfm13", "fbfm40", "nlcd", "worldcover", "corine", "igbp"),
        "What the fuel codes mean.",
    )
    lookup: File | None = option.path("--lookup", "A table of codes and fuel types.")


@dataclass(frozen=True, kw_only=True)
class ReliefInputs(OptionGroup):
    title = "Relief"

    elevation: File | None = option.path("--elevation", "A raster of heights.")
    elevation_unit: str | None = option.choice(
        "--elevation-unit", ("m", "ft"), "Default: what the file says, or metres."
    )


@dataclass(frozen=True, kw_only=True)
class GroundInputs(OptionGroup):
    title = "Roads and water"

    roads: Files = option.paths("--roads", "Roads that engines and crews can use.")
    water: Files = option.paths("--water", "Lakes and rivers where aircraft can refill.")


@dataclass(frozen=True, kw_only=True)
class SeasonInputs(OptionGroup):
    title = "Season"

    curing: File | float | None = option.text(
        "--curing", "PERCENT|PATH", "How much of the grass is dead."
    )
    ndvi: File | None = option.path("--ndvi", "A raster of greenness, to estimate curing from.")
    red: File | None = option.path("--red", "With --near-infrared, an image in place of --ndvi.")
    near_infrared: File | None = option.path("--near-infrared", "See --red.")
    leaves: str | None = option.choice(
        "--leaves", ("green", "leafless"), "Of broadleaf trees. Default: by the date."
    )
    grass: str | None = option.choice("--grass", ("standing", "matted"), "Default: by the date.")
    foliar_moisture_pct: float | None = option.number(
        "--foliar-moisture", "PERCENT", "Of conifer needles.", 30, 300
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        ways = {"--curing": self.curing, "--ndvi": self.ndvi, "--red": self.red}
        if len(given := [flag for flag, value in ways.items() if value is not None]) > 1:
            raise InputError("each of these sets the curing", "Give one.", " and ".join(given))
