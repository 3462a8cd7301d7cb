"""A book, with a row a trade: a desk's blotter or a fund's report."""

from functools import partial

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import CdsError, InputError
from cdsxl.market.conventions import Currency, Settings
from cdsxl.market.maturities import Clock
from cdsxl.reading import unused
from cdsxl.reading.headers.column_map import ColumnMap
from cdsxl.reading.headers.headings import is_just, says
from cdsxl.reading.headers.units import maturity_unit
from cdsxl.reading.headers.wordings import NOT_APPLICABLE, TOTALS, Role
from cdsxl.reading.quotes.identity import read_labels
from cdsxl.reading.records import Book
from cdsxl.reading.tables.trade_columns import NEEDED, PAY_OR_RECEIVE, trade_columns
from cdsxl.reading.tables.trade_dates import forward_starts, seasoned_tenors
from cdsxl.reading.values.cells import Cell, is_blank, unreadable
from cdsxl.reading.values.dates import settled_order
from cdsxl.reading.values.figures import CURRENCY_MARK, Quantity, read_as_floats, with_either_sign
from cdsxl.reading.values.labels import read_is_live, read_side
from cdsxl.reading.values.maturities import read_maturity
from cdsxl.reading.values.names import as_text, missing_name, name_keys
from cdsxl.reading.values.quantities import CONSTITUENTS, FACTOR, RECOVERY, coupon_column_quantity, notional_quantity
from cdsxl.reading.values.table import Column, Table, cell_at, cells_of

Errors = dict[int, InputError]
_SYMBOLS = {"€": "EUR", "£": "GBP", "¥": "JPY", "A$": "AUD", "US$": "USD", "$": "USD"}


def read_book(
    table: Table,
    clock: Clock,
    settings: Settings,
    named_by: str = "",
    *,
    keep_matured: bool = False,
    dated: bool = True,
) -> Book:
    """With `keep_matured`, a maturity that has passed is no failure. Unless `dated`, the clock's day is a stand-in."""
    column_map = trade_columns(table, settings, named_by)
    unused.note(lambda: column_map)
    column_map.refuse_if_in_doubt()
    columns = {use.role: column_map.headed.columns[at] for at, use in column_map.uses.items()}
    names, mark, today = cells_of(columns[Role.NAME]), table.decimal_mark, int(clock.origin)
    if not names:
        raise InputError(f"{table.name}: there is a header but no trades: select the rows under it too")
    keys = name_keys(names)
    errors: dict[Role, Errors] = {Role.NAME: {row: missing_name(names[row]) for row, key in enumerate(keys) if not key}}
    notionals, coupons = _amounts(column_map, settings, errors)
    maturities, errors[Role.MATURITY] = _maturities(column_map, clock, settings, keep_matured)
    if dated:
        errors[Role.MATURITY] |= seasoned_tenors(column_map, today)
        errors[Role.EFFECTIVE_DATE] = forward_starts(column_map, today)

    def optional(role: Role, quantity: Quantity) -> Floats:
        values = np.full(len(names), np.nan)
        if role in columns:
            values, errors[role] = quantity.read_column(_where_it_applies(columns[role], role), mark)
        return values

    factors, constituents = (
        np.nan_to_num(optional(Role.FACTOR, FACTOR), nan=1.0),
        optional(Role.CONSTITUENTS, CONSTITUENTS),
    )
    recoveries = optional(Role.RECOVERY, RECOVERY) if Role.RECOVERY in columns else None
    labels, label_errors = read_labels(columns, settings)
    for row, (role, error) in label_errors.items():
        errors.setdefault(role, {})[row] = error
    if Role.CURRENCY not in labels and any(currencies := _currencies_of_notionals(column_map, settings)):
        labels[Role.CURRENCY] = currencies
    live, status_errors = (
        read_as_floats(columns[Role.STATUS], read_is_live) if Role.STATUS in columns else (np.ones(len(names)), {})
    )

    blanks = frozenset(row for row in errors[Role.MATURITY] if _is_no_trade(column_map, row))
    failures: dict[int, CdsError] = {
        row: error.at(f"{column_map.place(row)}, {role}")
        for role, by_row in reversed([(Role.STATUS, status_errors), *errors.items()])
        for row, error in by_row.items()
        if row not in blanks and live[row] != 0
    }
    return Book(
        *(column_map, names, names, keys, labels, failures, blanks, np.arange(len(names))),
        lambda column: cells_of(column_map.headed.columns[column]),
        *(maturities, coupons, notionals, factors, constituents, live == 0, recoveries),
    )


