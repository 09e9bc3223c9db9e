import math
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import ksym
from tests.reference import beam_elements, precise_k
from tests.strategies import conventions, frames, positive, practical, restraints

# Computed apart from ksym, from the published equations.
CHECK_VALUES = [
    (1, 1, "sway", "G", 0, "1.317275102628912169370969850089739570691034909146"),
    (1, 1, "braced", "G", 0, "0.77426506864807551148073554581794688670846732677189"),
    ("fixed", "pinned", "braced", "G", 0, "0.69915565964284119663693191523868161728073030610053"),
    (10, 10, "braced", "xi", 0, "0.5919352541061372160621859"),
    ("1e300", "1e300", "sway", "G", 0, "9.0689968211710892529703912882107786614203312404637e+149"),
    (0, 0, "sway", "xi", "9.8696", "1.0000002229618661334472"),
    (1, 7, "sway", "xi", 12, "0.8520935501385229887535558"),
    (-1, -1, "braced", "xi", 0, "1.34767384735417674374183"),
    ("-0.5", 6, "sway", "xi", 0, "3.410446886570611299380724"),
]


def solved(a, b, frame, convention="G", **options):
    return ksym.solve(a, b, frame=frame, convention=convention, **{"engine": "arb"} | options)


@pytest.mark.parametrize("engine", ["mpmath", "arb"])
@pytest.mark.parametrize(("a", "b", "frame", "convention", "kappa", "k"), CHECK_VALUES)
def test_check_values_come_out_digit_for_digit(a, b, frame, convention, kappa, k, engine):
    digits = len(Decimal(k).as_tuple().digits)
    assert str(solved(a, b, frame, convention, kappa=kappa, digits=digits, engine=engine)) == k


@given(practical, practical, frames, st.integers(1, 120))
def test_k_is_the_chart_equations_root_correctly_rounded_and_enclosed(a, b, frame, digits):
    a, b = (f"{float(g):.5g}" for g in (a, b))
    solution = solved(a, b, frame, digits=digits)
    true = Decimal(mpmath.nstr(precise_k(frame, a, b, digits + 20), digits + 20))
    assert Decimal(str(solution)) == Decimal(f"{true:.{digits - 1}e}")
    assert solution.lower < Fraction(true) < solution.upper < solution.lower * (1 + Fraction(10) ** -digits)


@pytest.mark.parametrize("convention", ["G", "xi", "flexibility", "beta", "eta", "inverse-G"])
@pytest.mark.parametrize(
    ("a", "b", "frame", "k"),
    [
        ("fixed", "fixed", "braced", Fraction(1, 2)),
        ("pinned", "pinned", "braced", 1),
        ("fixed", "fixed", "sway", 1),
        ("pinned", "fixed", "sway", 2),
        ("pinned", "pinned", "sway", math.inf),
    ],
)
def test_ideal_ends_are_exact(a, b, frame, k, convention):
    solution = solved(a, b, frame, convention)
    assert solution.lower == solution.upper == k == float(str(solution)) == solution.k
    assert ksym.k(a, b, frame=frame, convention=convention) == k
    assert ksym.k([a], [b], frame=frame, convention=convention) == [k]


@given(st.integers(3, 900))
def test_the_four_limits_are_approached(power):
    small = Fraction(1, 10**power)
    digits = {"digits": power + 5}
    assert Fraction(1, 2) < solved(small, small, "braced", **digits).lower < Fraction(1, 2) + small
    assert 1 - small < solved(1 / small, 1 / small, "braced", **digits).upper < 1
    assert 1 < solved(small, small, "sway", **digits).lower < 1 + small
    assert abs(solved(small, 1 / small, "sway", **digits).lower - 2) < 6 * small
    # A nearly rigid tilt: u² → ξA + ξB = 12/G.
    assert float(solved(1 / small, 1 / small, "sway").lower ** 2 * small) == pytest.approx(math.pi**2 / 12, rel=2e-3)


@given(positive, positive, frames)
def test_xi_is_one_over_the_spring_ratio_but_two_or_six_over_the_charts_g(a, b, frame):
    girder = {"braced": 2, "sway": 6}[frame]
    assert solved(a, b, frame, "flexibility").lower == solved(1 / a, 1 / b, frame, "xi").lower
    assert solved(a, b, frame).lower == solved(girder / a, girder / b, frame, "xi").lower


@given(restraints, restraints, frames)
def test_the_ends_can_be_exchanged(a, b, frame):
    assert str(solved(a, b, frame)) == str(solved(b, a, frame))


@given(restraints, practical, practical, frames)
def test_k_rises_with_g(a, b, more, frame):
    assert solved(a, b, frame).upper < solved(a, b + more, frame).lower


@given(restraints, restraints)
def test_sway_is_above_one_and_braced_is_between_a_half_and_one(a, b):
    braced = solved(a, b, "braced")
    assert solved(a, b, "sway").lower >= 1 >= braced.upper >= braced.lower >= Fraction(1, 2)


@given(restraints, restraints, frames, conventions)
def test_conventions_round_trip_and_give_one_k(a, b, frame, convention):
    there = [ksym.convert(g, "G", convention, frame=frame) for g in (a, b)]
    assert [ksym.convert(value, convention, "G", frame=frame) for value in there] == [a, b]
    assert str(solved(*there, frame, convention)) == str(solved(a, b, frame))


