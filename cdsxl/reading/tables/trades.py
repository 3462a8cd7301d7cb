"""A book, with a row a trade: a desk's blotter or a fund's report."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from cdsxl.core.curves import Flags, Floats
from cdsxl.errors import InputError
from cdsxl.market.conventions import Currency, Settings
from cdsxl.market.maturities import Clock
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.column_map import ColumnMap
from cdsxl.reading.headers.headings import is_just, says
from cdsxl.reading.headers.units import maturity_unit
from cdsxl.reading.headers.wordings import TOTALS
from cdsxl.reading.quotes.terms import read_defaults
from cdsxl.reading.records import Book
from cdsxl.reading.tables.rows import Rows
from cdsxl.reading.tables.trade_columns import NEEDED
from cdsxl.reading.tables.trade_dates import forward_starts, seasoned_tenors
from cdsxl.reading.values.cells import Cell, is_blank, unreadable
from cdsxl.reading.values.dates import settled_order
from cdsxl.reading.values.figures import CURRENCY_MARK, read_as_floats, with_either_sign
from cdsxl.reading.values.labels import read_is_live, read_side, status_in
from cdsxl.reading.values.maturities import maturity_in, read_maturity
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.quantities import CONSTITUENTS, FACTOR, RECOVERY, coupon_column_quantity, notional_quantity
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import cell_at

UNDATED = 29_587  # 1 January 1981, which stands in for a trade date: nothing has matured yet
_MATURED = "matured|expired|échu|vencido|scaduto|满期"
_CANCELLED = "cancel|cxl|void|annul|storn|取消"
_DOLLARS = ("AUD", "CAD", "HKD", "NZD", "SGD")
_SYMBOLS = {"€": "EUR", "£": "GBP", "¥": "JPY", "A$": "AUD", "US$": "USD", "$": "USD"}


def read_book(column_map: ColumnMap, clock: Clock, settings: Settings) -> Book:
    """Every trade, be it live or ended by the clock's date. On the day `UNDATED`, no date is judged."""
    rows, today = Rows(column_map, settings), int(clock.origin)
    is_live = partial(read_is_live, heading=column_map.heading(Role.STATUS), settings=settings)
    is_ended = rows.each(Role.STATUS, is_live) == 0
    names, keys, labels = rows.names()
    notionals, coupons = _amounts(rows)
    ends = _maturity_cells(column_map)
    maturities, errors = _maturities(ends, rows, clock)
    rows.fail(Role.MATURITY, errors)
    if today != UNDATED:
        rows.fail(Role.MATURITY, seasoned_tenors(ends, column_map, today))
        rows.fail(Role.EFFECTIVE_DATE, forward_starts(column_map, today))
    factors = rows.each(Role.FACTOR, partial(FACTOR.read, mark=rows.mark))
    constituents = rows.each(  # a blotter may give single names 0
        Role.CONSTITUENTS, lambda x: np.nan if is_just(as_text(x), r"0(\.0)?") else CONSTITUENTS.read(x, rows.mark)
    )
    recoveries = rows.figures(Role.RECOVERY, RECOVERY) if Role.RECOVERY in column_map.by_role else None
    _add_currencies_of_notionals(rows, labels)
    unwind_dates = rows.dates(Role.UNWIND_DATE)
    unwind_dates[list(column_map.failures)] = np.nan  # or it would end a row that is not understood
    void, marked_matured = _by_status(rows, is_ended, ends, maturities)
    rows.failures = {row: failure for row, failure in rows.failures.items() if not void[row]}
    marks = column_map.cells(Role.DEFAULTED)
    return Book(
        **rows.named(names, keys, labels, {row for row in errors if _is_no_trade(column_map, row)}),
        maturities=maturities,
        coupons=coupons,
        notionals=notionals,
        factors=factors,
        constituents=constituents,
        unwind_dates=unwind_dates,
        default_dates=read_defaults(marks, Role.DEFAULTED, settings)[0] if marks else np.full(len(names), np.nan),
        void=void,
        may_have_matured=marked_matured,
        recoveries=recoveries,
    )


def _by_status(rows: Rows, is_ended: Flags, ends: Sequence[Cell], maturities: Floats) -> tuple[Flags, Flags]:
    """The void trades, and those marked as matured. Dates come first, so only an end that has none makes one void."""
    void, matured, heading = is_ended.copy(), np.zeros_like(is_ended), rows.column_map.heading(Role.STATUS)
    statuses = rows.column_map.cells(Role.STATUS)
    has_unwind = rows.each(Role.UNWIND_DATE, lambda cell: is_just(as_text(cell), wordings.NO_DATE)) == 0
    for row in np.flatnonzero(is_ended).tolist():
        said = statuses[row] if status_in(statuses[row]) is False else heading  # under Cancelled stands a yes
        matured[row] = says(said, _MATURED) and not np.isnan(maturities[row]) and not _is_tenor(ends[row])
        void[row] = says(said, _CANCELLED) or not (matured[row] or has_unwind[row])
    return void, matured


