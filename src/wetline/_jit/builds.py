"""How kernels are compiled, which the environment variable WETLINE_KERNELS can choose.

- `fast`: with the short cuts of `tuned` and `pointer`.
- `checked`: any index out of range raises IndexError, a negative one too.
- `plain`: by Numba's public interface alone. The short cuts lean on its internals, so this is what
  `fast` means on a version that they were not tested with.
- `python`: not compiled at all, which NUMBA_DISABLE_JIT asks for. It checks indices too, and its
  traceback names the line.
"""

from __future__ import annotations

import os

import numba

from wetline.errors import InputError

_TESTED = "0.68."
_CHOICES = ("fast", "checked", "plain")


def _chosen() -> str:
    wanted = os.environ.get("WETLINE_KERNELS") or (
        "checked" if numba.config.BOUNDSCHECK else "fast"
    )
    if wanted not in _CHOICES:
        raise InputError(f"WETLINE_KERNELS is {wanted!r}", f"Choose from {', '.join(_CHOICES)}.")
    if numba.config.DISABLE_JIT:
        return "python"
    return "plain" if wanted == "fast" and not numba.__version__.startswith(_TESTED) else wanted


BUILD = _chosen()
TUNED = BUILD in ("fast", "checked") and numba.__version__.startswith(_TESTED)
