"""Branch and bound for the least and greatest of formula/exact."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import numpy as np

from ksym.approximations.jets import Boxes
from ksym.approximations.patches import Patch

# Past this ratio an extreme is taken to be running away, and the search only fences it in.
RUNAWAY = 10_001.0
_WORK = 2.5e8  # boxes × operations; a limit in work, unlike one in time, gives the same answer everywhere
_BATCH, _BATCH_OVERHEAD = 4000, 400
_MOST_BOXES = 300_000
# Of the ratio. The search aims at the first, and settles for the next as the work grows.
_TOLERANCES = (5e-6, 2e-5, 4.5e-5)
_SECONDS = 40.0
_COARSEST_FENCE = 2.0**-9


@dataclass
class Extreme:
    """The search for the greatest of sign·ratio."""

    sign: int
    attained: float = -math.inf  # certainly reached, at `at`
    at: tuple[float, float] = (math.nan, math.nan)
    closed: float = -math.inf  # certainly not passed in any box that was closed
    open: float = -math.inf  # the same for the boxes left open

    @property
    def running_away(self) -> bool:
        return self.attained >= RUNAWAY


@dataclass
class Outcome:
    extremes: tuple[Extreme, Extreme] = field(default_factory=lambda: (Extreme(-1), Extreme(1)))
    left: list[tuple[Patch, Any, Any]] = field(default_factory=list)  # the boxes left open
    undefined: bool = False  # whether some point had no finite value
    boxes: int = 0


@dataclass
class _Batch:
    """Boxes of one patch, with the bounds on ∓ratio that each has inherited."""

    patch: Patch
    low: Any
    high: Any
    tops: Any

    def part(self, index: Any) -> "_Batch":
        return _Batch(self.patch, self.low[:, index], self.high[:, index], self.tops[:, index])


def search(patches: list[Patch], progress: Callable[[float], None]) -> Outcome:
    outcome, work, deadline = Outcome(), 0.0, time.monotonic() + _SECONDS
    queue = []
    for patch in patches:
        low, high = patch.first_boxes()
        queue.append(_Batch(patch, low, high, np.full(low.shape, np.inf)))
    shown, tolerance = 0.0, _TOLERANCES[0]
    while queue and work < _WORK and time.monotonic() < deadline:
        batch = queue.pop(0)
        if batch.low.shape[1] > _BATCH:
            queue[:0] = [batch.part(slice(i, i + _BATCH)) for i in range(0, batch.low.shape[1], _BATCH)]
            continue
        outcome.boxes += batch.low.shape[1]
        work += (batch.low.shape[1] + _BATCH_OVERHEAD) * batch.patch.cost
        if (children := _step(batch, outcome, tolerance)).low.size:
            queue.append(children)
        if (held := sum(waiting.low.shape[1] for waiting in queue)) > _MOST_BOXES:
            break
        strain = max(held / _MOST_BOXES, work / _WORK)
        tolerance = max(tolerance, _TOLERANCES[(strain > 0.125) + (strain > 0.5)])
        area = sum(np.prod(waiting.high - waiting.low, axis=0).sum() for waiting in queue) / len(patches)
        progress(shown := max(shown, work / _WORK, min(1.0, -math.log10(area + 1e-9) / 7)))
    for batch in queue:
        _leave_open(batch.part(~_close(batch, outcome, tolerance)), outcome)
    return outcome


def _step(batch: _Batch, outcome: Outcome, tolerance: float) -> _Batch:
    """Enclose each box, close those that cannot hold an extreme, and split the rest."""
    count = batch.low.shape[1]
    points = _promising_points(batch)
    boxes = Boxes(np.hstack([batch.low, points]), np.hstack([batch.high, points]))
    ratio = batch.patch.ratio(boxes)
    values, centre = ratio.tight(), ratio.centre
    for extreme, reached in zip(outcome.extremes, (-centre.high, centre.low), strict=True):
        reached = np.where(np.isfinite(reached), reached, -np.inf)
        if reached[best := int(np.argmax(reached))] > extreme.attained:
            extreme.attained = float(reached[best])
            extreme.at = tuple(batch.patch.restraints(*boxes.centre[:, best]).tolist())
    batch.tops = np.fmin(batch.tops, np.array([-values.low, values.high])[:, :count])
    remaining = ~_close(batch, outcome, tolerance)

    widths = batch.high - batch.low
    bounded = np.isfinite(batch.tops).all(axis=0)
    shares = (ratio.slopes.magnitude * boxes.offsets.magnitude)[:, :count]
    # Where a jump or a pole hides the function, cut across it; elsewhere, cut where the ratio changes most.
    least, greatest = (extreme.attained + tolerance / 2 for extreme in outcome.extremes)
    hidden = ~((-centre.low <= least) & (centre.high <= greatest))[:count] | ~np.isfinite(shares).all(axis=0)
    blame = boxes.blame[:, :count]
    shares = np.where(hidden & blame.any(axis=0), blame, np.where(np.isfinite(shares).all(axis=0), shares, widths))
    too_large = boxes.too_large[:count]
    shares = np.where(too_large, widths, shares)
    shares = np.where(widths > 1e-13 * batch.high + 1e-60, shares + 1e-300, 0)
    axis = shares.argmax(axis=0)

    hopeless = ~shares.any(axis=0)
    small = np.choose(axis, widths) <= _COARSEST_FENCE
    valueless = ~too_large & ~np.isfinite(centre.magnitude[:count]) & (widths.max(axis=0) <= _COARSEST_FENCE)
    outcome.undefined |= bool((remaining & valueless).any())
    hopeless |= valueless
    if all(extreme.running_away for extreme in outcome.extremes):
        hopeless |= small & ~bounded
    for side, (extreme, bottom) in enumerate(zip(outcome.extremes, (-values.high, values.low), strict=True)):
        if extreme.running_away:  # nothing more is to be learnt, once the other extreme is out of the question
            other = outcome.extremes[1 - side]
            settled = (batch.tops[1 - side] <= other.attained + tolerance) | other.running_away
            hopeless |= settled & (bottom[:count] > RUNAWAY / 100)
    _leave_open(batch.part(remaining & hopeless), outcome)
    return _split(batch.part(remaining & ~hopeless), axis[remaining & ~hopeless])


def _promising_points(batch: _Batch) -> Any:
    """Corners and mid-sides of the likeliest boxes, since extremes like to lie on the domain's edge."""
    best = np.unique(np.argsort(-batch.tops, axis=1, kind="stable")[:, :8])
    low, high = batch.low[:, best], batch.high[:, best]
    points = np.hstack([low + (high - low) * np.array(at)[:, None] for at in product((0, 0.5, 1), repeat=2)])
    # An opened corner's x = 0 is one pair of restraints with many limits, so it would name no place.
    return points if batch.patch.opening is None else points[:, points[0] > 0]