def _is_tenor(cell: Cell) -> bool:
    maturity = maturity_in(cell)
    return maturity is not None and maturity.date is None


def _amounts(rows: Rows) -> tuple[Floats, Floats]:
    """Signed notionals, and coupons. A fund's report puts brackets, or a minus, on the side that pays the coupon."""
    column_map, pay_or_receive = rows.column_map, wordings.PAY_OR_RECEIVE
    of_fixed_leg = says(column_map.heading(Role.SIDE), f"{pay_or_receive}|fixed")
    sides = rows.each(Role.SIDE, partial(read_side, of_fixed_leg=of_fixed_leg), needed=True)
    notionals = rows.figures(Role.NOTIONAL, notional_quantity(rows.settings), needed=True)
    coupons = rows.figures(Role.COUPON, with_either_sign(coupon_column_quantity(rows.settings)), needed=True)
    if column_map.column(Role.SIDE) is None:
        heading = column_map.heading(Role.COUPON)
        pays = (coupons < 0) | (notionals < 0) if says(heading, pay_or_receive) else np.bool_(says(heading, "pay"))
        sides[:] = np.where(pays, 1.0, -1.0)
    bought = sides > 0
    signs_show_who_pays = bool((notionals[bought] < 0).all() and (notionals[sides < 0] > 0).any())
    for role, values, wanted in (
        (Role.NOTIONAL, notionals, "a positive amount, as the side says buy or sell"),
        (Role.COUPON, coupons, "a positive coupon, as a seller receives it"),
    ):
        for row in np.flatnonzero(values < 0).tolist():
            cell = cell_at(column_map.by_role[role], row)
            if not (bought[row] and (signs_show_who_pays or coupons[row] < 0 or "(" in str(cell))):
                rows.fail(role, {row: unreadable(cell, wanted)})
    return sides * np.abs(notionals), np.abs(coupons)


def _maturity_cells(column_map: ColumnMap) -> Sequence[Cell]:
    """Each trade's maturity, or else its tenor."""
    ends, tenors = column_map.cells(Role.MATURITY), column_map.cells(Role.TENOR)
    return [tenor if is_blank(end) else end for end, tenor in zip(ends, tenors, strict=True)] if tenors else ends


def _maturities(cells: Sequence[Cell], rows: Rows, clock: Clock) -> tuple[Floats, dict[int, InputError]]:
    heading = rows.column_map.heading(Role.TENOR) or rows.column_map.heading(Role.MATURITY)
    day_first, unit = settled_order(cells), maturity_unit(heading, cells, rows.settings)

    def end(cell: Cell) -> int:
        maturity = read_maturity(cell, rows.mark, day_first, unit)
        has_passed = maturity.date is not None and maturity.date <= clock.origin
        return maturity.date or 0 if has_passed else clock.live_date(maturity)

    return read_as_floats(cells, end)


def _add_currencies_of_notionals(rows: Rows, labels: dict[Role, list[str]]) -> None:
    """Adds currencies from a sign such as €10m, or a heading such as Notional (EUR). A trade in another one fails."""
    symbols = _SYMBOLS | {"$": "AUD"} if rows.settings.currency is Currency.AUD else _SYMBOLS
    heading, cells = as_text(rows.column_map.heading(Role.NOTIONAL)), rows.column_map.cells(Role.NOTIONAL)
    in_heading = next((code.value for code in Currency if code in heading.upper()), "")

    def currency(cell: Cell) -> str:
        mark = CURRENCY_MARK.search(cell) if type(cell) is str else None
        return symbols.get(mark[0], mark[0]) if mark else in_heading

    codes = list(map(currency, cells)) if str in set(map(type, cells)) else [in_heading] * len(cells)
    stated = labels.setdefault(Role.CURRENCY, codes) if any(codes) else codes
    for row, (code, own) in enumerate(zip(codes, stated, strict=True) if stated is not codes else ()):
        if code and own and code != own and not ("$" in str(cells[row]) and own in _DOLLARS):
            reason = (
                f"it is in {code}, but the trade is in {own}. Give the notional in {own}, under the heading Notional"
            )
            rows.fail(Role.NOTIONAL, {row: InputError(reason)})


def _is_no_trade(column_map: ColumnMap, row: int) -> bool:
    """Whether the row is empty, or a total. A trade on Total SA has a side and a maturity."""

    def is_empty(*roles: Role) -> bool:
        cells = (cell_at(column, row) for role, column in column_map.by_role.items() if role in roles)
        return all(is_blank(cell) or is_just(cell, TOTALS) for cell in cells)

    has_total = any(is_just(cell_at(column, row), TOTALS) for column in column_map.headed.columns)
    return is_empty(Role.SIDE, Role.MATURITY) if has_total else is_empty(*NEEDED)
