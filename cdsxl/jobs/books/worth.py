"""A trade's worth to a date, of which profit and loss is the change:

W(t) = principal(t) + coupons to t + cash paid or received to t

Whatever fell due before the period would cancel out, so coupons and cash are counted from its start.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Flags, Floats
from cdsxl.errors import CdsError, InputError
from cdsxl.jobs.books.index_factors import FactorPath, factor_path, versions
from cdsxl.jobs.books.portfolio import Portfolio
from cdsxl.jobs.books.traded_spreads import traded_points
from cdsxl.jobs.markets import Markets
from cdsxl.market import ageing
from cdsxl.market.conventions import POINTS
from cdsxl.reading.tables.period_trades import PeriodTrades, Prices


class Worth(NamedTuple):
    """The terms of W by trade, in the currency of the report."""

    principal: Floats
    coupons: Floats
    upfronts: Floats  # received on an unwind, less paid on entry
    payouts: Floats  # on an index's names that defaulted

    @property
    def total(self) -> Floats:
        return self.principal + self.coupons + self.upfronts + self.payouts


@dataclass(frozen=True, eq=False)
class Period:
    """The same trades on two dates, and what happened to them in between."""

    trades: PeriodTrades
    opening: Portfolio
    closing: Portfolio
    end_rates: Markets

    def worth(self, on: Portfolio, on_its_curve: Floats) -> Worth:
        """W on the date of `on`. `on_its_curve` is the principal of each trade that is running then, and else 0."""
        book, last_day = self.trades.book, self._last_day(on.today)
        accrues_to = np.fmax(np.fmin(last_day, on.default_dates), self.trades.dates)
        days = self.path.days_to(accrues_to) - self.path.days_to(self._first_day)
        terms = Worth(
            principal=np.where(on.in_default, on.notionals * (1 - on.recoveries), on_its_curve),
            coupons=ageing.carry(self._notionals, book.coupons, days),
            upfronts=np.where(book.unwind_dates <= on.today, self._received, 0.0) - self._paid,
            payouts=self._notionals * self.path.loss_between(self._first_day, last_day),
        )
        return Worth(*np.where(self.counts & ~(self.trades.dates > on.today), terms, 0.0))

    @cached_property
    def counts(self) -> Flags:
        """Whether W can change. It does for a trade that has ended if a default from its life is marked late."""
        book, was, now = self.trades.book, self.opening.default_dates, self.closing.default_dates
        is_marked_late = (now < self._last_day(self.opening.today)) & (now != was) & ~book.void
        is_marked_late[list(book.failures)] = False
        is_done_later = (self.trades.dates > self.opening.today) & ~book.void  # so an earlier end is a slip
        counts: Flags = ~self.opening.ended | ~self.closing.ended | is_marked_late | is_done_later
        counts[list(book.blanks)] = False
        return counts

    @cached_property
    def is_new(self) -> Flags:
        return self.counts & (self.trades.dates > self.opening.today)

    @cached_property
    def is_unwound(self) -> Flags:
        """Whether it is unwound or settled in the period. One that has simply matured by then is not."""
        book, is_due = self.trades.book, self.closing.default_dates <= self.trades.book.maturities
        in_period = (book.unwind_dates > self.opening.today) & (book.unwind_dates <= self.closing.today)
        return self.counts & in_period & (is_due | (book.unwind_dates < book.maturities))

    @cached_property
    def path(self) -> FactorPath:
        return factor_path(self.opening, self.closing)

    @cached_property
    def fraction_kept(self) -> Floats:
        """The part of each trade that is still in its index on its last day."""
        return self.path.factor_on(self._last_day(self.closing.today)) / self.path.factor_on(self._first_day)

    @cached_property
    def failures(self) -> dict[int, CdsError]:
        """The trades that have no W. One fails only for want of what it needs, so an ended one needs no end quotes."""
        opening, closing, book = self.opening, self.closing, self.trades.book
        failures: dict[int, CdsError] = {
            row: InputError(f"{book.place(row)}: {reason}")
            for reason, rows in self._faults.items()
            for row in np.flatnonzero(rows & self.counts).tolist()
        }
        for errors, needed in (
            (self._traded[1], self.is_new),
            (closing.currencies.failures, self.counts & ~self._has_opening_curve),
            (opening.currencies.failures, self.counts & self._has_opening_curve),
            (closing.factor_conflicts | closing.failures | closing.default_conflicts, self.counts & ~closing.ended),
            (opening.failures, self.counts & ~self.is_new),
            (book.failures, self.counts),
        ):
            failures |= {row: error for row, error in errors.items() if needed[row]}
        return failures

    @property
    def _faults(self) -> dict[str, Flags]:
        """Each reason why the tables may give no W, with the trades that it applies to. The last is the one shown."""
        opening, closing, book, dates = self.opening, self.closing, self.trades.book, self.trades.dates
        codes = np.array(opening.currencies.by_trade), np.array(closing.currencies.by_trade)
        losses = self.path.loss_between(self._first_day, self._last_day(closing.today))
        is_held = ~self.is_new & ~closing.ended
        return {
            "its index's Version rises in the period, but no Factor falls. The payout counts: give a Factor and a "
            "Cumulative loss in the quotes of both dates": (
                is_held & (versions(closing) > versions(opening)) & (self.fraction_kept == 1)
            ),
            "its index's Cumulative loss falls with its Factor: give the sum of all its losses to each date": (
                (losses < 0) & (self.fraction_kept < 1)
            ),
            "its index's Factor falls in the period, so the payout counts: give a Factor and a Cumulative loss in the "
            "quotes of both dates": np.isnan(losses),
            "its index's Cumulative loss must be a fraction of the original notional, such as 0.009, and no more than "
            "1 less the Factor beside it": np.isinf(losses),
            "its index's Factor rises in the period, or cannot be read: check it in the quotes of each date": (
                (self.fraction_kept > 1) | np.isnan(self.path.factors).any(axis=0)
            ),
            "the start and end quotes put it in different currencies: give it a Currency": (
                self._has_opening_curve & (closing.matches.curves >= 0) & ~closing.ended & (codes[0] != codes[1])
            ),
            "its name has defaulted in the start quotes, but not in the end quotes. Make their Defaulted cells agree, "
            "or give the Unwind date on which it was settled": (
                opening.in_default & ~self.is_new & np.isnan(closing.default_dates)
            ),
            "it matures by the end date, when its name is in default. Give the date of the default under Defaulted": (
                np.isinf(closing.default_dates) & (book.maturities <= closing.today) & ~self.is_unwound
            ),
            "it is dated after the start, so what was paid for it counts, but its Upfront is empty or missing. Give "
            "that, even if it is 0, or a Traded spread or a Traded price. If another heading has one, give that "
            "heading as a setting such as traded spread column": self.is_new & self.trades.entries.are_missing,
            "it is unwound in the period, but has no Unwind upfront. Give that, in points, even if it is 0. If another "
            "heading has it, give that heading as the setting unwind upfront column": (
                self.is_unwound & self.trades.unwinds.are_missing
            ),
            "its name defaulted before it was traded: check both dates": closing.default_dates < dates,
            "it matures or is unwound before its Trade date: check those dates": (
                (book.maturities <= dates) | (book.unwind_dates < dates)
            ),
        }

    def _last_day(self, date: int) -> Floats:
        """The first of that date, the maturity and the unwind."""
        return np.fmin(np.fmin(self.trades.book.maturities, self.trades.book.unwind_dates), date)

    @cached_property
    def _first_day(self) -> Floats:
        return np.fmax(self.trades.dates, self.opening.today)

    @cached_property
    def _has_opening_curve(self) -> Flags:
        """Whether the start quotes, and not the end quotes, give the currency of a trade that states none."""
        return (self.opening.matches.curves >= 0) & ~(self.is_new & (self.closing.matches.curves >= 0))

    @cached_property
    def _fx(self) -> Floats:
        return np.where(self._has_opening_curve, self.opening.currencies.fx, self.closing.currencies.fx)

    @cached_property
    def _notionals(self) -> Floats:
        return self.trades.book.notionals * self._fx

    @cached_property
    def _traded(self) -> tuple[Floats, dict[int, CdsError]]:
        return traded_points(self.trades, self.opening, self.closing, self.end_rates)

    @cached_property
    def _paid(self) -> Floats:
        entries = self.trades.entries._replace(points=self._traded[0])
        return np.where(self.is_new, self._in_money(entries, self._first_day), 0.0)

    @cached_property
    def _received(self) -> Floats:
        return np.where(self.is_unwound, self._in_money(self.trades.unwinds, self._last_day(self.closing.today)), 0.0)

    def _in_money(self, prices: Prices, dates: Floats) -> Floats:
        on_notional = prices.points / POINTS * self._notionals * self.path.factor_on(dates)
        return np.where(np.isnan(prices.money), on_notional, prices.money * self._fx)
