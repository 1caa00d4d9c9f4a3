"""Text as people's programs save it."""

from __future__ import annotations

import codecs
import re
import unicodedata
from itertools import islice
from pathlib import Path

from wetline.errors import InputError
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
# Windows' code pages for scripts other than Latin. Those for Latin cannot be told apart from a few
# names, so all count as the Western one.
_OTHER_SCRIPTS = "cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "cp949", "gb18030"
_HIGH_RUNS = re.compile(rb"[\x80-\xff]+")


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


def read_text(path: StrPath) -> str:
    return decode(read_bytes(path), path)


def decode(data: bytes, source: StrPath | None = None) -> str:
    """Unicode in any of its encodings, or else a code page. Lines end in a bare line feed."""
    text = data.decode(encoding_of(data), errors="replace")
    sample = text[:_SAMPLE]
    if len(_CONTROLS.findall(sample)) > 0.05 * len(sample):
        raise InputError("this is not a text file", "Check that it is the right file.", source)
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\x00", "")
    return unicodedata.normalize("NFC", text.lstrip("\ufeff").rstrip("\x1a"))


def encoding_of(data: bytes) -> str:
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
        return "utf-8" if valid - plain > len(data) - valid else _code_page(data)
    return "utf-8"


def _code_page(data: bytes) -> str:
    """Accents come singly or in pairs, but other scripts make whole words of bytes above 127."""
    runs = [match[0] for match in islice(_HIGH_RUNS.finditer(data), _SAMPLE)]
    if 3 * sum(len(run) for run in runs if len(set(run)) > 3) < sum(map(len, runs)):
        return "cp1252"
    import chardet

    lines = islice((line for line in data.splitlines() if not line.isascii()), _SAMPLE)
    pages = [*_OTHER_SCRIPTS, "cp1252"]
    found = chardet.detect(b"\n".join(lines), include_encodings=pages, compat_names=False)
    return found["encoding"] or "cp1252"


def fold(name: str) -> str:
    """A name without its case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))


def quoted(text: str) -> str:
    """A user's text, short and printable, for a message."""
    return repr(text if len(text) <= 40 else text[:39] + "…")
