"""A valued book as named columns and rows."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from cdsxl.errors import CdsError
from cdsxl.reading.values.cells import Cell, is_blank, plain_number
from cdsxl.reading.values.names import as_text
from cdsxl.writing.book_columns import Pick
from cdsxl.writing.listings import MATURITY, QUOTED_SPREAD, Column, Line, Listing, Value, failed_rows, row_values
from cdsxl.writing.results import Facts, Result

# The figures that are no amounts, and so have no total.
NOT_AMOUNTS = (
    Column("par_spread", "Par spread (bp)", 2),
    Column("points_upfront", "Points upfront", 4),
    Column("clean_price", "Clean price", 4),
    QUOTED_SPREAD,
    Column("risky_annuity", "Risky annuity", 4),
)
BUCKET = "CS01 "  # and the tenor
_TERMS = (Column("side", "Side"), Column("notional", "Notional", 0), MATURITY, Column("coupon", "Coupon (bp)", 2))


@dataclass(frozen=True)
class ValuedBook:
    """Everything `cdsxl book` reports. The two results have the figures, then CS01 by tenor."""

    trades: Result
    groups: Result | None
    picks: Sequence[Pick]  # the columns that the user chose
    terms: Callable[[int], list[str | float | None]]  # a row's side, notional, maturity and coupon, as they were read
    further: Sequence[Pick]  # the trades' other columns
    currencies: Sequence[str | None]  # of each row's figures: "" if nothing says, and None if they are 0 in any
    labels: Sequence[Pick]  # what a trade's figures cannot be read without: their currency, if there are several
    group_labels: Sequence[Pick]
    report_currency: str | None
    identity: Sequence[Pick]  # what tells the trades apart in a printed table
    assumptions: Facts

    @property
    def shown(self) -> Result:
        return self.groups or self.trades

    def columns(self, result: Result, *, values: bool = True, buckets: bool = True) -> list[Pick]:
        """The usual ones: value and risk, and CS01 by tenor."""
        name, *figures = result.header or ()
        wanted = [Pick(figure) for figure in figures if (buckets if figure.startswith(BUCKET) else values)]
        return [Pick(name), *(self.labels if result is self.trades else self.group_labels), *wanted]


def listing(result: Result, picks: Sequence[Pick]) -> Listing:
    """A line a trade or a group."""
    header, names = list(result.header or ()), result.names or []
    places = [header.index(heading) if cells is None else -1 for heading, cells in picks]
    rows = [row for row in range(len(names)) if row not in result.blanks]

    def lines() -> Iterator[Line]:
        for row in rows:
            line = [as_text(names[row]), *row_values(result, row)]
            yield [
                line[at] if cells is None else _value(cells[row]) for at, (_, cells) in zip(places, picks, strict=True)
            ]

    columns = [_column(heading, is_figure=at > 0) for at, (heading, _) in zip(places, picks, strict=True)]
    return Listing(_with_distinct_keys(columns), len(rows), lines)


def with_terms(valued: ValuedBook, trades: Listing) -> Listing:
    """With each trade's terms after its name."""
    rows = [row for row in range(len(valued.currencies)) if row not in valued.trades.blanks]

    def lines() -> Iterator[Line]:
        return ([name, *valued.terms(row), *rest] for row, (name, *rest) in zip(rows, trades.lines(), strict=True))

    return Listing([trades.columns[0], *_TERMS, *trades.columns[1:]], trades.length, lines)


def failures_of(result: Result) -> list[tuple[str, CdsError]]:
    return [(as_text((result.names or [])[row]), error) for row, error in failed_rows([result])]


def totals(valued: ValuedBook, figures: Sequence[str]) -> dict[str, tuple[str, Line]]:
    """By currency, the sums over the trades that did not fail, under a name that says how many those are."""
    trades, header = valued.trades, list(valued.trades.header or ())[1:]
    values = trades.values[:, [header.index(figure) for figure in figures]]
    adds_up = np.array([_column(figure, is_figure=True) not in NOT_AMOUNTS for figure in figures], dtype=bool)
    complete = np.isfinite(values[:, adds_up]).all(axis=1)
    is_trade = np.array([row not in trades.blanks for row in range(len(values))])
    codes = np.array(valued.currencies, dtype=object)
    currencies = list(dict.fromkeys(code for code in codes[is_trade & (complete | (codes != ""))] if code is not None))
    lines: dict[str, tuple[str, Line]] = {}
    for currency in currencies or [""]:
        # A failed trade whose currency is unknown may be missing from any total.
        counted = is_trade & ((codes == currency) | ((codes == "") & ~complete) | (len(currencies) < 2))
        added, name = counted & complete, f"Total {currency or 'with no currency'}" if len(currencies) > 1 else "Total"
        if added.sum() < counted.sum():
            name += f" of {added.sum():,} of {counted.sum():,} trades"
        sums = zip(values[added].sum(axis=0).tolist(), adds_up, strict=True)
        lines[currency] = name, [total if added.any() and wanted else None for total, wanted in sums]
    return lines


def _value(cell: Cell) -> Value:
    number = plain_number(cell)
    if number is None:
        return None if is_blank(cell) else as_text(cell)
    return int(number) if number.is_integer() and abs(number) < 1e15 else number  # an ID is shown in full


def _column(title: str, *, is_figure: bool) -> Column:
    if is_figure and title.startswith(BUCKET):
        return Column(f"cs01_{title.removeprefix(BUCKET)}", title, 0)
    key = re.sub(r"\W+", "_", title.lower()).strip("_") or "column"
    if is_figure:
        return next((column for column in NOT_AMOUNTS if column.key == key), Column(key, title, 0))
    return Column(key, title)


def _with_distinct_keys(columns: Sequence[Column]) -> list[Column]:
    taken, distinct = {"error"}, []  # JSON gives a failure's reason under this key
    for column in columns:
        key = column.key
        while key in taken:
            key += "_"
        taken.add(key)
        distinct.append(Column(key, column.title, column.decimals))
    return distinct
