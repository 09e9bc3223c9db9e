"""The certificate refuses what it should."""

import math

import pytest
from flint import arb

from ksym.solver.certificate import chart_certificate, is_stable, lowest_root
from ksym.solver.precision import Precision
from ksym.solver.springs import Springs

PINNED_BRACED, CANTILEVER = (0, 0, 1), (0, 1, 0)


@pytest.mark.parametrize(
    ("frame", "products", "root"), [("braced", PINNED_BRACED, math.pi), ("sway", CANTILEVER, math.pi / 2)]
)
def test_only_the_lowest_root_is_certified(frame, products, root):
    with Precision(128):
        assert chart_certificate(frame, products, arb(root), 40).overlaps(arb.pi() * round(root / math.pi, 1))
        for other in (root + math.pi, root + 2 * math.pi, -root, root * (1 + 1e-9), root * 1.2):
            assert chart_certificate(frame, products, arb(other), 40) is None


def test_stability_is_lost_at_the_first_root_and_never_regained():
    springs = Springs(0, 1, 0, 1, 9, 1)  # pinned, κ = 9: roots at 3, π and 2π
    with Precision(128):
        verdicts = [is_stable(springs, arb(u)) for u in (2.99, 3, 3.01, 3.2, 6, 6.3, 7)]
    assert verdicts == [True, None, False, False, False, False, False]


def test_a_fixed_column_is_not_taken_for_stable_between_its_second_and_third_roots():
    with Precision(128):
        assert is_stable(Springs(1, 0, 1, 0, 1, 0), arb(10)) is False


@pytest.mark.parametrize("springs", [Springs(1, 1, 7, 1, 12, 1), Springs(1, 1, 7, 1, 1, 0)])
@pytest.mark.parametrize("error", [-1e-6, 1e-6, 1.0])
def test_an_engine_that_lies_changes_nothing(springs, error):
    def honest(kernel, arguments, start, steps):
        return start

    with Precision():
        true = lowest_root(springs, 80, honest)
        found = lowest_root(springs, 80, lambda *_: (true * (1 + error)).mid())
        assert found.overlaps(true) and found.rel_accuracy_bits() > 70
