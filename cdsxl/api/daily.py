"""Scenarios, carry, profit and loss, and hedges."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cdsxl.api.shapes import Date, OnError, Range, Settings, frame
from cdsxl.jobs.books.carry import carry as carry_job
from cdsxl.jobs.books.hedges import hedge as hedge_job
from cdsxl.jobs.books.pnl import pnl as pnl_job
from cdsxl.jobs.books.scenarios import scenarios as scenarios_job

if TYPE_CHECKING:
    import pandas as pd


def scenarios(
    trade_date: Date,
    trades: Range,
    quotes: Range | None,
    recovery: float | None,
    rates: float | str | Range,
    scenarios: Range,
    *,
    settings: Settings = None,
    by: str | None = None,
    on_error: OnError = "raise",
) -> pd.DataFrame:
    """The change in principal, with a row a scenario, and the column Total or a column a group."""
    return frame(scenarios_job(trade_date, trades, quotes, recovery, rates, scenarios, settings, by), on_error)


def carry(
    trade_date: Date,
    trades: Range,
    quotes: Range | None,
    recovery: float | None,
    rates: float | str | Range,
    horizon: Date,
    *,
    settings: Settings = None,
    by: str | None = None,
    on_error: OnError = "raise",
) -> pd.DataFrame:
    """Carry and roll-down to a date or over a span such as "3M", with a row a trade or a group."""
    return frame(carry_job(trade_date, trades, quotes, recovery, rates, horizon, settings, by), on_error)


def pnl(
    start_date: Date,
    end_date: Date,
    trades: Range,
    start_quotes: Range | None,
    end_quotes: Range | None,
    recovery: float | None,
    start_rates: float | str | Range,
    end_rates: float | str | Range,
    *,
    settings: Settings = None,
    by: str | None = None,
    on_error: OnError = "raise",
) -> pd.DataFrame:
    """Profit and loss with a column a cause, and a row a trade or a group."""
    markets = start_quotes, end_quotes, recovery, start_rates, end_rates
    return frame(pnl_job(start_date, end_date, trades, *markets, settings, by), on_error)


def hedge(
    trade_date: Date,
    trades: Range,
    quotes: Range | None,
    recovery: float | None,
    rates: float | str | Range,
    *,
    settings: Settings = None,
    on_error: OnError = "raise",
) -> pd.DataFrame:
    """Notionals to buy, with a row a curve and a column a tenor, then the jump to default that is left."""
    return frame(hedge_job(trade_date, trades, quotes, recovery, rates, settings), on_error)
