"""Short text files, and the files that they name."""

from __future__ import annotations

from itertools import islice
from pathlib import Path, PureWindowsPath

from wetline.errors import InputError
from wetline.formats.gis import limits
from wetline.formats.text import read_text

MAX_BYTES = 2_000_000

_HEAD_BYTES = 32_768


def head_of(path: Path) -> str:
    """The ASCII at the beginning of a file in any encoding."""
    try:
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
    except OSError:
        return ""
    return (
        head.replace(b"\0", b"")
        .replace(b"\r", b"\n")
        .replace(b"\xa0", b" ")
        .decode("ascii", "ignore")
    )


def read_lines(path: Path, most_bytes: int = MAX_BYTES) -> list[str]:
    if path.is_file():
        remedy = "Check that it is the right file."
        limits.check(path.stat().st_size, most_bytes, "bytes", str(path), remedy)
    return read_text(path).replace("\xa0", " ").split("\n")


class Neighbours:
    """Finds what a file names. Paths are of another computer as a rule, and must not lead to just
    any file on this one, so only the file's own folder and those in it are searched."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._by_name: dict[str, list[Path]] = {}
        depths = (
            sorted(islice(path.parent.glob(depth), 20_000)) for depth in ("*", "*/*", "*/*/*")
        )
        for file in (file for files in depths for file in files):
            self._by_name.setdefault(file.name.lower(), []).append(file)

    def find(self, written: str) -> Path | None:
        """Of several of that name, the one whose folders agree best with those written."""
        parts = PureWindowsPath(written.strip().strip("\"'").lower()).parts

        def agreement(file: Path) -> int:
            inner = file.relative_to(self._path.parent).parts[::-1]
            same = [a.lower() == b for a, b in zip(inner, parts[::-1], strict=False)]
            return [*same, False].index(False)

        found = filter(Path.is_file, self._by_name.get(parts[-1], []) if parts else [])
        return max(found, key=agreement, default=None)

    def require(self, written: str) -> Path:
        if (found := self.find(written)) is None:
            cause = f"it names {PureWindowsPath(written.strip()).name[:100]}, which is missing"
            raise InputError(cause, "Put that file in the same folder.", self._path)
        return found
