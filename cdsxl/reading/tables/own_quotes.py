"""The quotes that trades carry themselves, for a book with no grid."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Flags, Floats
from cdsxl.errors import CdsError, InputError, located
from cdsxl.market.conventions import POINTS, QuoteKind, Settings, SpreadUnit
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder
from cdsxl.reading.headers.header import ask_for_column
from cdsxl.reading.headers.headings import kind_in, role_of
from cdsxl.reading.headers.plausibility import PLAINLY_BP, check_quote_sizes
from cdsxl.reading.headers.units import check_quote_heading, has_bare_numbers
from cdsxl.reading.records import Book
from cdsxl.reading.values.cells import Cell, shown, unreadable
from cdsxl.reading.values.quantities import SPREAD_UNITS, read_quotes, without_unquoted
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import cells_of, filled

_KINDS = (QuoteKind.QUOTED_SPREAD, QuoteKind.UPFRONT, QuoteKind.PRICE)


class OwnQuotes(NamedTuple):
    values: Floats  # by trade: a quoted spread in bp, or an upfront in points
    are_upfronts: Flags
    failures: dict[int, CdsError]  # why a trade has none


def own_quotes(book: Book, settings: Settings) -> OwnQuotes:
    column_map, count = book.column_map, len(book.names)
    result = OwnQuotes(np.full(count, np.nan), np.zeros(count, dtype=bool), {})
    with located(column_map.table.name):
        columns = {at: _kind(column_map.headed.header[at], settings) for at in _quote_columns(column_map, settings)}
        for column, kind in columns.items():
            quotes, errors = read_quote_column(column_map, column, kind, settings)
            quoted = ~np.isnan(quotes)
            result.values[quoted], result.are_upfronts[quoted] = quotes[quoted], not kind.is_spread
            result.failures.update(
                {row: error.at(f"{book.place(row)}, {column_map.title(column)}") for row, error in errors.items()}
            )
    column, kind = next(iter(columns.items()))
    for row in np.flatnonzero(np.isnan(result.values)).tolist():
        empty = unreadable(None, f"the trade's {kind}, as no table of quotes is given")
        result.failures.setdefault(row, empty.at(f"{book.place(row)}, {column_map.title(column)}"))
    return result


def take_own_quotes(builder: ColumnMapBuilder, *, needed: bool) -> None:
    """Takes the trades' own quotes: spreads before an Upfront that may be what was paid, or one kind a trade."""
    header, settings = builder.header, builder.settings
    best = header.best_quotes(_kind(None, settings))
    first = builder.take_one(Role.QUOTE, best if needed else best[:1])
    if first is None and needed:
        doubt = "no quotes are given, and no column is headed Quoted spread, Upfront or Price. Give a table or a file "
        figures = [at for at in builder.spare() if not header.role(at) and builder.has_figures(at)]
        builder.doubt(ask_for_column(f"{doubt}of quotes; or if a column has them", Role.QUOTE, header.choices(figures)))
    taken = [first]
    for column in builder.spare() if first is not None and not (settings.quote or settings.column(Role.QUOTE)) else ():
        if role_of(header.open[column]) in (Role.UPFRONT, Role.PRICE) and kind_in(header.open[column]):
            rows = zip(*map(builder.cells, (*taken, column)), strict=True)
            if all(len(filled(cells)) <= 1 for cells in rows):
                taken.append(builder.use(column, Role.QUOTE))


def _quote_columns(column_map: ColumnMap, settings: Settings) -> list[int]:
    """The columns of quotes, with those of the kind in the settings first."""
    columns = [column for column, use in column_map.uses.items() if use.role is Role.QUOTE]
    return sorted(columns, key=lambda at: _kind(column_map.headed.header[at], settings) is not _kind(None, settings))


def _kind(heading: Cell, settings: Settings) -> QuoteKind:
    """The kind of quote in a column: the setting's, or else the one that its heading says."""
    said = kind_in(heading) if settings.quote is None else settings.quote
    if settings.quote and not (settings.quote.is_spread or said in _KINDS):
        raise InputError(f"a trade's own quote is a spread, an upfront or a price, but the setting quote is {said}")
    return said if said in (QuoteKind.UPFRONT, QuoteKind.PRICE) and said else QuoteKind.QUOTED_SPREAD


def read_quote_column(
    column_map: ColumnMap, column: int, kind: QuoteKind, settings: Settings
) -> tuple[Floats, dict[int, InputError]]:
    """A quote for each trade, in bp or points upfront, and the refusals by row."""
    heading = column_map.headed.header[column]
    cells = cells_of(without_unquoted(column_map.headed.columns[column], settings))
    check_quote_heading(heading, cells, replace(settings, quote=kind), standard=False)
    quotes, errors = read_quotes(cells, column_map.table.decimal_mark, kind, settings)
    check_quote_sizes(quotes[None], lambda row: [cells[row]], kind, settings)
    if kind.is_spread and settings.spread_unit is None and has_bare_numbers(cells):
        _check_spreads_are_in_bp(quotes[quotes > 0], heading, settings)
    for row in np.flatnonzero(np.abs(quotes) > POINTS).tolist() if kind is QuoteKind.UPFRONT else ():
        quotes[row], errors[row] = np.nan, unreadable(cells[row], "an upfront in points, such as 2.5, and not in money")
    for row in np.flatnonzero(quotes == 0).tolist() if kind.is_spread else ():
        quotes[row], errors[row] = np.nan, unreadable(cells[row], "a spread above 0, as an empty cell may show as 0")
    return quotes, errors


def _check_spreads_are_in_bp(spreads: Floats, heading: Cell, settings: Settings) -> None:
    """Doubts small spreads. A report with coupons in percent has its spreads so too, and few of those are below 1."""
    among_percents = settings.coupon_unit in (SpreadUnit.PERCENT, SpreadUnit.DECIMAL)
    if spreads.size and (np.median(spreads) < PLAINLY_BP or (among_percents and spreads.max() < 100)):
        raise SPREAD_UNITS.asked(
            f"the figures under {shown(heading)} are small for spreads in bp (the median is {np.median(spreads):g})"
        )
