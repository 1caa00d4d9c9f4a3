"""Passes a named tuple of arrays between kernels as one pointer.

Numba would pass a dozen arrays as a hundred separate words, which is slow to call and several times
slower to compile. In the fast build its 1-D arrays take no negative indices, which spares a test in
each access.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.imputils import impl_ret_borrowed
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
)

from wetline._jit.builds import BUILD


class Handle(types.Type):  # type: ignore[misc]
    def __init__(self, arrays: Any) -> None:
        self.arrays = arrays
        super().__init__(arrays.instance_class.__name__)

    @property
    def key(self) -> Any:
        return self.arrays


class _Table(types.Array):  # type: ignore[misc]
    pass


def _field_type(kind: Handle, name: str) -> Any:
    array = kind.arrays[kind.arrays.fields.index(name)]
    if array.ndim > 1 or BUILD != "fast":
        return array
    return _Table(array.dtype, 1, "C", aligned=array.aligned, name=f"Table({array.dtype})")


def _load_item(context: Any, builder: Any, signature: Any, given: Any) -> Any:
    kind, index = signature.args
    data = context.make_array(kind)(context, builder, given[0]).data
    at = context.cast(builder, given[1], index, types.intp)
    return context.unpack_value(builder, kind.dtype, builder.gep(data, [at], inbounds=True))


class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = Handle

    def generic_resolve(self, kind: Handle, name: str) -> Any:
        return _field_type(kind, name) if name in kind.arrays.fields else None


def _load_field(context: Any, builder: Any, kind: Handle, value: Any, name: str) -> Any:
    at = kind.arrays.fields.index(name)
    arrays = builder.bitcast(value, context.get_value_type(kind.arrays).as_pointer())
    field = builder.load(cgutils.gep_inbounds(builder, arrays, 0, at))
    return impl_ret_borrowed(context, builder, _field_type(kind, name), field)


def _take_address(typing: Any, arrays: Any) -> tuple[Any, Callable[..., Any]]:
    def emit(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        return builder.bitcast(cgutils.alloca_once_value(builder, given[0]), cgutils.voidptr_t)

    return Handle(arrays)(arrays), emit


register_model(Handle)(models.OpaqueModel)
register_model(_Table)(models.ArrayModel)
lower_builtin(operator.getitem, _Table, types.Integer)(_load_item)
infer_getattr(_Fields)
lower_getattr_generic(Handle)(_load_field)

handle = intrinsic(_take_address)
