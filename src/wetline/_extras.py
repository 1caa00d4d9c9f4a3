"""Optional dependencies, and what to tell someone who lacks them."""

from importlib.util import find_spec

from wetline.errors import InputError

_MODULES = {"study": ("dask", "distributed", "statsmodels"), "overture": ("pyarrow",)}


def require(extra: str, purpose: str) -> None:
    """Raise InputError unless the packages of an extra are installed."""
    if missing := [module for module in _MODULES[extra] if find_spec(module) is None]:
        raise InputError(
            f"{purpose} needs {' and '.join(missing)}",
            f"In the folder that you installed Wetline from, run: pip install '.[{extra}]'",
        )
