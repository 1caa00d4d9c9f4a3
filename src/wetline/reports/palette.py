"""The colours that the page, the briefing, the action plan and the video share.

Colour is never the only sign of anything: lines also differ in pattern, and points in shape.
"""

from __future__ import annotations

import numpy as np

from wetline._arrays import Floats

# Each ramp darkens steadily, so it reads without its hue, and none sets red against green.
RAMPS = {
    "fire": ("#ffe93d", "#ff9a14", "#e8401a", "#b00d1e"),
    "arrival": ("#1e0b4b", "#542f9e", "#8f6fd0", "#c9b5ee", "#faf5ff"),
    "flare": ("#fde3ef", "#f283b8", "#c81d85", "#5c0a50"),
}
# The least chance of burning that each colour stands for.
CHANCES = ((0.05, "#fcf3b5"), (0.25, "#fbb060"), (0.5, "#e8585f"), (0.9, "#9c2c7f"))
MARKS = {"burned": "#574b45", "line": "#0c0c0c", "drop": "#1673ff"}

FIRE_EDGE = "#7a1010"  # the fire now, and its likely and plausible worst extents
ESCAPE = "#0b7285"
SAFETY_ZONE = "#ffe93d"
TRIGGER = "#ff9a14"
LOGISTICS = "#0b3f94"  # drop points, dip sites and staging areas

# Dark and cool, so that they stand out from the fire's reds and yellows.
_UNITS = {
    "airplane": "#a3199b",
    "helicopter": "#0b5fd0",
    "uav": "#00808f",
    "engine": "#5b34b8",
    "hotshot": "#08662f",
    "bulldozer": "#1c1c1c",
}


def colour_of(unit_type: str) -> str:
    return _UNITS.get(unit_type, "#37474f")


def rgb(colour: str) -> Floats:
    return np.array(list(bytes.fromhex(colour[1:])), np.float32)
