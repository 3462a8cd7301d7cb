"""Tells one curve from a grid, where neither has a row a day or a row a quote."""

from collections.abc import Sequence

from cdsxl.market.conventions import QuoteKind, Settings
from cdsxl.reading.headers.column_map import Layout
from cdsxl.reading.headers.header import Header
from cdsxl.reading.headers.headings import LOOSE, is_text, kind_in, ranked_role, role_of, tenor_heading, tenor_mentioned
from cdsxl.reading.headers.observations import are_dates
from cdsxl.reading.headers.units import are_bond_prices, hold_bond_prices
from cdsxl.reading.values.cells import Cell, is_blank, looks_numeric, squeezed
from cdsxl.reading.values.maturities import maturity_in
from cdsxl.reading.values.roles import QUOTE_ROLES, Role
from cdsxl.reading.values.table import SAMPLE, Table

Line = Sequence[Cell]


def curve_or_grid(table: Table, settings: Settings, *, has_trade_date: bool) -> Layout:
    rows = [row[:SAMPLE] for row in table.rows[:SAMPLE] if not all(map(is_blank, row))]
    if not rows:
        return Layout.CURVE_WITH_PRICES
    ignored = Header(rows[0], settings).ignored
    columns = [
        cells for at, cells in enumerate(zip(*rows, strict=True)) if at not in ignored and not all(map(is_blank, cells))
    ]
    if not columns:
        return Layout.CURVE_WITH_PRICES
    rows = list(zip(*columns, strict=True))
    top, side = rows[0], columns[0]
    if role_of(top[0]) in (Role.NAME, Role.DATE) and any(map(tenor_mentioned, top)):
        return Layout.GRID
    for lines in (columns, rows):
        if layout := _by_its_prices(lines, settings, has_trade_date):
            return layout
    if Role.QUOTE in Header(top, settings).stated or {"bid", "pxbid"} & {squeezed(str(cell)) for cell in top}:
        return Layout.CURVE
    for labels, others, second in ((top, side, rows[1:2]), (side, top, columns[1:2])):
        if any(map(_heads_quotes, labels)) and not any(map(tenor_heading, labels)):
            priced = len(labels) == 3 and role_of(labels[1]) is None and _heads_quotes(labels[2])
            return Layout.CURVE_WITH_PRICES if priced else Layout.CURVE
        if any(map(_is_name, others[1:])) and any(map(_is_maturity, labels[1:])):
            return Layout.CURVE_WITH_PRICES if len(others) == 3 and hold_bond_prices(second[0][1:]) else Layout.GRID
    if any(map(tenor_heading, top)) and not _is_maturity(top[0]):  # names that are numbers or dates
        return Layout.GRID
    if any(map(tenor_heading, side[1:])) and not _is_maturity(top[0]) and are_dates(top[1:]):
        return Layout.GRID
    two_wide = len(columns) == 2 or (len(rows) == 2 and len(columns) != 3)
    return Layout.CURVE if two_wide else Layout.CURVE_WITH_PRICES


def _by_its_prices(lines: Sequence[Line], settings: Settings, has_trade_date: bool) -> Layout | None:
    """The layout that a column of prices shows, if any. A Price is a bond's or the CDS's, never a spread or a name."""
    prices = [line for line in lines if role_of(line[0]) in (Role.BOND_PRICE, Role.ZERO_RATE, Role.PRICE)]
    if not prices:
        return Layout.CURVE if len(lines) == 2 and kind_in(lines[1][0]) is QuoteKind.PRICE else None
    has_quotes = any(role_of(line[0]) in QUOTE_ROLES for line in lines) or settings.column(Role.QUOTE)
    if all(role_of(line[0]) is Role.PRICE and not are_bond_prices(line[0], line[1:]) for line in prices) and (
        len(lines) == 2 or has_trade_date or settings.quote is QuoteKind.PRICE
    ):
        names = [
            line for line in lines[1:] if is_text(line[0]) and not role_of(line[0]) and any(map(looks_numeric, line))
        ]
        return Layout.GRID if len(names) > 1 and not has_quotes else Layout.CURVE
    names = [line for line in lines[1:] if _may_be_a_name(line[0]) and any(map(looks_numeric, line[1:]))]
    return Layout.COURSE if len(names) > 1 and not has_quotes else Layout.CURVE_WITH_PRICES


def _heads_quotes(cell: Cell) -> bool:
    ranked = ranked_role(cell)
    return ranked is not None and ranked[0] in QUOTE_ROLES and ranked[1] < LOOSE


def _may_be_a_name(cell: Cell) -> bool:
    return (
        (is_text(cell) or cell == "3M")
        and not role_of(cell)
        and squeezed(str(cell)) not in ("bid", "ask", "pxbid", "pxask")
    )


def _is_name(cell: Cell) -> bool:
    return is_text(cell) and not tenor_heading(cell)


def _is_maturity(cell: Cell) -> bool:
    return bool(tenor_heading(cell) or maturity_in(cell))
