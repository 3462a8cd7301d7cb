"""Profit and loss between two dates, by cause. Each step is a full revaluation, so that nothing is left over."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cdsxl.core.curves import Flags, Floats
from cdsxl.errors import CdsError, InputError, NoCurveError
from cdsxl.jobs.books.curves import OwnCurves
from cdsxl.jobs.books.groups import grouped
from cdsxl.jobs.books.portfolio import Portfolio, named_by, portfolio_on, trade_result, unless_empty
from cdsxl.jobs.markets import Markets, read_markets
from cdsxl.market import ageing
from cdsxl.market.dates import to_date
from cdsxl.market.isda import IsdaModel
from cdsxl.reading.headers.binding import bind, read_tables
from cdsxl.reading.records import Grid
from cdsxl.reading.settings import read_settings
from cdsxl.reading.tables.period_trades import PERIOD_ROLES, PeriodTrades, read_period_trades
from cdsxl.reading.tables.trade_columns import trade_schema
from cdsxl.reading.values.dates import read_date
from cdsxl.reading.values.quantities import recovery_in
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Given, as_table, read_single
from cdsxl.writing.results import Result

_STEPS = ("Time", "Spread", "Rates", "Recovery")
_HEADINGS = ("Carry", *_STEPS, "Default", "New trade", "Total")


def pnl(
    start_date: Given,
    end_date: Given,
    trades: Given,
    start_quotes: Given,
    end_quotes: Given,
    recovery: Given,
    start_rates: Given,
    end_rates: Given,
    settings: Given,
    by: Given,
) -> Result:
    start, end = read_single(start_date, "start date", read_date), read_single(end_date, "end date", read_date)
    if end < start:
        raise InputError(f"the end date, {to_date(end)}, is before the start date, {to_date(start)}: swap them")
    chosen = read_settings(settings)
    table, *quotes = read_tables(
        start_rates, end_rates, trades=trades, start_quotes=start_quotes, end_quotes=end_quotes
    )
    grids = list(map(unless_empty, quotes))
    rates = [
        read_markets(as_table(*given), chosen) for given in ((start_rates, "start rates"), (end_rates, "end rates"))
    ]
    schema = trade_schema(named_by(table, grids[0] or grids[1]), None in grids, PERIOD_ROLES)
    given = {Role.TRADE_DATE: start, Role.DATE: end, Role.RECOVERY: recovery_in(recovery)}
    held = read_period_trades(bind(schema, table, chosen, given), start, end, chosen)
    opening, closing = (
        _with_quotes_as_given(portfolio_on(date, held.book, grid, recovery, markets))
        for date, grid, markets in zip((start, end), grids, rates, strict=True)
    )
    _check_quotes_are_not_swapped(opening, end)
    return grouped(_Period(held, opening, closing, rates[0]).by_trade(), by, opening, closing)


def _check_quotes_are_not_swapped(opening: Portfolio, end: int) -> None:
    table = opening.curves.table
    dates = table.source.dates if isinstance(table, Grid) else None
    if dates is not None and end > opening.today and (dates == end).any() and not (dates == opening.today).any():
        raise InputError(f"the start quotes are dated {to_date(end)}, which is the end date: check their order")


def _with_quotes_as_given(portfolio: Portfolio) -> Portfolio:
    """So that a trade's own upfront, if it is unchanged, shows nothing under Spread."""
    return (
        replace(portfolio, curves=replace(portfolio.curves, holds_upfronts=True))
        if isinstance(portfolio.curves, OwnCurves)
        else portfolio
    )


