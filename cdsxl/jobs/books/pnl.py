"""Profit and loss between two dates, by cause: the change in each trade's worth, with nothing left over."""

from dataclasses import replace

import numpy as np

from cdsxl.core.curves import Flags, Floats
from cdsxl.errors import CdsError, Doubt, InputError, NoCurveError
from cdsxl.jobs.books.currencies import reporting_rate
from cdsxl.jobs.books.curves import OwnCurves
from cdsxl.jobs.books.groups import grouped
from cdsxl.jobs.books.portfolio import Portfolio, named_by, portfolio_on, trade_result, unless_empty
from cdsxl.jobs.books.worth import Period
from cdsxl.jobs.markets import Markets, read_markets
from cdsxl.market import ageing
from cdsxl.market.dates import to_date
from cdsxl.market.isda import IsdaModel
from cdsxl.reading.headers.binding import bind, read_tables
from cdsxl.reading.records import Book, Grid
from cdsxl.reading.settings import read_settings
from cdsxl.reading.tables.period_trades import PERIOD_ROLES, read_period_trades
from cdsxl.reading.tables.trade_columns import trade_schema
from cdsxl.reading.values.dates import read_date
from cdsxl.reading.values.quantities import recovery_in
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Given, as_table, read_single
from cdsxl.writing.results import Result

_STEPS = ("Time", "Spread", "Rates", "Recovery")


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
    if chosen.start_fx and not chosen.report_currency:
        raise Doubt(
            "settings: start fx needs a currency to report in. Add one, such as report currency=USD, and give the "
            "end's exchange rates as fx",
            "report currency",
        )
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
        _with_quotes_as_given(portfolio_on(date, held.book, grid, recovery, markets, (Role.CUMULATIVE_LOSS,)))
        for date, grid, markets in zip((start, end), grids, rates, strict=True)
    )
    _check_quotes_are_not_swapped(opening, end)
    period = Period(held, opening, _with_known_defaults(closing, opening), rates[1])
    return grouped(_by_cause(period, rates[0]), by, opening, period.closing, idle=~period.counts)


def _check_quotes_are_not_swapped(opening: Portfolio, end: int) -> None:
    table = opening.curves.table
    dates = table.source.dates if isinstance(table, Grid) else None
    if dates is not None and end > opening.today and (dates == end).any() and not (dates == opening.today).any():
        raise InputError(f"the start quotes are dated {to_date(end)}, which is the end date: check their order")


def _with_quotes_as_given(portfolio: Portfolio) -> Portfolio:
    """Holds a trade's own upfront, so that an unchanged one shows nothing under Spread."""
    return (
        replace(portfolio, curves=replace(portfolio.curves, holds_upfronts=True))
        if isinstance(portfolio.curves, OwnCurves)
        else portfolio
    )


def _with_known_defaults(closing: Portfolio, opening: Portfolio) -> Portfolio:
    """The end's portfolio, with what its quotes leave out of a known default: its date, its recovery or the name.

    A trade that has been settled keeps the default, even if its name is quoted afresh.
    """
    was_in_default, book = ~np.isnan(opening.default_dates), opening.trades
    is_dropped = was_in_default & (closing.matches.curves < 0)
    is_dropped[[row for row, near in closing.matches.near.items() if near]] = False
    is_settled = opening.in_default & (book.unwind_dates <= closing.today) & np.isnan(closing.default_dates)
    is_undated = is_dropped | is_settled | (was_in_default & np.isinf(closing.default_dates))
    dates = np.where(is_undated, np.minimum(opening.default_dates, opening.today), closing.default_dates)
    has_no_recovery = was_in_default & ~np.isnan(dates) & np.isnan(closing.stated_recoveries)
    return replace(
        closing,
        default_dates=dates,
        recoveries=np.where(has_no_recovery, opening.recoveries, closing.recoveries),
        currencies=closing.currencies.taking(is_dropped, opening.currencies),
    )


