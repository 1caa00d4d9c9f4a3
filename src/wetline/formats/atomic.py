"""Writing that never leaves a file half done, or a folder half new."""

from __future__ import annotations

import errno
import os
import re
import secrets
import shutil
import signal
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from wetline.errors import InputError

StrPath = str | os.PathLike[str]

_STOPS = [
    getattr(signal, name)
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
    if hasattr(signal, name)
]
_OURS = re.compile(r"\.wetline-[0-9a-f]{12}(\.\w+)?")
_ABANDONED_AFTER_S = 3600


def write_file(path: StrPath, data: bytes | str) -> None:
    """Write a file whole, or leave it as it was. Text is written as UTF-8."""
    with _stops_held(), replacing(path) as temporary:
        temporary.write_bytes(_as_bytes(data))


def write_folder(path: StrPath, files: Mapping[str, bytes | str]) -> None:
    """Write all of `files` into a folder, or none of them. Other files there are left alone."""
    check_folder(path)
    targets = [_target(Path(path, name)) for name in files]
    with _stops_held(), _staging(path, targets) as temporaries:
        for temporary, data in zip(temporaries, files.values(), strict=True):
            temporary.write_bytes(_as_bytes(data))


@contextmanager
def replacing(path: StrPath) -> Iterator[Path]:
    """Yield a path with the same suffix, whose file becomes `path` if the block succeeds."""
    with _staging(path, [_target(Path(path))]) as (temporary,):
        yield temporary


def check_folder(path: StrPath) -> None:
    """Raise InputError if `path` cannot take files, so that no long run is wasted on it."""
    nearest = next(
        folder for folder in (Path(path), *Path(path).absolute().parents) if folder.exists()
    )
    if not nearest.is_dir():
        raise InputError(f"{nearest} is a file, not a folder", "Choose another folder.", path)
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"you may not write in {nearest}", "Choose another folder.", path)


def check_file(path: Path) -> None:
    """A rename would replace even a file that its owner has protected."""
    if path.exists() and not path.is_file():
        raise InputError("this is not a file", "Move it away, or write somewhere else.", path)
    if path.exists() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
        raise InputError("this file is read-only", "Make it writable, or write elsewhere.", path)


def is_disk_full(error: BaseException) -> bool:
    return isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT)


@contextmanager
def _stops_held() -> Iterator[None]:
    """Ctrl-C, `kill` and a closed terminal take effect after the block."""
    held: list[int] = []

    def deliver() -> None:
        for stop in dict.fromkeys(held):
            signal.raise_signal(stop)

    with ExitStack() as stack:
        stack.callback(deliver)
        for stop in _STOPS if threading.current_thread() is threading.main_thread() else ():
            if (usual := signal.getsignal(stop)) is not None:
                stack.callback(signal.signal, stop, usual)
                signal.signal(stop, lambda number, _: held.append(number))
        yield


def _target(path: Path) -> Path:
    check_file(path)
    return path.resolve()  # A link is written through, not replaced.


@contextmanager
def _staging(source: StrPath, targets: list[Path]) -> Iterator[list[Path]]:
    temporaries = [_beside(target) for target in targets]
    try:
        with ExitStack() as undo:
            for target, temporary in zip(targets, temporaries, strict=True):
                for folder in reversed(target.parents):
                    if not folder.exists():
                        folder.mkdir(exist_ok=True)
                        undo.callback(_remove_if_empty, folder)
                undo.callback(_remove, temporary)
            yield temporaries
            with _stops_held():
                _swap_in(temporaries, targets)
                undo.pop_all()
    except OSError as error:
        cause = f"it cannot be written ({error.strerror or error})"
        remedy = "Check the path, the space left, and that no program has it open."
        raise InputError(cause, remedy, source) from error


def _swap_in(temporaries: list[Path], targets: list[Path]) -> None:
    for temporary, target in zip(temporaries, targets, strict=True):
        with temporary.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
    # On Windows a file that is open in a GIS cannot be replaced, so each swap can be undone.
    with ExitStack() as tidy, ExitStack() as undo:
        backups = {one: _beside(one) for one in targets if len(targets) > 1 and one.exists()}
        for target, backup in backups.items():
            tidy.callback(_remove, backup)
            try:
                os.link(target, backup)
            except OSError:  # Memory sticks and some shares have no links.
                shutil.copy2(target, backup)
        for temporary, target in zip(temporaries, targets, strict=True):
            temporary.replace(target)
            undo.callback(backups[target].replace if target in backups else _remove, target)
        undo.pop_all()
    for folder in {target.parent for target in targets}:
        with suppress(OSError), ExitStack() as stack:  # Windows cannot open a folder.
            handle = os.open(folder, os.O_RDONLY)
            stack.callback(os.close, handle)
            os.fsync(handle)
        _sweep(folder)


def _sweep(folder: Path) -> None:
    """Remove what a power cut left behind."""
    with suppress(OSError):
        for file in folder.glob(".wetline-*"):
            if (
                _OURS.fullmatch(file.name)
                and time.time() - file.stat().st_ctime > _ABANDONED_AFTER_S
            ):
                _remove(file)


def _beside(target: Path) -> Path:
    return target.with_name(f".wetline-{secrets.token_hex(6)}{target.suffix}")


def _remove(file: Path) -> None:
    with suppress(OSError):
        file.unlink()


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _as_bytes(data: bytes | str) -> bytes:
    return data.encode() if isinstance(data, str) else data
