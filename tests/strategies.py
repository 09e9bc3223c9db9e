"""Restraints for property tests."""

import math
from fractions import Fraction

from hypothesis import strategies as st

frames = st.sampled_from(["braced", "sway"])
conventions = st.sampled_from(["G", "xi", "flexibility", "beta", "eta", "inverse-G"])
practical = st.fractions(Fraction(1, 100), 100, max_denominator=1000)
extreme = st.builds(lambda m, e: m * Fraction(10) ** e, st.integers(1, 999), st.integers(-300, 297))
positive = practical | extreme
restraints = positive | st.sampled_from([Fraction(0), math.inf])
