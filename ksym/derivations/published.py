"""Published forms of the buckling equation, typed once as claims and proved against the derived one."""

from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from ksym.derivations.column import W
from ksym.derivations.record import Derivation, Step, cited, proved, shows, side
from ksym.markup import listed
from ksym.notation.symbolic import to_sympy, to_text
from ksym.restraint import CONVENTIONS
from ksym.theory import column
from ksym.theory.algebra import Factor, equal, factor_between
from ksym.theory.column import u, x, xi_a, xi_b

SYMMETRIC = "F1 = u*cos(u/2) + xi*sin(u/2)"
ANTISYMMETRIC = "F2 = u^2*sin(u/2) + xi*w"


@dataclass(frozen=True)
class Form:
    """An equation as its source prints it. `ends` are its names, or values, for the two restraints."""

    name: str
    title: str
    source: str
    frame: str
    convention: str
    ends: tuple[str, str]
    equation: str

    @property
    def expression(self) -> Any:
        """Left side less right side, in u."""
        left, right = (side(self.equation, index, K=sp.pi / u, mu=u, L=1) for index in (0, 1))
        return left - right

    @property
    def springs(self) -> dict[Any, Any]:
        return {
            spring: spring_of(self.convention, self.frame, to_sympy(end))
            for spring, end in zip((xi_a, xi_b), self.ends, strict=True)
        }

    @property
    def symmetric(self) -> bool:
        return self.ends[0] == self.ends[1]

    @property
    def derived(self) -> Any:
        """What the form must be a multiple of. For equal ends, that is the symmetric mode's factor."""
        return side(SYMMETRIC) if self.symmetric else column.characteristic(self.frame).xreplace(self.springs)


def spring_of(convention: str, frame: str, value: Any) -> Any:
    """ξ for a symbolic restraint, by the table that the solvers use."""
    m = CONVENTIONS[convention].mobius(frame)
    return (m[0] * value + m[1]) / (m[2] * value + m[3])


_FATHELBAB, _CHART = "Fathelbab, El-Katt and Kandil", "The alignment chart's equation, as Salama prints it in"
_GB = "GB 50017, as read in transcriptions, writes $K1$ and $K2$ for $1/G$ and"
_G, _BETA = ("GA", "GB"), ("beta_A", "beta_B")

FORMS = {
    form.name: form
    for form in (
        Form(
            "eq16", "Equal restraints: Fathelbab's Eq. 16",
            f"{_FATHELBAB} give this for a braced column with the same spring at both ends, where $mu*L = u$.",
            "braced", "xi", ("xi", "xi"), "tan(mu*L/2) + mu*L/xi = 0",
        ),
        Form(
            "eq25", "One end pinned: Fathelbab's Eq. 25",
            f"{_FATHELBAB} give this for a braced column with a spring at one end and a pin at the other.",
            "braced", "xi", ("xi1", "0"), "tan(mu*L) - xi1*mu*L/((mu*L)^2 + xi1) = 0",
        ),
        Form(
            "eq30", "Unequal restraints: Fathelbab's Eq. 30",
            f"{_FATHELBAB} give this for a braced column with any two springs.",
            "braced", "xi", ("xi1", "xi2"),
            "(mu^2*L^2 + xi1)*(mu^2*L^2 + xi2)*sin(mu*L)^2"
            " - mu*L*(2*xi1*xi2 + mu^2*L^2*(xi1 + xi2))*sin(mu*L)*cos(mu*L)"
            " + mu^2*L^2*xi1*xi2*cos(mu*L)^2 - xi1*xi2*(mu*L - sin(mu*L))^2 = 0",
        ),
        Form(
            "g-braced", "The braced chart's equation in G", f"{_CHART} Eq. 4, is:", "braced", "G", _G,
            "GA*GB/4*(pi/K)^2 + (GA + GB)/2*(1 - (pi/K)/tan(pi/K)) + 2*tan(pi/(2*K))/(pi/K) = 1",
        ),
        Form(
            "g-sway", "The sway chart's equation in G", f"{_CHART} Eq. 6, is:", "sway", "G", _G,
            "(GA*GB*(pi/K)^2 - 36)/(6*(GA + GB)) = (pi/K)/tan(pi/K)",
        ),
        Form(
            "beta-braced", "The braced chart's equation in β",
            "With the European factor $beta = 1/(1 + G)$, the braced chart's equation reads:",
            "braced", "beta", _BETA,
            "(1 - beta_A)*(1 - beta_B)/(4*beta_A*beta_B)*(pi/K)^2"
            " + (beta_A + beta_B - 2*beta_A*beta_B)/(2*beta_A*beta_B)*(1 - (pi/K)/tan(pi/K))"
            " + 2*tan(pi/(2*K))/(pi/K) = 1",
        ),
        Form(
            "beta-sway", "The sway chart's equation in β", "In the same way the sway chart's equation reads:",
            "sway", "beta", _BETA,
            "((1 - beta_A)*(1 - beta_B)*(pi/K)^2 - 36*beta_A*beta_B)/(6*(beta_A + beta_B - 2*beta_A*beta_B))"
            " = (pi/K)/tan(pi/K)",
        ),
        Form(
            "gb50017-braced", "GB 50017's braced equation", f"{_GB} gives for a braced column:",
            "braced", "inverse-G", ("K1", "K2"),
            "(u^2 + 2*(K1 + K2) - 4*K1*K2)*u*sin(u) - 2*((K1 + K2)*u^2 + 4*K1*K2)*cos(u) + 8*K1*K2 = 0",
        ),
        Form(
            "gb50017-sway", "GB 50017's sway equation", f"{_GB} gives for a sway column:",
            "sway", "inverse-G", ("K1", "K2"), "(36*K1*K2 - u^2)*sin(u) + 6*(K1 + K2)*u*cos(u) = 0",
        ),
    )
}  # fmt: skip


