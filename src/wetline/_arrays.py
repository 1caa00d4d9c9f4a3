"""Short names for the array types, and the records that kernels read."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Bools = NDArray[np.bool_]
Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]
Records = NDArray[Any]  # of a structured type
Record = Any  # one of them, whose fields kernels read as attributes


def record(*more: tuple[str, str, tuple[int, ...]], **names_by_type: str) -> np.dtype[Any]:
    """A structured type, from space-separated field names for each NumPy type code.

    Its fields are attributes in uncompiled kernels too, unless NumPy has taken their names.
    """
    fields = [(name, code) for code, names in names_by_type.items() for name in names.split()]
    kind = np.dtype([*fields, *more], align=True)
    if taken := [name for name in kind.names or () if hasattr(np.record, name)]:
        raise ValueError(f"a record cannot have a field called {taken[0]}")
    return np.dtype((np.record, kind))


def copy(records: Records) -> Records:
    """NumPy copies records field by field, and bytes many times faster."""
    return records.view(np.uint8).copy().view(records.dtype)
