"""Options on an index."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cdsxl.api.shapes import Date, OnError, Range, Settings, frame, shaped_like
from cdsxl.core.curves import Floats
from cdsxl.jobs import options

if TYPE_CHECKING:
    import pandas as pd


def option(
    trade_date: Date,
    expiry: Date,
    maturity: Date,
    coupon: float,
    quotes: float | Range,
    strike: float | Range,
    volatility: float | Range,
    recovery: float,
    rates: float | str | Range,
    *,
    settings: Settings = None,
    on_error: OnError = "raise",
) -> pd.DataFrame:
    """Payer and receiver premiums in bp of notional, and their risk, with a row a strike."""
    terms = trade_date, expiry, maturity, coupon, quotes
    return frame(options.ladder(*terms, strike, volatility, recovery, rates, settings), on_error)


def option_vol(
    trade_date: Date,
    expiry: Date,
    maturity: Date,
    coupon: float,
    quotes: float | Range,
    strike: float | Range,
    premium: float | Range,
    kind: str | Range,
    recovery: float,
    rates: float | str | Range,
    *,
    settings: Settings = None,
) -> Floats:
    """The volatility of a Payer's or a Receiver's premium in bp. Strike, premium and kind broadcast."""
    terms, ranges = (trade_date, expiry, maturity, coupon, quotes), (strike, premium, kind)
    return shaped_like(options.implied_volatilities(*terms, *ranges, recovery, rates, settings), *ranges)
