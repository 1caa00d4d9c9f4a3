"""The quantities that a run takes, from those that a file gives in their place."""

from __future__ import annotations

import numpy as np

from wetline._arrays import Floats
from wetline.formats.weather.quantities import humidity_pct


def derived(given: dict[str, Floats]) -> dict[str, Floats]:
    """The arrays are of one shape. Wind comes out as speed and direction, and air as humidity."""
    values = dict(given)
    if "toward" in values:
        values["direction"] = (values.pop("toward") + 180) % 360
    if "east" in values:
        east, north = values.pop("east"), values.pop("north")
        values["wind"] = np.hypot(east, north)
        values["direction"] = np.degrees(np.arctan2(-east, -north)) % 360
    if "dew_point" in values:
        values["humidity"] = humidity_pct(values["temperature"], values.pop("dew_point"))
    if "wind" in values and "direction" in values:  # A calm needs no direction.
        calm = np.isnan(values["direction"]) & (values["wind"] == 0)
        values["direction"] = np.where(calm, 0, values["direction"])
    return values
