"""The text in a shapefile's table, whose code page is often unstated or misstated."""

from __future__ import annotations

import codecs
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wetline.formats import text
from wetline.formats.gis.source import Source

BYTES = "ISO-8859-1"  # in which each byte is one letter, so that GDAL loses nothing

# The header's language driver. The Western ones are left out, since programs write them by default.
_LANGUAGES = {0x02: 850, 0x13: 932, 0x26: 866, 0x4D: 936, 0x4E: 949, 0x4F: 950, 0x50: 874}
_LANGUAGES |= {0x64: 852, 0x65: 866, 0x78: 950, 0x79: 949, 0x7A: 936, 0x7B: 932, 0x7C: 874}
_LANGUAGES |= {0x7D: 1255, 0x7E: 1256, 0xC8: 1250, 0xC9: 1251, 0xCA: 1254, 0xCB: 1253, 0xCC: 1257}
_LANGUAGE_AT = 29
_CUT_LETTER = re.compile(rb"(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$")
_SAMPLE = 5000


def decoded(
    source: Source, names: Sequence[str], columns: Sequence[NDArray[Any]], encoding: str | None
) -> tuple[dict[str, NDArray[Any]], str]:
    """The fields from names and columns that were read as `BYTES`, and any doubt about them."""
    texts = [one for column in columns if column.dtype == object for one in column]
    odd = [one for one in (*names, *texts) if isinstance(one, str) and not one.isascii()]
    sample = [one.encode(BYTES, "replace") for one in odd[:_SAMPLE]]
    # A name or a value that is too long for its place is cut, even in the middle of a letter.
    uncut = b"\n".join(_CUT_LETTER.sub(b"", one) for one in sample)
    stated = encoding or _stated(source)
    if text.unicode_form(uncut) and (stated == "utf-8" or not uncut.isascii()):
        page, doubt = "utf-8", ""
    elif stated and stated != "utf-8":
        page, doubt = stated, ""
    else:
        page, doubt = text.encoding_of(b"\n".join(sample)), text.spelling_doubt(b"\n".join(sample))
    right = {one: one.encode(BYTES, "replace").decode(page, "ignore") for one in set(odd)}
    fields: dict[str, NDArray[Any]] = {}
    for name, column in zip(names, columns, strict=True):
        values = (
            np.array([right.get(one, one) for one in column], object)
            if right and column.dtype == object
            else column
        )
        fields.setdefault(right.get(name, name), values)
    return fields, doubt


def _stated(source: Source) -> str | None:
    if cpg := source.beside(".cpg"):
        name = Source(cpg, "").head(40).decode("ascii", "ignore").strip()
        name = re.sub(r"(?i)^(ansi|oem) *", "", name)
        with suppress(LookupError, ValueError):
            page = codecs.lookup(
                re.sub(r"^8859-?", "iso8859-", name).replace("65001", "utf-8")
            ).name
            if b"a\xe9".decode(page, "ignore").startswith("a"):
                return page
    header = Source(dbf, "").head(32) if (dbf := source.beside(".dbf")) else b""
    number = _LANGUAGES.get(header[_LANGUAGE_AT]) if len(header) > _LANGUAGE_AT else None
    return f"cp{number}" if number else None
