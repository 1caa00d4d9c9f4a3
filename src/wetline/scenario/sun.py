"""When it is dark."""

from __future__ import annotations

from datetime import UTC, datetime

import numpy as np

from wetline._arrays import Bools, Floats

_HORIZON_DEG = -0.833  # the sun's upper limb, refracted
_J2000 = datetime(2000, 1, 1, 12, tzinfo=UTC)


def is_dark(start: datetime, minutes: Floats, lon: float, lat: float) -> Bools:
    """Whether the sun has set, by the Astronomical Almanac's low-precision formulas."""
    days = (start - _J2000).total_seconds() / 86_400 + minutes / 1440
    anomaly = np.radians(357.529 + 0.98560028 * days)
    centre = 1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly)
    ecliptic, tilt = np.radians(280.459 + 0.98564736 * days + centre), np.radians(23.439)
    ascension = np.arctan2(np.cos(tilt) * np.sin(ecliptic), np.cos(ecliptic))
    declination = np.arcsin(np.sin(tilt) * np.sin(ecliptic))
    hour_angle = np.radians(280.46061837 + 360.98564736629 * days + lon) - ascension
    height = np.sin(np.radians(lat)) * np.sin(declination)
    height += np.cos(np.radians(lat)) * np.cos(declination) * np.cos(hour_angle)
    return np.asarray(height < np.sin(np.radians(_HORIZON_DEG)))