@dataclass(frozen=True, eq=False)
class _Period:
    held: PeriodTrades
    opening: Portfolio
    closing: Portfolio
    start_rates: Markets

    def by_trade(self) -> Result:
        book, start, end = self.held.book, self.opening.today, self.closing.today
        failures = self._unvalued()
        principals = self._principals(failures)
        notionals = np.where(self._is_new, self.closing.notionals, self.opening.notionals)
        from_date = np.where(self._is_new, self.held.dates, start)
        days = np.fmin(np.minimum(book.maturities, end), self._default_dates) - from_date
        payout = notionals * (1 - self.closing.recoveries)
        paid = self.held.upfronts_paid * self.closing.currencies.fx
        parts = [
            ageing.carry(notionals, book.coupons, np.maximum(days, 0)),
            *np.where(self._is_old & ~self._defaults, np.diff(principals, axis=0), 0.0),
            np.where(self._defaults, payout - principals[0], 0.0),
            np.where(self._is_new, principals[-1] - paid, 0.0),
        ]
        change = np.where(self._is_old & ~self._defaults, principals[-1] - principals[0], 0.0)
        values = np.where(self._counts, [*parts, parts[0] + change + parts[-2] + parts[-1]], 0.0).T
        unsplit = self._unsplit(values, failures)
        result = trade_result(book, _HEADINGS, values, failures)
        return replace(result, failures={**result.failures, **unsplit})

    def _principals(self, failures: dict[int, CdsError]) -> Floats:
        """A row for the start, then one after each step. A trade that has ended is worth 0."""
        principals = np.zeros((1 + len(_STEPS), len(self._is_old)))
        for batch in self.opening.batches(chosen=self._is_old):
            principals[0, batch.rows] = batch.value.principal
            principals[1, batch.rows] = ageing.with_quotes_held(batch.value, self._start_rates_at_end(batch.currency))
            failures |= self.opening.no_fits(batch)
        for batch in self.closing.batches(chosen=self._is_new & self._lasts):
            principals[-1, batch.rows] = batch.value.principal
            failures |= self.closing.no_fits(batch)
        unfailed = ~np.isin(np.arange(len(self._is_old)), list(failures))
        for batch in self.closing.batches(chosen=self._is_old & self._lasts & unfailed):
            for step, model in ((2, self._start_rates_at_end(batch.currency)), (3, batch.value.model)):
                principals[step, batch.rows] = ageing.with_recoveries(
                    batch.value, model, self.opening.recoveries[batch.rows]
                )
            principals[-1, batch.rows] = batch.value.principal
            failures |= self.closing.no_fits(batch)
        return principals

    def _unsplit(self, values: Floats, failures: dict[int, CdsError]) -> dict[int, CdsError]:
        """A step between the two dates' markets may fit no curve. The carry and the total do not depend on it."""
        reason = (
            "no curve fits the end quotes at the start's recovery or rates, or the start quotes at the end date, so "
            "this part cannot be told from its neighbour"
        )
        rows = set(np.flatnonzero(np.isnan(values).any(axis=1)).tolist()) - failures.keys() - self.held.book.blanks
        return {row: NoCurveError(f"{self.held.book.place(row)}: {reason}") for row in rows}

    def _start_rates_at_end(self, currency: str) -> IsdaModel:
        of_rates = self.opening.currencies.markets[currency].currency
        return self.start_rates.on(self.closing.today, of_rates, as_of=self.opening.today).isda

    def _unvalued(self) -> dict[int, CdsError]:
        """A trade fails only for want of what it needs: one that has matured needs no end quotes."""
        opening, closing, book = self.opening, self.closing, self.held.book
        codes = np.array(opening.currencies.by_trade), np.array(closing.currencies.by_trade)
        doubts = {
            "the start and end quotes put it in different currencies: give it a Currency": (
                self._is_old & self._lasts & (codes[0] != codes[1])
            ),
            "it matures by the end date, when its name is in default. Give the date of the default under Defaulted": (
                self._counts & np.isinf(closing.default_dates) & (book.maturities <= closing.today)
            ),
            "its name is in default, with no recovery to settle at. Give that under Recovery in the end quotes": (
                self._defaults & np.isnan(closing.recoveries)
            ),
            "its name defaulted before it was traded: check both dates": self._defaults
            & (self._default_dates < self.held.dates),
        }
        failures: dict[int, CdsError] = {
            row: InputError(f"{book.place(row)}: {reason}")
            for reason, rows in doubts.items()
            for row in np.flatnonzero(rows).tolist()
        }
        for errors, needed in (
            (closing.currencies.failures, self._is_new),
            (closing.failures, self._lasts),
            (opening.failures, self._is_old),
        ):
            failures |= {row: error for row, error in errors.items() if needed[row]}
        return failures | dict(book.failures)

    @cached_property
    def _counts(self) -> Flags:
        """A trade on a name that was in default at the start, and is not quoted again, was settled before."""
        opening, closing, book = self.opening, self.closing, self.held.book
        is_quoted = (closing.matches.curves >= 0) & np.isnan(closing.default_dates)
        settled = ~np.isnan(opening.default_dates) & ~is_quoted & ~(self.held.dates > opening.today)
        counts = ~book.dead & ~settled
        counts[[*book.failures, *book.blanks]] = False
        return counts

    @cached_property
    def _is_new(self) -> Flags:
        return self._counts & (self.held.dates > self.opening.today)

    @cached_property
    def _is_old(self) -> Flags:
        return self._counts & ~self._is_new

    @cached_property
    def _default_dates(self) -> Floats:
        """NaN for a name that survives. A plain yes counts as the end date."""
        return np.minimum(self.closing.default_dates, self.closing.today)

    @cached_property
    def _defaults(self) -> Flags:
        return self._counts & (self._default_dates <= self.held.book.maturities)

    @cached_property
    def _lasts(self) -> Flags:
        """Still runs at the end."""
        return self._counts & ~self._defaults & (self.held.book.maturities > self.closing.today)
