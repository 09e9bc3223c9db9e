"""The exact buckling load over whole boxes of restraint, by an interval Newton step."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from flint import arb

from ksym.approximations.intervals import Interval
from ksym.approximations.jets import Boxes, Jet
from ksym.solver.arrays import root_of_products
from ksym.solver.certificate import BELOW_THIRD_ROOT
from ksym.solver.kernels import chart_kernel

_HALF, _SIXTH = Interval.exact(Fraction(1, 2)), Interval.exact(Fraction(1, 6))


def enclose_root(frame: str, weights: Sequence[Jet], scale: Jet, boxes: Boxes) -> Jet:
    """w = u²/scale over each box, or NaN where the box is too large to prove anything.

    `weights` are `Springs.products`, the first two divided by `scale`. If the step maps a trial range
    of w into itself for every column in the box, that range holds one root for each, and the implicit
    function theorem gives the slopes. The root is the lowest as in `chart_certificate`.
    """
    count = boxes.centre.shape[1]
    near, spread = _estimate(frame, weights, scale, boxes)
    trial = Boxes(np.vstack([boxes.sides.low, near - spread]), np.vstack([boxes.sides.high, near + spread]))
    w = trial.variable(2)
    *lifted, factor = (_lifted(jet, trial, count) for jet in (*weights, scale))
    z = w * factor
    cosine, sinc = _waves(z)
    # Sway D is odd in u and braced D is even, so with u = 1 these are D/u and D, in terms of z alone.
    (value,) = chart_kernel(frame, 0)(1, w, sinc * z if frame == "braced" else sinc, cosine, 1, *lifted)
    per_w = -value.slopes[2].inverse()
    root = Jet(w.centre + value.centre * per_w, w.range, value.slopes[:2] * per_w, boxes)
    change = root.slopes * boxes.offsets
    image = root.centre + change[0] + change[1]
    proved = (image.low > w.range.low) & (image.high < w.range.high) & (value.slopes.high[2] < 0)
    proved &= (w.range.low > 0) & (z.range.high < BELOW_THIRD_ROOT[frame] ** 2)
    boxes.blame += np.where(
        proved, 0, boxes.offsets.magnitude / (boxes.offsets.magnitude.sum(axis=0) + 1e-300)
    )
    return Jet(root.centre.only(proved), image.only(proved), root.slopes.only(proved), boxes)


def _estimate(frame: str, weights: Sequence[Jet], scale: Jet, boxes: Boxes) -> tuple[Any, Any]:
    """w at each centre in floats, and a generous guess at how far it moves within the box."""

    def at(step: Any) -> Any:
        first, second, unit, factor = (
            np.maximum(jet.centre.middle + (jet.slopes.middle * step).sum(axis=0), 0)
            for jet in (*weights, scale)
        )
        factor = np.maximum(factor, 1e-40)
        return root_of_products([first * factor, second * factor, unit], frame) ** 2 / factor

    reach = boxes.offsets.magnitude
    near = at(0 * reach)
    moves = sum(abs(at(reach * axis) - at(-reach * axis)) for axis in np.eye(2)[:, :, None])
    return near, moves + near * (1e-10 + 2 * reach.sum(axis=0) ** 2)


def _lifted(jet: Jet, trial: Boxes, count: int) -> Jet:
    """A Jet in x and y as one in x, y and w."""
    if not jet.boxes:
        return jet
    ends = (
        np.vstack([np.broadcast_to(e, (2, count)), np.zeros(count)])
        for e in (jet.slopes.low, jet.slopes.high)
    )
    return Jet(jet.centre, jet.range, Interval(*ends), trial)


def _waves(z: Jet) -> tuple[Jet, Jet]:
    """cos u and sin(u)/u as functions of z = u², which are smooth through zero."""
    values = []
    for argument in (z.centre, z.range):
        u = Interval(np.maximum(argument.low, 0), argument.high).sqrt()
        values.append((u.through(arb.cos), u.through(arb.sinc)))
    (cos_centre, sinc_centre), (cos_range, sinc_range) = values
    # The slope of sin(u)/u in z lies between −1/6 and −1/6 + z/60.
    series = Interval(0.0, z.range.high / 59) - _SIXTH
    sinc_slope = series.narrowed((cos_range - sinc_range) * _HALF * z.range.inverse())
    return (
        Jet(cos_centre, cos_range, z.slopes * -(sinc_range * _HALF), z.boxes),
        Jet(sinc_centre, sinc_range, z.slopes * sinc_slope, z.boxes),
    )
