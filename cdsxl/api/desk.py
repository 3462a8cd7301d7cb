"""The desk functions. Arguments, units and column names are those of their worksheet twins."""

from __future__ import annotations

import datetime as dt
from typing import TYPE_CHECKING, Any

from cdsxl.api.shapes import Date, GridMeasure, OnError, Range, Scalar, Settings, frame, numbers, shaped_like
from cdsxl.core.curves import Floats
from cdsxl.jobs import read as reads
from cdsxl.jobs import tickets
from cdsxl.jobs.curves import grids
from cdsxl.jobs.curves import history as histories
from cdsxl.market.dates import to_date
from cdsxl.reading.values.table import read_single
from cdsxl.writing.results import Result

if TYPE_CHECKING:
    import pandas as pd


def maturity(trade_date: Date, tenor: str | float, *, settings: Settings = None) -> dt.date:
    """The standard maturity date of a tenor."""
    one = read_single(tenor, "tenor", lambda cell: cell)
    return to_date(numbers(tickets.maturities(trade_date, one, settings)).item())


def schedule(
    trade_date: Date, maturity: Scalar, coupon: float, notional: float, *, settings: Settings = None
) -> pd.DataFrame:
    """The remaining coupons of a standard contract."""
    return _by_period(tickets.schedule(trade_date, maturity, coupon, notional, settings))


def discount_curve(trade_date: Date, rates: float | str | Range, *, settings: Settings = None) -> pd.DataFrame:
    """Dates and discount factors, which can serve as `rates`."""
    return frame(tickets.discount_curve(trade_date, rates, settings), dates=("Date",))


def upfront(
    trade_date: Date,
    maturity: Scalar | Range,
    coupon: float | Range,
    spread: float | Range,
    recovery: float | Range,
    rates: float | str | Range,
    *,
    settings: Settings = None,
) -> Floats:
    """Clean points upfront from a quoted spread in bp. Maturity, coupon, spread and recovery broadcast."""
    terms = maturity, coupon, spread, recovery
    return shaped_like(tickets.upfronts(trade_date, *terms, rates, settings), *terms)


def quoted_spread(
    trade_date: Date,
    maturity: Scalar | Range,
    coupon: float | Range,
    upfront: float | Range,
    recovery: float | Range,
    rates: float | str | Range,
    *,
    settings: Settings = None,
) -> Floats:
    """The inverse of `upfront`."""
    terms = maturity, coupon, upfront, recovery
    return shaped_like(tickets.quoted_spreads(trade_date, *terms, rates, settings), *terms)


def ticket(
    trade_date: Date,
    maturity: Scalar,
    coupon: float,
    spread: float,
    recovery: float,
    rates: float | str | Range,
    notional: float,
    *,
    settings: Settings = None,
) -> dict[str, Any]:
    """Upfront, cash amount and risk by label, for the buyer. A negative notional sells."""
    result = tickets.ticket(trade_date, maturity, coupon, spread, recovery, rates, notional, settings)
    figures = dict(zip(result.names or (), numbers(result)[:, 0].tolist(), strict=True))
    return figures | {
        "Accrued days": int(figures["Accrued days"]),
        "Settlement date": to_date(figures["Settlement date"]),
    }


def legs(
    trade_date: Date,
    maturity: Scalar,
    coupon: float,
    quotes: float | Range,
    recovery: float,
    rates: float | str | Range,
    notional: float,
    *,
    settings: Settings = None,
) -> pd.DataFrame:
    """Both legs with a row a period, from a quoted spread or a curve. The last three columns add up to the cash."""
    return _by_period(tickets.legs(trade_date, maturity, coupon, quotes, recovery, rates, notional, settings))


def _by_period(result: Result) -> pd.DataFrame:
    return frame(result, dates=("Accrual start", "Accrual end", "Payment date")).astype({"Days": int})


def grid(
    trade_date: Date,
    quotes: Range,
    recovery: float | None,
    rates: float | str | Range,
    *,
    settings: Settings = None,
    measure: GridMeasure = "survival",
    model: str = "isda",
    on_error: OnError = "raise",
) -> pd.DataFrame:
    """A row a name and a column a tenor. `on_error="report"` gives NaN and a column Error for names that fail."""
    return frame(grids.grid(trade_date, quotes, recovery, rates, settings, measure, model), on_error)


def history(
    quotes: Range,
    recovery: float | None,
    rates: float | str | Range,
    *,
    settings: Settings = None,
    measure: GridMeasure = "survival",
    model: str = "isda",
    on_error: OnError = "raise",
) -> pd.DataFrame:
    """A row a date and a column a series, each date stripped as its own trade date. A day with no quote is NaN."""
    import pandas as pd

    table = frame(histories.history(quotes, recovery, rates, settings, measure, model), on_error)
    days = [to_date(day) if isinstance(day, int) else None for day in table.index.tolist()]
    return table.set_axis(pd.DatetimeIndex(days, name="Date"))


def read(table: Range, *, settings: Settings = None) -> pd.DataFrame:
    """How a table is understood: its layout and counts, then each column, then each doubt."""
    import pandas as pd

    return pd.DataFrame(reads.read(table, settings), columns=list(reads.HEADER))
