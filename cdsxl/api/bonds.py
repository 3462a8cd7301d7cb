"""Bonds, and their basis to CDS."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cdsxl.api.labelled import labelled_frame
from cdsxl.api.shapes import Date, OnError, Range, Settings, frame
from cdsxl.jobs.bonds.basis import against_cds
from cdsxl.jobs.bonds.curves import curve

if TYPE_CHECKING:
    import pandas as pd


def bonds(
    trade_date: Date,
    bonds: Range,
    quotes: Range | None,
    recovery: float | None,
    rates: float | str | Range,
    *,
    settings: Settings = None,
    on_error: OnError = "raise",
) -> pd.DataFrame:
    """Yield, spreads and basis, with a row a bond, indexed by name. With no `quotes`, the CDS columns are NaN."""
    return frame(against_cds(trade_date, bonds, quotes, recovery, rates, settings), on_error)


def bond_curve(
    trade_date: Date,
    bonds: Range,
    recovery: float | None,
    rates: float | str | Range,
    *,
    settings: Settings = None,
    on_error: OnError = "raise",
) -> pd.DataFrame:
    """Survival, hazard and par spread at each bond's maturity, indexed by name. It serves as quotes."""
    return labelled_frame(curve(trade_date, bonds, recovery, rates, settings), on_error, dates=("Maturity",))
