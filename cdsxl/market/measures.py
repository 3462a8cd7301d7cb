"""What can be read off a stripped curve."""

from collections.abc import Sequence
from enum import StrEnum

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.market.conventions import BP, POINTS, QuoteKind
from cdsxl.market.pricing import Credit
from cdsxl.market.stripping import Quotes, convert, par_spread, points_upfront


class Measure(StrEnum):
    SURVIVAL = "survival"
    HAZARD = "hazard"
    CUMULATIVE = "cumulative"
    MARGINAL = "marginal"
    ANNUAL = "annual"
    SPREAD = "spread"
    ANNUITY = "annuity"
    QUOTED_SPREAD = "quoted spread"
    UPFRONT = "upfront"
    PRICE = "price"

    @property
    def needs_coupon(self) -> bool:
        return self in (Measure.QUOTED_SPREAD, Measure.UPFRONT, Measure.PRICE)


def measured(
    credit: Credit,
    measure: Measure,
    points: Sequence[float],
    starts: Sequence[float] | None = None,
    coupons: Floats | None = None,
) -> Floats:
    """The measure, with a row a point and a column a name. Today, a ratio of two zeros is given as its limit.

    `coupons` are by name, in bp, for the measures that need them.
    """
    curves = credit.curves
    times = curves.knots if tuple(points) == credit.pillars else credit.model.clock.times(points)
    match measure:
        case Measure.SURVIVAL:
            values = curves.survival(times)
        case Measure.HAZARD:
            return curves.hazard(times)
        case Measure.CUMULATIVE:
            values = curves.default_probability(times)
        case Measure.MARGINAL:
            asked = np.unique(np.append(0.0, times))
            values = curves.survival(asked[np.maximum(asked.searchsorted(times) - 1, 0)]) - curves.survival(times)
        case Measure.ANNUAL:
            years = np.where(times > 0, times, 1.0)[:, None]
            return np.where(times[:, None] > 0, curves.default_probability(times) / years, curves.hazards[0])
        case Measure.SPREAD:
            return spread_and_annuity(credit, points, starts)[0]
        case Measure.ANNUITY:
            return spread_and_annuity(credit, points, starts)[1]
        case Measure.QUOTED_SPREAD | Measure.UPFRONT | Measure.PRICE:
            assert coupons is not None
            return _as_traded(credit, measure, points, coupons)
    if credit.no_fits:  # today is certain, even if the first pillar failed
        values[times == 0] = measure is Measure.SURVIVAL
    return values


def _as_traded(credit: Credit, measure: Measure, points: Sequence[float], coupons: Floats) -> Floats:
    """The standard contract to each point: its clean upfront, its price, or the flat spread with that upfront."""
    spreads, annuities = spread_and_annuity(credit, points)
    upfronts = points_upfront(spreads / BP * annuities, annuities, coupons)
    if measure is not Measure.QUOTED_SPREAD:
        return upfronts if measure is Measure.UPFRONT else POINTS - upfronts
    is_today = (np.array(points) == credit.model.clock.origin)[:, None]
    quotes = Quotes(QuoteKind.UPFRONT, tuple(points), np.where(is_today, np.nan, upfronts), 1 - credit.loss, coupons)
    return np.where(is_today, spreads, convert(credit.model, quotes)[0].values)


def spread_and_annuity(
    credit: Credit, points: Sequence[float], starts: Sequence[float] | None = None
) -> tuple[Floats, Floats]:
    """Par spread in bp, and risky annuity."""
    today = credit.model.clock.origin
    if today not in points:
        protection, annuity = credit.legs(points, starts)
        return par_spread(credit.loss * protection, annuity), annuity
    spread = np.tile(BP * credit.loss * credit.curves.hazards[0] / credit.model.accrual_rate, (len(points), 1))
    annuity = np.zeros(spread.shape)
    if later := [row for row, point in enumerate(points) if point > today]:
        later_starts = starts and [starts[row] for row in later]
        spread[later], annuity[later] = spread_and_annuity(credit, [points[row] for row in later], later_starts)
    return spread, annuity
