"""What lies on the ground. Every layer is a 2-D array on the scenario's grid."""

from __future__ import annotations

from dataclasses import dataclass

from wetline._arrays import Bools, Floats, Ints
from wetline.behavior.fuels import FuelClass


@dataclass(frozen=True, slots=True, eq=False)
class Canopy:
    """The tree layer, which shelters and crowns the US fuel models. FBP types bring their own."""

    cover_pct: Floats
    height_m: Floats
    base_height_m: Floats
    bulk_density_kg_per_m3: Floats


@dataclass(frozen=True, slots=True, eq=False)
class Terrain:
    """Fuel and relief. Float layers are float32 and hold no NaN."""

    classes: tuple[FuelClass, ...]
    fuel: Ints  # uint8: an index into `classes`
    elevation_m: Floats | None = None
    slope_pct: Floats | None = None  # with `aspect_deg`; otherwise both follow from elevation
    aspect_deg: Floats | None = None  # downslope, clockwise from the grid's up
    curing_pct: Floats | None = None  # otherwise the season's
    load: Floats | None = None  # fuel level, as a multiple of the model's standard load
    canopy: Canopy | None = None
    roads: Bools | None = None
    water: Bools | None = None  # where aircraft can refill, besides cells of the water class
