"""Scenarios, carry, profit and loss, and hedges."""

from typing import Annotated, Any

from cdsxl.catalog import worksheet_function
from cdsxl.jobs.books import carry, hedges, pnl
from cdsxl.jobs.books import scenarios as what_if
from cdsxl.worksheet.arguments import GridRecovery, Rates, Settings, TradeDate, Trades
from cdsxl.worksheet.books import BookQuotes, By
from cdsxl.writing.results import Rows

Scenarios = Annotated[
    Any,
    {
        "doc": "A header with Scenario and any of Spread factor, Spread shift (bp), Rate shift (bp), Recovery shift "
        "and Default. Name, Tenor or a label of the quotes narrows a row."
    },
]
Horizon = Annotated[Any, {"doc": "A date, or a span from the trade date such as 1D, 1W or 3M."}]
StartDate = Annotated[Any, {"doc": "The trade date at the start of the period."}]
EndDate = Annotated[Any, {"doc": "The trade date at the end of the period."}]
DatedTrades = Annotated[
    Any,
    {
        "doc": "As for cdsBook. A trade done after the start needs its Trade date, and an Upfront, Traded spread or "
        "Traded price. An unwind needs its Unwind date and Unwind upfront."
    },
]
StartQuotes = Annotated[Any, {"doc": "The quotes on the start date, or a history that has that date."}]
EndQuotes = Annotated[Any, {"doc": "The quotes on the end date, or the same history. Defaulted marks a default."}]
StartRates = Annotated[Any, {"doc": "The rates on the start date, in any form that cdsBook takes."}]
EndRates = Annotated[Any, {"doc": "The rates on the end date."}]


@worksheet_function()
def cdsScenarios(
    tradeDate: TradeDate,
    trades: Trades,
    quotes: BookQuotes,
    recovery: GridRecovery,
    rates: Rates,
    scenarios: Scenarios,
    settings: Settings = None,
    by: By = None,
) -> Rows:
    """The change in a book's principal in each scenario (ISDA model), with every moved curve stripped again."""
    return what_if.scenarios(tradeDate, trades, quotes, recovery, rates, scenarios, settings, by).cells()


@worksheet_function()
def cdsCarry(
    tradeDate: TradeDate,
    trades: Trades,
    quotes: BookQuotes,
    recovery: GridRecovery,
    rates: Rates,
    horizon: Horizon,
    settings: Settings = None,
    by: By = None,
) -> Rows:
    """Carry and roll-down of each trade to a horizon (ISDA model): what it earns if the curves keep their shape."""
    return carry.carry(tradeDate, trades, quotes, recovery, rates, horizon, settings, by).cells()


@worksheet_function()
def cdsPnl(
    startDate: StartDate,
    endDate: EndDate,
    trades: DatedTrades,
    startQuotes: StartQuotes,
    endQuotes: EndQuotes,
    recovery: GridRecovery,
    startRates: StartRates,
    endRates: EndRates,
    settings: Settings = None,
    by: By = None,
) -> Rows:
    """Profit and loss of each trade between two dates (ISDA model), split by cause with nothing left over."""
    markets = startQuotes, endQuotes, recovery, startRates, endRates
    return pnl.pnl(startDate, endDate, trades, *markets, settings, by).cells()


@worksheet_function()
def cdsHedge(
    tradeDate: TradeDate,
    trades: Trades,
    quotes: BookQuotes,
    recovery: GridRecovery,
    rates: Rates,
    settings: Settings = None,
) -> Rows:
    """Notionals at the quoted tenors that hedge each curve's trades (ISDA model). Positive buys protection."""
    return hedges.hedge(tradeDate, trades, quotes, recovery, rates, settings).cells()
