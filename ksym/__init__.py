"""ksym: the column effective length factor K, derived symbolically and certified.

The names in `__all__` are the public interface; the modules behind them are internal.
Each is imported on first use, so that `import ksym` is instant.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ksym.errors import InputError
from ksym.version import __version__

if TYPE_CHECKING:
    from ksym.restraint import convert
    from ksym.solver.bracing import least_bracing
    from ksym.solver.fast import k
    from ksym.solver.precise import Solution, solve
    from ksym.solver.shape import buckled_shape

_HOMES = {
    "restraint": ("convert",),
    "solver.bracing": ("least_bracing",),
    "solver.fast": ("k",),
    "solver.precise": ("Solution", "solve"),
    "solver.shape": ("buckled_shape",),
}

__all__ = ["InputError", "Solution", "__version__", "buckled_shape", "convert", "k", "least_bracing", "solve"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names:
                globals()[name] = value = getattr(import_module(f"ksym.{module}"), name)
                return value
        raise AttributeError(f"module 'ksym' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
