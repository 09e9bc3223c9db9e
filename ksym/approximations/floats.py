"""A formula's tree in float64, on arrays."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from ksym.exact import to_float
from ksym.notation.tree import Node, compute

_NUMPY: dict[str, Callable[..., Any]] = {
    "number": lambda value: np.float64(to_float(value)),
    "pi": lambda: np.float64(np.pi),
    "ln": np.log,
    **{name: getattr(np, name) for name in ("sqrt", "exp", "sin", "cos", "tan", "atan", "tanh")},
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "and": lambda *truths: reduce(np.logical_and, truths),
    "or": lambda *truths: reduce(np.logical_or, truths),
    "if": np.where,
}


def evaluate(tree: Node, values: dict[str, Any]) -> Any:
    """The values broadcast together. Where the formula has no value, the result is NaN or infinite."""
    with np.errstate(all="ignore"):
        return compute(tree, values, _NUMPY) + np.zeros(np.broadcast_shapes(*map(np.shape, values.values())))


def converted(values: Any, old: tuple[int, ...], new: tuple[int, ...]) -> Any:
    """Finite restraints from one convention's `mobius` to another's."""
    if old == new:
        return values
    r, p = old[0] * values + old[1], old[2] * values + old[3]
    with np.errstate(all="ignore"):
        return (new[3] * r - new[1] * p) / (new[0] * p - new[2] * r)
