"""How large an input may be. Each limit is checked before the work that it guards."""

from __future__ import annotations

from wetline.errors import InputError

MAX_MAP_CELLS = 50_000_000
MAX_READ_CELLS = 250_000_000
MAX_SCANNED_CELLS = 1_600_000_000
MAX_VECTOR_BYTES = 2**30
MAX_TEXT_VECTOR_BYTES = 256 * 2**20
MAX_GPX_BYTES = 64 * 2**20
MAX_LAYERS = 500
MAX_FEATURES = 2_000_000
MAX_VERTICES = 10_000_000
MAX_MEMBERS = 2_000
MAX_UNPACKED_BYTES = 4 * 2**30

AGAIN = "Export it again from a GIS."
CLIP = "Cut it down to the area of the fire in a GIS."


def check(count: int, most: int, what: str, source: str, remedy: str = CLIP) -> None:
    if count > most:
        raise InputError(f"it has {count:,} {what}, and the limit is {most:,}", remedy, source)
