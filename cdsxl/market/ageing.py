"""What the passing of time does to trades: the premium that runs, and their value on a later date."""

from dataclasses import replace

import numpy as np

from cdsxl.core.curves import Flags, Floats
from cdsxl.market.conventions import BP, QuoteKind
from cdsxl.market.dates import DAYS_A_YEAR
from cdsxl.market.isda import ACCRUAL_DAYS_A_YEAR, IsdaModel
from cdsxl.market.risk import Trades, Valuation
from cdsxl.market.stripping import Quotes


def carry(notionals: Floats, coupons: Floats, days: Floats) -> Floats:
    """The premium of so many days, which the buyer pays."""
    return -notionals * coupons / BP * days / ACCRUAL_DAYS_A_YEAR


def rolled_down(value: Valuation, later: IsdaModel) -> Floats:
    """Principal on a later date with both curves slid: Q(later + x) then is Q(today + x) now, and so is P."""
    days = later.trade_date - value.model.trade_date
    pillars = tuple(pillar + days for pillar in value.quotes.pillars)
    curves = value.quotes._replace(kind=QuoteKind.HAZARD, pillars=pillars, values=value.credit.curves.hazards)
    return principal_on(value, replace(later, discount=value.model.discount), curves)


def with_quotes_held(value: Valuation, later: IsdaModel) -> Floats:
    """Principal on a later date, from the quotes that have not expired, each still at its own maturity date.

    A name whose quotes have all expired keeps its last hazard rate.
    """
    quotes, trades = value.quotes, value.trades
    expired = int(np.searchsorted(quotes.pillars, later.trade_date, side="right"))
    held = quotes._replace(pillars=quotes.pillars[expired:], values=quotes.values[expired:])
    flat = quotes._replace(
        kind=QuoteKind.HAZARD, pillars=(later.trade_date + DAYS_A_YEAR,), values=value.credit.curves.hazards[-1:]
    )
    is_quoted = np.count_nonzero(~np.isnan(held.values), axis=0)[trades.names] > 0
    return principal_on(value, later, held, is_quoted) + principal_on(value, later, flat, ~is_quoted)


def with_recoveries(value: Valuation, model: IsdaModel, recoveries: Floats) -> Floats:
    """Principal from the same quotes, on the rates of `model` and with a recovery for each trade."""
    names, levels = value.trades.names, np.unique(recoveries, return_inverse=True)[1]
    _, firsts, which = np.unique(levels * len(value.quotes.recovery) + names, return_index=True, return_inverse=True)
    quotes = value.quotes.of(names[firsts])._replace(recovery=recoveries[firsts])
    return principal_on(replace(value, trades=replace(value.trades, names=which)), model, quotes)


def principal_on(value: Valuation, model: IsdaModel, quotes: Quotes, chosen: Flags | bool = True) -> Floats:
    """Principal on another market. It is 0 for the trades that have matured by then, and those not chosen."""
    trades, result = value.trades, np.zeros(len(value.trades.names))
    live = chosen & (trades.maturities > model.trade_date)
    if live.any():
        names, which = np.unique(trades.names[live], return_inverse=True)
        left = Trades(which, trades.maturities[live], trades.coupons[live], trades.notionals[live])
        result[live] = Valuation(model, model.discount, quotes.of(names), value.policy.once_moved, left).principal
    return result
