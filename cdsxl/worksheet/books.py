"""A book of trades."""

from typing import Annotated, Any

from cdsxl.catalog import worksheet_function
from cdsxl.jobs.books import value as books
from cdsxl.worksheet.arguments import GridRecovery, Rates, Settings, TradeDate, Trades
from cdsxl.writing.results import Rows

BookQuotes = Annotated[
    Any, {"doc": "A header of tenors, then a row of quotes a curve. Leave it empty if each trade has its own quote."}
]
By = Annotated[Any, {"doc": "A heading of the trades or the quotes to total by, such as Sector; or Total."}]
Columns = Annotated[
    Any,
    {
        "doc": 'Headings of the result and the trades to show, such as "Trade ID, Principal, CS01". It may also ask '
        "for Points upfront, Clean price, Quoted spread and Risky annuity."
    },
]


@worksheet_function()
def cdsBook(
    tradeDate: TradeDate,
    trades: Trades,
    quotes: BookQuotes,
    recovery: GridRecovery,
    rates: Rates,
    settings: Settings = None,
    by: By = None,
    columns: Columns = None,
) -> Rows:
    """Value and risk of each trade in a book (ISDA model), on curves stripped from a grid of quotes."""
    return books.book(tradeDate, trades, quotes, recovery, rates, settings, by, columns).cells()


@worksheet_function()
def cdsBuckets(
    tradeDate: TradeDate,
    trades: Trades,
    quotes: BookQuotes,
    recovery: GridRecovery,
    rates: Rates,
    settings: Settings = None,
    by: By = None,
) -> Rows:
    """CS01 of each trade by tenor (ISDA model): the change in principal when that one spread rises 1 bp."""
    return books.buckets(tradeDate, trades, quotes, recovery, rates, settings, by).cells()
