"""Text as people's programs save it."""

from __future__ import annotations

import codecs
import re
import unicodedata
from pathlib import Path

from wetline.errors import InputError
from wetline.formats import code_pages
from wetline.formats.atomic import StrPath

MAX_BYTES = 100_000_000

_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's, so it comes first.
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE = 4096


def read_bytes(path: StrPath) -> bytes:
    try:
        if Path(path).exists() and not Path(path).is_file():
            raise InputError("this is not a file", "Give the file itself.", path)
        if (size := Path(path).stat().st_size) > MAX_BYTES:
            cause = f"it holds {size / 1e6:,.0f} MB, and the limit is {MAX_BYTES / 1e6:.0f} MB"
            raise InputError(cause, "Keep only the part that you need.", path)
        return Path(path).read_bytes()
    except OSError as error:
        cause = f"it cannot be read ({error.strerror or error})"
        raise InputError(cause, "Check the path.", path) from error


def read_text(path: StrPath, encoding: str | None = None) -> str:
    return decode(read_bytes(path), path, encoding)


def decode(data: bytes, source: StrPath | None = None, encoding: str | None = None) -> str:
    """Unicode in any of its forms, or else the code page given or guessed. Lines end in \\n."""
    text = data.decode(encoding_of(data, encoding), errors="replace")
    sample = text[:_SAMPLE]
    if len(_CONTROLS.findall(sample)) > 0.05 * len(sample):
        raise InputError("this is not a text file", "Check that it is the right file.", source)
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\x00", "")
    return unicodedata.normalize("NFC", text.lstrip("\ufeff").rstrip("\x1a"))


def encoding_of(data: bytes, code_page: str | None = None) -> str:
    return unicode_form(data) or code_page or code_pages.guess(data).page


def spelling_doubt(data: bytes) -> str:
    """A warning, if the names in this text may be in another code page than the one guessed."""
    if unicode_form(data) or not (guess := code_pages.guess(data)).doubtful:
        return ""
    return (
        f"its names are not in Unicode, and are read as {guess.page}, as in "
        f"{quoted(guess.example)}. If that is garbled, give --encoding"
    )


def unicode_form(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:_SAMPLE:2], data[1:_SAMPLE:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 20:
            return encoding
    try:
        data.decode()
    except UnicodeDecodeError:
        # A code page almost never spells valid UTF-8, so where most is valid the rest is damage.
        valid = len(data.decode(errors="ignore").encode())
        plain = len(data.decode("ascii", errors="ignore"))
        return "utf-8" if valid - plain > len(data) - valid else None
    return "utf-8"


def fold(name: str) -> str:
    """A name without its case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))


def quoted(text: str) -> str:
    """A user's text, short and printable, for a message."""
    return repr(text if len(text) <= 40 else text[:39] + "…")
