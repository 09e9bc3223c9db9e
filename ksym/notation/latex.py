"""A tree as LaTeX, in the subset that Word, MathML and Typst all render."""

import re

from ksym.exact import exact_text
from ksym.notation.printing import GREEK, TRIGONOMETRIC, precedence, split_name, unicode
from ksym.notation.tree import COMPARISONS, Node, fold

_SIGNS = {"<=": r"\le", ">=": r"\ge", "<>": r"\ne"}
_JOINERS = {"and": r"\text{ and }", "or": r"\text{ or }", "row": " & ", "to": r" \to ", "list": r", \qquad "}
_LINE_WIDTH = 84


def latex(tree: Node, *, inline: bool = False) -> str:
    """LaTeX for a tree. Inline, quotients are written with a slash."""

    def visit(node: Node, parts: list[tuple[str, str]]) -> tuple[str, str]:
        slashed = [part[1] for part in parts]
        return _visit(node, [part[0] for part in parts], slashed), _visit(node, slashed, None)

    return fold(tree, visit)[inline]


def latex_lines(tree: Node) -> list[str]:
    """LaTeX for an equation, broken at its main sum where one line would run off the page."""
    if tree.op != "=" or len(unicode(tree)) <= _LINE_WIDTH:
        return [latex(tree)]
    left, right = tree.args
    long = max(tree.args, key=lambda side: len(unicode(side)))
    if long.op != "add":
        return [latex(tree)]
    lines, width = [""], 0
    for index, term in enumerate(long.args):
        size = len(unicode(term))
        if width and width + size > _LINE_WIDTH:
            lines.append(r"\quad {}")
            width = 0
        lines[-1] += (" + " if index and term.op != "neg" else " ") + latex(term)
        width += size + 3
    if long is right:
        lines[0] = f"{latex(left)} = {lines[0]}"
    else:
        lines[-1] += f" = {latex(right)}"
    return lines


def _bracket(text: str) -> str:
    if r"\frac" in text or r"\sqrt" in text:
        return rf"\left({text}\right)"
    return f"[{text}]" if "(" in text and "[" not in text else f"({text})"


def _name(text: str) -> str:
    letter, subscript = split_name(text)
    if letter == "oo":
        return r"\infty "
    letter = rf"\{letter} " if letter in GREEK else letter
    if len(subscript) > 1 and subscript.isalpha() and subscript.islower():
        subscript = rf"\mathrm{{{subscript}}}"
    return f"{letter.strip()}_{{{subscript}}}" if subscript else letter


def _visit(node: Node, parts: list[str], slashed: list[str] | None) -> str:
    """`slashed` is the parts as they stand inside a fraction, or None if no fraction is to be drawn."""

    def operand(index: int, least: int) -> str:
        return parts[index] if precedence(node.args[index]) >= least else _bracket(parts[index])

    match node.op:
        case "number":
            return re.sub(r"e\+?(-?\d+)", r" \\times 10^{\1}", exact_text(node.value))
        case "name":
            return _name(node.value)
        case "neg":
            return "-" + operand(0, 2)
        case "inv":  # the product that holds it draws the fraction
            return parts[0]
        case "add":
            terms = [parts[i] if arg.op == "neg" else "+ " + operand(i, 2) for i, arg in enumerate(node.args)]
            return " ".join(terms).removeprefix("+ ")
        case "mul":
            return _product(node, parts, slashed)
        case "pow":
            parts = [parts[0], (slashed or parts)[1]]
            base = node.args[0]
            if base.op == "call" and base.value in TRIGONOMETRIC:
                return parts[0].replace(base.value, f"{base.value}^{{{parts[1]}}}", 1)
            # Without \left and \right, Word would raise only the closing bracket.
            raised = parts[0] if precedence(base) == 4 else rf"\left({parts[0]}\right)"
            return f"{raised}^{{{parts[1]}}}"
    if node.op in COMPARISONS:
        return f"{parts[0]} {_SIGNS.get(node.op, node.op)} {parts[1]}"
    return _call(node, parts)


def _product(node: Node, parts: list[str], slashed: list[str] | None) -> str:
    done: list[tuple[Node, str]] = []
    pending: list[int] = []  # the factors since the last quotient
    for index, arg in enumerate(node.args):
        if arg.op != "inv":
            pending.append(index)
            continue
        above = [(node.args[i], (slashed or parts)[i]) for i in pending]
        if slashed is None:
            below = parts[index] if precedence(arg.args[0]) > 2 else _bracket(parts[index])
            done = [(node, f"{_juxtapose(done + above)}/{below}")]
        else:
            above = above or [done.pop()]
            top = above[0][1] if len(above) == 1 else _juxtapose(above)
            done.append((node, rf"\frac{{{top}}}{{{slashed[index]}}}"))
        pending = []
    return _juxtapose(done + [(node.args[i], parts[i]) for i in pending])


def _juxtapose(factors: list[tuple[Node, str]]) -> str:
    text = ""
    for factor, part in factors:
        part = part if precedence(factor) >= 2 else _bracket(part)
        if text:
            digits = part[0].isdigit() or (text[-1].isdigit() and part.startswith(r"\frac"))
            bare_function = re.search(r"\\(sin|cos|tan|ln)(\^\{\d\})? [^ ]+ ?$", text)
            text += r" \cdot " if digits or (bare_function and part[0] != "\\") else " "
        text += part
    return text


def _call(node: Node, parts: list[str]) -> str:
    function, inside = node.value, ", ".join(parts)
    if function in _JOINERS:
        return _JOINERS[function].join(parts)
    match function:
        case "sqrt":
            return rf"\sqrt{{{inside}}}"
        case "sum":
            return rf"\sum {inside}"
        case "abs":
            return rf"\left|{inside}\right|"
        case "matrix":
            return r"\begin{bmatrix} " + r" \\ ".join(parts) + r" \end{bmatrix}"
        case "if":
            condition, then, otherwise = parts
            rows = rf"\displaystyle {then} & \text{{if }} {condition} \\ \displaystyle {otherwise} & \text{{otherwise}}"
            return rf"\begin{{cases}} {rows} \end{{cases}}"
    if function in TRIGONOMETRIC:
        bare = node.args[0].op in ("name", "number") or re.fullmatch(r"\\frac\{[^{}]*\}\{[^{}]*\}", inside)
        return rf"\{function} {inside}" if bare else rf"\{function}{_bracket(inside)}"
    if function in ("min", "max", "exp", "tanh", "atan", "det"):
        return rf"\{function.replace('atan', 'arctan')}{_bracket(inside)}"
    return _name(function) + (_bracket(inside) if r"\frac" in inside else f"({inside})")
