"""What the builds for debugging need.

Numba's own bounds check lets a negative index count from the end, which would hide the commonest
mistake here: using −1, meaning "none", as an index. So a checked kernel's source is rewritten.
"""

from __future__ import annotations

import ast
import functools
import inspect
import textwrap
from collections.abc import Callable
from types import CodeType, FunctionType
from typing import Any, TypeVar, cast

import numpy as np
from numba import types
from numba.extending import overload

F = TypeVar("F", bound=Callable[..., Any])


def not_negative(index: Any) -> Any:
    """Compiled kernels get the overload below."""
    return _refuse_negative(index) if isinstance(index, int | np.integer) else index


def _refuse_negative(index: Any) -> Any:
    if index < 0:
        raise IndexError("index is negative")
    return index


def _let_pass(index: Any) -> Any:
    return index


def _compile(index: Any) -> Any:
    return _refuse_negative if isinstance(index, types.Integer) else _let_pass


overload(not_negative)(_compile)


class _GuardIndices(ast.NodeTransformer):
    def visit_Subscript(self, node: ast.Subscript) -> ast.Subscript:
        self.generic_visit(node)
        if isinstance(node.slice, ast.Tuple):
            node.slice.elts = [self._guard(index) for index in node.slice.elts]
        else:
            node.slice = self._guard(node.slice)
        return node

    def _guard(self, index: ast.expr) -> ast.expr:
        if isinstance(index, ast.Slice | ast.Constant):
            return index
        return ast.Call(ast.Name(not_negative.__name__, ast.Load()), [index], [])


def without_negative_indices(function: F) -> F:
    """The function with each `array[i]` replaced by `array[not_negative(i)]`."""
    code = function.__code__
    tree = ast.parse(textwrap.dedent(inspect.getsource(code)))
    ast.increment_lineno(tree, code.co_firstlineno - 1)
    # Within a function that has the same variables, it compiles to the same closure.
    outer: Any = ast.parse(f"def outer({', '.join(code.co_freevars)}): pass")
    outer.body[0].body = _GuardIndices().visit(tree).body
    module = compile(ast.fix_missing_locations(outer), code.co_filename, "exec")
    guarded = _within(_within(module, "outer"), code.co_name)
    function.__globals__[not_negative.__name__] = not_negative
    made = FunctionType(
        guarded, function.__globals__, None, function.__defaults__, function.__closure__
    )
    made.__qualname__ = function.__qualname__
    return cast(F, made)


def _within(code: CodeType, name: str) -> CodeType:
    return next(c for c in code.co_consts if isinstance(c, CodeType) and c.co_name == name)


def quietly(function: Callable[..., Any]) -> Callable[..., Any]:
    """Uncompiled kernels wrap their integers and divide by zero as compiled ones do."""

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        with np.errstate(all="ignore"):
            return function(*arguments)

    return call
