"""The terms of options on an index: its dates and quotes, and ranges of strikes, volatilities and premiums."""

from dataclasses import replace

import numpy as np

from cdsxl.errors import Doubt, InputError, located
from cdsxl.market.conventions import IndexQuote, Settings
from cdsxl.market.dates import to_date
from cdsxl.market.maturities import Clock
from cdsxl.market.options import MAX_VOLATILITY
from cdsxl.reading.headers.headings import is_text, says
from cdsxl.reading.headers.units import check_unit
from cdsxl.reading.tables.index import IndexQuotes, check_index_quotes, index_kind, read_index, read_index_maturity
from cdsxl.reading.tables.ranges import LinedUp, Term, lined_up, read_term
from cdsxl.reading.values.cells import Cell, read_word
from cdsxl.reading.values.dates import read_date
from cdsxl.reading.values.figures import Quantity, Units
from cdsxl.reading.values.quantities import quote_quantity
from cdsxl.reading.values.table import Given, Table, as_range, read_single

MAX_OPTIONS = 10_000  # in one formula
_VOLATILITY = Quantity(
    f"a volatility from 0 to {MAX_VOLATILITY:.0%}, written as 45% or 0.45",
    {"": 0, "%": -2},
    lambda x: (x >= 0) & (x <= MAX_VOLATILITY),
)
_PREMIUM = Quantity(
    "a premium in bp of notional, such as 37.5",
    {"": 0, "bp": 0, "bps": 0, "c": 0, "cents": 0, "%": 2},
    lambda x: abs(x) <= 1e6,
    headed=("bp",),
    units=Units("Give premiums in bp of notional under the heading Premium"),
)
_PAYS = dict.fromkeys(("Payer", "Pay"), 1.0) | dict.fromkeys(("Receiver", "Receive", "Rec", "Rcv", "Rcvr"), 0.0)
_HEADINGS = r"strike|vol|premium|kind|type|side|option|\b(bid|ask|offer|mid)\b"


def read_option_dates(expiry: Given, maturity: Given, clock: Clock) -> tuple[int, float]:
    expires = read_single(expiry, "expiry", read_date)
    end = read_single(maturity, "maturity", lambda cell: read_index_maturity(cell, clock))
    if not clock.origin < expires < end:
        raise InputError(
            f"expiry: {to_date(expires)} must be after the trade date, {to_date(clock.origin)}, and before the "
            f"index's maturity, {to_date(end)}"
        )
    return expires, end


def read_underlying(
    table: Table, maturity: float, coupon: float, recovery: float, clock: Clock, settings: Settings
) -> IndexQuotes:
    """One quote, which is at the index's maturity; or maturity dates and quotes."""
    if settings.index_quote is None and settings.quote not in (None, index_kind(settings)):
        raise Doubt(
            f"the setting quote={settings.quote} does not cover an index or its strikes. Add the setting "
            "index quote=price, index quote=spread (for quoted spreads) or index quote=upfront",
            "index quote",
            list(IndexQuote),
        )
    if (len(table.rows), table.width) != (1, 1):
        return read_index(table, coupon, recovery, clock, settings)
    read_single(table, "quotes", quote_quantity(index_kind(settings), settings).read)
    beside_its_date = replace(table, rows=[(maturity, table.rows[0][0])])
    return read_index(beside_its_date, coupon, recovery, clock, settings)._replace(places=["quotes"])


def read_ladder(strike: Given, volatility: Given, coupon: float, years: float, settings: Settings) -> LinedUp:
    """Strikes and volatilities, each as one column."""
    strikes = _strikes(_as_column(as_range(strike, "strike")), coupon, years, settings)
    volatilities = read_term(_as_column(as_range(volatility, "volatility")), _VOLATILITY.read)
    return _options(strikes, volatilities)


def read_premiums(
    strike: Given, premium: Given, kind: Given, coupon: float, years: float, settings: Settings
) -> LinedUp:
    """Strikes, premiums, and 1 for a payer or 0 for a receiver."""
    strikes = _strikes(as_range(strike, "strike"), coupon, years, settings)
    premiums = read_term(as_range(premium, "premium"), _PREMIUM.read)
    with located("premium"):
        check_unit(premiums.heading, premiums.cells[1:], _PREMIUM)
    return _options(strikes, premiums, read_term(as_range(kind, "kind"), _is_payer))


def _strikes(table: Table, coupon: float, years: float, settings: Settings) -> Term:
    """They are of the index's kind of quote, and raise the same doubts."""
    strikes = read_term(table, quote_quantity(index_kind(settings), settings).read)
    with located(table.name):
        values = strikes.values().ravel()
        check_index_quotes(strikes.heading, strikes.cells, values, coupon, years, table.decimal_mark, settings)
    return strikes


def _is_payer(cell: Cell) -> float:
    return read_word(cell, _PAYS, "a kind of option", listed="Payer, Receiver")


def _as_column(table: Table) -> Table:
    if min(len(table.rows), table.width) > 1:
        raise InputError(f"{table.name}: found {len(table.rows)} x {table.width} cells, but need one row or one column")
    return table.transposed() if table.width > 1 else table


def _options(*terms: Term) -> LinedUp:
    options = lined_up(terms, lambda cell: is_text(cell) and says(cell, _HEADINGS))
    if (count := np.count_nonzero(options.readable)) > MAX_OPTIONS:
        raise InputError(f"strike: the ranges make {count:,} options, and the limit is {MAX_OPTIONS:,}: split them")
    return options
