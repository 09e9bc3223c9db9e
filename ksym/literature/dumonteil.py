"""Dumonteil's note on the history of the approximate formulas."""

import math

from ksym.approximations.catalogue import formulas
from ksym.derivations.published import FORMS
from ksym.literature.claims import (
    FAILS,
    HOLDS,
    NARROWER,
    Check,
    Claim,
    Outcome,
    Paper,
    accuracy,
    bound_in_g,
    derived,
    equation,
    span,
    values,
)

_WHOLE, _PRACTICAL = ("0", "inf"), ("0.1", "10")
_EQ1 = "GA*GB/4*(pi/K)^2 + (GA + GB)/2*(1 - pi/(K/tan(pi/K))) + tan(pi/(2*K))/(pi/(2*K)) = 1"


def _most_accurate(*rivals: str) -> Check:
    """Has the improved Newmark formula the narrowest band of error, which is how the note states accuracy?"""

    def bands(limits: tuple[str, str]) -> tuple[bool, str]:
        found = {name: bound_in_g(formulas[name], limits, limits) for name in ("newmark-improved", *rivals)}
        own, *others = found.values()
        best = all(own.max_percent[1] - own.min_percent[0] < b.max_percent[0] - b.min_percent[1] for b in others)
        return best, ", ".join(f"{span(bound)} for {name}" for name, bound in found.items())

    def check() -> Outcome:
        best, widths = bands(_WHOLE)
        evidence = f"Over all G the error is {widths}."
        if best:
            return Outcome(HOLDS, "certified", evidence)
        best, widths = bands(_PRACTICAL)
        return Outcome(NARROWER if best else FAILS, "certified", f"{evidence} For G from 0.1 to 10 it is {widths}.")

    return check


CLAIMS = (
    Claim(
        "eq1",
        "Eq. 1",
        "The exact equation for a braced frame.",
        equation(FORMS["g-braced"], _EQ1, "with (π/K)/tan(π/K) in place of π/(K/tan(π/K))"),
    ),
    Claim("eq2", "Eq. 2", "The exact equation for a sway frame.", equation(FORMS["g-sway"])),
    Claim(
        "braced-safe",
        "Section 1",
        "K = 1 is always safe for a braced frame.",
        derived("limits", "stiffness", evidence="For G ≥ 0, K is 1 at pinned ends, and monotone (a cited theorem)."),
    ),
    Claim(
        "eq4-accuracy",
        "Eq. 4",
        "The French braced formula is within −0.5% and +1.5%.",
        accuracy(formulas["french-braced"], "-0.5", "1.5", _WHOLE),
    ),
    Claim(
        "eq5-accuracy",
        "Eq. 5",
        "The French sway formula is within 2%.",
        accuracy(formulas["french-sway"], "-2.0", "2.0", _WHOLE),
    ),
    Claim(
        "eq6-accuracy",
        "Eq. 6",
        "Donnell's formula is within −0.4% and +1.3%.",
        accuracy(formulas["donnell"], "-0.4", "1.3", _WHOLE),
    ),
    Claim("eq7-constant", "After Eq. 7", "4/π² = 0.405.", values(("4/π²", "0.405", lambda: 4 / math.pi**2))),
    Claim(
        "eq8-accuracy",
        "Eq. 8",
        "Newmark's formula with 0.41 is within −0.1% and +1.5%.",
        accuracy(formulas["newmark-improved"], "-0.1", "1.5", _WHOLE),
    ),
    Claim(
        "eq8-improves",
        "Before Eq. 8",
        "0.41 in place of 4/π² slightly improves Newmark's formula.",
        _most_accurate("newmark"),
    ),
    Claim(
        "eq8-best",
        "Section 4",
        "Eq. 8 is slightly more accurate than Eqs. 4 and 6.",
        _most_accurate("french-braced", "donnell"),
    ),
)

PAPER = Paper("dumonteil", "Dumonteil", "P. Dumonteil, Historical Note on K-Factor Equations", CLAIMS)
