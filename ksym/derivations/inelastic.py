"""The stiffness reduction τ, from the column curve."""

from fractions import Fraction

import sympy as sp

from ksym.derivations.record import Derivation, certified, cited, proved, shows, side
from ksym.notation.parser import parse
from ksym.solver.balls import ball, enclose
from ksym.solver.precision import Precision
from ksym.theory.steel import CURVE_CHANGE, ELASTIC_CURVE, INELASTIC_CURVE, REDUCTIONS


def tau() -> Derivation:
    p, slenderness = sp.symbols("p lambda", positive=True)
    names = {"p": p, "lambda": slenderness}
    inelastic, elastic = f"p = {INELASTIC_CURVE}", f"p_e = {ELASTIC_CURVE}"
    exact = "tau_a = p*ln(p)/(0.877*ln(0.658))"
    logarithm = sp.expand_log(sp.log(side(inelastic, **names)), force=True)
    ratio = (p / side(elastic, **names)).subs(slenderness, sp.log(p) / logarithm.coeff(slenderness))
    (tau_a, from_a), (tau_b, from_b) = REDUCTIONS["tau_a"], REDUCTIONS["tau_b"]
    with Precision(128):
        half = {"p": ball(Fraction(1, 2))}
        coefficient_error = (enclose(parse(tau_a), **half) - enclose(parse(exact).args[1], **half)) / enclose(
            parse("p*ln(p)"), **half
        )
        change = enclose(parse(INELASTIC_CURVE), **{"lambda": ball(Fraction(CURVE_CHANGE))})
        rounds = abs(coefficient_error) < 0.0005 and abs(change - ball(Fraction(from_a))) < 0.005
    parabola = "p = 1 - lambda/4"
    tangent = (p * slenderness).subs(slenderness, sp.solve(p - side(parabola, **names), slenderness)[0])
    steps = (
        cited(
            "tau.curve",
            "A column that has partly yielded is softer against its girders, so its $E*I/L$ in $G$ is multiplied "
            f"by $tau$. With $lambda = F_y/F_e$, AISC 360 gives the strength $p = P_n/P_y$ by the first curve up to "
            f"$lambda = {CURVE_CHANGE}$, and by the second, elastic one beyond.",
            f"list({inelastic}, {elastic})",
        ),
        proved(
            "tau.a",
            "$tau_a$ is the inelastic strength over the elastic strength at the same slenderness. Eliminating "
            "$lambda$ gives:",
            exact,
            holds=sp.simplify(side(exact, **names) - ratio) == 0,
        ),
        certified(
            "tau.a-rounded",
            f"AISC's 2005 rule rounds that coefficient, and applies above $p = {from_a}$, where the curves meet.",
            f"tau_a = {tau_a}",
            holds=rounds,
        ),
        proved(
            "tau.b",
            "The same ratio for the Column Research Council's parabola, over Euler's $1/lambda$, is AISC's "
            f"present $tau_b$. It is 1 at $p = {from_b}$ and applies above that, with $p = alpha*P_r/P_y$.",
            f"list({parabola}, tau_b = {tau_b})",
            holds=shows(f"t = {tau_b}", tangent, **names) and tangent.subs(p, sp.Rational(from_b)) == 1,
        ),
    )
    summary = "$tau_a$ follows from AISC's column curve, and $tau_b$ from the older parabola."
    return Derivation("tau", "Inelastic columns", summary, steps, exact, side(exact))
