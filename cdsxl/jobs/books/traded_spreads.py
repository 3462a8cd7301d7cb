"""The upfront of a trade that was done at a quoted spread."""

from contextlib import suppress

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import CdsError, InputError, NoCurveError
from cdsxl.jobs.books.portfolio import Portfolio
from cdsxl.jobs.markets import Markets
from cdsxl.market.conventions import QuoteKind
from cdsxl.market.isda import IsdaModel
from cdsxl.market.stripping import convert_each
from cdsxl.reading.records import Grid
from cdsxl.reading.tables.period_trades import PeriodTrades
from cdsxl.reading.values.roles import Role


def traded_points(
    trades: PeriodTrades, opening: Portfolio, closing: Portfolio, end_rates: Markets
) -> tuple[Floats, dict[int, CdsError]]:
    """The points paid for each new trade, with those of a Traded spread worked out on its date; and the failures."""
    book, spreads, points = trades.book, trades.entries.spreads, trades.entries.points.copy()
    failures: dict[int, CdsError] = {}
    by_spread = ~np.isnan(spreads + book.coupons) & (book.maturities > trades.dates)
    currencies = np.where(closing.matches.curves >= 0, closing.currencies.by_trade, opening.currencies.by_trade)
    for date in np.unique(trades.dates[by_spread]).astype(int).tolist():
        recoveries, on_date = _recoveries_on(date, opening, closing), by_spread & (trades.dates == date)
        for row in np.flatnonzero(on_date & np.isnan(recoveries)).tolist():
            failures[row] = InputError("it needs its name's recovery: add the name to the quotes, or give an Upfront")
        for currency in np.unique(currencies[on_date]).tolist():
            rows = np.flatnonzero(on_date & (currencies == currency) & ~np.isnan(recoveries))
            terms = book.maturities[rows], spreads[rows], recoveries[rows], book.coupons[rows]
            try:
                model = _model_on(date, currency, end_rates, closing.today)
                points[rows] = convert_each(model, QuoteKind.QUOTED_SPREAD, *terms)
            except CdsError as error:
                failures |= dict.fromkeys(rows.tolist(), error)
    for row in np.flatnonzero(np.isinf(points)).tolist():
        failures[row] = NoCurveError("no flat curve has so high a spread: check its unit, and the name's recovery")
    return points, {row: error.at(f"{book.place(row)}, {Role.TRADED_SPREAD}") for row, error in failures.items()}


def _model_on(date: int, currency: str, rates: Markets, end: int) -> IsdaModel:
    """The model of that date, on its own rates, or on those of the end if the table starts later."""
    with suppress(InputError):
        return rates.on(date, currency).isda
    return rates.on(date, currency, as_of=end).isda


def _recoveries_on(date: int, opening: Portfolio, closing: Portfolio) -> Floats:
    """By trade, its name's recovery on that day of a history; else at the end, unless it has defaulted; else before."""
    is_alive = np.isnan(closing.default_dates) & ~np.isnan(closing.recoveries)
    recoveries = np.where(is_alive | np.isnan(opening.recoveries), closing.recoveries, opening.recoveries)
    grid = closing.curves.table
    if not isinstance(grid, Grid) or grid.history is None or grid.history.own_recoveries is None:
        return recoveries
    on_the_day = closing.by_curve(grid.from_history(grid.history.own_recoveries, date))
    return np.where(np.isfinite(on_the_day), on_the_day, recoveries)
