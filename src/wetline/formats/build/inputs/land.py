"""Options about the land."""

# ruff: noqa: RUF009 (each call returns a dataclass field)

from __future__ import annotations

from dataclasses import dataclass

from wetline.errors import InputError
from wetline.formats.build.inputs import option
from wetline.formats.build.inputs.option import File, Files, OptionGroup

_SHARES = "percent", "fraction"
_HEIGHTS = "m", "ft", "dm", "cm", "ft-x10"
_DENSITIES = "kg/m3", "kg/m3-x100", "g/m3", "lb/ft3", "lb/ft3-x1000"
_ASPECTS = (
    *("degrees", "uphill", "from-east", "from-east-uphill"),
    *("radians", "radians-uphill", "radians-from-east", "classes"),
)
_BY_VALUES = "Default: what the file and its values show."
_BY_HEIGHTS = "Default: what fits the elevation."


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
    models: File | None = option.path("--fuel-models", "FARSITE's custom models (.fmd).")
    percent_conifer: File | float | None = option.text(
        "--percent-conifer", "PERCENT|PATH", "In the mixedwood types M-1 and M-2."
    )
    percent_conifer_unit: str | None = option.choice("--percent-conifer-unit", _SHARES, _BY_VALUES)
    percent_dead_fir: File | float | None = option.text(
        "--percent-dead-fir", "PERCENT|PATH", "In the mixedwood types M-3 and M-4."
    )
    percent_dead_fir_unit: str | None = option.choice(
        "--percent-dead-fir-unit", _SHARES, _BY_VALUES
    )
    breaks: Files = option.paths("--fuel-breaks", "Lines or areas that have no fuel.")


@dataclass(frozen=True, kw_only=True)
class ReliefInputs(OptionGroup):
    title = "Relief"

    elevation: File | None = option.path("--elevation", "A raster of heights.")
    elevation_unit: str | None = option.choice(
        "--elevation-unit", _HEIGHTS[:4], "Default: what the file says, or metres."
    )
    slope: File | None = option.path("--slope", "A raster. Default: from the elevation.")
    slope_unit: str | None = option.choice(
        "--slope-unit", ("percent", "degrees", "ratio", "radians"), _BY_HEIGHTS
    )
    aspect: File | None = option.path("--aspect", "A raster. Default: from the elevation.")
    aspect_unit: str | None = option.choice("--aspect-unit", _ASPECTS, _BY_HEIGHTS)


@dataclass(frozen=True, kw_only=True)
class CanopyInputs(OptionGroup):
    title = "Canopy, over US fuel models"

    cover: File | float | None = option.text("--canopy-cover", "PERCENT|PATH", "The trees' cover.")
    cover_unit: str | None = option.choice("--canopy-cover-unit", (*_SHARES, "classes"), _BY_VALUES)
    height: File | float | None = option.text("--canopy-height", "METRES|PATH", "Their height.")
    height_unit: str | None = option.choice("--canopy-height-unit", _HEIGHTS, _BY_VALUES)
    base: File | float | None = option.text("--canopy-base", "METRES|PATH", "Where crowns begin.")
    base_unit: str | None = option.choice("--canopy-base-unit", _HEIGHTS, _BY_VALUES)
    density: File | float | None = option.text(
        "--canopy-density", "KG/M3|PATH", "The crowns' bulk density."
    )
    density_unit: str | None = option.choice("--canopy-density-unit", _DENSITIES, _BY_VALUES)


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
    curing_unit: str | None = option.choice("--curing-unit", _SHARES, _BY_VALUES)
    ndvi: File | None = option.path("--ndvi", "A raster of greenness, to estimate curing from.")
    ndvi_unit: str | None = option.choice(
        "--ndvi-unit",
        ("1", "100", "1000", "10000", "0-200", "0-255"),
        "How an NDVI of 1 is stored.",
    )
    red: File | None = option.path("--red", "With --near-infrared, an image in place of --ndvi.")
    near_infrared: File | None = option.path("--near-infrared", "See --red.")
    reflectance: str | None = option.choice(
        "--reflectance", ("plain", "sentinel2", "landsat", "landsat-l1"), "The offset in those two."
    )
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
