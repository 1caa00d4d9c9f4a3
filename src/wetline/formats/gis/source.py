"""Finding the file that the user means, also inside a zip."""

from __future__ import annotations

import lzma
import os
import shutil
import tempfile
import weakref
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath

from wetline.errors import InputError
from wetline.formats.atomic import StrPath, is_disk_full
from wetline.formats.gis import limits

_ZIP_ERRORS = zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError


class Scratch:
    """A temporary folder that lasts as long as anything refers to it."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="wetline-")).resolve()
        weakref.finalize(self, shutil.rmtree, self.path, ignore_errors=True)


@dataclass(frozen=True, slots=True)
class Source:
    """A local file or folder. As a string or a path it is the name that the user knows."""

    path: Path
    label: str
    part: str = ""  # what follows "#": a layer, a band, a named feature or a member of a zip
    scratch: Scratch | None = None

    def __fspath__(self) -> str:
        return self.label

    def __str__(self) -> str:
        return self.label

    @property
    def name(self) -> str:
        return self.path.name

    def head(self, size: int = 4096) -> bytes:
        with self.path.open("rb") as file:
            return file.read(size)

    def beside(self, suffix: str) -> Path | None:
        """The file of the same name with another suffix, in either case."""
        both = self.path.with_suffix(suffix), self.path.with_suffix(suffix.upper())
        return next((path for path in both if path.is_file()), None)

    def files(self) -> list[Source]:
        """The files in a folder or a zip, at any depth; of a plain file, the file itself."""
        folder = self.unpacked()
        if not folder.path.is_dir() or (folder is self and is_geodatabase(self.path)):
            return [self]
        found: list[Source] = []
        for path in _walk(folder.path):
            label = f"{self.label.rstrip('/')}/{path.relative_to(folder.path).as_posix()}"
            found.append(Source(path, label, "", folder.scratch))
            limits.check(len(found), limits.MAX_MEMBERS, "files", self.label, _FEWER)
        return sorted(found, key=str)

    def unpacked(self) -> Source:
        if self.path.suffix.lower() != ".zip" or self.path.is_dir():
            return self
        scratch = Scratch()
        _unzip(self, scratch.path)
        return replace(self, path=scratch.path, scratch=scratch)

    def only(self, fits: Callable[[Source], bool], kind: str) -> Source:
        """This file; of a zip or a folder, the one file that fits or that `part` names."""
        if is_geodatabase(self.path) or (
            self.path.is_file() and self.path.suffix.lower() != ".zip"
        ):
            return self
        found = [file for file in self.files() if fits(file)]
        named = [file for file in found if self.part in (file.name, file.path.stem)]
        if len(named) == 1:
            return named[0]
        if len(found) == 1:
            return replace(found[0], part=self.part)
        if not found:
            raise InputError(f"it holds no {kind}", f"Give a {kind}.", self)
        cause = f"it holds {len(found)} files that could be meant ({some([f.name for f in found])})"
        remedy = (
            f"Name one, as in {self.label}#{found[0].name}, or give a whole data set as --from."
        )
        raise InputError(cause, remedy, self)

    @contextmanager
    def blamed(self, only_if_named: bool = False) -> Iterator[None]:
        """Make errors name the file as the user knows it, wherever it lies now."""
        try:
            yield
        except InputError as error:
            if only_if_named and not error.source:
                raise
            source = (error.source or self.label).replace(str(self.path), self.label)
            raise InputError(error.cause, error.remedy, source) from error


_FEWER = "Keep only the files of one landscape in it."


def is_geodatabase(path: Path) -> bool:
    """Esri's is a folder, and counts as one file."""
    return path.suffix.lower() == ".gdb" and (path / "a00000001.gdbtable").is_file()


def _walk(folder: Path) -> Iterator[Path]:
    for parent, folders, files in os.walk(folder):
        whole = [name for name in folders if is_geodatabase(Path(parent, name))]
        folders[:] = [name for name in folders if name not in whole and not _is_hidden(name)]
        files = [name for name in files if Path(parent, name).is_file()]
        yield from (Path(parent, name) for name in files + whole if not _is_hidden(name))


def _is_hidden(name: str) -> bool:
    return name.startswith((".", "__", "~$"))  # the last is Office's mark on an open file


def locate(given: StrPath) -> Source:
    """The local file or folder behind `PATH` or `PATH#PART`. Nothing is ever fetched."""
    if isinstance(given, Source):
        return given
    text = os.fspath(given)
    for name, part in ((text, ""), text.rpartition("#")[::2]):
        if name and os.path.exists(name):  # noqa: PTH110 (Path.exists raises on overlong names)
            path = Path(name).absolute()
            if path.is_file() and path.stat().st_size == 0:
                raise InputError("the file is empty", "Export or download it again.", name)
            return Source(path, name, part)
    remedy = "Download it first." if "://" in text else "Check the path."
    raise InputError("there is no such file", remedy, text)


def some(items: list[str], most: int = 8) -> str:
    """A list for a message."""
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest


@contextmanager
def open_zip(source: Source) -> Iterator[zipfile.ZipFile]:
    """A zip within the limits. `zipfile` never yields more than a member's stated size."""
    try:
        with zipfile.ZipFile(source.path) as archive:
            members = archive.infolist()
            limits.check(len(members), limits.MAX_MEMBERS, "files", source.label, _FEWER)
            size = sum(member.file_size for member in members)
            limits.check(size, limits.MAX_UNPACKED_BYTES, "bytes when unpacked", source.label)
            yield archive
    except InputError:
        raise
    except (*_ZIP_ERRORS, RuntimeError) as error:
        if is_disk_full(error):
            cause = f"there is no room to unpack it in {tempfile.gettempdir()}"
            raise InputError(cause, "Free some space there.", source) from error
        cause = f"the archive cannot be unpacked ({error})"
        raise InputError(cause, "Download it again, or unpack it yourself.", source) from error


def _unzip(source: Source, folder: Path) -> None:
    with open_zip(source) as archive:
        for member in archive.infolist():
            inner = PureWindowsPath(_name_of(member))  # splits on both kinds of slash
            if inner.anchor or ".." in inner.parts or ":" in member.filename:
                cause = f"its member {member.filename!r} points outside the archive"
                raise InputError(cause, "Pack the files again with plain names.", source)
            if not member.is_dir():
                target = folder.joinpath(*inner.parts)
                target.parent.mkdir(parents=True, exist_ok=True)
                with archive.open(member) as packed, target.open("xb") as file:
                    shutil.copyfileobj(packed, file)


def _name_of(member: zipfile.ZipInfo) -> str:
    """Many programs write names in UTF-8 and do not say so."""
    with suppress(UnicodeError):
        return member.filename.encode("cp437").decode()
    return member.filename
