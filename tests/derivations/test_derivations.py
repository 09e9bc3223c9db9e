from dataclasses import replace

import mpmath
import pytest
import sympy as sp

import ksym
from ksym.derivations import catalogue, column, inelastic, limits, published, restraints
from ksym.derivations.published import FORMS, prove_form
from ksym.restraint import CONVENTIONS
from ksym.theory import steel
from ksym.theory.algebra import equal, factor_between
from ksym.theory.column import IDEAL_ROOTS

u, a, b, kappa, xi = sp.symbols("u xi_A xi_B kappa xi")
sin, cos = sp.sin(u), sp.cos(u)
BRACED = u**3 * sin + (a + b) * u * (sin - u * cos) + a * b * (2 - 2 * cos - u * sin)
SWAY = (a * b - u**2) * sin + (a + b) * u * cos


@pytest.mark.parametrize("name", catalogue.DERIVATIONS)
def test_every_step_holds(name):
    derivation = ksym.derive(name)
    assert derivation.proof.holds and any(step.standing == "proved" for step in derivation.steps)
    assert all(step.id.startswith(f"{name}.") for step in derivation.steps)
    assert len({step.id for step in derivation.steps}) == len(derivation.steps)


def test_the_determinant_is_the_textbook_one():
    for name, known in (("braced", BRACED), ("sway", SWAY), ("general", kappa * BRACED + u**3 * SWAY)):
        assert sp.expand(ksym.derive(name).expression - known) == 0


def test_eq_30_has_a_false_root_at_k_of_one_and_the_tan_forms_have_poles():
    proof = ksym.derive("Eq. 30").proof
    assert (proof.factor, proof.zeros, proof.poles) == (u * sin, (sp.pi, 2 * sp.pi), ())
    assert ksym.derive("g-braced").proof.poles == (sp.pi, 2 * sp.pi)
    assert ksym.derive("eq25").proof.poles == (3 * sp.pi / 2,)
    assert ksym.derive("gb50017-sway").proof.factor == 1


@pytest.mark.parametrize(
    ("name", "arguments", "column_", "bracket"),
    [
        ("eq16", (10,), (10, 10, "braced", "xi"), (5, 6)),
        ("eq25", (3,), (3, 0, "braced", "xi"), (3.3, 4.4)),
        ("eq30", (2, 9), (2, 9, "braced", "xi"), (4, 5)),
        ("g-braced", (1, 10), (1, 10, "braced", "G"), (3.3, 4.4)),
        ("g-sway", (1, 10), (1, 10, "sway", "G"), (1.2, 2.5)),
        ("beta-sway", (0.5, 0.25), (1, 3, "sway", "G"), (1.2, 2.5)),
        ("gb50017-braced", (2, 4), (0.5, 0.25, "braced", "G"), (4, 5.5)),
    ],
)
def test_each_published_form_solved_on_its_own_agrees_with_the_solver(name, arguments, column_, bracket):
    function = ksym.derive(name).lambdify("mpmath")
    with mpmath.workdps(50):
        root = mpmath.findroot(lambda x: function(x, *map(mpmath.mpf, arguments)), bracket, solver="anderson")
        true = ksym.solve(*column_[:2], frame=column_[2], convention=column_[3], digits=45).u
        assert abs(root - true) < 1e-40


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("g-sway", "- 36", "+ 36"),
        ("g-sway", "36", "35"),
        ("g-sway", "(pi/K)/tan", "(pi/K)*tan"),
        ("g-braced", "GB/4", "GB/2"),
        ("g-braced", "= 1", "= 1.0000000000000000000001"),
        ("eq16", "+ mu", "- mu"),
        ("eq25", "+ xi1)", "- xi1)"),
        ("eq30", "(mu*L - sin", "(mu*L + sin"),
        ("beta-sway", "36*", "35*"),
        ("gb50017-braced", "8*K1", "4*K1"),
    ],
)
def test_a_false_form_is_rejected(name, right, wrong):
    assert right in FORMS[name].equation
    assert not prove_form(replace(FORMS[name], equation=FORMS[name].equation.replace(right, wrong))).proof


@pytest.mark.parametrize("factor", [0, u - a, u - 4, sin - sp.Rational(1, 2), BRACED])
def test_a_factor_that_brings_roots_of_its_own_is_not_accepted(factor):
    assert factor_between(factor * SWAY, SWAY) is None


def test_equality_is_exact_not_sampled():
    assert equal(sp.tan(u / 2), (1 - cos) / sin)
    assert not equal(sp.tan(u / 2), (1 - cos) / sin + u**40 / 10**300)


@pytest.mark.parametrize(
    ("table", "key", "wrong", "derivation"),
    [
        (column.SHOWN, "sway", column.SHOWN["sway"].replace("- u^2", "+ u^2"), column.general),
        (IDEAL_ROOTS, ("sway", 1), sp.Rational(3, 2), limits.limits),
        (IDEAL_ROOTS, ("sway", 0), sp.Integer(1), limits.limits),
        (IDEAL_ROOTS, ("braced", 2), sp.Integer(1), limits.bracing),
        (restraints.MULTIPLIERS, ("sway", "fixed"), "0.67/(1 + 4*f)", restraints.girders),
        (CONVENTIONS, "G", replace(CONVENTIONS["G"], sway=(0, 2, 1, 0)), restraints.girders),
        (CONVENTIONS, "G", replace(CONVENTIONS["G"], braced=(0, 1, 1, 0)), restraints.xi_against_g),
        (CONVENTIONS, "eta", replace(CONVENTIONS["eta"], sway=(-6, 6, 1, 0)), restraints.conventions),
        (steel.REDUCTIONS, "tau_a", ("-2.742*p*ln(p)", "0.39"), inelastic.tau),
        (steel.REDUCTIONS, "tau_b", ("4*p*(1 - p)", "0.39"), inelastic.tau),
        (vars(column), "W", "w = 2*sin(u/2) + u*cos(u/2)", column.stiffness),
        (vars(published), "ANTISYMMETRIC", "F2 = u^2*sin(u/2) - xi*w", lambda: prove_form(FORMS["eq16"])),
    ],
)
def test_each_prover_rejects_a_false_statement(monkeypatch, table, key, wrong, derivation):
    monkeypatch.setitem(table, key, wrong)
    assert not derivation().proof


def test_the_papers_gap_is_reproduced():
    step = next(step for step in ksym.derive("xi-g").steps if step.id == "xi-g.gap")
    assert "7.9%" in step.reason and "0.5919" in step.equations[0] and "0.5487" in step.equations[0]


def test_derive_ends_with_a_summary_and_exits_1_if_a_proof_fails(ksym_cli, monkeypatch):
    result = ksym_cli("derive")
    assert result.status == 0 and result.out.endswith("None failed.\n") and "$" not in result.out
    false = prove_form(replace(FORMS["g-sway"], equation=FORMS["g-sway"].equation.replace("36", "35")))
    monkeypatch.setattr(catalogue, "_derive", lambda name: false)
    result = ksym_cli("derive", "g-sway")
    assert result.status == 1 and "FAILED: g-sway.factor" in result.out
    assert ksym_cli("derive", "g-sway", "--json").json["holds"] is False
