"""The decorators behind every Numba kernel, in whichever build `builds` chooses."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Protocol, TypeVar, cast

import numba

from wetline._jit import cache, checked
from wetline._jit.builds import BUILD, TUNED

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T")

_OPTIONS = {"error_model": "numpy", "boundscheck": BUILD == "checked" or None}


class _Identity(Protocol):
    def __call__(self, arrays: T, /) -> T: ...


def kernel(function: F) -> F:
    """Compile on first use and cache on disk. The kernel releases the GIL while it runs."""
    if BUILD == "python":
        return cast(F, checked.quietly(_source(function)))
    dispatcher = numba.njit(nogil=True, no_cfunc_wrapper=True, **_OPTIONS)(_source(function))
    if folder := cache.folder_for(function.__module__):
        before, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder
        try:
            tuned.enable_caching(dispatcher) if TUNED else dispatcher.enable_caching()
        finally:
            numba.config.CACHE_DIR = before
    return cast(F, dispatcher)


def inner(function: F) -> F:
    """A kernel that only other kernels call, which spares compiling a wrapper for Python.

    It must not allocate arrays, and in return pays nothing for counting references to them.
    """
    return cast(F, _inner(function, inline=False))


def hot(function: F) -> F:
    """An inner kernel that is inlined."""
    return cast(F, _inner(function, inline=BUILD == "fast"))


def _inner(function: Callable[..., Any], inline: bool) -> Any:
    if TUNED:
        return tuned.compile_inner(_source(function), forceinline=inline, **_OPTIONS)
    return numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS)(_source(function))


def _source(function: F) -> F:
    guarded = BUILD in ("checked", "python")
    return checked.without_negative_indices(function) if guarded else function


def _itself(arrays: T) -> T:
    return arrays


def _lowest_bit(word: int) -> int:
    at = 0
    while not word >> at & 1:
        at += 1
    return at


# `handle(arrays)` is a named tuple of arrays in the form that is cheapest to pass between kernels.
# It is valid until the kernel that calls it returns. Give it only that kernel's own arguments.
handle: _Identity
lowest_bit: Callable[[int], int]

if TUNED:
    from wetline._jit import pointer, tuned

    handle, lowest_bit = pointer.handle, tuned.trailing_zeros
else:
    handle, lowest_bit = cast(_Identity, hot(_itself)), hot(_lowest_bit)
