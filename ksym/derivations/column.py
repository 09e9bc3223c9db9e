"""From the differential equation to the buckling equations."""

import sympy as sp

from ksym.derivations.record import Derivation, cited, proved, shows, side
from ksym.notation.symbolic import to_sympy, to_text
from ksym.theory import column
from ksym.theory.algebra import equal
from ksym.theory.column import kappa, u, x, xi_a, xi_b

SHOWN = {
    "braced": "D_b = u^3*sin(u) + (xi_A + xi_B)*u*(sin(u) - u*cos(u)) + xi_A*xi_B*(2 - 2*cos(u) - u*sin(u))",
    "sway": "D_s = (xi_A*xi_B - u^2)*sin(u) + (xi_A + xi_B)*u*cos(u)",
}
_GENERAL = "D = kappa*D_b + u^3*D_s"
# Positive for 0 < u ≤ 2π, as the step "stiffness.denominator" proves.
W = "w = 2*sin(u/2) - u*cos(u/2)"


def general() -> Derivation:
    solution = column.general_solution()
    residual = column.EQUATION.subs(column.y(x), solution).doit()
    parts = [solution.diff(constant) for constant in column.constants]
    independence = sp.Matrix(4, 4, lambda i, j: parts[j].diff(x, i).subs(x, 0)).det()
    factor = column.determinant_polynomial()[1]
    matrix = column.boundary_matrix()
    whole = f"det(B) = {to_text(factor)}*D"
    steps = (
        cited(
            "general.equation",
            "A straight elastic column under an axial load $P$ can stay in a bent shape $y(x)$ only if that "
            "shape satisfies the beam-column equation. Lengths are in units of $L$, and a prime is a "
            "derivative along the column.",
            "y'''' + u^2*y'' = 0",
            "list(u = L*sqrt(P/(E*I)), K = pi/u, q = 1/K^2)",
        ),
        proved(
            "general.solution",
            "The equation is linear with constant coefficients. These four terms satisfy it and are "
            "independent for $u > 0$, so they give every solution.",
            f"y(x) = {to_text(solution)}",
            holds=sp.expand(residual) == 0 and sp.Poly(independence, u).is_monomial and independence != 0,
        ),
        cited(
            "general.ends",
            "End A does not move sideways. At each end the bending moment is carried by a rotational spring, "
            "and at end B the shear is carried by a lateral spring.",
            "list(y(0) = 0, y''(0) = xi_A*y'(0))",
            "list(y''(1) = -xi_B*y'(1), y'''(1) + u^2*y'(1) = kappa*y(1))",
        ),
        proved(
            "general.matrix",
            "Putting the solution into these four conditions gives four linear equations in $C1$ to $C4$, "
            "with this matrix.",
            f"B = {to_text(matrix)}",
            holds=equal(to_sympy(to_text(matrix)), matrix),
        ),
        proved(
            "general.determinant",
            "A bent shape exists only where the determinant vanishes. The buckling load is the lowest "
            "positive root of $D$, which has no poles and is linear in each spring.",
            f"list({whole}, {_GENERAL})",
            *SHOWN.values(),
            holds=shows(_GENERAL, column.determinant(), D_b=side(SHOWN["braced"]), D_s=side(SHOWN["sway"]))
            and shows(whole, matrix.det(method="berkowitz"), D=column.determinant()),
        ),
    )
    summary = "The general column buckles where $kappa*D_b + u^3*D_s = 0$."
    return Derivation("general", "The general column", summary, steps, _GENERAL, column.determinant())


def frame_limit(frame: str) -> Derivation:
    derived = column.characteristic(frame)
    if frame == "braced":
        reason = "A rigid brace is the limit $to(kappa, oo)$, in which $to(D/kappa, D_b)$."
        limit = sp.expand(column.determinant() / kappa).subs(kappa, 1 / x).subs(x, 0)
    else:
        reason = "A column that is free to sway has $kappa = 0$, which leaves $D = u^3*D_s$."
        limit = column.determinant().subs(kappa, 0) / u**3
    step = proved(
        f"{frame}.equation",
        f"{reason} The {frame} column therefore buckles at the lowest positive root of:",
        SHOWN[frame],
        holds=equal(limit, derived) and shows(SHOWN[frame], derived),
    )
    summary = f"The {frame} equation is the limit $to(kappa, {'oo' if frame == 'braced' else 0})$."
    return Derivation(frame, f"The {frame} column", summary, (step,), SHOWN[frame], derived)


