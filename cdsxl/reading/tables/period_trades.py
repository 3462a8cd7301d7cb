"""A book between two dates: when each trade was done, and at what price it was done or unwound in the period."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Flags, Floats
from cdsxl.errors import InputError, located
from cdsxl.market.conventions import POINTS, NotionalUnit, QuoteKind, Settings
from cdsxl.market.maturities import Clock
from cdsxl.reading.headers.column_map import ColumnMap
from cdsxl.reading.headers.headings import is_just, role_of, says
from cdsxl.reading.headers.plausibility import check_quote_sizes
from cdsxl.reading.headers.units import check_unit
from cdsxl.reading.headers.wordings import CURRENCY_WORDS, NOT_APPLICABLE, SCALES
from cdsxl.reading.records import Book
from cdsxl.reading.tables.own_quotes import read_quote_column
from cdsxl.reading.tables.rows import Rows
from cdsxl.reading.tables.trades import read_book
from cdsxl.reading.values.cells import Cell, is_blank, shown, unreadable
from cdsxl.reading.values.quantities import NOTIONAL, quote_quantity
from cdsxl.reading.values.roles import Role

_ENTRY_ROLES = (Role.UPFRONT, Role.TRADED_PRICE, Role.TRADED_SPREAD)  # a trade takes the first that it fills
PERIOD_ROLES = (Role.TRADE_DATE, *_ENTRY_ROLES, Role.UNWIND_UPFRONT)  # those that only a period reads
_IN_MONEY = rf"amount|amt|cash|fee|payment|proceeds|[$€£¥]|\b{CURRENCY_WORDS}\b"
_LEAST_MONEY = 150  # above any price per 100


class Prices(NamedTuple):
    """What each trade changed hands at. It has at most one of the three, and NaN for the others."""

    points: Floats  # paid by the buyer of protection
    money: Floats  # paid by the holder on entry, and received on an unwind
    spreads: Floats  # quoted, in bp

    @property
    def are_missing(self) -> Flags:
        return np.isnan(self.points) & np.isnan(self.money) & np.isnan(self.spreads)


@dataclass(frozen=True, eq=False)
class PeriodTrades:
    book: Book  # a trade that is dated after the end counts as void
    dates: Floats  # when each was done; NaN if the table does not say
    entries: Prices  # of the trades done in the period
    unwinds: Prices  # of those unwound in it


def read_period_trades(column_map: ColumnMap, start: int, end: int, settings: Settings) -> PeriodTrades:
    book, rows = read_book(column_map, Clock.standard(start, settings.roll), settings), Rows(column_map, settings)
    dates = rows.dates(Role.TRADE_DATE)
    is_new, void = dates > start, book.void | (dates > end)
    if is_new.any():  # it is as of the end that their tenors and effective dates count
        later = read_book(column_map, Clock.standard(end, settings.roll), settings)
        of_each = ((book, ~is_new), (later, is_new))
        own = {row: error for each, its in of_each for row, error in each.failures.items() if its[row]}
        book = replace(book, maturities=np.where(is_new, later.maturities, book.maturities), failures=own)
    entry_columns = [(role, column_map.column(role)) for role in _ENTRY_ROLES]
    entry_columns += [  # the trade's own quote serves last
        (Role.UPFRONT, at)
        for at, use in column_map.uses.items()
        if use.role is Role.QUOTE and role_of(column_map.headed.header[at]) is Role.UPFRONT
    ]
    entries = _prices(rows, entry_columns, is_new & ~void)
    is_unwound = (book.unwind_dates > start) & (book.unwind_dates <= end) & ~void
    unwinds = _prices(rows, [(Role.UNWIND_UPFRONT, column_map.column(Role.UNWIND_UPFRONT))], is_unwound)
    failures = {row: error for row, error in {**rows.failures, **book.failures}.items() if row not in book.blanks}
    held = replace(book, void=void, may_have_matured=np.ones_like(void), failures=failures)
    return PeriodTrades(held, dates, entries, unwinds)


def _prices(rows: Rows, columns: list[tuple[Role, int | None]], wanted: Flags) -> Prices:
    """The prices of the `wanted` trades, each from the first of `columns` that it fills."""
    column_map, prices = rows.column_map, Prices(*np.full((3, len(wanted)), np.nan))
    for role, column in columns:
        if column is None or not (wanted := wanted & prices.are_missing).any():
            continue
        heading, every = column_map.headed.header[column], column_map.headed.columns[column]
        with located(column_map.table.name):
            if role in (Role.TRADED_SPREAD, Role.TRADED_PRICE):
                kind = QuoteKind.QUOTED_SPREAD if role is Role.TRADED_SPREAD else QuoteKind.PRICE
                found, errors = read_quote_column(column_map, column, kind, rows.settings)
                into = prices.spreads if kind.is_spread else prices.points
            else:
                cells = [cell if is_wanted else None for cell, is_wanted in zip(every, wanted, strict=True)]
                found, errors = NOTIONAL.read_column(cells, rows.mark)
                is_money = _is_money(role, heading, found, rows.settings)
                found, errors = (found, errors) if is_money else _points(rows, column)
                if is_money and not says(heading, _IN_MONEY):
                    errors |= _too_small_for_money(cells, found, role)
                into = prices.money if is_money else prices.points
        into[wanted] = found[wanted]
        filled = (row for row in errors if not (is_blank(every[row]) or is_just(every[row], NOT_APPLICABLE)))
        rows.fail(role, {row: errors[row] for row in filled if wanted[row]})
    return prices


def _is_money(role: Role, heading: Cell, amounts: Floats, settings: Settings) -> bool:
    """Whether the heading or the size of the upfronts shows them to be in money, and not in points."""
    if says(heading, r"points|\bpts\b|\bpuf\b|%|\bbps?\b"):
        return False
    if not (says(heading, _IN_MONEY) or (np.abs(amounts) > POINTS).any()):
        return False
    if says(heading, rf"\b{SCALES}\b") or settings.notional_unit not in (None, NotionalUnit.UNITS):
        raise InputError(f"the amounts under {shown(heading)} may not be in full: give upfronts in points")
    if role is Role.UNWIND_UPFRONT and (says(heading, "fee|paid") or not says(heading, "up.?front|proceeds")):
        raise InputError(
            f"the amounts under {shown(heading)} may be paid or received, or be the notional that was unwound. Give "
            "what the holder received, negative if it paid, under Unwind proceeds; or points, under Unwind upfront"
        )
    return True


def _too_small_for_money(cells: list[Cell], amounts: Floats, role: Role) -> dict[int, InputError]:
    """In a column that only its size shows to be money, the figures that may as well be points or a price."""
    heading = "Upfront amount" if role is Role.UPFRONT else "Unwind proceeds"
    cure = f"Give the whole column in points, or head it {heading} if it is all money"
    return {
        row: InputError(f"{shown(cells[row])} could be points, a price or money. {cure}")
        for row in np.flatnonzero((amounts != 0) & (np.abs(amounts) < _LEAST_MONEY)).tolist()
    }


def _points(rows: Rows, column: int) -> tuple[Floats, dict[int, InputError]]:
    heading, cells = rows.column_map.headed.header[column], rows.column_map.headed.columns[column]
    quantity = quote_quantity(QuoteKind.UPFRONT, rows.settings)
    check_unit(heading, cells, quantity)
    points, errors = quantity.read_column(cells, rows.mark)
    check_quote_sizes(points[None], lambda row: [cells[row]], QuoteKind.UPFRONT, rows.settings)
    for row in np.flatnonzero(np.abs(points) > POINTS).tolist():
        errors[row] = unreadable(cells[row], "an upfront in points, as its heading says, such as 2.5")
    return points, errors
