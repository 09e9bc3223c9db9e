"""The values along one side of a table, as text that states them exactly."""

from collections.abc import Callable, Iterable
from decimal import Context
from fractions import Fraction
from typing import Any, NamedTuple

from ksym.errors import MAX_CELLS, InputError, quoted, whole_number
from ksym.exact import exact_text, round_significant
from ksym.restraint import Convention

_TENTHS = "0,0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9,1"
# The values that the alignment charts label.
_CHART = {"braced": f"{_TENTHS},2,3,5,10,50,inf", "sway": "0,1,2,3,4,5,6,7,8,9,10,20,30,50,100,inf"}
_SPACED_DIGITS = 12


class Axis(NamedTuple):
    """A list that knows its length before it is built, so that a table past the limit is refused at once."""

    size: int
    value: Callable[[int], str]

    def values(self) -> Iterable[str]:
        return map(self.value, range(self.size))


def read_axis(given: Any, frame: str, convention: Convention) -> Axis:
    """From numbers, or from text: `0,0.1,inf`, `lin:LO:HI:N` or `log:LO:HI:N`. None is the chart's values."""
    if given is None:
        given = _TENTHS if convention.largest == 1 else _CHART[frame]
    if isinstance(given, str) and ":" in given:
        return _spaced(given, convention)
    if isinstance(given, str):
        given = given.split(",") if given.strip() else []
    elif not isinstance(given, Iterable) or getattr(given, "shape", None) == ():
        given = [given]
    if not hasattr(given, "__getitem__") or not hasattr(given, "__len__") or hasattr(given, "keys"):
        given = list(given)
    if not len(given):
        raise InputError("the list of values is empty")
    return Axis(len(given), lambda index: exact_text(convention.read(given[index])))


def _spaced(text: str, convention: Convention) -> Axis:
    kind, *parts = (part.strip() for part in text.lower().split(":"))
    if kind not in ("lin", "log") or len(parts) != 3 or not (parts[2].isascii() and parts[2].isdigit()):
        raise InputError(f"{quoted(text)} is not a list; write 0,0.1,1,inf or lin:LO:HI:N or log:LO:HI:N")
    size = whole_number(int(parts[2].lstrip("0")[:20] or 0), "the number of table cells", 1, MAX_CELLS)
    low, high = (convention.read(part) for part in parts[:2])
    if not (isinstance(low, Fraction) and isinstance(high, Fraction)):
        raise InputError(f"{quoted(text)} needs finite ends")
    if kind == "log" and min(low, high) <= 0:
        raise InputError(f"{quoted(text)} needs ends above 0")
    if size == 1 and low != high:
        raise InputError(f"{quoted(text)} needs at least 2 values to reach both ends")
    context = Context(prec=_SPACED_DIGITS + 18)

    def value(index: int) -> str:
        if index in (0, size - 1):
            return exact_text(high if index else low)
        if kind == "lin":
            point = low + (high - low) * index / (size - 1)
        else:
            growth = context.divide((high / low).numerator, (high / low).denominator)
            point = low * Fraction(context.power(growth, context.divide(index, size - 1)))
        return exact_text(round_significant(point, _SPACED_DIGITS))

    return Axis(size, value)
