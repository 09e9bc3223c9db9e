"""Between trees and sympy."""

from collections.abc import Callable
from typing import Any

import sympy as sp

from ksym.notation.parser import parse
from ksym.notation.tree import Node, fold

_OPERATIONS: dict[str, Callable[..., Any]] = {
    "add": sp.Add, "mul": sp.Mul, "pow": sp.Pow, "neg": lambda x: -x, "inv": lambda x: 1 / x,
    "<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge, "=": sp.Eq, "<>": sp.Ne,
}  # fmt: skip
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": sp.sqrt, "exp": sp.exp, "ln": sp.log, "log": sp.log, "abs": sp.Abs, "min": sp.Min, "max": sp.Max,
    "sin": sp.sin, "cos": sp.cos, "tan": sp.tan, "atan": sp.atan, "tanh": sp.tanh, "and": sp.And, "or": sp.Or,
    "if": lambda condition, then, otherwise: sp.Piecewise((then, condition), (otherwise, True)),
    "row": lambda *entries: list(entries), "matrix": lambda *rows: sp.Matrix(rows),
}  # fmt: skip
_CONSTANTS = {"pi": sp.pi, "oo": sp.oo}


def to_sympy(written: Node | str) -> Any:
    """The sympy expression of a tree or of text, with every decimal exact."""

    def visit(node: Node, args: list[Any]) -> Any:
        if node.op == "number":
            return sp.Rational(node.value.numerator, node.value.denominator)
        if node.op == "name":
            return _CONSTANTS.get(node.value) or sp.Symbol(node.value)
        return (_FUNCTIONS[node.value] if node.op == "call" else _OPERATIONS[node.op])(*args)

    return fold(parse(written) if isinstance(written, str) else written, visit)


def to_text(expression: Any) -> str:
    """Text that `parse` reads, for a result that sympy computed."""
    if isinstance(expression, sp.MatrixBase):
        rows = (f"row({', '.join(map(to_text, row))})" for row in expression.tolist())
        return f"matrix({', '.join(rows)})"
    return sp.sstr(expression).replace("log(", "ln(")
