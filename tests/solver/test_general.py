"""The lateral spring, negative restraint, full bracing and the buckled shape."""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import ksym
from tests.reference import beam_elements
from tests.strategies import positive, practical, restraints

springs = practical | st.sampled_from([Fraction(0), math.inf])
signed = st.fractions(-4, 12, max_denominator=50)


def solved(a, b, kappa, **options):
    return ksym.solve(a, b, frame="sway", convention="xi", kappa=kappa, **options)


@given(springs, springs)
def test_a_vanishing_spring_is_sway_and_a_rigid_one_is_braced(a, b):
    assume(a or b)
    braced = ksym.solve(a, b, frame="braced", convention="xi")
    assert str(solved(a, b, "1e-60")) == str(solved(a, b, 0))
    assert str(solved(a, b, "1e60")) == str(solved(a, b, "inf")) == str(braced)


@given(restraints, restraints, positive, positive)
def test_k_never_rises_with_kappa(a, b, kappa, more):
    assert solved(a, b, kappa + more).lower <= solved(a, b, kappa).lower


@given(signed | springs, signed | springs, practical | st.just(math.inf))
def test_finite_elements_give_the_same_k_or_the_same_instability(a, b, kappa):
    elements, _ = beam_elements(float(a), float(b), float(kappa))
    assume(elements is None or elements < 50)
    if elements is None:
        with pytest.raises(ksym.InputError, match="unstable with no load"):
            solved(a, b, kappa)
    else:
        assert ksym.k(a, b, frame="sway", convention="xi", kappa=kappa) == pytest.approx(elements, rel=1e-5)


@pytest.mark.parametrize("digits", [4, 40, 400])
def test_the_lowest_of_two_nearly_coincident_modes_is_found(digits):
    with mpmath.workdps(digits + 60):
        below = Fraction(int(mpmath.floor(mpmath.pi**2 * 10**digits)), 10**digits)
        expected = mpmath.nstr(mpmath.pi / mpmath.sqrt(mpmath.mpf(below.numerator) / below.denominator), digits + 20)
    assert str(solved(0, 0, below, digits=digits + 20)).rstrip("0") == expected
    above = solved(0, 0, below + Fraction(1, 10**digits))
    assert above.lower == above.upper == 1


def test_a_root_that_bisection_lands_on_exactly_is_still_enclosed():
    for kappa in (Fraction(49, 16), 4, 1):
        assert float(solved(0, 0, kappa)) == pytest.approx(math.pi / math.sqrt(kappa), rel=1e-15)


@pytest.mark.parametrize(
    ("a", "b", "frame"), [(-2, -2, "braced"), (-1, 6, "sway"), (-4, "inf", "braced"), (-9, -9, "braced")]
)
def test_a_column_with_no_stiffness_left_is_an_error(a, b, frame):
    with pytest.raises(ksym.InputError, match="unstable with no load"):
        ksym.solve(a, b, frame=frame, convention="xi")


def test_ideal_ends_are_fully_braced_at_their_closed_forms():
    assert ksym.least_bracing("pinned", "pinned") == pytest.approx(math.pi**2, rel=1e-15)
    assert ksym.least_bracing("fixed", "fixed") == pytest.approx(4 * math.pi**2, rel=1e-15)
    assert solved("inf", "inf", "39.5").lower == Fraction(1, 2) < solved("inf", "inf", "39.4").lower


@given(practical)
def test_the_least_bracing_is_just_enough_for_equal_ends(xi):
    kappa = ksym.least_bracing(xi, xi, convention="xi")
    braced = str(solved(xi, xi, "inf"))
    assert str(solved(xi, xi, kappa * (1 + 1e-12))) == braced != str(solved(xi, xi, kappa * (1 - 1e-12)))


def test_unequal_ends_are_only_nearly_braced():
    assert ksym.least_bracing(1, 7, convention="xi") == math.inf
    kappa = ksym.least_bracing(1, 7, convention="xi", within=0.01)
    assert beam_elements(1, 7, kappa)[0] == pytest.approx(1.01 * beam_elements(1, 7, math.inf)[0], rel=1e-6)


@pytest.mark.parametrize(
    "column", [(1, 7, 12), (math.inf, 0, 0), (0, math.inf, math.inf), (-1, 3, math.inf), (5, 2, 0)]
)
def test_the_buckled_shape_is_the_finite_element_mode(column):
    _, y = ksym.buckled_shape(*column[:2], frame="sway", convention="xi", kappa=column[2], points=41)
    np.testing.assert_allclose(y, beam_elements(*column)[1], atol=1e-5)


@pytest.mark.parametrize("g", ["1e300", "inf"])
def test_a_near_mechanism_tilts_without_bending(g):
    np.testing.assert_allclose(*ksym.buckled_shape(g, g, frame="sway"), atol=1e-12)
