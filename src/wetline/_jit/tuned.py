"""Shortens the wait for Numba, by means of its internals.

Numba optimises every kernel together with all that it calls, and turns it into machine code, even
if only other kernels call it. It also compiles one copy for each constant and each width of number
that it is given, and imports its whole compiler to load a kernel that is already cached.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.runtime import rtsys
from numba.cpython.unsafe.numbers import trailing_zeros as trailing_zeros


class _NoMachineCode:
    def __init__(self, codegen: Any) -> None:
        self._codegen = codegen

    def __getattr__(self, name: str) -> Any:
        return getattr(self._codegen, name)

    def set_env(self, name: str, environment: Any) -> None:
        """There is no code yet that could be told where its Python environment is."""


class _Library(JITCodeLibrary):  # type: ignore[misc]
    """Stays LLVM text until an outer kernel links it in."""

    def finalize(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True

    def _get_module_for_linking(self) -> Any:
        """With all that it calls, which Numba would copy anew into each caller on the way up."""
        order: dict[Any, None] = {}  # A function is only linked in after one that calls it.

        def visit(library: Any) -> None:
            for called in library._linking_libraries if isinstance(library, _Library) else ():
                if called not in order:
                    visit(called)
            order[library] = None

        visit(self)
        module = self._final_module.clone()
        for library in list(order)[-2::-1]:
            module.link_in(JITCodeLibrary._get_module_for_linking(library), preserve=True)
        for function in module.functions:
            if not function.is_declaration and function.linkage.name == "external":
                function.linkage = "linkonce_odr"
        return module


class _Compiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        codegen = _NoMachineCode(self.state.targetctx.codegen())
        self.state.library = _Library(codegen, function.__qualname__)
        return super().compile_extra(function)


class _Cache(FunctionCache):  # type: ignore[misc]
    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


def enable_caching(dispatcher: Any) -> None:
    dispatcher._cache = _Cache(dispatcher.py_func)


def compile_inner(function: Callable[..., Any], **options: Any) -> Any:
    dispatcher = numba.njit(
        pipeline_class=_Compiler,
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        _nrt=False,
        **options,
    )(function)
    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda given, named: resolve(tuple(map(_widen, given)), named)
    return dispatcher


def _widen(kind: Any) -> Any:
    if isinstance(kind, numba.types.Integer) and kind != numba.uint64:
        return numba.int64
    return numba.float64 if kind == numba.float32 else numba.types.unliteral(kind)