def _by_cause(period: Period, start_rates: Markets) -> Result:
    opening, closing, book, failures = period.opening, period.closing, period.trades.book, dict(period.failures)
    # The market's steps explain a trade that runs at the start, and then neither defaults nor is unwound.
    by_steps = period.counts & opening.running & ~period.is_new & ~period.is_unwound & ~closing.in_default
    principals = _principals(period, by_steps, start_rates, failures)
    with np.errstate(invalid="ignore"):  # a failed trade's figures may be infinite
        before, after = period.worth(opening, principals[0]), period.worth(closing, principals[-1])
        principals[:2] *= period.fraction_kept
        kept = np.where(period.counts, before.principal * period.fraction_kept, 0.0)
        change = np.where(by_steps, 0.0, after.principal - kept)
        is_traded = (period.is_new & ~closing.in_default) | period.is_unwound
        parts = {
            "Carry": after.coupons - before.coupons,
            **dict(zip(_STEPS, np.where(by_steps, np.diff(principals, axis=0), 0.0), strict=True)),
            "Default": np.where(is_traded, 0.0, change) + after.payouts - before.payouts - (before.principal - kept),
            "New trade": np.where(is_traded, change, 0.0) + after.upfronts - before.upfronts,
        }
        if opening.settings.start_fx:
            parts["FX"] = _gain_on_currency(opening, before.principal, failures)
        parts["Total"] = after.total - before.total + parts.get("FX", 0.0)
    values = np.column_stack(list(parts.values()))
    unsplit = _unsplit(book, values, failures)
    result = trade_result(book, list(parts), values, failures)
    return replace(result, failures={**result.failures, **unsplit})


def _principals(period: Period, by_steps: Flags, start_rates: Markets, failures: dict[int, CdsError]) -> Floats:
    """The principal of running trades: a row for the start, then one after each step. Adds to `failures`."""
    opening, closing = period.opening, period.closing

    def start_rates_at_end(currency: str) -> IsdaModel:
        of_rates = opening.currencies.markets[currency].currency
        return start_rates.on(closing.today, of_rates, as_of=opening.today).isda

    def unfailed(chosen: Flags) -> Flags:
        return chosen & ~np.isin(np.arange(len(chosen)), list(failures))

    principals = np.zeros((1 + len(_STEPS), len(by_steps)))
    for batch in opening.batches(chosen=unfailed(period.counts & ~period.is_new)):
        principals[0, batch.rows] = batch.value.principal
        principals[1, batch.rows] = ageing.with_quotes_held(batch.value, start_rates_at_end(batch.currency))
        failures |= opening.no_fits(batch)
    for is_stepped in (False, True):
        for batch in closing.batches(chosen=unfailed(period.counts & (by_steps == is_stepped))):
            models = (start_rates_at_end(batch.currency), batch.value.model) if is_stepped else ()
            for step, model in enumerate(models, 2):
                principals[step, batch.rows] = ageing.with_recoveries(
                    batch.value, model, opening.recoveries[batch.rows]
                )
            principals[-1, batch.rows] = batch.value.principal
            failures |= closing.no_fits(batch)
    return principals


def _gain_on_currency(opening: Portfolio, principal: Floats, failures: dict[int, CdsError]) -> Floats:
    """The start principal, which is given at the end's exchange rate, less the same at the start's."""
    gains, currencies = np.zeros(len(principal)), opening.currencies
    for place, code in enumerate(currencies.codes):
        rows = np.flatnonzero((currencies.of_trades == place) & (principal != 0))
        try:
            at_start = reporting_rate(code, opening.settings, at_start=True)
            gains[rows] = principal[rows] * (1 - at_start / currencies.fx[rows])
        except InputError as error:
            for row in rows.tolist():
                failures.setdefault(row, error.at(opening.trades.place(row)))
    return gains


def _unsplit(book: Book, values: Floats, failures: dict[int, CdsError]) -> dict[int, CdsError]:
    """The trades for which a step between the two markets fits no curve. Their carry and total stand."""
    reason = (
        "no curve fits the end quotes at the start's recovery or rates, or the start quotes at the end date, so "
        "this part cannot be told from its neighbour"
    )
    rows = set(np.flatnonzero(np.isnan(values).any(axis=1)).tolist()) - failures.keys() - book.blanks
    return {row: NoCurveError(f"{book.place(row)}: {reason}") for row in rows}
