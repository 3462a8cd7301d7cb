"""A book as it stood between two dates: some trades were done in between, and some ended."""

from dataclasses import dataclass, replace

import numpy as np

from cdsxl.core.curves import Flags, Floats
from cdsxl.errors import CdsError, InputError, located
from cdsxl.market.conventions import POINTS, NotionalUnit, QuoteKind, Settings
from cdsxl.market.maturities import Clock
from cdsxl.reading.headers.column_map import ColumnMap
from cdsxl.reading.headers.headings import is_just, role_of, says
from cdsxl.reading.headers.plausibility import check_quote_sizes
from cdsxl.reading.headers.units import check_unit
from cdsxl.reading.headers.wordings import CURRENCY_WORDS, SCALES
from cdsxl.reading.records import Book
from cdsxl.reading.tables.rows import Rows
from cdsxl.reading.tables.trades import read_book
from cdsxl.reading.values.cells import is_blank, shown, unreadable
from cdsxl.reading.values.quantities import NOTIONAL, quote_quantity
from cdsxl.reading.values.roles import Role

PERIOD_ROLES = (Role.TRADE_DATE, Role.UPFRONT)  # those that only a period reads
_MATURED = "matured|expired|échu|vencido|scaduto|满期"
_IN_MONEY = rf"amount|amt|cash|fee|payment|[$€£¥]|\b{CURRENCY_WORDS}\b"


@dataclass(frozen=True, eq=False)
class PeriodTrades:
    book: Book  # a trade that is not held at any time in the period counts as dead
    dates: Floats  # when each was done; NaN if the table does not say
    upfronts_paid: Floats  # by the holder of each new trade, in its currency


def read_period_trades(column_map: ColumnMap, start: int, end: int, settings: Settings) -> PeriodTrades:
    def book_on(date: int) -> Book:
        return read_book(column_map, Clock.standard(date, settings.roll), settings, keep_matured=True)

    book = book_on(start)
    rows = Rows(column_map, settings)
    dates, failures = rows.dates(Role.TRADE_DATE), rows.failures
    is_new, paid = dates > start, np.zeros(len(dates))
    if is_new.any():  # it is as of the end that their tenors and effective dates count
        later = book_on(end)
        of_each = ((book, ~is_new), (later, is_new))
        own = {row: error for each, its in of_each for row, error in each.failures.items() if its[row]}
        book = replace(book, maturities=np.where(is_new, later.maturities, book.maturities), failures=own)
        paid, unpaid = _upfronts_paid(book, is_new & ~book.dead, settings)
        failures |= {row: error for row, error in unpaid.items() if is_new[row]}
    dead = (book.dead & ~_matured_by(book, end)) | (book.maturities <= start) | (dates > end)
    failures = {
        row: error for row, error in {**failures, **book.failures}.items() if not dead[row] and row not in book.blanks
    }
    return PeriodTrades(replace(book, dead=dead, failures=failures), dates, paid)


def _matured_by(book: Book, end: int) -> Flags:
    """A blotter of the end date marks as matured the trades that ran off in the period, and earned until then."""
    statuses = book.of_role(Role.STATUS) or [None] * len(book.names)
    says_so = np.array([is_just(status, _MATURED) for status in statuses])
    matured: Flags = says_so & (book.maturities <= end) & ~np.isnan(book.notionals + book.coupons)
    return matured


def _upfronts_paid(book: Book, wanted: Flags, settings: Settings) -> tuple[Floats, dict[int, CdsError]]:
    """From points, which the buyer pays; or from money, which the holder pays, if the heading or the size shows it."""
    column_map, rows = book.column_map, range(len(book.names))
    quoted = [at for at, use in column_map.uses.items() if use.role is Role.QUOTE]  # a trade's own quote may serve
    columns = [at for at, use in column_map.uses.items() if use.role is Role.UPFRONT]
    columns += [at for at in quoted if role_of(column_map.headed.header[at]) is Role.UPFRONT]
    if not columns:
        missing = InputError(
            "it is dated after the start, so what was paid for it counts: give that in a column Upfront"
        )
        return np.zeros(len(rows)), {row: missing.at(book.place(row)) for row in rows}
    column = columns[0]
    heading, mark = column_map.headed.header[column], column_map.table.decimal_mark
    cells = [cell if is_wanted else None for cell, is_wanted in zip(book.cells(column), wanted, strict=True)]
    paid, errors = NOTIONAL.read_column(cells, mark)
    says_points = says(heading, r"points|\bpts\b|\bpuf\b|%|\bbps?\b")
    with located(column_map.table.name):
        if not says_points and (says(heading, _IN_MONEY) or (np.abs(paid) > POINTS).any()):
            if says(heading, rf"\b{SCALES}\b") or settings.notional_unit not in (None, NotionalUnit.UNITS):
                raise InputError(f"the amounts under {shown(heading)} may not be in full: give upfronts in points")
        else:
            quantity = quote_quantity(QuoteKind.UPFRONT, settings)
            check_unit(heading, cells, quantity)
            points, errors = quantity.read_column(cells, mark)
            every = book.cells(column)
            check_quote_sizes(
                quantity.read_column(every, mark)[0][None], lambda row: [every[row]], QuoteKind.UPFRONT, settings
            )
            for row in np.flatnonzero(np.abs(points) > POINTS).tolist():
                errors[row] = unreadable(cells[row], "an upfront in points, as its heading says, such as 2.5")
            paid = points / POINTS * book.notionals * book.factors
    empty = [row for row in rows if is_blank(cells[row])]
    errors |= dict.fromkeys(empty, unreadable(None, "the upfront that this new trade was done at, even if it is 0"))
    return paid, {row: error.at(f"{book.place(row)}, {column_map.title(column)}") for row, error in errors.items()}