def factor_of(form: Form) -> Factor | None:
    """The form over the derived equation, with its zeros and poles in the frame's range; None if false."""
    factor = factor_between(form.expression, form.derived)
    if factor is None:
        return None
    low, high = (sp.pi, 2 * sp.pi) if form.frame == "braced" else (0, sp.pi)
    zeros, poles = (tuple(p for p in places if low <= p <= high) for places in (factor.zeros, factor.poles))
    return replace(factor, zeros=zeros, poles=poles)


def prove_form(form: Form) -> Derivation:
    factor = factor_of(form)
    target = "F1" if form.symmetric else f"D_{form.frame[0]}"
    steps = [cited(f"{form.name}.form", form.source, form.equation)]
    if form.symmetric:
        steps += _modes(form.name)
    springs = listed([f"${spring} = {to_text(value)}$" for spring, value in form.springs.items()])
    reason = f"With {springs}, its left side less its right side, $F$, is an exact multiple of ${target}$."
    if factor is None:
        steps.append(proved(f"{form.name}.factor", reason, holds=False))
        summary = "The form is not the derived equation."
    else:
        shown = f"F = {to_text(factor.expression)}*{target}" if factor.expression != 1 else f"F = {target}"
        summary = _verdict(factor)
        holds = shows(shown, form.expression, **{target: form.derived})
        steps.append(proved(f"{form.name}.factor", f"{reason} {summary}", shown, holds=holds))
        steps += _consequences(form, factor, target)
        summary = f"It is the derived equation times a factor. {summary}"
    return Derivation(form.name, form.title, summary, tuple(steps), form.equation, form.expression, factor)


def _at(places: tuple[Any, ...]) -> str:
    return listed([f"$K = {to_text(sp.pi / place)}$" for place in places])


def _verdict(factor: Factor) -> str:
    effects = [f"adds false roots at {_at(factor.zeros)}"] if factor.zeros else []
    if factor.poles:
        effects.append(f"has {'poles' if factor.poles[1:] else 'a pole'} at {_at(factor.poles)}")
    return f"The factor {listed(effects) or 'adds no root and no pole'}."


def _consequences(form: Form, factor: Factor, target: str) -> list[Step]:
    steps = []
    if factor.zeros:
        first = factor.zeros[0]
        value = sp.expand(form.derived.subs(u, first))
        reason = (
            f"So $u = {to_text(first)}$ solves the form for every column, although ${target}$ is not zero there "
            f"unless both ends are pinned. Taking the smallest solution gives {_at((first,))} for every column; "
            "the true root is the next one."
        )
        holds = sp.expand(form.expression.subs(u, first)) == 0 and value != 0
        shown = f"list(F({to_text(first)}) = 0, {target}({to_text(first)}) = {to_text(value)})"
        steps.append(proved(f"{form.name}.false-root", reason, shown, holds=holds))
    if factor.poles:
        general = form.derived if form.symmetric or form.convention == "xi" else column.characteristic(form.frame)
        values = [f"{target}({to_text(p)}) = {to_text(sp.factor(general.subs(u, p)))}" for p in factor.poles]
        reason = (
            "At a pole the form has no value, and a solver may take its jump for a root. A true root that falls "
            "exactly there is hidden, which needs ideal ends or negative restraint:"
        )
        holds = all((1 / factor.expression).subs(u, pole) == 0 for pole in factor.poles)
        steps.append(proved(f"{form.name}.poles", reason, f"list({', '.join(values)})", holds=holds))
    return steps


def mode_factors() -> tuple[Any, Any]:
    """F1 and F2, the factors of the braced equation for equal springs."""
    return side(SYMMETRIC), side(ANTISYMMETRIC, w=side(W))


def _modes(name: str) -> list[Step]:
    xi = sp.Symbol("xi")
    first, second = mode_factors()
    product = "D_b = 2*F1*F2"
    shape = sp.cos(u * (x - sp.S.Half)) - sp.cos(u / 2)
    moment = (shape.diff(x, 2) - xi * shape.diff(x)).subs(x, 0)
    # On (0, 2π) u, sin(u/2) and w are positive, and on (0, π) so is cos(u/2).
    signs = {part: sp.Dummy(positive=True) for part in (sp.sin(u / 2), sp.cos(u / 2), u, sp.Symbol("w"))}
    signs[xi] = sp.Dummy(nonnegative=True)
    ends = ("F1(pi) = xi", "F1(2*pi) = -2*pi")
    return [
        proved(
            f"{name}.modes",
            "For equal springs $D_b$ splits in two. $F1$ is the end condition of the symmetric shape "
            "$cos(u*(x - 1/2)) - cos(u/2)$, and $F2$ holds the remaining, antisymmetric modes.",
            f"list({product}, {SYMMETRIC})",
            f"list({ANTISYMMETRIC}, {W})",
            holds=shows(product, column.characteristic("braced").subs({xi_a: xi, xi_b: xi}), F1=first, F2=second)
            and equal(moment, -u * first),
        ),
        proved(
            f"{name}.lowest",
            "The symmetric mode is the lowest for $xi >= 0$. Every term of $F2$ is positive for $0 < u < 2*pi$, "
            "since $w$ rises from zero there. $F1$ is positive below $pi$ and has changed sign by $2*pi$.",
            f"list({', '.join(ends)})",
            holds=all(side(text).xreplace(signs).is_positive for text in (SYMMETRIC, ANTISYMMETRIC))
            and equal(side(W).diff(u), u / 2 * sp.sin(u / 2))
            and all(shows(text, first.subs(u, turns * sp.pi)) for turns, text in enumerate(ends, 1)),
        ),
    ]
