"""One standard contract."""

from typing import Annotated, Any

from cdsxl.catalog import worksheet_function
from cdsxl.jobs import tickets
from cdsxl.worksheet.arguments import (
    Coupon,
    Maturity,
    Notional,
    Rates,
    Recovery,
    Settings,
    Spread,
    Tenors,
    TradeDate,
    Upfront,
)
from cdsxl.writing.results import Rows

SpreadOrCurve = Annotated[Any, {"doc": "One quoted spread in bp, or two columns of maturity and quote."}]


@worksheet_function()
def cdsMaturity(tradeDate: TradeDate, tenors: Tenors, settings: Settings = None) -> Rows:
    """Standard maturity date of each tenor."""
    return tickets.maturities(tradeDate, tenors, settings).cells()


@worksheet_function()
def cdsSchedule(
    tradeDate: TradeDate, maturity: Maturity, coupon: Coupon, notional: Notional, settings: Settings = None
) -> Rows:
    """The remaining coupons of a standard contract: accrual dates, payment date, days and amount."""
    return tickets.schedule(tradeDate, maturity, coupon, notional, settings).cells()


@worksheet_function()
def cdsDiscountCurve(tradeDate: TradeDate, rates: Rates, settings: Settings = None) -> Rows:
    """Dates and discount factors of the ISDA discount curve. The result can serve as rates."""
    return tickets.discount_curve(tradeDate, rates, settings).cells()


@worksheet_function()
def cdsUpfront(
    tradeDate: TradeDate,
    maturity: Maturity,
    coupon: Coupon,
    spread: Spread,
    recovery: Recovery,
    rates: Rates,
    settings: Settings = None,
) -> Rows:
    """Clean points upfront from a quoted spread (ISDA model). Maturity, coupon, spread and recovery may be ranges."""
    return tickets.upfronts(tradeDate, maturity, coupon, spread, recovery, rates, settings).cells()


@worksheet_function()
def cdsQuotedSpread(
    tradeDate: TradeDate,
    maturity: Maturity,
    coupon: Coupon,
    upfront: Upfront,
    recovery: Recovery,
    rates: Rates,
    settings: Settings = None,
) -> Rows:
    """Quoted spread in bp from points upfront (ISDA model). Maturity, coupon, upfront and recovery may be ranges."""
    return tickets.quoted_spreads(tradeDate, maturity, coupon, upfront, recovery, rates, settings).cells()


@worksheet_function()
def cdsTicket(
    tradeDate: TradeDate,
    maturity: Maturity,
    coupon: Coupon,
    spread: Spread,
    recovery: Recovery,
    rates: Rates,
    notional: Notional,
    settings: Settings = None,
) -> Rows:
    """Upfront, cash amount and risk of one trade from its quoted spread (ISDA model), as labels and values."""
    return tickets.ticket(tradeDate, maturity, coupon, spread, recovery, rates, notional, settings).cells()


@worksheet_function()
def cdsLegs(
    tradeDate: TradeDate,
    maturity: Maturity,
    coupon: Coupon,
    quotes: SpreadOrCurve,
    recovery: Recovery,
    rates: Rates,
    notional: Notional,
    settings: Settings = None,
) -> Rows:
    """Both legs of one trade, period by period (ISDA model). The last three columns add up to its cash amount."""
    return tickets.legs(tradeDate, maturity, coupon, quotes, recovery, rates, notional, settings).cells()
