"""From girders to springs: their stiffness, the conventions, and what ξ = 1/G means."""

from dataclasses import replace
from fractions import Fraction

import sympy as sp

from ksym.derivations.published import FORMS, factor_of, spring_of
from ksym.derivations.record import Derivation, certified, cited, proved, shows, side
from ksym.exact import decimal_text
from ksym.notation.parser import parse
from ksym.notation.symbolic import to_sympy, to_text
from ksym.restraint import FRAMES
from ksym.solver.balls import ball, enclose
from ksym.solver.precise import Solution, solve
from ksym.solver.precision import Precision
from ksym.theory import girder
from ksym.theory.algebra import equal
from ksym.theory.column import x

# The Commentary to AISC 360-22, Appendix 7, gives these for f = 0.
MULTIPLIERS = {
    ("braced", "chart"): "1/(1 + 2*f)",
    ("braced", "pinned"): "1.5/(1 + 3*f)",
    ("braced", "fixed"): "2/(1 + 4*f)",
    ("sway", "chart"): "1/(1 + 6*f)",
    ("sway", "pinned"): "0.5/(1 + 3*f)",
    ("sway", "fixed"): "(2/3)/(1 + 4*f)",
}


def girders() -> Derivation:
    shape = girder.girder_shape()
    stiffness = {frame: girder.chart_stiffness(frame) for frame in FRAMES}
    springs = {frame: f"xi = {stiffness[frame]}/G" for frame in FRAMES}
    steps = [
        proved(
            "girder.shape",
            "A girder carries no axial load, so its equation is $y'''' = 0$ and its shape is a cubic.",
            f"y(x) = {to_text(shape)}",
            holds=shape.diff(x, 4) == 0 and len(sp.Poly(shape, x).all_coeffs()) == 4,
        ),
        cited(
            "girder.ratio",
            "The chart's $G$ compares the columns at a joint with its girders. The columns share the girders' "
            "restraint in proportion to their $E*I/L$.",
            "G = sum(E_c*I_c/L_c)/sum(E_g*I_g/L_g)",
        ),
    ]
    bending = {"braced": "the opposite way, in single", "sway": "the same way, in double"}
    for frame in FRAMES:
        reason = (
            f"In a {frame} frame the chart assumes that the far joint turns equally and {bending[frame]} "
            "curvature. Solving for the moment that turns the near joint by one radian gives:"
        )
        shown = f"list(R = {stiffness[frame]}*E_g*I_g/L_g, {springs[frame]})"
        holds = shows(springs[frame], spring_of("G", frame, sp.Symbol("G")))
        steps.append(proved(f"girder.{frame}", reason, shown, holds=holds))
    for frame in FRAMES:
        texts = [f"m_{far} = {MULTIPLIERS[frame, far]}" for far in girder.FAR_ENDS]
        reason = (
            "A girder with another far end, or with a connection of rotational stiffness $R_c$, counts in $G$ "
            "with its $E*I/L$ times $m$: its end stiffness over the chart's. Here $f = E_g*I_g/(L_g*R_c)$, and "
            "$f = 0$ gives AISC's factors. In a braced frame:"
            if frame == "braced"
            else "In a sway frame:"
        )
        holds = all(
            shows(text, girder.multiplier(frame, far)) for text, far in zip(texts, girder.FAR_ENDS, strict=True)
        )
        steps.append(proved(f"girder.multipliers-{frame}", reason, f"list({', '.join(texts)})", holds=holds))
    summary = f"${springs['braced']}$ braced and ${springs['sway']}$ sway; AISC's girder multipliers follow."
    expression = sp.Matrix([side(text) for text in springs.values()])
    result = f"list({', '.join(springs.values())})"
    return Derivation("girder", "A girder's restraint", summary, tuple(steps), result, expression)


