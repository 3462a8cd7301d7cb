"""The ISDA standard model: the dates of a contract, and its two legs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cdsxl.core.contracts import AtDefault, Contracts, OnSurvival, filled_out
from cdsxl.core.curves import DiscountCurve, Floats, Integers
from cdsxl.market.conventions import BP, ModelName
from cdsxl.market.dates import DAYS_A_YEAR, add_business_days, add_months, adjust, months_back
from cdsxl.market.maturities import Clock

ACCRUAL_DAYS_A_YEAR = 360
_SETTLEMENT_DAYS = 3
_SEASON = 128  # days; trade dates within one share their coupon dates, which are then worked out once


@dataclass(frozen=True, eq=False)
class Schedule:
    """The coupons still to be paid. A period takes in its start and leaves out its end."""

    starts: Integers
    ends: Integers  # the last is the day after maturity
    payments: Integers
    accrued_days: int

    @property
    def accruals(self) -> Floats:
        return (self.ends - self.starts) / ACCRUAL_DAYS_A_YEAR

    def amounts(self, coupon: float, notional: float) -> Floats:
        return notional * coupon / BP * self.accruals


class CouponDates(NamedTuple):
    """A row a contract, which may begin with periods that are over."""

    edges: Integers  # each period's start, and then the day after maturity
    payments: Integers


def coupon_schedule(
    trade_date: int, maturity: int, holidays: tuple[int, ...], accrual_start: int | None = None, months: int = 3
) -> Schedule:
    step_in = trade_date + 1
    edges, payments = _rolled_back(trade_date - trade_date % _SEASON, maturity, holidays, accrual_start, months)
    live = (edges[1:] > step_in) & (edges[1:] > edges[:-1])
    starts = edges[:-1][live]
    return Schedule(starts, edges[1:][live], payments[live], max(step_in - int(starts[0]), 0))


@lru_cache(maxsize=64)
def coupon_dates(
    since: int,
    maturities: tuple[float, ...],
    holidays: tuple[int, ...],
    accrual_starts: tuple[int | None, ...],
    months: int = 3,
) -> CouponDates:
    terms = zip(maturities, accrual_starts, strict=True)
    edges, payments = zip(
        *(_rolled_back(since, int(end), holidays, start, months) for end, start in terms), strict=True
    )
    return CouponDates(filled_out(edges), filled_out(payments))


def coupon_dates_of_each(trade_date: int, maturities: Integers, holidays: tuple[int, ...]) -> CouponDates:
    """The same for thousands of standard contracts with no dates in common, which are not worth keeping."""
    quarters = np.arange((maturities.max() - trade_date) // 90 + 2, -1, -1)
    ends = maturities[:, None]
    payments = adjust(add_months(ends, -3 * quarters), holidays)
    return CouponDates(np.hstack((np.minimum(payments[:, :-1], ends), ends + 1)), payments[:, 1:])


@lru_cache(maxsize=1024)
def _rolled_back(
    since: int, maturity: int, holidays: tuple[int, ...], accrual_start: int | None, months: int
) -> tuple[Integers, Integers]:
    """Edges and payment dates, from maturity back past `since`, or to `accrual_start` if the contract has one."""
    unadjusted = months_back(maturity, months, reaching=since)
    payments = adjust(unadjusted, holidays)
    edges = np.append(payments[:-1], maturity + 1)
    if accrual_start is not None:
        later = (unadjusted > accrual_start) & (edges > accrual_start)
        later[-1] = True
        edges, payments = np.append(accrual_start, edges[later]), np.append(accrual_start, payments[later])
    edges[:-1] = np.minimum(edges[:-1], maturity)  # holidays cannot push a coupon date past the end
    return edges, payments[1:]


@dataclass(frozen=True)
class IsdaModel:
    clock: Clock
    discount: DiscountCurve
    holidays: tuple[int, ...] = ()

    name = ModelName.ISDA
    accrual_rate = DAYS_A_YEAR / ACCRUAL_DAYS_A_YEAR
    dates_a_year = 4

    @property
    def trade_date(self) -> int:
        return int(self.clock.origin)

    @property
    def settlement_date(self) -> int:
        return add_business_days(self.trade_date, _SETTLEMENT_DAYS, self.holidays)

    def contracts(self, starts: Sequence[float], maturities: Sequence[float], pillars: Sequence[float]) -> Contracts:
        """Standard contracts, or forward ones that cover and accrue from the day after their start."""
        today = self.trade_date
        accrual_starts = tuple([int(start) + 1 if start > today else None for start in starts])
        return self.contracts_on(
            coupon_dates(today - today % _SEASON, tuple(maturities), self.holidays, accrual_starts)
        )

    def contracts_on(self, dates: CouponDates) -> Contracts:
        to_settlement = 1 / self.discount.factor(self.clock.times([self.settlement_date])).item()
        return isda_legs(dates, self.trade_date, self.clock.times, DAYS_A_YEAR, self.discount, to_settlement)


def isda_legs(
    dates: CouponDates,
    trade_date: int | Integers,
    times_of: Callable[[Floats | Integers], Floats],
    days_a_unit_of_time: int,
    discount: DiscountCurve,
    to_settlement: float,
) -> Contracts:
    """Both legs as of cash settlement, with the annuity clean of accrued premium. Periods run along the last axis."""
    # Q(date) is survival to the end of that date, so a period runs from the day before its start.
    eves = dates.edges - 1.0
    days = np.maximum(eves, trade_date)  # which leaves no length to the periods that are over
    times = times_of(days)
    live = days[..., 1:] > days[..., :-1]
    length, accrued = live * (eves[..., 1:] - eves[..., :-1]), live * (days - eves)[..., :-1]
    a_day = to_settlement / ACCRUAL_DAYS_A_YEAR
    today = times_of(np.full(times[..., :1].shape, trade_date))

    protection = AtDefault(times[..., :: times.shape[-1] - 1], np.full(today.shape, to_settlement))
    coupons = OnSurvival(times[..., 1:], length * a_day * discount.factor(times_of(dates.payments)))
    accrual_on_default = AtDefault(times, (accrued + 0.5) * a_day, days_a_unit_of_time * a_day)  # ISDA's half day
    rebate = OnSurvival(today, accrued.sum(axis=-1, keepdims=True) / -ACCRUAL_DAYS_A_YEAR)
    return Contracts((protection,), (coupons, accrual_on_default, rebate))