def _close(batch: _Batch, outcome: Outcome, tolerance: float) -> Any:
    levels = np.array([[min(extreme.attained, RUNAWAY) + tolerance] for extreme in outcome.extremes])
    if (least := outcome.extremes[0].attained) < -1:  # it may be conservative throughout, which is worth settling
        levels[0] = min(levels[0, 0], max(-1, least + _TOLERANCES[0]))
    closed = (batch.tops <= levels).all(axis=0)
    for extreme, tops in zip(outcome.extremes, batch.tops, strict=True):
        extreme.closed = max(extreme.closed, float(tops[closed].max(initial=-np.inf)))
    return closed


def _leave_open(batch: _Batch, outcome: Outcome) -> None:
    if batch.low.size:
        outcome.left.append((batch.patch, batch.low, batch.high))
        for extreme, tops in zip(outcome.extremes, batch.tops, strict=True):
            extreme.open = max(extreme.open, float(tops.max()))


def _split(batch: _Batch, axis: Any) -> _Batch:
    """In two, or in four while boxes are few enough for that to cost nothing."""
    marks = np.linspace(0, 1, 5 if len(axis) < _BATCH_OVERHEAD // 4 else 3)
    across = np.arange(2)[:, None] == axis
    cuts = [batch.low, *(batch.low + (batch.high - batch.low) * mark for mark in marks[1:-1]), batch.high]
    low = np.hstack([np.where(across, cut, batch.low) for cut in cuts[:-1]])
    high = np.hstack([np.where(across, cut, batch.high) for cut in cuts[1:]])
    return _Batch(batch.patch, low, high, np.tile(batch.tops, len(marks) - 1))