def conventions() -> Derivation:
    xi = sp.Symbol("xi")
    fixed_far_end = girder.end_stiffness("braced", "fixed").subs(girder.flexibility, 0)
    definitions = {
        "flexibility": ("k = 1/xi", "Eurocode 2's $k$ is the column's $E*I/L$ over the joint's stiffness $R$."),
        "beta": ("beta = 1/(1 + G)", "The European $beta$ is the girders' share of the $E*I/L$ at the joint."),
        "eta": (
            f"eta = {fixed_far_end}/({fixed_far_end} + xi)",
            "Wood's $eta$ is the column's share of the joint's stiffness, the column's far end being fixed.",
        ),
        "inverse-G": ("n = 1/G", "GB 50017's $K1$, $K2$ and SP 16's $n$, $p$ are the inverse of the chart's $G$."),
    }
    steps, results = [], []
    for name, (definition, meaning) in definitions.items():
        symbol = side(definition, 0)
        solved = [
            sp.factor(sp.solve(symbol - side(definition, G=girder.chart_stiffness(frame) / xi), xi)[0])
            for frame in FRAMES
        ]
        holds = all(equal(value, spring_of(name, f, symbol)) for value, f in zip(solved, FRAMES, strict=True))
        shown = [f"xi_{f} = {_positive_form(value, symbol)}" for value, f in zip(solved, FRAMES, strict=True)]
        if solved[0] == solved[1]:
            shown = [] if name == "flexibility" else [f"xi = {_positive_form(solved[0], symbol)}"]
        equation = f"list({', '.join([definition, *shown])})"
        steps.append(proved(f"conventions.{name.lower()}", meaning, equation, holds=holds))
        results.append(solved)
    summary = "Each convention is an exact change of variable for $xi$."
    title = "Other ways of stating a restraint"
    return Derivation("conventions", title, summary, tuple(steps), "xi = R*L/(E*I)", sp.Matrix(results))


def _positive_form(value: sp.Expr, symbol: sp.Symbol) -> str:
    """Written with 1 − v, which sympy would turn round."""
    rest = sp.Symbol("rest")
    return to_text(value.subs(symbol - 1, -rest)).replace("rest", f"(1 - {symbol})")


def solves_chart_equation(solution: Solution, g: str) -> bool:
    """Whether the braced chart's own equation, at this G for both ends, has a root within an enclosure."""
    left, right = parse(FORMS["g-braced"].equation).args
    with Precision(256):
        ends = {"GA": ball(Fraction(g)), "GB": ball(Fraction(g))}
        below, above = (
            enclose(left, K=ball(Fraction(k)), **ends) - enclose(right) for k in (solution.lower, solution.upper)
        )
        return bool(below * above < 0)


def xi_against_g() -> Derivation:
    definitions = ("xi = R*L/(E*I)", "G = (E*I/L)/R")
    result = "xi = 1/G"
    charts = [FORMS[f"g-{frame}"] for frame in FRAMES]
    spring, chart = solve(10, 10, frame="braced", convention="xi"), solve("0.1", "0.1", frame="braced")
    k_spring, k_chart = decimal_text(spring.lower, 4), decimal_text(chart.lower, 4)
    gap = decimal_text(100 * (spring.lower / chart.lower - 1), 1)
    steps = (
        proved(
            "xi-g.spring-ratio",
            "Fathelbab's Eq. 31 is exact if $G$ means the column's $E*I/L$ over the joint's whole rotational "
            "stiffness $R$. That ratio is the convention `flexibility`.",
            f"list({', '.join(definitions)}, {result})",
            holds=shows(result, side(definitions[0]), G=side(definitions[1])),
        ),
        proved(
            "xi-g.chart",
            "It is false for the chart's $G$, because a girder gives its joint $2*E*I/L$ or $6*E*I/L$, not $E*I/L$. "
            "With $xi = 1/G$ neither chart's equation is a form of the derived one. Both are with:",
            "list({})".format(", ".join(f"xi_{f} = {girder.chart_stiffness(f)}/G" for f in FRAMES)),
            holds=all(factor_of(form) and not factor_of(replace(form, convention="flexibility")) for form in charts),
        ),
        certified(
            "xi-g.gap",
            "The paper compares its curve at $xi = 10$ with the braced chart at $G = 0.1$, finds a gap of about "
            f"8%, and concludes that the chart is unsafe. The exact gap is {gap}%, but the two are different "
            "columns: $G = 0.1$ is $xi = 20$.",
            f"list(K(xi = 10) = {k_spring}, K(G = 0.1) = {k_chart})",
            holds=round(float(gap)) == 8 and solves_chart_equation(chart, "0.1"),
        ),
        certified(
            "xi-g.resolved",
            "The column with $xi = 10$ has $G = 0.2$. There the chart's own equation has its root inside the "
            f"same {spring.digits}-digit enclosure, so none of the gap remains.",
            f"K(G = 0.2) = {k_spring}",
            holds=solves_chart_equation(spring, "0.2"),
        ),
    )
    summary = f"$xi = 1/G$ holds for the spring ratio, not for the chart's $G$; that explains the {gap}% gap."
    return Derivation("xi-g", "What ξ = 1/G means", summary, steps, result, to_sympy("1/G"))
