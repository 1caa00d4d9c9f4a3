"""Where compiled kernels are kept.

Numba renews a cached kernel when its own file changes, but not when a kernel that it calls from
another file does. So each module's cache folder is named after all the source that it can reach.
"""

from __future__ import annotations

import hashlib
import os
import stat
import sys
import tempfile
from functools import cache
from pathlib import Path
from types import ModuleType

import numba
import platformdirs

from wetline._jit.builds import BUILD


def folder_for(module: str) -> str | None:
    """None if nothing can be written, so that kernels are compiled anew in each process."""
    root = _root()
    return None if root is None else str(root / f"{BUILD}-{_digest(module)}")


@cache
def _root() -> Path | None:
    chosen = (
        os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("wetline") / "kernels"
    )
    if _is_writable(Path(chosen)):
        return Path(chosen)
    if not hasattr(os, "getuid"):
        return None
    # A cache is code, so in a shared folder it must be one that nobody else can write to.
    try:
        spare = Path(tempfile.gettempdir(), f"wetline-kernels-{os.getuid()}")
        spare.mkdir(0o700, exist_ok=True)
        found = spare.lstat()
    except OSError:
        return None
    private = stat.S_ISDIR(found.st_mode) and found.st_uid == os.getuid()
    return spare if private and not found.st_mode & 0o077 and _is_writable(spare) else None


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


@cache
def _digest(module: str) -> str:
    reached, waiting = {module}, [module]
    while waiting:
        found = set(map(_home, vars(sys.modules[waiting.pop()]).values())) - reached
        found = {name for name in found if name.startswith("wetline.")}
        reached |= found
        waiting += found
    files = [Path(sys.modules[name].__file__ or "") for name in sorted(reached)]
    sources = (file.read_bytes() for file in (*files, *sorted(Path(__file__).parent.glob("*.py"))))
    return hashlib.sha256(b"".join(sources) + numba.__version__.encode()).hexdigest()[:16]


def _home(value: object) -> str:
    """The module behind a global that compiled code can use, or an empty string."""
    if isinstance(value, ModuleType):
        return value.__name__
    is_record = isinstance(value, type) and issubclass(value, tuple)
    return value.__module__ if is_record or hasattr(value, "py_func") else ""
