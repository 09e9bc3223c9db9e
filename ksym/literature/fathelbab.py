"""Fathelbab, El-Katt and Kandil. Their μL is ksym's u, and their working is checked with L kept."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

import sympy as sp
from flint import arb

from ksym.derivations.catalogue import derive
from ksym.derivations.published import FORMS, factor_of
from ksym.literature.claims import MISPRINTED, Check, Claim, Outcome, Paper, decided, derived, equation, exact_k, values
from ksym.notation.parser import parse
from ksym.notation.symbolic import to_sympy
from ksym.solver.balls import ball, enclose
from ksym.solver.precision import Precision

_X, _LOAD = sp.Symbol("x"), {"P": to_sympy("mu^2*EI")}
_WAVE = "A*sin(mu*x) + B*cos(mu*x)"
_EQUAL, _PROPPED = f"{_WAVE} + m/P", f"{_WAVE} + m1/P*(1 - x/L)"
_SLOPE = "A*mu*cos(mu*x) - B*mu*sin(mu*x)"


def _read(text: str, **values: str) -> sp.Expr:
    return to_sympy(text, **_LOAD, **{name: _read(value) for name, value in values.items()})


def _same(left: sp.Expr, right: sp.Expr) -> bool:
    return sp.cancel((left - right).replace(sp.tan, lambda angle: sp.sin(angle) / sp.cos(angle))) == 0


def _working(moment: str, forcing: str, shape: str, slope: str | None = None, corrected: str | None = None) -> Check:
    """Does the moment give the printed differential equation, and does the printed shape solve it?"""

    def check() -> Outcome:
        y, true = _read(shape), _read(f"mu^2*y - ({moment})/EI")
        solves = _same(y.diff(_X, 2) + _read("mu^2") * y, true) and (not slope or _same(y.diff(_X), _read(slope)))
        if solves and not _same(_read(forcing), true) and corrected and _same(_read(corrected), true):
            return Outcome(
                MISPRINTED, "proved", "Its last term must be divided by L. Eq. 29 solves the corrected equation."
            )
        holds = solves and _same(_read(forcing), true)
        return decided(holds, "proved", f"Substitution {'confirms each' if holds else 'does not confirm every'} line.")

    return check


def _constants(shape: str, a: str, b: str, rotation: str, order: int, place: str) -> Check:
    """Do the printed constants meet y(0) = 0 and the second condition, and give the printed end rotation?"""

    def check() -> Outcome:
        y = _read(shape, A=a, B=b)
        second = y.diff(_X, order).subs(_X, _read(place))
        holds = _same(y.subs(_X, 0), 0) and _same(second, 0) and _same(y.diff(_X).subs(_X, 0), _read(rotation))
        return decided(holds, "proved", f"They {'meet' if holds else 'do not meet'} the end conditions.")

    return check


def _definitions() -> Outcome:
    length, stiffness, load = sp.symbols("L EI P", positive=True)
    q = load / (sp.pi**2 * stiffness / length**2)
    k = sp.pi / length * sp.sqrt(stiffness / load)
    holds = k == sp.sqrt(1 / q) and sp.pi**2 * stiffness / (k * length) ** 2 == load
    return decided(
        holds and sp.sqrt(load / stiffness) * length == sp.pi * sp.sqrt(q), "proved", "Each follows from the others."
    )


def _smallest_solution() -> Outcome:
    false = derive("eq30").proof.zeros
    true = float(exact_k(10, 10, "braced", "xi"))
    evidence = f"μL = π solves Eq. 30 for every column, so the rule gives K = 1. For ξ = 10, 10, K is {true:.4f}."
    return decided(sp.pi not in false, "proved", evidence if false else "Eq. 30 has no false root.")


def _search_rule() -> Outcome:
    """Just below the true q the rule must ask for a larger one, so the left side must be positive there."""
    negative = []
    for name, other in (("eq16", 10), ("eq25", 0), ("eq30", 10)):
        k = exact_k(10, other, "braced", "xi") * Fraction(101, 100)
        with Precision(128):
            springs = {symbol: arb(10) for symbol in ("xi", "xi1", "xi2")}
            if enclose(parse(FORMS[name].equation).args[0], mu=arb.pi() / ball(k), L=arb(1), **springs) < 0:
                negative.append(name.removeprefix("eq"))
    evidence = (
        f"With ξ = 10 and q 2% below its true value, the left side is negative in Eqs. {', '.join(negative)}. "
        "The rule then lowers q, away from the root; it works with its two signs exchanged."
    )
    return decided(not negative, "certified", evidence)


def _chart_conversion() -> Outcome:
    holds = factor_of(replace(FORMS["g-braced"], convention="flexibility"))
    return decided(holds, "proved", "A girder in a braced frame gives 2EI/L, so the chart's G needs ξ = 2/G.")


def _unsafe_chart() -> Outcome:
    evidence = (
        f"ξ = 10 is G = 0.2, where the chart's equation also gives K = {float(exact_k('0.2', '0.2', 'braced')):.4f}. "
        "With ξ = 2/G the chart's equation and Eq. 30 have the same roots, for all restraints."
    )
    return decided(not (factor_of(FORMS["g-braced"]) and factor_of(FORMS["eq30"])), "proved", evidence)


_curve, _chart = partial(exact_k, 10, 10, "braced", "xi"), partial(exact_k, "0.1", "0.1", "braced")
_read_off = partial(values, standing="certified")


def _gaps() -> Outcome:
    found = _read_off(("K", "0.595", _curve), ("K", "0.55", _chart), reading=1)()
    k_gap, q_gap = 100 * (_curve() / _chart() - 1), 100 * (1 - (_chart() / _curve()) ** 2)
    follows = abs(0.595 / 0.55 - 1.082) < 5e-4 and abs(1 - 2.825 / 3.305 - 0.15) < 5e-3
    evidence = (
        "Both follow from the readings, taking the chart's value as the base. "
        f"The exact gaps are {float(k_gap):.1f}% and {float(q_gap):.1f}%."
    )
    return Outcome(found.verdict, "certified", evidence) if follows else decided(False, "computed", evidence)


CLAIMS = (
    Claim("eq1-2", "Eqs. 1 and 2", "Pcr = PE/K², K = √(1/q) and μL = π√q.", _definitions),
    Claim(
        "range",
        "Abstract",
        "A braced K lies between 0.5, for rigid ends, and 1, for pinned ends.",
        derived("limits", "stiffness", evidence="Those are the two limits, and K is monotone (a cited theorem)."),
    ),
    Claim(
        "eq4-10",
        "Eqs. 4 to 10",
        "The moment, differential equation, shape and slope for equal restraints.",
        _working("P*y - m", "m/EI", _EQUAL, _SLOPE),
    ),
    Claim(
        "eq11-13",
        "Eqs. 11 to 13",
        "The constants and the end rotation for equal restraints.",
        _constants(_EQUAL, "-m/P*tan(mu*L/2)", "-m/P", "-m*mu/P*tan(mu*L/2)", 1, "L/2"),
    ),
    Claim("eq16", "Eq. 16", "The buckling equation for equal restraints.", equation(FORMS["eq16"])),
    Claim(
        "eq16-mode",
        "Before Eq. 4",
        "The symmetric mode of Eq. 16 is the first to buckle.",
        derived("eq16", evidence="The antisymmetric factor has no root below μL = 2π, and the symmetric one has."),
    ),
    Claim(
        "eq17-20",
        "Eqs. 17 to 20",
        "The moment, differential equation, shape and slope with one end pinned.",
        _working("P*y - m1 + m1/L*x", "m1/EI*(1 - x/L)", _PROPPED, f"{_SLOPE} - m1/(P*L)"),
    ),
    Claim(
        "eq22-24",
        "Eqs. 22 to 24",
        "The constants and the end rotation with one end pinned.",
        _constants(_PROPPED, "m1/(P*tan(mu*L))", "-m1/P", "m1*mu/P*(1/tan(mu*L) - 1/(mu*L))", 0, "L"),
    ),
    Claim("eq25", "Eq. 25", "The buckling equation with one end pinned.", equation(FORMS["eq25"])),
    Claim(
        "eq28",
        "Eqs. 26 to 29",
        "The differential equation and shape for unequal restraints (Eq. 28).",
        _working(
            "P*y - m1 + (m1 + m2)/L*x",
            "m1/EI - (m1 + m2)/EI*x",
            f"{_PROPPED} - m2/P*x/L",
            corrected="m1/EI - (m1 + m2)/EI*x/L",
        ),
    ),
    Claim(
        "eq30", "Eq. 30", "The buckling load for unequal restraints satisfies this equation.", equation(FORMS["eq30"])
    ),
    Claim("smallest-root", "Conclusion", "The smallest solution of Eq. 30 is the buckling load.", _smallest_solution),
    Claim(
        "search-rule",
        "Procedure, step 4",
        "Raise q where the left side is positive, and lower it where it is negative.",
        _search_rule,
    ),
    Claim(
        "curves-agree",
        "Design curves",
        "Fig. 7 gives Fig. 4b on its diagonal and Fig. 5b on its axes.",
        derived("eq16", "eq25", "eq30", evidence="Eqs. 16 and 25 are special cases of the equation behind Eq. 30."),
    ),
    Claim("eq31", "Eq. 31", "ξ = 1/G, with G as on the alignment chart (Eq. 3).", _chart_conversion),
    Claim(
        "eq31-spring-ratio",
        "Eq. 31",
        "ξ = 1/G, if G is read as the column's EI/L over the joint's stiffness R.",
        derived("xi-g", evidence="It is then Eq. 15 rearranged. That ratio is Eurocode 2's k, not the chart's G."),
    ),
    Claim("curve-k", "Fig. 7", "ξ = 10, 10 gives K = 0.595.", _read_off(("K", "0.595", _curve), reading=1)),
    Claim(
        "curve-q", "Fig. 7", "ξ = 10, 10 gives q = 2.825.", _read_off(("q", "2.825", lambda: _curve() ** -2), reading=2)
    ),
    Claim("chart-k", "Fig. 2", "G = 0.1, 0.1 gives K = 0.55.", _read_off(("K", "0.55", _chart), reading=1)),
    Claim(
        "chart-q",
        "Fig. 2",
        "G = 0.1, 0.1 gives q = 3.305.",
        _read_off(("q", "3.305", lambda: _chart() ** -2), reading=2),
    ),
    Claim("gaps", "After Eq. 31", "Those two columns differ by 8.2% in K and 15% in q.", _gaps),
    Claim("chart-unsafe", "After Eq. 31", "The Egyptian code's alignment chart is therefore unsafe.", _unsafe_chart),
)

PAPER = Paper(
    "fathelbab",
    "Fathelbab, El-Katt and Kandil",
    "F. A. Fathelbab, M. T. H. El-Katt and K. S. A. Kandil, "
    "Effective Buckling Length Factors for Elastically Connected Columns",
    CLAIMS,
)