def symmetry() -> Derivation:
    difference = column.determinant() - column.determinant().xreplace({xi_a: xi_b, xi_b: xi_a})
    result = "D(xi_A, xi_B) = D(xi_B, xi_A)"
    reason = "Exchanging the two springs leaves $D$ unchanged for every $kappa$, and so leaves $K$ unchanged."
    step = proved("symmetry.ends", reason, result, holds=equal(difference, 0))
    summary = "It does not matter which end is called A."
    return Derivation("symmetry", "Symmetry between the ends", summary, (step,), result, difference)


def stiffness() -> Derivation:
    matrix = column.stiffness_matrix()
    denominator = "N = 2 - 2*cos(u) - u*sin(u)"
    s, c = "s = u*(sin(u) - u*cos(u))/N", "c = (u - sin(u))/(sin(u) - u*cos(u))"
    shown = (
        "H = matrix(row(s + xi_A, s*c, -s*(1 + c)), row(s*c, s + xi_B, -s*(1 + c)),"
        " row(-s*(1 + c), -s*(1 + c), 2*s*(1 + c) - u^2 + kappa))"
    )
    n, w = side(denominator), side(W)
    written = side(shown)
    functions = {sp.Symbol("s"): side(s, N=n), sp.Symbol("c"): side(c)}
    leading = [sp.expand(written[:size, :size].det()) for size in (1, 2, 3)]
    factored, slope = "N = 2*w*sin(u/2)", "w' = u/2*sin(u/2)"
    minors = ("N*H1 = u*(sin(u) - u*cos(u)) + xi_A*N", "N*H2 = D_b", "N*H3 = D")
    known = {"N": n, "D_b": column.characteristic("braced"), "D": column.determinant()}
    at_rest = {symbol: _at_zero(value) for symbol, value in functions.items()}
    steps = (
        proved(
            "stiffness.matrix",
            "A change of sign in $D$ proves a root, but not that it is the lowest, since two modes can "
            "coincide. The stiffness matrix settles this. It gives the end moments and the shear for unit "
            "end rotations $theta_A$, $theta_B$ and unit sway $Delta$, with the springs on its diagonal.",
            shown,
            f"list({s}, {c})",
            denominator,
            holds=equal(written.xreplace(functions), matrix),
        ),
        proved(
            "stiffness.denominator",
            "$N$ is positive for $0 < u < 2*pi$, because $w$ starts from zero and rises throughout.",
            f"list({factored}, {W}, {slope})",
            holds=shows(factored, n, w=w) and shows(slope, w.diff(u)) and w.subs(u, 0) == 0,
        ),
        proved(
            "stiffness.minors",
            "The three leading minors of $H$ therefore have the signs of three functions with no poles.",
            f"list({', '.join(minors)})",
            holds=all(
                shows(text, used, **known) and equal(n * minor.xreplace(functions), used)
                for text, minor, used in zip(minors, leading, column.minors(), strict=True)
            ),
        ),
        proved(
            "stiffness.unloaded",
            "With no load the minors are polynomials in the springs. If one of them is not positive, the "
            "column is a mechanism or is unstable before it is loaded.",
            "list({})".format(", ".join(f"to({name}, {to_text(value)})" for name, value in at_rest.items())),
            holds=all(
                equal(minor.xreplace(at_rest | {u: sp.S.Zero}), column.unloaded(used))
                for minor, used in zip(leading, column.minors(), strict=True)
            ),
        ),
        cited(
            "stiffness.lowest",
            "Below $u = 2*pi$, where even a fixed column buckles, the column is stable exactly while $H$ is "
            "positive definite (the energy criterion), that is, while all three minors are positive "
            "(Sylvester's criterion). Positive minors at one load and a negative one at a higher load "
            "therefore enclose the lowest root.",
        ),
        cited(
            "stiffness.monotone",
            "A stiffer spring adds energy to every shape, so it lowers no buckling load (the Courant–Fischer "
            "theorem). $K$ therefore never rises with $xi_A$, $xi_B$ or $kappa$. For springs that are not "
            "negative, the roots also lie at or above those of the pinned column.",
        ),
    )
    summary = "Three signs tell whether a load is below the lowest buckling load."
    return Derivation("stiffness", "Which root is the lowest", summary, steps, shown, matrix)


def _at_zero(function: sp.Expr) -> sp.Expr:
    """The limit of a quotient as u → 0, by l'Hôpital's rule."""
    top, bottom = sp.fraction(sp.together(function))
    while bottom.subs(u, 0) == 0 and top.subs(u, 0) == 0:
        top, bottom = top.diff(u), bottom.diff(u)
    return (top / bottom).subs(u, 0)