def _where_it_applies(column: Column, role: Role) -> Column:
    """A blotter gives single names a dash or n/a under Factor, and perhaps 0 under Constituents."""
    if role is Role.RECOVERY:
        return column
    idle = NOT_APPLICABLE + (r"|0(\.0)?" if role is Role.CONSTITUENTS else "")
    return [None if is_just(as_text(cell), idle) else cell for cell in cells_of(column)]


def _amounts(column_map: ColumnMap, settings: Settings, errors: dict[Role, Errors]) -> tuple[Floats, Floats]:
    """Signed notionals, and coupons. A fund's report puts brackets, or a minus, on the side that pays the coupon."""
    notionals, bad_notionals = _figures(column_map.cells(Role.NOTIONAL), notional_quantity(settings), column_map)
    quantity = coupon_column_quantity(settings)
    coupons, bad_coupons = _figures(column_map.cells(Role.COUPON), with_either_sign(quantity), column_map)
    if (cells := column_map.cells(Role.SIDE)) is None:
        heading = column_map.heading(Role.COUPON)
        pays = (
            (coupons < 0) | (notionals < 0)
            if says(heading, PAY_OR_RECEIVE)
            else np.full(len(coupons), says(heading, "pay"))
        )
        sides, errors[Role.SIDE] = np.where(pays, 1.0, -1.0), {}
    else:
        of_fixed_leg = says(column_map.heading(Role.SIDE), f"{PAY_OR_RECEIVE}|fixed")
        sides, errors[Role.SIDE] = read_as_floats(cells, partial(read_side, of_fixed_leg=of_fixed_leg))
    bought = sides > 0
    signs_show_who_pays = bool((notionals[bought] < 0).all() and (notionals[sides < 0] > 0).any())
    for row in np.flatnonzero(notionals < 0).tolist():
        cell = cell_at(column_map.cells(Role.NOTIONAL), row)
        if not (bought[row] and (signs_show_who_pays or coupons[row] < 0 or "(" in str(cell))):
            bad_notionals[row] = unreadable(cell, "a positive amount, as the side says buy or sell")
    for row in np.flatnonzero((coupons < 0) & ~bought).tolist():
        bad_coupons[row] = unreadable(
            cell_at(column_map.cells(Role.COUPON), row), "a positive coupon, as a seller receives it"
        )
    errors[Role.NOTIONAL], errors[Role.COUPON] = bad_notionals, bad_coupons
    return sides * np.abs(notionals), np.abs(coupons)


def _maturities(column_map: ColumnMap, clock: Clock, settings: Settings, keep_matured: bool) -> tuple[Floats, Errors]:
    cells = cells_of(column_map.cells(Role.MATURITY))
    day_first, unit = settled_order(cells), maturity_unit(column_map.heading(Role.MATURITY), cells, settings)

    def end(cell: Cell) -> int:
        maturity = read_maturity(cell, column_map.table.decimal_mark, day_first, unit)
        has_passed = maturity.date is not None and maturity.date <= clock.origin
        return maturity.date or 0 if keep_matured and has_passed else clock.live_date(maturity)

    return read_as_floats(cells, end)


def _currencies_of_notionals(column_map: ColumnMap, settings: Settings) -> list[str]:
    """From a sign such as €10m, or else a heading such as Notional (EUR)."""
    symbols = _SYMBOLS | {"$": "AUD"} if settings.currency is Currency.AUD else _SYMBOLS
    heading = next((code.value for code in Currency if code in as_text(column_map.heading(Role.NOTIONAL)).upper()), "")

    def currency(cell: Cell) -> str:
        mark = CURRENCY_MARK.search(cell) if type(cell) is str else None
        return symbols.get(mark[0], mark[0]) if mark else heading

    cells = cells_of(column_map.cells(Role.NOTIONAL))
    return list(map(currency, cells)) if str in set(map(type, cells)) else [heading] * len(cells)


def _is_no_trade(column_map: ColumnMap, row: int) -> bool:
    """An empty row, or a total. A trade on Total SA has a side and a maturity."""

    def is_empty(*roles: Role) -> bool:
        cells = (cell_at(column, row) for role in roles if (column := column_map.cells(role)) is not None)
        return all(is_blank(cell) or is_just(cell, TOTALS) for cell in cells)

    has_total = any(is_just(cell_at(column, row), TOTALS) for column in column_map.headed.columns)
    return is_empty(Role.SIDE, Role.MATURITY) if has_total else is_empty(*NEEDED)


def _figures(column: Column, quantity: Quantity, column_map: ColumnMap) -> tuple[Floats, Errors]:
    values, errors = quantity.read_column(column, column_map.table.decimal_mark)
    empty = dict.fromkeys(np.flatnonzero(np.isnan(values)).tolist(), unreadable(None, quantity.wanted))
    return values, empty | errors
