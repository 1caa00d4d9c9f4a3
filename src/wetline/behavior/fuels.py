"""Kinds of fuel, in either the Canadian or the US system."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

from wetline.behavior.conditions import Season
from wetline.behavior.fbp_types import PAIRS, TYPES
from wetline.behavior.us_models import MODELS, FuelModel
from wetline.errors import InputError

NON_FUEL = "non-fuel"
WATER = "water"

Cover = Literal["grass", "brush", "timber", "none"]

# Families of fuel: how models' labels begin, what crews meet there, and two colours between which
# the members are shaded. The colours are muted and hold no red, which maps keep for the fire.
_FAMILIES: tuple[tuple[str, Cover, str, str], ...] = (
    ("O-|GR|FM[13]$", "grass", "ece5b4", "d3c67c"),
    ("GS|FM2$", "grass", "d9d7a0", "bcbb7a"),
    ("SH|FM[4-7]$", "brush", "cbbd94", "9c9060"),
    ("D-", "timber", "c6d6a0", "afca86"),
    ("M-", "timber", "a6c08a", "85a56c"),
    ("C-", "timber", "8fb592", "47785a"),
    ("TU|FM10", "timber", "8cb283", "52835a"),
    ("TL|FM[89]", "timber", "b0cbb0", "6a9884"),
    ("S-|SB|FM1[1-3]", "timber", "bfb0b4", "94808a"),
    (WATER, "none", "9cc4e0", "9cc4e0"),
    (NON_FUEL, "none", "d9d7d2", "d9d7d2"),
)
_NAMES = {
    **{label: kind.name for label, kind in TYPES.items()},
    **PAIRS,
    **{label: model.name for label, model in MODELS.items()},
    NON_FUEL: "Non-fuel",
    WATER: "Water",
}
_UNBURNABLE = {91: "Urban", 92: "Snow or ice", 93: "Farmland", 98: "Water", 99: "Bare ground"}


@dataclass(frozen=True, slots=True)
class FuelClass:
    """One entry of a map's legend.

    `model` is an FBP type ("C-2", "O-1b"), a seasonal pair of them ("M-1/M-2"), a standard fuel
    model ("FM10", "GR2"), "non-fuel" or "water". A `custom` US model is called "Custom 21".
    """

    code: int
    name: str
    model: str
    percent_conifer: float = 50.0
    percent_dead_fir: float = 35.0
    custom: FuelModel | None = None

    def __post_init__(self) -> None:
        if self.custom:
            _check(self.custom)
        elif self.model not in _NAMES:
            raise InputError(
                f"{self.model!r} is not a fuel type",
                "Use an FBP type such as C-2, O-1b or M-1/M-2 (25 PC), a US fuel model such as "
                "FM10 or GR2, non-fuel or water.",
            )
        for share in (self.percent_conifer, self.percent_dead_fir):
            if not 0 <= share <= 100:
                raise InputError(f"{self.model} has a share of {share:g} %", "Give 0 to 100.")

    @property
    def burns(self) -> bool:
        return self.model not in (NON_FUEL, WATER)

    @property
    def system(self) -> Literal["fbp", "us"] | None:
        return None if not self.burns else "us" if self.custom or self.model in MODELS else "fbp"

    @property
    def share(self) -> Literal["percent_conifer", "percent_dead_fir"] | None:
        """Which of the two a mixedwood type heeds."""
        if not self.model.startswith("M-"):
            return None
        return "percent_conifer" if self.model[2] in "12" else "percent_dead_fir"

    @property
    def cover(self) -> Cover:
        """The column of a line production table that applies."""
        return _LOOKS[_likeness(self.custom) if self.custom else self.model][0]

    @property
    def colour(self) -> str:
        """For maps, as #rrggbb."""
        return _LOOKS[_likeness(self.custom) if self.custom else self.model][1]

    def model_in(self, season: Season) -> str:
        """The model, with a seasonal pair resolved."""
        early, _, late = self.model.partition("/")
        is_late = season.standing_grass if self.cover == "grass" else season.green
        return late if late and is_late else early


def _check(model: FuelModel) -> None:
    if (len(model.load_ton_per_acre), len(model.surface_per_ft)) != (5, 3):
        raise InputError("a fuel model has five loads and three surface ratios", "Correct it.")
    ranges = {
        "1-hour load in tons an acre": ((model.load_ton_per_acre[0],), 0.001, 100),
        "load in tons an acre": (model.load_ton_per_acre, 0, 100),
        "surface ratio in 1/ft": (model.surface_per_ft, 192, 5000),
        "depth in feet": ((model.depth_ft,), 0.01, 20),
        "moisture of extinction in percent": ((model.extinction_pct,), 5, 100),
        "heat in Btu/lb": ((model.heat_btu_per_lb, model.live_heat_btu_per_lb), 5000, 13_000),
    }
    for what, (values, low, high) in ranges.items():
        if odd := [value for value in values if not low <= value <= high]:
            cause = f"the {what} of model {model.code} is {odd[0]:.4g}, outside {low:g} to {high:g}"
            raise InputError(cause, "Correct it.")


