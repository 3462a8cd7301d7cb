"""The value of trades, and how it moves when quotes move and the curves are stripped again."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cdsxl.core.curves import Floats, Integers
from cdsxl.core.equations import NegativeHazard
from cdsxl.market.conventions import BP, POINTS, QuoteKind
from cdsxl.market.isda import ACCRUAL_DAYS_A_YEAR, IsdaModel, coupon_schedule
from cdsxl.market.measures import spread_and_annuity
from cdsxl.market.pricing import Credit, distinct_of
from cdsxl.market.rates import Rates, curve_from
from cdsxl.market.stripping import Quotes, convert, convert_each, par_spread, points_upfront, strip

_RECOVERY_STEP = 1e-4  # of the loss, each way: small enough to give the derivative to seven digits


def as_spreads(credit: Credit, quotes: Quotes) -> Quotes:
    """The spreads that a CS01 moves. `credit` is what the quotes strip to."""
    if quotes.kind.is_spread:
        return quotes
    if quotes.kind is QuoteKind.UPFRONT:
        return convert(credit.model, quotes)[0]
    spreads = np.nan_to_num(spread_and_annuity(credit, quotes.pillars)[0], nan=np.inf)
    return quotes._replace(kind=QuoteKind.PAR_SPREAD, values=np.where(np.isnan(quotes.values), np.nan, spreads))


@dataclass(frozen=True, eq=False)
class Trades:
    names: Integers  # each trade's column among the quotes
    maturities: Floats
    coupons: Floats  # bp
    notionals: Floats  # negative for sold protection


@dataclass(frozen=True, eq=False)
class Valuation:
    """Figures by trade, in money unless they say otherwise. Each is NaN where a curve it needs does not fit."""

    model: IsdaModel
    rates: Rates
    quotes: Quotes
    policy: NegativeHazard
    trades: Trades

    @cached_property
    def credit(self) -> Credit:
        return strip(self.model, self.quotes, self.policy)

    @cached_property
    def points(self) -> Floats:
        """Clean points upfront, paid by the buyer."""
        return points_upfront(*self._legs, self.trades.coupons)

    def points_on(self, credit: Credit) -> Floats:
        """The same on other curves for the same names."""
        return points_upfront(*self._legs_on(credit, self.trades.names), self.trades.coupons)

    @property
    def principal(self) -> Floats:
        return self._in_money(self.points)

    @property
    def par_spread(self) -> Floats:
        """In bp."""
        return par_spread(*self._legs)

    @property
    def annuity(self) -> Floats:
        """The value of 1 a year until default or maturity, clean of accrued premium."""
        return self._legs[1]

    @property
    def quoted_spread(self) -> Floats:
        """In bp: the flat spread that gives the same upfront."""
        trades, recoveries = self.trades, self.quotes.recovery[self.trades.names]
        return convert_each(self.model, QuoteKind.UPFRONT, trades.maturities, self.points, recoveries, trades.coupons)

    @cached_property
    def accrued_days(self) -> Floats:
        distinct, which = distinct_of(self.trades.maturities)
        schedules = (coupon_schedule(self.model.trade_date, int(date), self.model.holidays) for date in distinct)
        return np.array([schedule.accrued_days for schedule in schedules], dtype=float)[which]

    @property
    def accrued(self) -> Floats:
        """Negative for the buyer, who is paid it at settlement."""
        return -self.trades.notionals * self.trades.coupons / BP * self.accrued_days / ACCRUAL_DAYS_A_YEAR

    @property
    def cash_amount(self) -> Floats:
        return self.principal + self.accrued

    @property
    def jump_to_default(self) -> Floats:
        return self.credit.loss[self.trades.names] * self.trades.notionals - self.principal

    @property
    def cs01(self) -> Floats:
        """The change in principal when every spread rises 1 bp."""
        spreads = self.as_spreads()
        return self._change(self.model, [spreads._replace(values=spreads.values + 1)]).ravel()

    @property
    def cs01_by_pillar(self) -> Floats:
        """The same for one spread at a time, with a row a pillar."""
        spreads = self.as_spreads()
        quoted = ~np.isnan(spreads.values[:, self.trades.names])
        covering = quoted & (np.array(spreads.pillars)[:, None] >= self.trades.maturities)
        touches = quoted & (covering.cumsum(axis=0) <= 1)
        moved = touches.any(axis=1)
        bumps = np.eye(len(spreads.pillars))[moved, :, None]
        changes = np.zeros(touches.shape)
        changes[moved] = self._change(self.model, [spreads._replace(values=spreads.values + bump) for bump in bumps])
        # A quote that cannot touch a trade gets a clean zero, not rounding noise.
        return np.where(np.isnan(self.points), np.nan, np.where(touches, changes, 0.0))

    @property
    def ir01(self) -> Floats:
        """The change in principal when every rate rises 1 bp."""
        model = replace(self.model, discount=curve_from(self.rates.shifted(1 / BP)))
        return self._change(model, [self.quotes]).ravel()

    @property
    def recovery01(self) -> Floats:
        """The derivative of principal by recovery, per 1%, with quotes held."""
        step = _RECOVERY_STEP * self.credit.loss
        moved = [self.quotes._replace(recovery=self.quotes.recovery + change) for change in (step, -step)]
        up, down = self._change(self.model, moved)
        result: Floats = (up - down) / (2 * step[self.trades.names]) / 100
        return result

    @cached_property
    def _legs(self) -> tuple[Floats, Floats]:
        return self._legs_on(self.credit, self.trades.names)

    def _legs_on(self, credit: Credit, names: Integers) -> tuple[Floats, Floats]:
        protection, annuity = credit.legs_by_trade(self.trades.maturities, names)
        return credit.loss[names] * protection, annuity

    def _in_money(self, points: Floats) -> Floats:
        return points / POINTS * self.trades.notionals

    def as_spreads(self) -> Quotes:
        return self.quotes if self.quotes.kind.is_spread else as_spreads(self.credit, self.quotes)

    def _change(self, model: IsdaModel, scenarios: list[Quotes]) -> Floats:
        """The change in principal, with a row a scenario. All are stripped together, as further names."""
        together = scenarios[0]._replace(
            values=np.concatenate([quotes.values for quotes in scenarios], axis=1),
            recovery=np.concatenate([quotes.recovery for quotes in scenarios]),
            coupon=np.concatenate([quotes.coupon for quotes in scenarios]),
        )
        names = self.trades.names + len(self.quotes.recovery) * np.arange(len(scenarios))[:, None]
        legs = self._legs_on(strip(model, together, self.policy.once_moved), names)
        return self._in_money(points_upfront(*legs, self.trades.coupons) - self.points)
