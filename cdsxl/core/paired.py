"""Contracts that each have dates and a curve of their own, as bonds do. Every array has a row a contract.

core/legs.py values every contract on every curve, which for thousands of each would be nearly all waste.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cdsxl.core.contracts import AtDefault, OnSurvival, Term
from cdsxl.core.curves import DiscountCurve, Floats, Integers
from cdsxl.core.integrals import decay_integrals


class PairedCurves(NamedTuple):
    knots: Floats  # rising, after 0
    hazards: Floats  # for the interval ending at each knot; the last goes on beyond it

    def of(self, rows: Integers) -> "PairedCurves":
        return PairedCurves(self.knots[rows], self.hazards[rows])

    @property
    def starts(self) -> Floats:
        """Of each interval."""
        return np.hstack((np.zeros((len(self.knots), 1)), self.knots[:, :-1]))

    def hazard(self, times: Floats) -> Floats:
        return self.hazards.take(_places(times, self.knots))

    def cumulative_hazard(self, times: Floats) -> Floats:
        """-ln Q(t)."""
        starts, at = self.starts, _places(times, self.knots)
        before = _sum_before(self.hazards * (self.knots - starts))
        result: Floats = before.take(at) + self.hazards.take(at) * (times - starts.take(at))
        return result


class Pieces(NamedTuple):
    """A stretch of time, cut so that hazard and forward rate are constant on each piece. Some have no length."""

    ends: Floats
    lengths: Floats
    hazards: Floats
    interest: Floats  # forward rate x length

    def of(self, rows: Integers) -> "Pieces":
        return Pieces(*(part[rows] for part in self))

    def default_integrals(self) -> tuple[Floats, Floats]:
        """Of P h Q on each piece, and of that times the years into the piece, where P and Q start at 1."""
        exposure = self.hazards * self.lengths
        density = exposure * np.exp(-_sum_before(exposure + self.interest))
        level, moment = decay_integrals(exposure + self.interest)
        return density * level, density * moment * self.lengths


def pieces_between(times: Floats, discount: DiscountCurve, curves: PairedCurves) -> Pieces:
    """From each row's first time to its last, cut at those between and at the knots of both curves."""
    rate_knots = discount.knots[1:][discount.knots[1:] < times.max()]
    cuts = np.hstack((times, curves.knots[:, :-1], np.tile(rate_knots, (len(times), 1))))
    cuts = np.sort(np.clip(cuts, times[:, :1], times[:, -1:]))
    return Pieces(cuts[:, 1:], np.diff(cuts), curves.hazard(cuts[:, 1:]), -np.diff(discount.log_factor(cuts)))


def leg_value(terms: Sequence[Term], discount: DiscountCurve, curves: PairedCurves) -> Floats:
    """A leg that starts today, and has the terms of the ISDA model."""
    total = np.zeros(len(curves.knots))
    for term in terms:
        if isinstance(term, OnSurvival):
            total += (term.values * np.exp(-curves.cumulative_hazard(term.times))).sum(axis=1)
            continue
        assert isinstance(term, AtDefault)
        pieces = pieces_between(term.times, discount, curves)
        default, delay = pieces.default_integrals()
        period = _places(pieces.ends, term.times[:, 1:])
        elapsed = pieces.ends - pieces.lengths - term.times[:, :-1].take(period)
        total += (term.amounts.take(period) * default + term.accrual_rate * (elapsed * default + delay)).sum(axis=1)
    return total


def _places(times: Floats, ends: Floats) -> Integers:
    """The interval of its own row that each time falls in, as a flat index. A row's last interval never ends."""
    span = max(times.max(), ends.max()) + 1
    offsets = span * np.arange(len(ends))[:, None]  # which lay the rows end to end, for one search of all
    keys = ends + offsets
    keys[:, -1:] = offsets + span - 0.5
    return keys.ravel().searchsorted(times + offsets)


def _sum_before(values: Floats) -> Floats:
    totals = np.zeros(values.shape)
    np.cumsum(values[:, :-1], axis=1, out=totals[:, 1:])
    return totals
