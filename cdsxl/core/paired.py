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

    def default_integrals(self, rise: Floats) -> tuple[Floats, Floats]:
        """Of P h Q on each piece, and of that times the years into the piece, where P and Q start at 1.

        `rise` is added to the hazards.
        """
        exposure = (self.hazards + rise) * self.lengths
        decay = exposure + self.interest
        density = exposure * np.exp(-_sum_before(decay))
        level, moment = decay_integrals(decay)
        return density * level, density * moment * self.lengths


def pieces_between(times: Floats, discount: DiscountCurve, curves: PairedCurves) -> Pieces:
    """From each row's first time to its last, cut at those between and at the knots of both curves."""
    knots = np.hstack((curves.knots[:, :-1], np.tile(discount.knots, (len(times), 1))))
    knots = knots[:, ((knots > times[:, :1]) & (knots < times[:, -1:])).any(axis=0)]
    cuts = np.sort(np.clip(np.hstack((times, knots)), times[:, :1], times[:, -1:]))
    lengths = np.diff(cuts)
    interest = -np.diff(discount.log_factor(cuts))
    return Pieces(cuts[:, 1:], lengths, curves.hazard(cuts[:, 1:]), interest)


def leg_values(terms: Sequence[Term], discount: DiscountCurve, curves: PairedCurves, rises: Floats) -> Floats:
    """A leg of the ISDA model that starts today, once for each row of `rises`, which are added to every hazard."""
    totals = np.zeros(rises.shape)
    for term in terms:
        if isinstance(term, OnSurvival):
            exposure = curves.cumulative_hazard(term.times) + rises[..., None] * term.times
            totals += (term.values * np.exp(-exposure)).sum(axis=-1)
            continue
        assert isinstance(term, AtDefault)
        pieces = pieces_between(term.times, discount, curves)
        period = _places(pieces.ends, term.times[:, 1:])
        elapsed = pieces.ends - pieces.lengths - term.times[:, :-1].take(period)
        amounts = term.amounts.take(period) + term.accrual_rate * elapsed  # at the start of each piece
        for total, rise in zip(totals, rises, strict=True):
            default, delay = pieces.default_integrals(rise[:, None])
            total += (amounts * default + term.accrual_rate * delay).sum(axis=1)
    return totals


def _places(times: Floats, ends: Floats) -> Integers:
    """The interval of its own row that each time falls in, as a flat index. A row's last interval never ends."""
    span = max(times.max(), ends.max()) + 1
    offsets = span * np.arange(len(ends))[:, None]  # which lay the rows end to end, for one search of all
    keys = ends + offsets
    keys[:, -1:] = offsets + span - 0.5
    places: Integers = keys.ravel().searchsorted(times + offsets)
    return places


def _sum_before(values: Floats) -> Floats:
    totals = np.zeros(values.shape)
    np.cumsum(values[:, :-1], axis=1, out=totals[:, 1:])
    return totals
