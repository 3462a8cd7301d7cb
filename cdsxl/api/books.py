"""A book of trades."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

from cdsxl.api.shapes import Date, OnError, Range, Settings, frame
from cdsxl.jobs.books import value as books

if TYPE_CHECKING:
    import pandas as pd


def book(
    trade_date: Date,
    trades: Range,
    quotes: Range | None,
    recovery: float | None,
    rates: float | str | Range,
    *,
    settings: Settings = None,
    on_error: OnError = "raise",
    by: str | None = None,
    columns: str | Range | None = None,
) -> pd.DataFrame:
    """Value and risk, with a row a trade, in the order given and indexed by name; or with `by`, a row a group."""
    picked = books.book(trade_date, trades, quotes, recovery, rates, settings, by, columns)
    table = frame(picked.result, on_error)
    if not picked.picks:
        return table
    chosen: Any = table[[]].copy()
    for heading, cells in picked.picks:
        if heading != table.index.name:
            chosen[heading] = table[heading].to_numpy() if cells is None else list(cells)
    if on_error == "report":
        chosen.insert(len(chosen.columns), "Error", table["Error"].to_numpy(), allow_duplicates=True)
    return cast("pd.DataFrame", chosen)


def buckets(
    trade_date: Date,
    trades: Range,
    quotes: Range | None,
    recovery: float | None,
    rates: float | str | Range,
    *,
    settings: Settings = None,
    on_error: OnError = "raise",
    by: str | None = None,
) -> pd.DataFrame:
    """CS01 with a row a trade or a group, and a column a tenor."""
    return frame(books.buckets(trade_date, trades, quotes, recovery, rates, settings, by), on_error)
