"""Every derivation by name, in reading order."""

from collections.abc import Callable, Iterable
from functools import cache, partial

from ksym.derivations import column, inelastic, limits, restraints
from ksym.derivations.published import FORMS, prove_form
from ksym.derivations.record import Derivation
from ksym.errors import unknown

_FORMS = {name: partial(prove_form, form) for name, form in FORMS.items()}
DERIVATIONS: dict[str, Callable[[], Derivation]] = {
    "general": column.general,
    "braced": partial(column.frame_limit, "braced"),
    "sway": partial(column.frame_limit, "sway"),
    "symmetry": column.symmetry,
    "stiffness": column.stiffness,
    "limits": limits.limits,
    **{name: _FORMS.pop(name) for name in ("eq16", "eq25", "eq30")},
    "girder": restraints.girders,
    "conventions": restraints.conventions,
    **_FORMS,
    "xi-g": restraints.xi_against_g,
    "bracing": limits.bracing,
    "tau": inelastic.tau,
}


def known_name(name: object, choices: Iterable[str] = DERIVATIONS) -> str:
    """A name as the catalogue spells it: "Eq. 16" and "G_sway" are understood."""
    spellings = {choice.replace("-", ""): choice for choice in choices}
    if isinstance(name, str) and (found := spellings.get("".join(filter(str.isalnum, name.lower())))):
        return found
    raise unknown("derivation", name, list(spellings.values()))


@cache
def _derive(name: str) -> Derivation:
    return DERIVATIONS[name]()


def derive(name: str = "general") -> Derivation:
    """One derivation, with its steps checked. `ksym derive --list` gives the names.

    >>> derive("eq30").proof.factor
    u*sin(u)
    """
    return _derive(known_name(name))
