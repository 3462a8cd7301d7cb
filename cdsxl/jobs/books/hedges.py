"""The standard contracts that hedge each curve of a book."""

from collections import Counter

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.jobs.books.curves import OwnCurves
from cdsxl.jobs.books.portfolio import Portfolio, read_portfolio
from cdsxl.market.hedges import hedges
from cdsxl.reading.values.cells import Cell
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Given
from cdsxl.writing.results import Result, too_near_a_bound

_USUAL_COUPON = 100.0
_SLOPES_AT_ONCE = 1_000_000  # names x pillars x pillars; bounds the memory


def hedge(trade_date: Given, trades: Given, quotes: Given, recovery: Given, rates: Given, settings: Given) -> Result:
    portfolio = read_portfolio(trade_date, trades, quotes, recovery, rates, settings, also=(Role.COUPON,))
    tenors, coupons = portfolio.curves.tenors, _coupons(portfolio)
    column_of = {maturity: column for column, maturity in enumerate(tenors)}
    line_of, names = _lines(portfolio)
    values, failures = np.zeros((len(names), len(tenors) + 1)), dict(portfolio.failures)
    for batch in portfolio.batches(_SLOPES_AT_ONCE // portfolio.curves.pillars_a_curve):
        value, count = batch.value, len(batch.curves)
        first_trades = np.unique(value.trades.names, return_index=True)[1]
        lines, found = [line_of[row] for row in batch.rows[first_trades].tolist()], hedges(value, coupons[batch.curves])
        values[np.ix_(lines, [column_of[pillar] for pillar in value.quotes.pillars])] = found.notionals.T
        # A hedge of an index is on that index, so one default settles as small a fraction of it.
        fractions = np.ones(count)
        np.minimum.at(fractions, value.trades.names, batch.default_fraction)
        values[lines, -1] = (
            np.bincount(value.trades.names, batch.jump_to_default, count) + fractions * found.jump_to_default
        )
        failures |= portfolio.no_fits(batch)
    reasons = {line_of[row]: failures[row] for row in sorted(failures, reverse=True)}
    values[list(reasons)] = np.nan
    for line in np.flatnonzero(~np.isfinite(values).all(axis=1)).tolist():
        reasons.setdefault(line, too_near_a_bound(as_text(names[line])))
    return Result(values, reasons, header=["Name", *tenors.values(), "Jump to default"], names=names)


def _lines(portfolio: Portfolio) -> tuple[dict[int, int], list[Cell]]:
    """The line of each live trade, and the lines' names. A curve has a line for each currency that it is traded in."""
    trades, lines = portfolio.trades, {}
    named: dict[tuple[int | str, str], Cell] = {}
    for row, (curve, currency) in enumerate(
        zip(portfolio.matches.curves.tolist(), portfolio.currencies.by_trade, strict=True)
    ):
        if row not in trades.blanks and not portfolio.ended[row]:
            key = lines[row] = (curve, currency) if curve >= 0 else (trades.keys[row], "")
            named.setdefault(key, portfolio.curves.table.names[curve] if curve >= 0 else trades.names[row])
    places, currencies = {key: place for place, key in enumerate(named)}, Counter(curve for curve, _ in named)
    names = [
        f"{as_text(name)} {code}".strip() if currencies[curve] > 1 else name for (curve, code), name in named.items()
    ]
    return {row: places[key] for row, key in lines.items()}, names


def _coupons(portfolio: Portfolio) -> Floats:
    """By curve: its own Coupon, else the setting, else 100."""
    if isinstance(portfolio.curves, OwnCurves):
        return portfolio.trades.coupons
    grid, coupon = portfolio.curves.table, portfolio.settings.coupon
    own = np.full(len(grid.names), np.nan) if grid.source.own_coupons is None else grid.source.own_coupons
    return np.where(np.isfinite(own), own, _USUAL_COUPON if coupon is None else coupon)
