"""One curve from a table in any layout."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cdsxl.errors import InputError
from cdsxl.market.conventions import Settings, SpreadUnit, UpfrontUnit
from cdsxl.market.maturities import Clock
from cdsxl.reading import unused
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder, Layout
from cdsxl.reading.headers.header import typed
from cdsxl.reading.headers.headings import is_no_quote, role_of
from cdsxl.reading.headers.wordings import MATURITY_ROLES, Role
from cdsxl.reading.quotes.curve import CurveRange, read_curve, terms_of
from cdsxl.reading.quotes.detection import layout_of
from cdsxl.reading.quotes.terms import is_row_numbers
from cdsxl.reading.quotes.times import is_issuer
from cdsxl.reading.quotes.trade_date import read_grid
from cdsxl.reading.values.cells import Cell, is_blank
from cdsxl.reading.values.table import Given, Table

_MANY = (Layout.HISTORY, Layout.LONG, Layout.LIST, Layout.KEYS)


class OneCurve(NamedTuple):
    source: CurveRange
    recovery: float
    coupon: float


def read_one_curve(table: Table, recovery: Given, clock: Clock, settings: Settings, *, with_prices: bool) -> OneCurve:
    try:
        source = read_curve(table, clock, settings, with_prices=with_prices)
    except InputError:
        layout = layout_of(table, settings, clock.today)
        if with_prices and layout in _MANY:
            function = "cdsHistory" if layout is Layout.HISTORY else "cdsGrid"
            raise InputError(
                f"{table.name} reads as {layout}, not as one curve with bond prices: use {function}"
            ) from None
        if with_prices or not (found := _only_curve(table, layout, recovery, clock, settings)):
            raise
        return found
    return OneCurve(source, *terms_of(source, recovery, settings))


def _only_curve(table: Table, layout: Layout, recovery: Given, clock: Clock, settings: Settings) -> OneCurve | None:
    """The one name of a grid, or of a layout for many, written out as two columns."""
    if layout is not Layout.GRID and layout not in _MANY:
        return None
    try:
        grid = read_grid(table, recovery, clock, settings, history=True)
    except InputError:
        if layout in (Layout.GRID, Layout.LONG):
            return None
        raise
    rows = grid.filled.tolist()
    if grid.column_map.table.across:
        return None
    if len(rows) > 1 and layout is not Layout.LONG:
        raise InputError(f"{table.name} has {len(rows):,} curves: select one of them, or use cdsGrid or cdsHistory")
    if len(rows) != 1:
        return None
    (row,) = rows
    if row in grid.failures:
        raise grid.failures[row]
    quotes = [None if np.isnan(quote) else quote for quote in grid.quotes[grid.as_given, row].tolist()]
    plain = Table(
        table.name,
        list(zip(map(str, grid.tenors), quotes, strict=True)),
        row_numbers=[0] * len(quotes),
        first_row=table.first_row + grid.column_map.headed.margin + 1 + int(grid.source_rows[row]),
    )
    as_read = Settings(quote=settings.stripped_kind, spread_unit=SpreadUnit.BP, upfront_unit=UpfrontUnit.POINTS)
    with unused.watching():
        source = read_curve(plain, clock, as_read, with_prices=False)
    currency = grid.labels[Role.CURRENCY][row] if Role.CURRENCY in grid.labels else ""
    return OneCurve(source._replace(currency=currency), float(grid.recovery[row]), float(grid.coupon[row]))


def course_names(table: Table, settings: Settings) -> list[tuple[Cell, Settings]]:
    """Each name of a course sheet, with the settings that pick its column."""
    column_map = course_columns(table, settings)
    unused.note(lambda: column_map)
    column_map.refuse_if_in_doubt()
    names = [column_map.headed.header[column] for column, use in column_map.uses.items() if use.role is Role.QUOTE]
    return [(name, replace(settings, quote_column=typed(name))) for name in names]


def course_columns(table: Table, settings: Settings) -> ColumnMap:
    builder = ColumnMapBuilder(table, table.headed(), settings)
    if builder.peek(Role.BOND_PRICE, Role.PRICE, Role.ZERO_RATE) is None:
        builder = ColumnMapBuilder(turned := table.transposed(), turned.headed(), settings)
    if builder.take(*MATURITY_ROLES, Role.DATE) is None:
        builder.use(next(iter(builder.spare()), None), Role.MATURITY)
    builder.take(Role.BOND_PRICE, Role.PRICE)
    for column in builder.spare():
        heading = builder.header.cells[column]
        is_name = not role_of(heading) or is_issuer(builder, column)
        if (
            is_name
            and builder.has_figures(column)
            and not (is_blank(heading) or is_no_quote(heading) or is_row_numbers(builder, column))
        ):
            builder.use(column, Role.QUOTE)
    return builder.column_map(Layout.COURSE)