@pytest.mark.parametrize(
    ("convention", "braced", "sway"),
    [("beta", "1/4", "1/4"), ("inverse-G", "1/3", "1/3"), ("eta", "6/7", "2/3"), ("flexibility", "3/2", "1/2")],
)
def test_g_of_three_in_each_convention(convention, braced, sway):
    found = [ksym.convert(3, "G", convention, frame=frame) for frame in ("braced", "sway")]
    assert found == [Fraction(braced), Fraction(sway)]


@given(restraints, restraints, frames, st.integers(1, 60), st.integers(1, 200))
def test_more_digits_nest_inside_fewer_and_the_engines_agree(a, b, frame, digits, more):
    few, many = solved(a, b, frame, digits=digits), solved(a, b, frame, digits=digits + more, engine="mpmath")
    assert few.lower <= many.lower <= many.upper <= few.upper
    assert str(many) == str(solved(a, b, frame, digits=digits + more))


@given(practical, practical, frames)
def test_beam_finite_elements_agree(a, b, frame):
    elements, _ = beam_elements(float(a), float(b), math.inf if frame == "braced" else 0)
    assert float(solved(a, b, frame, "xi")) == pytest.approx(elements, rel=1e-5)


@pytest.mark.parametrize("side", [-1, 1])
def test_precision_rises_until_a_near_tie_is_decided(side):
    """G is chosen from the sway equation so that K is 1.25 ± 1e-120."""
    with mpmath.workdps(200):
        u = mpmath.pi / (mpmath.mpf("1.25") + side * mpmath.mpf(10) ** -120)
        g = mpmath.nstr(6 / (u * mpmath.tan(u / 2)), 190)
    assert str(solved(g, g, "sway", digits=2)) == ("1.3" if side > 0 else "1.2")


def test_rounding_up_to_a_power_of_ten_keeps_the_number_of_digits():
    assert str(solved(1e6, 1e6, "braced", digits=3)) == "1.00"
    assert str(solved(120, 120, "sway", digits=1)) == "1e+1"


@pytest.mark.parametrize(
    "tenth", ["0.1", "1/10", " 1e-1 ", 0.1, Fraction(1, 10), Decimal("0.1"), sympy.Rational(1, 10), np.float32(0.1)]
)
def test_a_restraint_is_exact_however_it_is_given(tenth):
    assert solved(tenth, 1, "sway").a == Fraction(1, 10)


def test_the_numbers_keep_their_digits_whatever_mpmath_is_set_to():
    with mpmath.workdps(5):
        solution = solved(1, 1, "sway", digits=45)
        k, q, u = solution.k, solution.q, solution.u
    with mpmath.workdps(60):
        true = mpmath.mpf(CHECK_VALUES[0][-1])
        assert max(abs(k - true), abs(q - true**-2), abs(u - mpmath.pi / true)) < 1e-45
        assert solution.to_dict()["q"] == mpmath.nstr(true**-2, 45, strip_zeros=False)


def test_a_hundred_thousand_digits_satisfy_the_equation():
    text = str(solved(1, 1, "sway", digits=100_000))
    with flint.ctx.workdps(100_020):
        u = flint.arb.pi() / flint.arb(text)
        assert len(text) == 100_001
        assert abs(u * (u / 2).tan() - 6) < flint.arb("1e-99997")


def test_threads_get_their_own_digits_and_leave_the_callers_precision_alone():
    wanted = [5, 300, 17, 1000, 49, 120] * 8
    before = mpmath.mp.prec, flint.ctx.prec
    true = Decimal(mpmath.nstr(precise_k("sway", "1", "1", 1020), 1020))
    with ThreadPoolExecutor(6) as pool:
        found = pool.map(lambda n: solved(1, 1, "sway", digits=n, engine=("arb", "mpmath")[n % 2]), wanted)
        assert [str(solution) for solution in found] == [f"{true:.{n - 1}f}" for n in wanted]
    assert (mpmath.mp.prec, flint.ctx.prec) == before


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"a": math.nan}, "end A.*not a number"),
        ({"b": "stiff"}, "end B.*not a number"),
        ({"a": "0,5"}, "decimal point"),
        ({"a": True}, "not a number"),
        ({"a": None}, "not a number"),
        ({"a": 1j}, "not a number"),
        ({"a": "1/0"}, "divides by zero"),
        ({"a": -math.inf}, "minus infinity"),
        ({"a": "1e1001"}, "limit"),
        ({"a": "1e-999999999999"}, "limit"),
        ({"a": 1.5, "convention": "beta"}, "outside the beta convention"),
        ({"frame": None}, "no frame"),
        ({"frame": "swya"}, "did you mean sway"),
        ({"convention": "psi"}, "unknown convention"),
        ({"digits": 100_001}, "limit of 100,000"),
        ({"digits": 0}, "at least 1"),
        ({"digits": 2.5}, "whole number"),
        ({"engine": "gmp"}, "unknown engine"),
        ({"kappa": -1}, "cannot be negative"),
        ({"kappa": 1, "frame": "braced"}, "braced column cannot"),
    ],
)
def test_bad_input_names_its_cause(changes, cause):
    with pytest.raises(ksym.InputError, match=cause):
        ksym.solve(**{"a": 1, "b": 1, "frame": "sway"} | changes)
