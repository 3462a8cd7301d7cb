"""One curve from a table in any layout, and the names of a course sheet, which share one column of bond prices."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cdsxl.errors import InputError
from cdsxl.market.conventions import Settings, SpreadUnit, UpfrontUnit
from cdsxl.market.maturities import Clock
from cdsxl.reading.headers.binding import Schema, bind
from cdsxl.reading.headers.column_map import ColumnMapBuilder, Layout
from cdsxl.reading.headers.header import typed
from cdsxl.reading.headers.headings import is_no_quote, role_of
from cdsxl.reading.headers.plausibility import check_names_share_a_unit
from cdsxl.reading.quotes.curve import CurveRange, read_curve, terms_of
from cdsxl.reading.quotes.detection import layout_of
from cdsxl.reading.quotes.terms import is_row_numbers
from cdsxl.reading.quotes.times import heads_a_name
from cdsxl.reading.quotes.trade_date import read_grid
from cdsxl.reading.settings import with_setting
from cdsxl.reading.values.cells import Cell, is_blank
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.roles import MATURITY_ROLES, Role
from cdsxl.reading.values.table import Given, Table

_MANY = (Layout.HISTORY, Layout.LONG, Layout.LIST, Layout.KEYS)


class OneCurve(NamedTuple):
    source: CurveRange
    recovery: float
    coupon: float


def read_one_curve(table: Table, recovery: Given, clock: Clock, settings: Settings, *, with_prices: bool) -> OneCurve:
    try:
        source = read_curve(table, clock, settings, recovery, with_prices=with_prices)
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
    if len(rows) != 1 or grid.source.kind(rows[0]) is not settings.quote_kind:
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
    source = read_curve(plain, clock, as_read, None, with_prices=False)
    currency = grid.labels[Role.CURRENCY][row] if Role.CURRENCY in grid.labels else ""
    return OneCurve(
        source._replace(currency=currency), float(grid.recovery[row]), float(np.nan_to_num(grid.coupon[row]))
    )


def course_names(table: Table, settings: Settings) -> list[tuple[Cell, Settings]]:
    """Each name of a course sheet, with the settings that pick its column."""
    roles = (Role.TENOR, Role.BOND_PRICE, Role.PRICE, Role.ZERO_RATE, Role.QUOTE)
    schema = Schema(Layout.COURSE, "maturity, bond price and a column a name", (Role.MATURITY,), (), roles, _take_names)
    column_map = bind(schema, table, settings)
    names = [column_map.headed.header[column] for column, use in column_map.uses.items() if use.role is Role.QUOTE]
    others = replace(settings, ignore_columns=(*settings.ignore_columns, *map(typed, names)))
    return [(name, _with_only(typed(name), others)) for name in names]


def _with_only(name: str, settings: Settings) -> Settings:
    ignored = tuple(heading for heading in settings.ignore_columns if heading != name)
    return with_setting(replace(settings, ignore_columns=ignored), Role.QUOTE.setting, name)


def _take_names(builder: ColumnMapBuilder) -> None:
    if builder.take(*MATURITY_ROLES, Role.DATE) is None:
        builder.use(next(iter(builder.spare()), None), Role.MATURITY)
    builder.take(Role.BOND_PRICE, Role.PRICE)
    names = {}
    for column in builder.spare():
        heading = builder.header.cells[column]
        is_name = (not role_of(heading) or heads_a_name(builder, column)) and builder.has_figures(column)
        if is_name and not (is_blank(heading) or is_no_quote(heading) or is_row_numbers(builder, column)):
            names[as_text(heading)] = builder.sample(builder.use(column, Role.QUOTE) or 0)
    check_names_share_a_unit(builder, names)
