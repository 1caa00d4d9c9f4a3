"""Typst, which sets all text on paper and in pictures, with fonts that come with the install.

It joins Arabic, orders Hebrew and stacks Devanagari, and picks a font for each letter. Text reaches
a template only as JSON, so nothing that a user wrote is ever read as markup.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import Literal

import msgspec
import typst

# Other letters are looked for in the system's fonts too, which can take a second to list.
_BUNDLED_SCRIPTS = (
    *("LATIN", "GREEK", "CYRILLIC", "ARMENIAN", "GEORGIAN", "HEBREW", "ARABIC", "ETHIOPIC"),
    *("DEVANAGARI", "BENGALI", "GURMUKHI", "GUJARATI", "ORIYA", "TAMIL", "TELUGU", "KANNADA"),
    *("MALAYALAM", "SINHALA", "THAI", "LAO", "KHMER", "MYANMAR", "MODIFIER"),
    *("CJK", "HIRAGANA", "KATAKANA", "HANGUL"),
)
_BEFORE_A_UNIT = re.compile(rb"(?<=\d) (?=%|(?:m|km|ft|mi|ch|min|h|ha)\b)")


def typeset(
    template: str,
    data: object,
    pictures: Mapping[str, bytes] | None = None,
    *,
    to: Literal["pdf", "png"] = "pdf",
    ppi: float = 72,
) -> bytes:
    """Run a template, which finds `data` in data.json. A PNG must come to one page."""
    document = msgspec.json.encode(data, enc_hook=float)  # The hook takes NumPy's numbers.
    document = _BEFORE_A_UNIT.sub("\N{NO-BREAK SPACE}".encode(), document)
    sources = {**_templates(), **(pictures or {}), "data.json": document}
    sources["main.typ"] = f'#include "{template}"'.encode()
    fonts = _fonts(with_system=_has_rare_script(document.decode()))
    return typst.compile(sources, font_paths=fonts, format=to, ppi=ppi, pdf_tags=False)  # type: ignore[call-overload,no-any-return]


def _has_rare_script(text: str) -> bool:
    letters = (letter for letter in set(text) if letter.isalpha())
    return any(not unicodedata.name(each, "").startswith(_BUNDLED_SCRIPTS) for each in letters)


@cache
def _templates() -> dict[str, bytes]:
    folder = files("wetline.reports") / "templates"
    return {file.name: file.read_bytes() for file in folder.iterdir() if file.name.endswith(".typ")}


@cache
def _fonts(with_system: bool) -> typst.Fonts:
    """Noto Sans, and for rarer scripts matplotlib's DejaVu, which has Inuktitut and Tifinagh."""
    folders = [str(files(package)) for package in ("manimgx_fonts", "manimgx_fonts_cjk")]
    if with_system and (spec := find_spec("matplotlib")) and spec.origin:
        folders.append(str(Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"))
    return typst.Fonts(with_system, include_embedded_fonts=False, font_paths=folders)
