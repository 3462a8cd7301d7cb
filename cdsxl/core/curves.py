"""Discount and survival curves. Both start at 1, are log-linear between knots and keep their last slope."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
Flags = NDArray[np.bool_]

_FAR = 2.0**20  # years


@dataclass(frozen=True)
class DiscountCurve:
    """P(t). Held as tuples, so that it can be part of a cache key."""

    times: tuple[float, ...]  # rising, after 0
    factors: tuple[float, ...]

    def __hash__(self) -> int:
        return hash(self.factors[-1])  # which tells curves apart at a fraction of the cost

    @cached_property
    def knots(self) -> Floats:
        return np.array((0.0, *self.times))

    @cached_property
    def _log_factors(self) -> tuple[Floats, Floats]:
        """Times and ln P, with one more far out on the last slope."""
        times, logs = (0.0, *self.times), (0.0, *map(math.log, self.factors))
        last_slope = (logs[-1] - logs[-2]) / (times[-1] - times[-2])
        return np.array((*times, times[-1] + _FAR)), np.array((*logs, logs[-1] + _FAR * last_slope))

    def log_factor(self, times: Floats) -> Floats:
        result: Floats = np.interp(times, *self._log_factors)
        return result

    def factor(self, times: Floats) -> Floats:
        return np.exp(self.log_factor(times))

    def shifted(self, rise: float) -> "DiscountCurve":
        """The curve with every continuously compounded zero rate raised."""
        factors = (factor * math.exp(-rise * time) for time, factor in zip(self.times, self.factors, strict=True))
        return DiscountCurve(self.times, tuple(factors))

    def seen_from(self, time: float) -> "DiscountCurve":
        """The forward curve, P(time + t) / P(time)."""
        later = _knots_after(self.knots, time)
        factors = self.factor(later) / self.factor(np.array(time))
        return DiscountCurve(tuple((later - time).tolist()), tuple(factors.tolist()))


class HazardCurves(NamedTuple):
    """Q(t) for many names on shared knots. Results have a row a time and a column a name."""

    knots: Floats  # rising, after 0
    hazards: Floats  # a row for the interval ending at each knot; NaN from where a name's quotes stop fitting

    def hazard(self, times: Floats) -> Floats:
        if times is self.knots:
            return self.hazards.copy()
        return self.hazards.take(interval_of(times, self.knots), axis=0)

    def cumulative_hazard(self, times: Floats) -> Floats:
        """-ln Q(t)."""
        lengths = self.knots.copy()
        lengths[1:] -= self.knots[:-1]
        at_knots: Floats = np.add.accumulate(self.hazards * lengths[:, None])
        if times is self.knots:
            return at_knots
        interval = interval_of(times, self.knots)
        at_start = np.where(interval[:, None] > 0, at_knots.take(interval - 1, axis=0), 0.0)
        elapsed = times - np.append(0.0, self.knots)[interval]
        result: Floats = at_start + self.hazards.take(interval, axis=0) * elapsed[:, None]
        return result

    def survival(self, times: Floats) -> Floats:
        return np.exp(-self.cumulative_hazard(times))

    def default_probability(self, times: Floats) -> Floats:
        return -np.expm1(-self.cumulative_hazard(times))

    def seen_from(self, time: float) -> "HazardCurves":
        """The curves of names that are alive then, Q(time + t) / Q(time)."""
        later = _knots_after(self.knots, time)
        return HazardCurves(later - time, self.hazard(later))


def _knots_after(knots: Floats, time: float) -> Floats:
    """Past the last knot, any one point will do to hold the slope."""
    return knots[knots > time] if knots[-1] > time else np.array([time + 1.0])


def interval_of(times: Floats, knots: Floats) -> Integers:
    """The interval each time falls in. A knot belongs to the interval it ends, and the last one never ends."""
    return knots[:-1].searchsorted(times)