def _likeness(model: FuelModel) -> str:
    """A standard model of the same family, by where the load lies."""
    fine, medium, coarse, herb, woody = model.load_ton_per_acre
    if model.depth_ft >= 0.4 and fine + herb > 2 * (medium + coarse + woody):
        return "GR5"
    return "SH5" if model.depth_ft > 1 and 5 * woody > fine + medium + coarse else "TL5"


def parse_fuel(code: int, label: str, name: str = "") -> FuelClass:
    """Read a fuel type as lookup tables spell it: "M-1/M-2 (25 PC)", "c2", "FBFM10", "NB8"."""
    share = re.search(
        r"[\s(_]+(\d{1,3}(?:[.,]\d+)?)\s*%?\s*(pc|pdf|c|conifer|df|dead fir)?\s*\)?\s*$",
        label if re.match(r"\s*m\W?[1-4]", label, re.IGNORECASE) else "",
        re.IGNORECASE,
    )
    if share and not re.search(r"\d$", _fold(label[: share.start()])):
        share = None  # "M 1" has no share
    model = _SPELLINGS.get(_fold(label[: share.start()] if share else label), label.strip())
    if model == NON_FUEL and re.search(r"\b(water|lakes?|rivers?|eau)\b", name, re.IGNORECASE):
        model = WATER
    name = name.strip() or _NAMES.get(model, "")
    if not share:
        return FuelClass(code, name, model)
    percent = float(share[1].replace(",", "."))
    if model.startswith(("M-1", "M-2")):
        return FuelClass(code, name, model, percent_conifer=percent)
    return FuelClass(code, name, model, percent_dead_fir=percent)


def standard_legend(system: str) -> dict[int, FuelClass]:
    """The usual map codes: Prometheus's for "fbp", LANDFIRE's for "fbfm13" and "fbfm40"."""
    if system == "fbp":
        classes = _prometheus_classes()
    elif system in ("fbfm13", "fbfm40"):
        classes = [
            FuelClass(model.code, model.name, label)
            for label, model in MODELS.items()
            if (model.code <= 13) == (system == "fbfm13")
        ]
        classes += [parse_fuel(code, NON_FUEL, name) for code, name in _UNBURNABLE.items()]
    else:
        raise InputError(f"{system!r} has no standard legend", "Use fbp, fbfm13 or fbfm40.")
    return {fuel.code: fuel for fuel in sorted(classes, key=lambda fuel: fuel.code)}


def _prometheus_classes() -> list[FuelClass]:
    labels = {number: f"C-{number}" for number in range(1, 8)}
    labels |= {11: "D-1", 12: "D-2", 13: "D-1/D-2", 21: "S-1", 22: "S-2", 23: "S-3"}
    labels |= {31: "O-1a", 32: "O-1b", 33: "O-1a/O-1b"}
    mixed = {40: "M-1", 50: "M-2", 60: "M-1/M-2", 70: "M-3", 80: "M-4", 90: "M-3/M-4"}
    classes = [parse_fuel(code, label) for code, label in (labels | mixed).items()]
    for code, label in mixed.items():
        for share in range(0, 100, 5):
            name = f"{_NAMES[label]} ({share} % {'conifer' if code < 70 else 'dead fir'})"
            classes.append(parse_fuel(10 * code + share, f"{label} ({share})", name))
    others: tuple[str, ...] = (
        "Not available",
        "Non-fuel",
        "Water",
        "Unknown",
        "Unclassified",
        "Vegetated non-fuel",
    )
    others += ("Urban",)
    return classes + [parse_fuel(code, NON_FUEL, name) for code, name in enumerate(others, 100)]


def _fold(label: str) -> str:
    return re.sub(r"[\W_]", "", label).lower()


def _spellings() -> dict[str, str]:
    known = {_fold(model): model for model in _NAMES}
    known |= {f"{prefix}{n}": f"FM{n}" for prefix in ("fbfm", "fm0", "fbfm0") for n in range(1, 14)}
    known |= {str(model.code): label for label, model in MODELS.items()}
    known |= {f"nb{code - 90}": NON_FUEL for code in _UNBURNABLE}
    known |= {str(code): NON_FUEL for code in _UNBURNABLE}
    known |= dict.fromkeys(("nf", "nonburnable", "urban", "barren", "snowice"), NON_FUEL)
    known |= {"agriculture": NON_FUEL, "nb8": WATER, "98": WATER, "wa": WATER}
    known |= {"d12": "D-1/D-2", "m12": "M-1/M-2", "m34": "M-3/M-4"}
    return known | dict.fromkeys(("o1", "o1ab"), "O-1a/O-1b")


def _looks() -> dict[str, tuple[Cover, str]]:
    looks = {}
    for pattern, cover, light, dark in _FAMILIES:
        members = [model for model in _NAMES if re.match(pattern, model)]
        for place, model in enumerate(members):
            depth = place / max(len(members) - 1, 1)
            channels = zip(bytes.fromhex(light), bytes.fromhex(dark), strict=True)
            looks[model] = cover, "#" + bytes(round(a + (b - a) * depth) for a, b in channels).hex()
    return looks


_SPELLINGS, _LOOKS = _spellings(), _looks()
NO_DATA = FuelClass(-9999, "No data", NON_FUEL)
