"""How far a fire may depart from the stated weather and from the fire models."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from wetline._arrays import Floats

SECTORS = 8  # around the middle of the fire, clockwise from the grid's up

# The fields of `Uncertainty` that say how much varies.
SIZES = (
    "wind_direction_deg",
    "wind_speed",
    "spread",
    "hourly_direction_deg",
    "hourly_speed",
    "hourly_spread",
    "local_spread",
    "local_wind_kmh",
    "moisture",
    "shifts_per_day",
)
_FIRST_RELEASE = dict(zip(SIZES, (10.0, 0.15, 0.15, 10.0, 0.1), strict=False))


@dataclass(frozen=True, slots=True)
class Correction:
    """How one run departs from the stated weather. All factors on the spread multiply."""

    wind_offset_deg: float = 0.0
    wind_factor: float = 1.0
    spread_factor: float = 1.0
    sector_factors: tuple[float, ...] = ()  # one for each of the `SECTORS`, or none
    fuel_factors: tuple[tuple[str, float], ...] = ()  # by the fuel's model

    def __post_init__(self) -> None:
        if len(self.sector_factors) not in (0, SECTORS):
            raise ValueError(f"there are {SECTORS} sectors, not {len(self.sector_factors)}")

    @property
    def point(self) -> Floats:
        """The offset and the logarithms of the factors, in which corrections can be mixed."""
        with np.errstate(divide="ignore"):  # A factor of 0 comes back as 0.
            return np.array([self.wind_offset_deg, *np.log([self.wind_factor, self.spread_factor])])


@dataclass(frozen=True, slots=True)
class Uncertainty:
    """Standard deviations. Those of speed, spread and moisture are of the logarithm.

    The first three errors last for a whole run, and the hourly ones drift. Where there are `fitted`
    corrections, a run starts from one of those, which fades into its own errors.
    """

    wind_direction_deg: float = 15.0
    wind_speed: float = 0.25
    spread: float = 0.45
    hourly_direction_deg: float = 15.0
    hourly_speed: float = 0.2
    fitted: tuple[Correction, ...] = ()
    fitted_minute: float = 0.0  # when the fire was last seen
    half_life_minutes: float | None = None  # None if they last
    lasting_share: float = 0.0  # of a fitted correction, which never fades
    passed_chance: float = 0.0  # that a run takes no fitted correction at all
    hourly_spread: float = 0.3
    local_spread: float = 0.3  # of each fuel model, and again of each sector
    local_wind_kmh: float = 4.0  # drifts, and adds to the wind from the west and from the south
    moisture: float = 0.15  # of dead fuel, for a whole run
    shifts_per_day: float = 1.0  # of the wind, which the weather does not show
    centre: tuple[float, float] | None = None  # of the sectors, in WGS 84; or else the first fire's

    def unfitted(self) -> Uncertainty:
        return Uncertainty(**{name: getattr(self, name) for name in SIZES})

    def times_the_usual(self, factor: float) -> Uncertainty:
        """With every error at that multiple of its default. A fit is kept."""
        usual = Uncertainty()
        return replace(self, **{name: factor * getattr(usual, name) for name in SIZES})

    def upgraded(self) -> Uncertainty:
        """What figures that the first release stored stand for today.

        It spelled out its defaults, times any `--variation`. Those are replaced by today's, and a
        wish for more than the usual never gives less. Figures that were set one by one are kept.
        """
        ratios = [getattr(self, name) / old for name, old in _FIRST_RELEASE.items()]
        usual = self.times_the_usual(min(max(ratios), 1.0))
        kept = {name: getattr(self, name) for name in _FIRST_RELEASE}
        if math.isclose(min(ratios), max(ratios)):
            kept = {name: max(size, getattr(usual, name)) for name, size in kept.items()}
        return replace(usual, **kept)

    def share_left(self, minutes: Floats) -> Floats:
        """Of a fitted correction, at these minutes."""
        ages = np.maximum(minutes - self.fitted_minute, 0)
        fading = 0.5 ** (ages / (self.half_life_minutes or math.inf))
        return np.asarray(self.lasting_share + (1 - self.lasting_share) * fading)
