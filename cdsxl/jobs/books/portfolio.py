"""A book's trades, each with its curve and its market: what every function on a book starts from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cdsxl.core.curves import Flags, Floats, Integers
from cdsxl.errors import CdsError, InputError
from cdsxl.jobs.books.currencies import Currencies, currencies_of
from cdsxl.jobs.books.curves import Curves, GridCurves, OwnCurves
from cdsxl.jobs.books.matching import Matches, match
from cdsxl.jobs.markets import Markets, read_markets, read_trade_date
from cdsxl.market.conventions import Settings
from cdsxl.market.maturities import Clock
from cdsxl.market.risk import Trades, Valuation
from cdsxl.progress import Progress, no_progress
from cdsxl.reading.headers.binding import bind, read_tables
from cdsxl.reading.headers.header import shared_name_wording
from cdsxl.reading.quotes.trade_date import read_grid
from cdsxl.reading.records import Book, Grid
from cdsxl.reading.tables.own_quotes import own_quotes
from cdsxl.reading.tables.trade_columns import trade_schema
from cdsxl.reading.tables.trades import read_book
from cdsxl.reading.values.cells import Cell
from cdsxl.reading.values.quantities import read_recovery, recovery_in
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Given, Table, is_omitted
from cdsxl.writing.results import Result, too_near_a_bound

QUOTES_AT_ONCE = 200_000  # curves x pillars; bounds the memory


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
    today: int
    settings: Settings
    trades: Book
    curves: Curves
    matches: Matches
    currencies: Currencies
    failures: dict[int, CdsError]  # of the trades that are live but cannot be valued

    @cached_property
    def notionals(self) -> Floats:
        """What is outstanding, in the currency of the report."""
        return self.trades.notionals * self.trades.factors * self.currencies.fx

    @cached_property
    def recoveries(self) -> Floats:
        return self._of_curves(self.curves.recoveries)

    @cached_property
    def default_dates(self) -> Floats:
        """Of each trade's name: NaN if it is alive, and infinity if its quotes do not say when it defaulted."""
        return self._of_curves(self.curves.default_dates)

    def _of_curves(self, by_curve: Floats) -> Floats:
        return np.where(self.matches.curves >= 0, by_curve[self.matches.curves], np.nan)

    @property
    def can_value(self) -> Flags:
        chosen = ~self.trades.dead
        chosen[[*self.failures, *self.trades.blanks]] = False
        return chosen

    def batches(self, quotes_at_once: int = QUOTES_AT_ONCE, chosen: Flags | bool = True) -> Iterator[Batch]:
        size, chosen = max(1, quotes_at_once // self.curves.pillars_a_curve), chosen & self.can_value
        for place, currency in enumerate(self.currencies.codes):
            in_currency = np.flatnonzero(chosen & (self.currencies.of_trades == place))
            for rows in self.curves.on_shared_pillars(in_currency):
                curves, names = np.unique(self.matches.curves[rows], return_inverse=True)
                for first in range(0, len(curves), size):
                    taken = (names >= first) & (names < first + size)
                    yield self._batch(rows[taken], curves[first : first + size], names[taken] - first, currency)

    def _batch(self, rows: Integers, curves: Integers, names: Integers, currency: str) -> Batch:
        trades, market = self.trades, self.currencies.markets[currency]
        terms = Trades(names, trades.maturities[rows], trades.coupons[rows], self.notionals[rows])
        quotes = self.curves.quotes(curves, market.isda)
        value = Valuation(market.isda, market.rates, quotes, self.settings.negative_hazard, terms)
        names_left = trades.constituents[rows] * trades.factors[rows]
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
        """`figures` gives a row for each heading. A trade that is not live is 0."""
        values, failures = np.zeros((len(self.trades.names), len(headings))), dict(self.failures)
        done, total = 0, int(self.can_value.sum())
        for batch in self.batches(quotes_at_once):
            values[batch.rows] = np.reshape(figures(batch), (len(headings), len(batch.rows))).T
            failures |= self.no_fits(batch)
            done += len(batch.rows)
            progress(done, total)
        return trade_result(self.trades, headings, values, failures)


def trade_result(trades: Book, headings: Sequence[Cell], values: Floats, failures: dict[int, CdsError]) -> Result:
    """A row a trade, in line with the user's own. A failed trade has no figure at all."""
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
    """`also` are further roles to read in the quotes."""
    today, markets = read_trade_date(trade_date), read_markets(rates, settings)
    table, quoted = read_tables(rates, trades=trades, quotes=quotes)
    grid, chosen = unless_empty(quoted), markets.settings
    schema = trade_schema(named_by(table, grid), own_quotes=grid is None)
    column_map = bind(schema, table, chosen, {Role.DATE: today, Role.RECOVERY: recovery_in(recovery)})
    book = read_book(column_map, Clock.standard(today, chosen.roll), chosen)
    return portfolio_on(today, book, grid, recovery, markets, also)


def unless_empty(table: Table) -> Table | None:
    """None for an argument that was left out."""
    return None if (len(table.rows), table.width) == (1, 1) and is_omitted(table) else table


def named_by(trades: Table, quotes: Table | None) -> str:
    return "" if quotes is None else shared_name_wording(trades.top_row(), quotes.top_row())


def portfolio_on(
    today: int, trades: Book, quotes: Table | None, recovery: Given, markets: Markets, also: tuple[Role, ...] = ()
) -> Portfolio:
    settings = markets.settings
    curves: Curves
    if quotes is None:
        curves, unquoted = _own_curves(trades, recovery, settings)
        matches = Matches(np.arange(len(trades.names)), {}, {})
    else:
        clock, name_heading = Clock.standard(today, settings.roll), named_by(trades.column_map.table, quotes)
        grid = read_grid(quotes, recovery, clock, settings, history=False, named_by=name_heading, also=also)
        curves, matches = GridCurves(grid, settings), match(trades, grid)
        unquoted = _without_a_curve(trades, grid, matches)
    currencies = currencies_of(trades, curves.table, matches.curves, markets, today)
    failures = {
        row: error
        for row, error in {**currencies.failures, **unquoted, **trades.failures}.items()
        if row not in trades.blanks and not trades.dead[row]
    }
    return Portfolio(today, settings, trades, curves, matches, currencies, failures)


def _without_a_curve(trades: Book, grid: Grid, matches: Matches) -> dict[int, CdsError]:
    failures, curves = dict(matches.failures), matches.curves
    for row in np.flatnonzero(np.isin(curves, list(grid.failures))).tolist():
        failures[row] = grid.failures[curves[row]]
    if trades.recoveries is not None:
        for row in np.flatnonzero(np.abs(trades.recoveries - grid.recovery[curves]) > 1e-12).tolist():
            differs = InputError(
                f"{trades.place(row)}: its recovery is {trades.recoveries[row]:g}, but its name is valued with "
                f"{grid.recovery[curves[row]]:g}. Recoveries belong in a Recovery column of the quotes"
            )
            failures.setdefault(row, differs)
    return failures


def _own_curves(trades: Book, recovery: Given, settings: Settings) -> tuple[OwnCurves, dict[int, CdsError]]:
    values, are_upfronts, errors = own_quotes(trades, settings)
    usual = read_recovery(recovery, has_column=trades.recoveries is not None)
    recoveries = np.full(len(values), usual)
    if trades.recoveries is not None:
        recoveries = np.where(np.isnan(trades.recoveries), usual, trades.recoveries)
    failures: dict[int, CdsError] = {
        row: InputError(
            f"{trades.place(row)}, Recovery: the cell is empty, and so is the argument: fill in one of them"
        )
        for row in np.flatnonzero(np.isnan(recoveries)).tolist()
    }
    return OwnCurves(trades, settings, are_upfronts, values, recoveries), failures | dict(errors)
