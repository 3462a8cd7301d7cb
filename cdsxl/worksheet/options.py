"""Options on an index."""

from typing import Annotated, Any

from cdsxl.catalog import worksheet_function
from cdsxl.jobs import options
from cdsxl.worksheet.arguments import Coupon, Rates, Recovery, Settings, TradeDate
from cdsxl.writing.results import Rows

Expiry = Annotated[Any, {"doc": "The option's expiry date."}]
IndexMaturity = Annotated[Any, {"doc": "The index's maturity date."}]
IndexQuotes = Annotated[
    Any, {"doc": "The index's quoted spread in bp, or its price with index quote=price; or maturity dates and quotes."}
]
Strike = Annotated[Any, {"doc": "One strike or a range of them: spreads in bp, or prices with index quote=price."}]
Volatility = Annotated[Any, {"doc": "Volatility of the spread, such as 45%: one figure, or one for each strike."}]
Premium = Annotated[Any, {"doc": "The option's premium in bp of notional, or a range of them."}]
Kind = Annotated[Any, {"doc": "Payer, which buys protection, or Receiver; or a range of them."}]


@worksheet_function()
def cdsOption(
    tradeDate: TradeDate,
    expiry: Expiry,
    maturity: IndexMaturity,
    coupon: Coupon,
    quotes: IndexQuotes,
    strike: Strike,
    volatility: Volatility,
    recovery: Recovery,
    rates: Rates,
    settings: Settings = None,
) -> Rows:
    """Payer and receiver premiums in bp, and their risk, for each strike of an index option (Pedersen's model)."""
    terms = tradeDate, expiry, maturity, coupon, quotes
    return options.ladder(*terms, strike, volatility, recovery, rates, settings).cells()


@worksheet_function()
def cdsOptionVol(
    tradeDate: TradeDate,
    expiry: Expiry,
    maturity: IndexMaturity,
    coupon: Coupon,
    quotes: IndexQuotes,
    strike: Strike,
    premium: Premium,
    kind: Kind,
    recovery: Recovery,
    rates: Rates,
    settings: Settings = None,
) -> Rows:
    """The volatility at which an index option is worth its premium. Strike, premium and kind may be ranges."""
    terms = tradeDate, expiry, maturity, coupon, quotes
    return options.implied_volatilities(*terms, strike, premium, kind, recovery, rates, settings).cells()
