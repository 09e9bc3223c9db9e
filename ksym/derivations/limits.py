"""The ideal ends, and the lateral spring that braces a column fully."""

from fractions import Fraction
from typing import Any

import sympy as sp
from flint import arb

from ksym.derivations.column import W
from ksym.derivations.published import mode_factors
from ksym.derivations.record import Derivation, Step, certified, proved, shows, side
from ksym.notation.symbolic import to_text
from ksym.solver.balls import ball
from ksym.solver.precise import solve
from ksym.solver.precision import Precision
from ksym.theory import column
from ksym.theory.algebra import equal, factor_between, rational, t
from ksym.theory.column import IDEAL_ROOTS, kappa, u, xi_a, xi_b

_ENDS = ("both ends pinned", "one end fixed and one pinned", "both ends fixed")
_IDS = ("pinned", "fixed-pinned", "fixed")
# What is left of D: a part that is positive for 0 < u ≤ 2π, and the wave whose first zero is the root.
_REDUCED = {
    ("braced", 0): ("u^3", "sin(u)"),
    ("braced", 2): ("2*w", "sin(u/2)"),
    ("sway", 1): ("u", "cos(u)"),
    ("sway", 2): ("", "sin(u)"),
}


def _ideal(frame: str, fixed: int) -> Any:
    expression = column.characteristic(frame)
    for index, spring in enumerate((xi_a, xi_b)):
        expression = column.rigid(expression, spring) if index < fixed else expression.subs(spring, 0)
    return expression


def _first_zero(wave: Any) -> Any:
    return (sp.pi if wave.func is sp.sin else sp.pi / 2) / wave.args[0].coeff(u)


def _limit(frame: str, fixed: int) -> Step:
    positive, wave = _REDUCED[frame, fixed]
    derived, root = _ideal(frame, fixed), sp.pi * IDEAL_ROOTS[frame, fixed]
    shown = f"to(D_{frame[0]}, {'*'.join(filter(None, (positive, wave)))})"
    reason = f"{frame.capitalize()}, with {_ENDS[fixed]}:"
    if (frame, fixed) == ("braced", 0):
        reason = (
            "A pinned end is $to(xi, 0)$, and a fixed end is $to(xi, oo)$ after dividing by $xi$. In each case "
            f"below the first root is simple, so $K$ tends to its value as the springs tend to theirs. {reason}"
        )
    holds = (
        shows(shown, derived, w=side(W))
        and _first_zero(side(f"f = {wave}")) == root
        and derived.diff(u).subs(u, root) != 0
    )
    equation = f"list({shown}, u = {to_text(root)}, K = {to_text(sp.pi / root)})"
    return proved(f"limits.{frame}-{_IDS[fixed]}", reason, equation, holds=holds)


def limits() -> Derivation:
    result = "tan(u) = u"
    propped = side(result, 0) - side(result)
    factor = factor_between(propped, _ideal("braced", 1))
    solution = solve("fixed", "pinned", frame="braced", digits=20)
    with Precision(256):
        below, above = (arb.pi() / ball(Fraction(k)) for k in (solution.upper, solution.lower))
        encloses = below > arb.pi() and above < 1.5 * arb.pi() and below.tan() < below and above.tan() > above
    tilt = sp.ones(3, 1)
    energy = "U = xi_A + xi_B - u^2"
    steps = (
        _limit("braced", 0),
        _limit("braced", 2),
        proved(
            "limits.braced-fixed-pinned",
            f"Braced, with {_ENDS[1]}:",
            f"list(to(D_b, {(shown := 'u*(sin(u) - u*cos(u))')}), {result})",
            holds=factor is not None and not factor.zeros and shows(f"D = {shown}", _ideal("braced", 1)),
        ),
        certified(
            "limits.braced-fixed-pinned-value",
            "Its first positive root lies between $pi$ and $3*pi/2$, and gives the value usually quoted as 0.7:",
            f"K = {solution}",
            holds=encloses,
        ),
        _limit("sway", 2),
        _limit("sway", 1),
        proved(
            "limits.sway-pinned",
            f"Sway, with {_ENDS[0]}. Tilting the column without bending it, with $theta_A = theta_B = Delta = 1$, "
            "stores the energy $U/2$. The column has buckled by the time $U$ is zero, so $to(K, oo)$ as the "
            "springs vanish. With none it is a mechanism.",
            f"list({energy}, K >= pi/sqrt(xi_A + xi_B))",
            holds=shows(energy, (tilt.T * column.stiffness_matrix() * tilt)[0].subs(kappa, 0))
            and IDEAL_ROOTS["sway", 0] == 0,
        ),
    )
    summary = "Braced, $K$ runs from 0.5 to 1; sway, from 1 through 2 to infinity. Fixed-pinned is $tan(u) = u$."
    return Derivation("limits", "The ideal ends", summary, steps, result, propped)


def bracing() -> Derivation:
    xi = sp.Symbol("xi")
    first, second = mode_factors()
    split = "D = 2*F1*(kappa*F2 + u^3*(xi*cos(u/2) - u*sin(u/2)))"
    result = "kappa = u^3/(u - sin(u))"
    least = side(result)
    swaying = side(split, F1=sp.S.Half, F2=second)
    at_braced_root = swaying.subs(xi, sp.solve(first, xi)[0]).subs(kappa, least)
    ideal = ("kappa_pinned = pi^2", "kappa_fixed = 4*pi^2")
    braced, sway = column.characteristic("braced"), column.characteristic("sway")
    resultant = sp.resultant(*(sp.numer(rational(form)) for form in (braced, sway)), t)
    common = "r = -4*u^4*(xi_A - xi_B)^2*(xi_A + xi_B)^2"
    # t = tan(u/2) misses u = π, so that load is looked at apart.
    at_pi = sp.solve([braced.subs(u, sp.pi), sway.subs(u, sp.pi)], [xi_a, xi_b])
    steps = (
        proved(
            "bracing.modes",
            "For equal springs the symmetric mode $F1$ does not move the lateral spring. Only the other "
            "factor, the swaying mode, depends on $kappa$.",
            split,
            holds=shows(split, column.determinant().subs({xi_a: xi, xi_b: xi}), F1=first, F2=second),
        ),
        proved(
            "bracing.least",
            "The column is fully braced once the swaying mode has risen to the symmetric one. Eliminating $xi$ "
            "between the two factors gives the least such spring, with $u$ the root of the braced column.",
            result,
            holds=equal(at_braced_root, 0),
        ),
        proved(
            "bracing.ideal",
            "Pinned ends have $u = pi$ and fixed ends have $u = 2*pi$.",
            f"list({', '.join(ideal)})",
            holds=all(
                shows(text, least.subs(u, sp.pi * IDEAL_ROOTS["braced", fixed]))
                for text, fixed in zip(ideal, (0, 2), strict=True)
            ),
        ),
        proved(
            "bracing.unequal",
            "A finite spring reaches the braced load only if $D_b$ and $D_s$ share that root, which needs their "
            "resultant $r$ in $tan(u/2)$ to vanish. So with unequal springs, not negative, no finite $kappa$ "
            "braces the column fully: $K$ only approaches the braced value.",
            common,
            holds=shows(common, resultant) and at_pi == [(0, 0)],
        ),
    )
    summary = f"Equal ends are fully braced from ${result}$, which is $pi^2$ if pinned; unequal ends never are."
    return Derivation("bracing", "Full bracing", summary, steps, result, least)
