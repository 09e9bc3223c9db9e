"""A formula that a user typed, checked and put in one spelling."""

import re
from fractions import Fraction

from flint import arb

from ksym.errors import MAX_EXPONENT, InputError, quoted, unknown
from ksym.notation.parser import parse
from ksym.notation.tree import COMPARISONS, Node, fold, name, names, walk
from ksym.solver.balls import ball, enclose
from ksym.solver.precision import Precision

ENDS = ("GA", "GB")

_NAMES = {"pi": "pi"} | {
    spelling: end for end, side in zip(ENDS, "ab", strict=True) for spelling in (side, f"g{side}", f"g_{side}")
}
_SYNONYMS = {"log": "ln", "power": "pow", "arctan": "atan"}
# Each function, with the least and most arguments that it takes.
_FUNCTIONS = dict.fromkeys(("sqrt", "exp", "ln", "abs", "sin", "cos", "tan", "atan", "tanh"), (1, 1)) | {
    "pow": (2, 2), "min": (2, 99), "max": (2, 99), "if": (3, 3), "and": (2, 99), "or": (2, 99), "pi": (0, 0),
}  # fmt: skip
_MOST_GROWTH = 1000


def read_formula(text: object, *, coefficients: bool = False) -> Node:
    """The tree of a formula in GA and GB. Other names are refused, unless they may be `coefficients`."""
    if not isinstance(text, str):
        raise InputError(f"a formula must be text, not {quoted(text)}")
    excel = text.lstrip().startswith("=")
    body = text.lstrip()[1:].replace("$", "") if excel else re.sub(r"^\s*K\s*=(?!=)", "", text)
    tree = fold(parse(body, excel=excel), lambda node, args: _respelled(node, args, excel, coefficients))
    for node in walk(tree):
        for index, arg in enumerate(node.args):
            wanted = node.op == "call" and (node.value in ("and", "or") or (node.value == "if" and not index))
            if wanted != is_condition(arg):
                raise InputError(_MISPLACED)
    if is_condition(tree):
        raise InputError(_MISPLACED)
    _check_size(tree)
    return tree


_MISPLACED = "the formula has a comparison out of place; write a choice as if(GA < 2, this, that)"


def is_condition(node: Node) -> bool:
    return node.op in COMPARISONS or (node.op == "call" and node.value in ("and", "or"))


def _respelled(node: Node, args: list[Node], excel: bool, coefficients: bool) -> Node:
    if node.op == "name":
        key = node.value.lower()
        key = key[0] if excel and re.fullmatch("[ab][0-9]+", key) else key  # a cell of column A or B
        if key in _NAMES:
            return name(_NAMES[key])
        if coefficients and key != "oo" and "'" not in key and key not in _FUNCTIONS:
            return node
        raise InputError(f"the formula has an unknown name {quoted(node.value)}; call the ends GA and GB")
    if node.op != "call":
        return Node(node.op, tuple(args), node.value)
    key = node.value.lower()
    if excel and key == "log":
        raise InputError("Excel's LOG is to base 10; write LN(x)/LN(10)")
    if (key := _SYNONYMS.get(key, key)) not in _FUNCTIONS:
        raise unknown("function", node.value, _FUNCTIONS)
    least, most = _FUNCTIONS[key]
    if not least <= len(args) <= most:
        raise InputError(f"{key} takes {least}{' or more' * (most > least)} argument(s), not {len(args)}")
    return name(key) if key == "pi" else Node(key, tuple(args)) if key == "pow" else Node("call", tuple(args), key)


def _check_size(tree: Node) -> None:
    """Refuse towers of powers, innermost first, before anything tries to work them out."""
    growth: dict[Node, float] = {}
    with Precision():
        largest = ball(Fraction(10**MAX_EXPONENT))
        for node in walk(tree):
            growth[node] = max((growth[arg] for arg in node.args), default=1)
            if node.op == "pow" and not names(node.args[1]):
                growth[node] *= max(1, float(abs(enclose(node.args[1])).mid()))
                if growth[node] > _MOST_GROWTH:
                    raise InputError(f"the formula has a power past the limit of {_MOST_GROWTH}")
            if node.op in ("pow", "call", "inv") and not is_condition(node) and not names(node):
                value = enclose(node)
                if not value.is_finite():
                    raise InputError("the formula has a constant with no value, such as 1/0 or sqrt(-1)")
                if abs(value) > largest or arb(0) < abs(value) < 1 / largest:
                    raise InputError(f"the formula has a constant past the limit of 1e±{MAX_EXPONENT}")
