"""The legs of one standard contract, period by period: the plain sum, for checking by hand.

It shares no step with the grid of weights in core/legs.py, or with the solver's polynomials, and so checks them both.
"""

from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Floats, HazardCurves
from cdsxl.core.integrals import decay_integrals
from cdsxl.market.conventions import BP
from cdsxl.market.dates import DAYS_A_YEAR
from cdsxl.market.isda import ACCRUAL_DAYS_A_YEAR, IsdaModel, Schedule


class Periods(NamedTuple):
    """Money is as of cash settlement, and positive when the holder receives it."""

    discount_factor: Floats  # from cash settlement to the payment date
    survival: Floats  # to the last day covered
    premium: Floats
    accrual_on_default: Floats
    protection: Floats


def legs_by_period(
    model: IsdaModel, curve: HazardCurves, loss: float, schedule: Schedule, coupon: float, notional: float
) -> Periods:
    times, discount = model.clock.times, model.discount
    to_settlement = 1 / discount.factor(times([model.settlement_date]))
    # Q(date) is survival to the end of that date, so a period runs from the day before its start.
    starts, ends = times(schedule.starts - 1), times(schedule.ends - 1)
    factors, survival = to_settlement * discount.factor(times(schedule.payments)), curve.survival(ends)[:, 0]

    # Pieces of constant hazard and forward rate, from the trade date to maturity.
    cuts = np.unique(np.minimum(np.concatenate((ends, curve.knots, discount.knots)), ends[-1]))
    left, length, period = cuts[:-1], np.diff(cuts), ends.searchsorted(cuts[1:])
    exposure = curve.hazard(cuts[1:])[:, 0] * length
    level, moment = decay_integrals(exposure - np.diff(discount.log_factor(cuts)))
    density = to_settlement * discount.factor(left) * curve.survival(left)[:, 0] * exposure
    default = density * level  # the integral of P h Q
    delay = default * (left - starts[period]) + density * moment * length  # and of that times the years accrued
    days_accrued = DAYS_A_YEAR * delay + 0.5 * default  # ISDA's half day
    in_period = period == np.arange(len(ends))[:, None]  # a row a period and a column a piece

    premium = -schedule.amounts(coupon, notional) * factors * survival
    accrual = -notional * coupon / BP / ACCRUAL_DAYS_A_YEAR * (in_period @ days_accrued)
    return Periods(factors, survival, premium, accrual, notional * loss * (in_period @ default))
