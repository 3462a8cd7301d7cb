"""A book's trades, each with its curve and its market: what every function on a book starts from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cdsxl.core.curves import Flags, Floats, Integers
from cdsxl.errors import CdsError, InputError
from cdsxl.jobs.books.currencies import Currencies, currencies_of
from cdsxl.jobs.books.curves import Curves, GridCurves, read_own_curves
from cdsxl.jobs.books.matching import Matches, match
from cdsxl.jobs.books.mismatches import past_maturities, without_a_curve
from cdsxl.jobs.markets import Markets, read_markets, read_trade_date
from cdsxl.market.claims import Claims
from cdsxl.market.conventions import Settings
from cdsxl.market.maturities import Clock
from cdsxl.market.risk import Trades, Valuation
from cdsxl.progress import Progress, no_progress
from cdsxl.reading.headers.binding import bind, read_tables
from cdsxl.reading.headers.header import shared_name_wording
from cdsxl.reading.quotes.trade_date import read_grid
from cdsxl.reading.records import Book
from cdsxl.reading.tables.trade_columns import trade_schema
from cdsxl.reading.tables.trades import read_book
from cdsxl.reading.values.cells import Cell
from cdsxl.reading.values.quantities import recovery_in
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Given, Table, is_omitted
from cdsxl.writing.results import Result, too_near_a_bound

QUOTES_AT_ONCE = 200_000  # curves x pillars; bounds the memory
_FACTOR_ROUNDING = 5e-5  # a report may give it to four places


@dataclass(frozen=True, eq=False)
class Batch:
    """Trades of one currency whose curves are stripped together. Notionals are after the factor and fx."""

    rows: Integers  # of the trades
    curves: Integers  # of the quotes; the valuation's names count along these
    currency: str
    value: Valuation
    default_fraction: Floats  # of each trade that one default settles: 1, or one name's part of an index

    @property
    def jump_to_default(self) -> Floats:
        return self.default_fraction * self.value.jump_to_default


@dataclass(frozen=True, eq=False)
class Portfolio:
    """A book on one date. Each trade has ended, or is in default, or is running; every function goes by that."""

    today: int
    settings: Settings
    trades: Book
    curves: Curves
    matches: Matches
    currencies: Currencies
    curve_failures: dict[int, CdsError]  # why a trade has no curve, whether or not it needs one
    recoveries: Floats  # of each trade's name
    default_dates: Floats  # of its name: NaN if it is alive, and infinity if its quotes do not say when it defaulted

    @cached_property
    def in_default(self) -> Flags:
        """The trades whose name defaulted in their life, until they are settled. An undated default is today's."""
        return (np.minimum(self.default_dates, self.today) <= self.trades.maturities) & ~self._is_closed

    @cached_property
    def ended(self) -> Flags:
        """The trades that are worth 0 and need no market: void, unwound or matured."""
        has_matured = (self.trades.maturities <= self.today) & self.trades.may_have_matured
        return self._is_closed | (has_matured & ~self.in_default)

    @cached_property
    def running(self) -> Flags:
        """The trades that are valued on their curves."""
        return ~self.ended & ~self.in_default

    @property
    def _is_closed(self) -> Flags:
        return self.trades.void | (self.trades.unwind_dates <= self.today)

    @cached_property
    def failures(self) -> dict[int, CdsError]:
        """The trades that have not ended, but cannot be valued."""
        trades, quotes = self.trades, self.curves.table.column_map.table.name
        reason = f"its name has defaulted, with no recovery to settle at. Give that under Recovery in the {quotes}"
        unsettled = np.flatnonzero(self.in_default & np.isnan(self.recoveries)).tolist()
        failures = {
            **self.currencies.failures,
            **{row: error for row, error in self.curve_failures.items() if self.running[row]},
            **{row: InputError(f"{trades.place(row)}: {reason}") for row in unsettled},
            **trades.failures,
        }
        return {row: error for row, error in failures.items() if row not in trades.blanks and not self.ended[row]}

    @cached_property
    def factors(self) -> Floats:
        """Each trade's index factor: that in the quotes, else its own, else 1."""
        quoted = self._quoted_factors
        return np.where(np.isnan(quoted), np.nan_to_num(self.trades.factors, nan=1.0), quoted)

    @property
    def factor_conflicts(self) -> dict[int, CdsError]:
        """The trades whose own factor is not that in the quotes."""
        trades, quoted = self.trades, self._quoted_factors
        return {
            row: InputError(
                f"{trades.place(row)}: its Factor is {trades.factors[row]:g}, but its index has {quoted[row]:g} in the "
                f"{self.curves.table.column_map.table.name}. Correct one of them, or leave the trade's empty"
            )
            for row in np.flatnonzero(np.abs(trades.factors - quoted) > _FACTOR_ROUNDING).tolist()
        }

    @property
    def default_conflicts(self) -> dict[int, CdsError]:
        """The trades that mark their name as defaulted, where the quotes do not."""
        reason = (
            "its Defaulted cell says that its name has defaulted, but no quotes do. Give the name's Defaulted and "
            "Recovery in a table of quotes, or empty this cell"
        )
        rows = np.flatnonzero((self.trades.default_dates <= self.today) & np.isnan(self.default_dates))
        return {row: InputError(f"{self.trades.place(row)}: {reason}") for row in rows.tolist()}

    @cached_property
    def _quoted_factors(self) -> Floats:
        factors = self.curves.table.source.factors if isinstance(self.curves, GridCurves) else None
        return np.full(len(self.recoveries), np.nan) if factors is None else self.by_curve(factors)

    @property
    def stated_recoveries(self) -> Floats:
        """By trade, the Recovery in a table of quotes; NaN where none is."""
        own = self.curves.table.source.own_recoveries if isinstance(self.curves, GridCurves) else None
        return np.full(len(self.recoveries), np.nan) if own is None else self.by_curve(own)

    @cached_property
    def notionals(self) -> Floats:
        """What is outstanding, in the currency of the report."""
        return self.trades.notionals * self.factors * self.currencies.fx

    def by_curve(self, figures: Floats) -> Floats:
        """For each trade, the figure of its curve; NaN if it has none."""
        return _by_curve(figures, self.matches)

    def _sound(self, chosen: Flags) -> Flags:
        chosen = chosen.copy()
        chosen[[*self.failures, *self.trades.blanks]] = False
        return chosen

    def claims(self) -> Iterator[tuple[Integers, Claims]]:
        """The trades that are in default and their value, a currency at a time."""
        trades, chosen = self.trades, self._sound(self.in_default)
        for place, currency in enumerate(self.currencies.codes):
            if (rows := np.flatnonzero(chosen & (self.currencies.of_trades == place))).size:
                dates = np.minimum(self.default_dates, self.today)
                terms = (each[rows] for each in (trades.maturities, trades.coupons, self.notionals, self.recoveries))
                maturities, coupons, notionals, recoveries = terms
                holidays = self.currencies.markets[currency].isda.holidays
                yield rows, Claims(maturities, coupons, notionals, recoveries, dates[rows], holidays)

    def batches(self, quotes_at_once: int = QUOTES_AT_ONCE, chosen: Flags | bool = True) -> Iterator[Batch]:
        """The running trades that can be valued, or the `chosen` of them."""
        size, chosen = max(1, quotes_at_once // self.curves.pillars_a_curve), self._sound(self.running & chosen)
        for place, currency in enumerate(self.currencies.codes):
            in_currency = np.flatnonzero(chosen & (self.currencies.of_trades == place))
            for rows in self.curves.stripped_together(in_currency, self.matches.curves[in_currency]):
                curves, names = np.unique(self.matches.curves[rows], return_inverse=True)
                for first in range(0, len(curves), size):
                    taken = (names >= first) & (names < first + size)
                    yield self._batch(rows[taken], curves[first : first + size], names[taken] - first, currency)

    def _batch(self, rows: Integers, curves: Integers, names: Integers, currency: str) -> Batch:
        trades, market = self.trades, self.currencies.markets[currency]
        terms = Trades(names, trades.maturities[rows], trades.coupons[rows], self.notionals[rows])
        quotes = self.curves.quotes(curves, market.isda)
        value = Valuation(market.isda, market.rates, quotes, self.settings.negative_hazard, terms)
        names_left = trades.constituents[rows] * self.factors[rows]
        return Batch(rows, curves, currency, value, 1 / np.where(names_left > 0, names_left, 1.0))

    def no_fits(self, batch: Batch) -> dict[int, CdsError]:
        """By row, the trades that reach a quote that no curve fits."""
        rows = batch.rows[np.isnan(batch.value.points)].tolist()
        reasons = self.curves.no_fits(batch.curves, batch.value) if rows else {}
        return {row: reasons.get(self.matches.curves[row]) or too_near_a_bound(self.trades.place(row)) for row in rows}

    def by_trade(
        self,
        headings: Sequence[Cell],
        figures: Callable[[Batch], Sequence[Floats] | Floats],
        quotes_at_once: int = QUOTES_AT_ONCE,
        progress: Progress = no_progress,
    ) -> Result:
        """A row a trade. `figures` gives a row for each heading; a trade that is not running is 0."""
        values, failures = np.zeros((len(self.trades.names), len(headings))), dict(self.failures)
        done, total = 0, int(self._sound(self.running).sum())
        for batch in self.batches(quotes_at_once):
            values[batch.rows] = np.reshape(figures(batch), (len(headings), len(batch.rows))).T
            failures |= self.no_fits(batch)
            done += len(batch.rows)
            progress(done, total)
        return trade_result(self.trades, headings, values, failures)


def trade_result(trades: Book, headings: Sequence[Cell], values: Floats, failures: dict[int, CdsError]) -> Result:
    """The figures as a result, in line with the user's own rows. A failed trade has no figure at all."""
    values[[*failures, *trades.blanks]] = np.nan
    unexplained = set(np.flatnonzero(~np.isfinite(values).all(axis=1)).tolist()) - failures.keys() - trades.blanks
    reasons = failures | {row: too_near_a_bound(trades.place(row)) for row in unexplained}
    margin, across = trades.column_map.headed.margin, trades.column_map.table.across
    return Result(values, reasons, trades.blanks, ["Name", *headings], trades.names, margin, across=across)


def read_portfolio(
    trade_date: Given,
    trades: Given,
    quotes: Given,
    recovery: Given,
    rates: Given,
    settings: Given,
    also: tuple[Role, ...] = (),
) -> Portfolio:
    """The arguments that every function of a book has. `also` are further roles to read in the quotes."""
    today, markets = read_trade_date(trade_date), read_markets(rates, settings)
    table, quoted = read_tables(rates, trades=trades, quotes=quotes)
    grid, chosen = unless_empty(quoted), markets.settings
    schema = trade_schema(named_by(table, grid), own_quotes=grid is None)
    column_map = bind(schema, table, chosen, {Role.DATE: today, Role.RECOVERY: recovery_in(recovery)})
    book = read_book(column_map, Clock.standard(today, chosen.roll), chosen)
    portfolio = portfolio_on(today, book, grid, recovery, markets, also)
    # The argument is a convention for quoting, and no one's claim.
    recoveries = np.where(portfolio.in_default, portfolio.stated_recoveries, portfolio.recoveries)
    failures = portfolio.factor_conflicts | portfolio.curve_failures | portfolio.default_conflicts
    return replace(portfolio, curve_failures=failures | past_maturities(book, today), recoveries=recoveries)


def unless_empty(table: Table) -> Table | None:
    """The table, or None for an argument that was left out."""
    return None if (len(table.rows), table.width) == (1, 1) and is_omitted(table) else table


def named_by(trades: Table, quotes: Table | None) -> str:
    """A heading for names that both tables have, such as Ticker, or ""."""
    return "" if quotes is None else shared_name_wording(trades.top_row(), quotes.top_row())


def portfolio_on(
    today: int, trades: Book, quotes: Table | None, recovery: Given, markets: Markets, also: tuple[Role, ...] = ()
) -> Portfolio:
    """The trades on one date's quotes, or on their own if `quotes` is None."""
    settings, is_open = markets.settings, ~(trades.void | (np.fmin(trades.maturities, trades.unwind_dates) <= today))
    curves: Curves
    if quotes is None:
        curves, failures = read_own_curves(trades, is_open, recovery, settings)
        matches = Matches(np.arange(len(trades.names)), {}, {})
    else:
        clock, name_heading = Clock.standard(today, settings.roll), named_by(trades.column_map.table, quotes)
        roles = (Role.FACTOR, *also)
        grid = read_grid(quotes, recovery, clock, settings, history=False, named_by=name_heading, also=roles)
        curves, matches = GridCurves(grid, settings), match(trades, grid)
        failures = without_a_curve(trades, grid, matches)
    currencies = currencies_of(trades, is_open, curves.table, matches.curves, markets, today)
    recoveries, default_dates = _by_curve(curves.recoveries, matches), _by_curve(curves.default_dates, matches)
    return Portfolio(today, settings, trades, curves, matches, currencies, failures, recoveries, default_dates)


def _by_curve(figures: Floats, matches: Matches) -> Floats:
    return np.where(matches.curves >= 0, figures[matches.curves], np.nan)
