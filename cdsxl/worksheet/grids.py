"""Curves of many names and days."""

from typing import Annotated, Any

from cdsxl.catalog import worksheet_function
from cdsxl.jobs.curves import grids, history
from cdsxl.jobs.curves.single import desk_curve
from cdsxl.worksheet.arguments import (
    CurveQuotes,
    GridMeasure,
    GridModel,
    GridQuotes,
    GridRecovery,
    Rates,
    Recovery,
    Settings,
    TradeDate,
)
from cdsxl.writing.results import Rows

DatedQuotes = Annotated[
    Any, {"doc": "Quotes with their dates: dates down and names or tenors across, or a row for each name and date."}
]


@worksheet_function()
def cdsCurve(
    tradeDate: TradeDate, quotes: CurveQuotes, recovery: Recovery, rates: Rates, settings: Settings = None
) -> Rows:
    """One name's curve (ISDA model): maturity, survival, hazard, par spread and risky annuity at each pillar."""
    return desk_curve(tradeDate, quotes, recovery, rates, settings).cells()


@worksheet_function()
def cdsGrid(
    tradeDate: TradeDate,
    quotes: GridQuotes,
    recovery: GridRecovery,
    rates: Rates,
    settings: Settings = None,
    measure: GridMeasure = None,
    model: GridModel = None,
) -> Rows:
    """Survival, hazard, default probability, spread or price of many names: a row a name and a column a tenor."""
    return grids.grid(tradeDate, quotes, recovery, rates, settings, measure, model).cells()


@worksheet_function()
def cdsHistory(
    quotes: DatedQuotes,
    recovery: GridRecovery,
    rates: Rates,
    settings: Settings = None,
    measure: GridMeasure = None,
    model: GridModel = None,
) -> Rows:
    """Survival, hazard, default probability, spread or price through time, each date stripped as its trade date."""
    return history.history(quotes, recovery, rates, settings, measure, model).cells()
