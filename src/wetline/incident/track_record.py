"""What a forecast allows for, and how such forecasts have fared, in words for whoever reads one."""

from __future__ import annotations

from wetline.scenario.scenario import Scenario

# `python -m benchmarks.hindcast` fails if these figures are not the ones that it measures.
FIRES, INSIDE_RANGE, WORSE_THAN_WORST = 10, 8, 2

TRACK_RECORD = (
    f"Tried on {FIRES} past fires, the area that burned was inside the forecast range on "
    f"{INSIDE_RANGE}, and the likely extent was often far off. On {WORSE_THAN_WORST} of them, "
    "over a quarter of the growth lay beyond even the plausible worst extent."
)


def variation(scenario: Scenario) -> str:
    """One sentence on how the runs differ."""
    sizes = scenario.uncertainty
    own = (
        f"varies the wind's direction by {sizes.wind_direction_deg:g}°, its speed by "
        f"{100 * sizes.wind_speed:.0f} % and the rate of spread by {100 * sizes.spread:.0f} %"
    )
    if sizes.fitted:
        own = f"starts from what the fire has shown so far, and as that fades it {own}"
    drifts = sizes.hourly_spread or sizes.local_spread or sizes.hourly_direction_deg
    return f"Each run {own}{', with more by hour, fuel and side of the fire' * bool(drifts)}."
