"""Text in any script on a picture."""

from __future__ import annotations

import io
from functools import lru_cache

from PIL import Image

from wetline.reports.typeset import typeset

_ALIGNMENTS = {"l": 0.0, "m": 0.5, "r": 1.0}


def letter(
    picture: Image.Image,
    at: tuple[float, float],
    text: str,
    size_px: int,
    colour: str = "#000000",
    align: str = "l",
    halo: bool = False,
) -> None:
    """Write one line. `at` is halfway up it, at its left (l), middle (m) or right (r)."""
    stamp = _stamp(text, size_px, colour, halo)
    margin = _margin(size_px)
    left = at[0] - margin - _ALIGNMENTS[align] * (stamp.width - 2 * margin)
    corner = round(left), round(at[1] - stamp.height / 2)
    if picture.mode == "RGBA":
        picture.alpha_composite(stamp, corner)
    else:
        picture.paste(stamp, corner, stamp)


def width_of(text: str, size_px: int) -> int:
    return _stamp(text, size_px, "#000000", False).width - 2 * _margin(size_px)


def _margin(size_px: int) -> int:
    """Room for accents, tails and the halo."""
    return round(0.7 * size_px)


@lru_cache(maxsize=256)
def _stamp(text: str, size_px: int, colour: str, halo: bool) -> Image.Image:
    data = {"text": text, "size": size_px, "colour": colour, "halo": halo}
    png = typeset("stamp.typ", data | {"margin": _margin(size_px)}, to="png")
    return Image.open(io.BytesIO(png)).convert("RGBA")
