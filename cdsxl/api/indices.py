"""An index and its names."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cdsxl.api.labelled import labelled_frame
from cdsxl.api.shapes import Date, OnError, Range, Settings, frame
from cdsxl.jobs.indices import read_index_and_names
from cdsxl.market.dates import to_date
from cdsxl.reading.values.cells import Cell

if TYPE_CHECKING:
    import pandas as pd


def index(
    trade_date: Date,
    index: Range,
    coupon: float,
    recovery: float,
    constituents: Range,
    rates: float | str | Range,
    *,
    settings: Settings = None,
    on_error: OnError = "raise",
) -> pd.DataFrame:
    """Factor, intrinsic value, skew and expected loss, with a row an index maturity."""
    result = read_index_and_names(trade_date, index, coupon, recovery, constituents, rates, settings).skew()
    return frame(result, on_error, dates=("Maturity",))


def index_curves(
    trade_date: Date,
    index: Range,
    coupon: float,
    recovery: float,
    constituents: Range,
    rates: float | str | Range,
    *,
    settings: Settings = None,
) -> pd.DataFrame:
    """Survival fitted to the index, with a row a name and a column a date. It serves as quotes, with quote=survival."""
    result = read_index_and_names(trade_date, index, coupon, recovery, constituents, rates, settings).curves()

    def dated(cell: Cell) -> Cell:
        return to_date(cell) if isinstance(cell, int | float) else cell

    labels = {**result.labels, "Defaulted": list(map(dated, result.labels["Defaulted"]))}
    return labelled_frame(result._replace(labels=labels)).rename(columns=dated)
