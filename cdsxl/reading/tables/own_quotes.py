"""The quotes that trades carry themselves, for a book with no grid."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Flags, Floats
from cdsxl.errors import CdsError, InputError, located
from cdsxl.market.conventions import POINTS, QuoteKind, Settings, SpreadUnit
from cdsxl.reading import unused
from cdsxl.reading.headers.header import Header, ask_for_column
from cdsxl.reading.headers.headings import kind_in, role_of
from cdsxl.reading.headers.units import PLAINLY_BP, check_quote_heading, check_quote_sizes, has_bare_numbers
from cdsxl.reading.headers.wordings import Role
from cdsxl.reading.records import Book
from cdsxl.reading.values.cells import Cell, is_blank, shown, unreadable
from cdsxl.reading.values.quantities import SPREAD_UNITS, read_quotes, without_unquoted

_KINDS = (QuoteKind.QUOTED_SPREAD, QuoteKind.UPFRONT, QuoteKind.PRICE)


class OwnQuotes(NamedTuple):
    values: Floats  # by trade: a quoted spread in bp, or an upfront in points
    are_upfronts: Flags
    failures: dict[int, CdsError]  # why a trade that should have one has none


def own_quotes(book: Book, settings: Settings) -> OwnQuotes:
    column_map, count = book.column_map, len(book.names)
    result = OwnQuotes(np.full(count, np.nan), np.zeros(count, dtype=bool), {})
    with located(column_map.table.name):
        columns = _columns(book, settings)
        for column, kind in columns.items():
            quotes, errors = _read_column(book, column, kind, settings)
            quoted = ~np.isnan(quotes)
            result.values[quoted], result.are_upfronts[quoted] = quotes[quoted], not kind.is_spread
            result.failures.update(
                {row: error.at(f"{book.place(row)}, {column_map.title(column)}") for row, error in errors.items()}
            )
    column, kind = next(iter(columns.items()))
    for row in np.flatnonzero(np.isnan(result.values)).tolist():
        empty = unreadable(None, f"the trade's {kind}, as no table of quotes is given")
        result.failures.setdefault(row, empty.at(f"{book.place(row)}, {column_map.title(column)}"))
    wanted = {row: error for row, error in result.failures.items() if row not in book.blanks and not book.dead[row]}
    return result._replace(failures=wanted)


def _columns(book: Book, settings: Settings) -> dict[int, QuoteKind]:
    """Trades may have different kinds of quote, in columns of which each trade fills only one."""
    first, kind = _column_and_kind(book, settings)
    columns, header = {first: kind}, book.column_map.headed.header
    for column in book.column_map.filled if settings.quote is None and settings.quote_column is None else ():
        said = kind_in(header[column])
        if role_of(header[column]) in (Role.UPFRONT, Role.PRICE) and said and column not in book.column_map.ignored:
            filled = zip(*map(book.cells, {*columns, column}), strict=True)
            if all(sum(not is_blank(cell) for cell in cells) <= 1 for cells in filled):
                columns[column] = said
    return columns


def _read_column(book: Book, column: int, kind: QuoteKind, settings: Settings) -> tuple[Floats, dict[int, InputError]]:
    column_map = book.column_map
    unused.also_used(column_map, column, Role.QUOTE)
    heading, cells = column_map.headed.header[column], without_unquoted(book.cells(column), settings)
    check_quote_heading(heading, cells, replace(settings, quote=kind), standard=False)
    quotes, errors = read_quotes(cells, column_map.table.decimal_mark, kind, settings)
    check_quote_sizes(quotes[None], lambda row: [cells[row]], kind, settings)
    if kind.is_spread and settings.spread_unit is None and has_bare_numbers(cells):
        _check_spreads_are_in_bp(quotes[quotes > 0], heading, settings)
    for row in np.flatnonzero(np.abs(quotes) > POINTS).tolist() if kind is QuoteKind.UPFRONT else ():
        quotes[row], errors[row] = np.nan, unreadable(cells[row], "an upfront in points, such as 2.5, and not in money")
    return quotes, errors


def _column_and_kind(book: Book, settings: Settings) -> tuple[int, QuoteKind]:
    """With no setting, the heading says the kind. Spreads come first: an Upfront beside them may be what was paid."""
    column_map = book.column_map
    header = Header(column_map.headed.header, settings)
    header.open = [None if column in column_map.uses else cell for column, cell in enumerate(header.open)]
    wanted = QuoteKind.QUOTED_SPREAD if settings.quote_kind.is_spread else settings.quote_kind
    column = header.quote_column(wanted)
    if column is None:
        spare = [cell for cell in header.open if not role_of(cell)]
        doubt = "no quotes are given, and no column is headed Quoted spread, Upfront or Price. If one has the quotes"
        raise ask_for_column(doubt, Role.QUOTE, spare)
    said = kind_in(header.cells[column])
    kind = said if settings.quote is None and said in _KINDS else wanted
    if kind not in _KINDS:
        raise InputError(f"a trade's own quote is a spread, an upfront or a price, but the setting quote is {kind}")
    return column, kind or wanted


def _check_spreads_are_in_bp(spreads: Floats, heading: Cell, settings: Settings) -> None:
    """A report that gives its coupons in percent gives its spreads so too, and few of those are below 1."""
    among_percents = settings.coupon_unit in (SpreadUnit.PERCENT, SpreadUnit.DECIMAL)
    if spreads.size and (np.median(spreads) < PLAINLY_BP or (among_percents and spreads.max() < 100)):
        raise SPREAD_UNITS.asked(f"the figures under {shown(heading)} are small for spreads in bp")
