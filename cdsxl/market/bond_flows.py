"""Fixed-coupon bullet bonds, per 100: their cash flows, accrued interest, yield and Z-spread.

Every array has a row a bond.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cdsxl.core.curves import Floats, Integers
from cdsxl.core.roots import roots
from cdsxl.market.conventions import BondDayCount
from cdsxl.market.dates import add_months, month_and_day
from cdsxl.market.isda import IsdaModel

FACE = 100.0
_LOWEST_GROWTH, _HIGHEST_GROWTH = -0.5, 10.0  # of ln(1 + yield / frequency), between which a yield is sought


class Bonds(NamedTuple):
    settlements: Integers
    maturities: Integers  # after settlement
    coupons: Floats  # a year, as fractions
    frequencies: Integers
    day_counts: NDArray[np.str_]
    prices: Floats  # clean

    def of(self, rows: Integers) -> "Bonds":
        return Bonds._make(terms[rows] for terms in self)


class Flows(NamedTuple):
    """What is paid after settlement, latest first. A bond with fewer flows than the rest ends in flows of 0."""

    bonds: Bonds
    accrued: Floats
    amounts: Floats
    periods: Floats  # n, the coupon periods from settlement
    times: Floats  # years from the trade date
    settlement_times: Floats
    factors: Floats  # P(t) / P(s)

    @property
    def dirty_prices(self) -> Floats:
        return self.bonds.prices + self.accrued

    @property
    def riskless_prices(self) -> Floats:
        """Clean."""
        prices: Floats = (self.amounts * self.factors).sum(axis=1) - self.accrued
        return prices

    def yields(self) -> Floats:
        """Compounded at the bond's frequency, but simple in the last period. NaN if there is none."""
        compounded = self._spreads_over(np.ones(self.factors.shape))
        to_maturity = np.where(self.periods[:, 0] > 0, self.periods[:, 0], np.nan) / self.bonds.frequencies
        simple = (self.amounts[:, 0] / self.dirty_prices - 1) / to_maturity
        return np.where((self.times[:, 1] > self.settlement_times), compounded, simple)

    def z_spreads(self) -> Floats:
        """As fractions, over zero rates that compound at the bond's frequency. NaN if there is none."""
        return self._spreads_over(self.factors)

    def _spreads_over(self, factors: Floats) -> Floats:
        """The z at which the sum of flow x (1 + (r + z) / f)^-n is the dirty price, where (1 + r / f)^-n = factor."""
        n, values, dirty = self.periods, self.amounts * factors, self.dirty_prices
        growth = factors ** (-1 / np.where(n == 0, 1.0, n))  # 1 + r / f

        def excess(x: Floats, rows: Integers) -> Floats:  # in logarithms, which make it nearly a straight line
            spread_factors = np.exp(-n[rows] * np.log1p(np.expm1(x)[:, None] / growth[rows]))
            result: Floats = np.log((values[rows] * spread_factors).sum(axis=1) / dirty[rows] + 1e-300)
            return result

        a_period = np.expm1(roots(excess, np.full(len(n), _LOWEST_GROWTH), _HIGHEST_GROWTH))
        return a_period * self.bonds.frequencies


def flows_of(bonds: Bonds, model: IsdaModel) -> Flows:
    settlements, months = bonds.settlements[:, None], 12 // bonds.frequencies[:, None]
    back = np.arange(((bonds.maturities[:, None] - settlements) // (30 * months)).max() + 3)
    # The day after a month's end is a 1st, which every month has.
    at_month_end = month_and_day(bonds.maturities + 1)[1][:, None] == 1
    dates = add_months(bonds.maturities[:, None] + at_month_end, -months * back) - at_month_end
    is_due = dates > settlements
    rows, count = np.arange(len(dates)), is_due.sum(axis=1)
    elapsed = _share_elapsed(bonds, dates[rows, count], dates[rows, count - 1])

    coupons = FACE * bonds.coupons / bonds.frequencies
    amounts = is_due * coupons[:, None] + FACE * (back == 0)
    periods = is_due * ((count - elapsed)[:, None] - back)
    times, start = model.clock.times(np.maximum(dates, settlements)), model.clock.times(bonds.settlements)
    factors = model.discount.factor(times) / model.discount.factor(start)[:, None]
    return Flows(bonds, coupons * elapsed, amounts, periods, times, start, factors)


def _share_elapsed(bonds: Bonds, last_coupon: Integers, next_coupon: Integers) -> Floats:
    """Of the coupon period, at settlement."""
    actual = (bonds.settlements - last_coupon) / (next_coupon - last_coupon)
    (first_month, first_day), (month, day) = month_and_day(last_coupon), month_and_day(bonds.settlements)
    first_day = np.minimum(first_day, 30)
    day = np.where((first_day == 30) | (bonds.day_counts == BondDayCount.THIRTY_E_360), np.minimum(day, 30), day)
    thirty = bonds.frequencies * (30 * (month - first_month) + day - first_day) / 360
    return np.where(bonds.day_counts == BondDayCount.ACT_ACT, actual, thirty)
