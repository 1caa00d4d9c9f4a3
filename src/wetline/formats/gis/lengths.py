"""Units of height, and where a raster may state one."""

from __future__ import annotations

import re

from wetline.formats.gis import names
from wetline.formats.gis.raster import Raster

METRES = {"m": 1.0, "ft": 0.3048, "dm": 0.1, "cm": 0.01, "ft-x10": 0.03048}

_SPELLINGS = {
    "dm": r"dm|decimet(er|re)s?|(m|met(er|re)s?) (x )?10",
    "ft-x10": r"(ft|feet|foot) (x )?10",
    "cm": r"cm|centimet(er|re)s?",
    "ft": r"(us |us survey |international )?(ft|feet|foot)( us)?",
    "m": r"m|met(er|re)s?",
}
_ASIDES = r"\b(\d+( (m|ft|cm)\b)?|utm|clip(ped)?|navd|v|final)\b"


def unit_in(text: str) -> str | None:
    words = names.words_of(text)
    return next(
        (unit for unit, spelled in _SPELLINGS.items() if re.fullmatch(spelled, words)), None
    )


def stated_unit(raster: Raster, *tags: str) -> tuple[str, str] | None:
    """The unit, and where it is stated. In a name it is the last word: Ft Collins is a town."""
    own = {key.upper(): value for key, value in raster.band.tags.items()}
    for text in (*(own.get(tag, "") for tag in (*tags, "UNITS", "UNIT")), raster.band.unit):
        if unit := unit_in(text):
            return unit, "as its header says"
    for name in (raster.band.description, raster.source.path.stem * (len(raster.bands) == 1)):
        # In dem_30m or dem_10ft, it is the size of a cell.
        *before, last = ["", *re.sub(_ASIDES, "", names.words_of(name)).split()]
        if (unit := unit_in(last)) and any(before) and not re.search(r"x ?10", name.lower()):
            return unit, "as its name says"
    return None
