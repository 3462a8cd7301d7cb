"""What a book earns to a horizon if the market stands still."""

from dataclasses import replace

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import InputError
from cdsxl.jobs.books.groups import grouped
from cdsxl.jobs.books.portfolio import Batch, Portfolio, read_portfolio
from cdsxl.limits import MAX_YEARS
from cdsxl.market import ageing
from cdsxl.market.calendars import holidays_for
from cdsxl.market.dates import to_date
from cdsxl.market.isda import IsdaModel
from cdsxl.market.maturities import Clock
from cdsxl.reading.values.cells import Cell, unreadable
from cdsxl.reading.values.dates import date_in
from cdsxl.reading.values.maturities import maturity_in
from cdsxl.reading.values.table import Given, read_single
from cdsxl.writing.results import Result


def carry(
    trade_date: Given,
    trades: Given,
    quotes: Given,
    recovery: Given,
    rates: Given,
    horizon: Given,
    settings: Given,
    by: Given,
) -> Result:
    portfolio = read_portfolio(trade_date, trades, quotes, recovery, rates, settings)
    end = read_single(horizon, "horizon", lambda cell: _read_horizon(cell, portfolio.today))

    def figures(batch: Batch) -> list[Floats]:
        value, terms = batch.value, batch.value.trades
        premium = ageing.carry(terms.notionals, terms.coupons, np.minimum(terms.maturities, end) - portfolio.today)
        later = (
            value.principal if end == portfolio.today else ageing.rolled_down(value, _model_on(end, portfolio, batch))
        )
        return [premium, later - value.principal, premium + later - value.principal]

    return grouped(portfolio.by_trade(("Carry", "Roll-down", "Total"), figures), by, portfolio)


def _model_on(date: int, portfolio: Portfolio, batch: Batch) -> IsdaModel:
    """The batch's model with the clock and the holidays of another trade date."""
    settings = portfolio.currencies.markets[batch.currency].settings
    return replace(batch.value.model, clock=Clock.standard(date, settings.roll), holidays=holidays_for(date, settings))


def _read_horizon(cell: Cell, today: int) -> int:
    """The horizon as a date. A bare number that is no date is refused, as it could be days, months or years."""
    span = maturity_in(cell)
    date = int(Clock(today).plain(span)) if span and span.is_tenor else date_in(cell)
    if date is None:
        raise unreadable(cell, f"a date, or a span such as 1D, 1W or 3M, of up to {MAX_YEARS} years")
    if date < today:
        raise InputError(
            f"{to_date(date)} is in the past, before the trade date, {to_date(today)}. Give a later date, or a span "
            "such as 3M"
        )
    return date
