"""Grids with their tenors down the side, which are turned before they are read."""

from typing import cast

from cdsxl.errors import InputError
from cdsxl.market.conventions import Settings
from cdsxl.reading.headers.column_map import ColumnMapBuilder
from cdsxl.reading.headers.header import Header
from cdsxl.reading.headers.headings import is_no_quote, kind_in, may_hold, role_of, tenor_heading
from cdsxl.reading.headers.plausibility import check_names_share_a_unit
from cdsxl.reading.headers.units import hold_bond_prices, other_kind
from cdsxl.reading.values.cells import Cell, is_blank, shown, squeezed
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.roles import ANY_QUOTE_ROLES, MATURITY_ROLES, Role
from cdsxl.reading.values.table import SAMPLE, Headed, cells_of, filled

_NO_NAMES = (*MATURITY_ROLES, Role.DATE, Role.CURRENCY, Role.TIER, Role.CLAUSE, Role.BOND_PRICE, Role.ZERO_RATE)


def turned(builder: ColumnMapBuilder) -> ColumnMapBuilder:
    """The user's columns become rows. Those that are no names, such as an index, Days or DF, are emptied."""
    table, settings = builder.table.transposed(), builder.settings
    headed = _from_the_tenors(table.headed(), builder.header)
    labels = cells_of(headed.columns[builder.headed.margin])
    named = Header(labels, settings)
    prices = {
        row for row, label in enumerate(labels) if role_of(label) is Role.BOND_PRICE and _are_bond_prices(headed, row)
    }
    doubts, passed_over = [], []
    for row, label in enumerate(labels):
        role = _role(label)
        if row in named.ignored | prices or named.stated.get(Role.QUOTE, row) != row:
            pass
        elif role in (Role.RECOVERY, Role.COUPON) or squeezed(str(label)) in ("recov", "lgd"):
            doubts.append(_among_the_names(label))
        elif Role.QUOTE in named.stated or not _is_no_name(label, settings):
            continue
        elif role is Role.CURRENCY and settings.currency:
            stated = {as_text(column[row]).strip().upper() for column in headed.columns} - {"", as_text(label).upper()}
            if stated - {settings.currency}:
                doubts.append(InputError(f"the quotes are in {min(stated)}, but the currency is {settings.currency}"))
        passed_over.append(label)
        for column in headed.columns:
            cast(list[Cell], column)[row] = None
    result = builder.viewing(table, headed)
    result.passed_over += map(as_text, filled(passed_over))
    result.header.stated.pop(Role.MATURITY, None)  # its heading is now the corner, over the names
    kept = {as_text(label): row for row, label in enumerate(labels[:SAMPLE]) if not is_blank(label)}
    check_names_share_a_unit(result, {name: [cells[row] for cells in headed.columns[1:]] for name, row in kept.items()})
    other = next((label for label in passed_over if kind_in(label)), None)
    if other and all(map(is_blank, labels)):
        doubts.append(other_kind(f"{shown(other)} is no name", kind_in(other), other))
    for doubt in doubts:
        result.doubt(doubt)
    return result


def _from_the_tenors(headed: Headed, original: Header) -> Headed:
    """The table from its tenors on, without an index or whatever else stands before them."""
    below = [column[0] for column in headed.columns if len(column)]
    on_top = any(map(tenor_heading, headed.header)) or role_of(headed.header[0]) in MATURITY_ROLES
    skipped = bool(below) and not on_top and (any(map(tenor_heading, below)) or _role(below[0]) in MATURITY_ROLES)
    count = original.stated.get(Role.MATURITY, headed.margin + skipped) - headed.margin
    if count <= 0:
        return headed
    header = [column[count - 1] for column in headed.columns]
    return Headed(headed.margin + count, header, [column[count:] for column in headed.columns])


def _is_no_name(label: Cell, settings: Settings) -> bool:
    role = _role(label)
    if role in ANY_QUOTE_ROLES:
        return not may_hold(label, settings.quote_kind)
    return role in _NO_NAMES or (is_no_quote(label) and len(squeezed(str(label))) <= 8)  # not Change Healthcare


def _are_bond_prices(headed: Headed, row: int) -> bool:
    """Whether a row holds bond prices, whatever its label says: DF is also a ticker."""
    return hold_bond_prices([column[row] for column in headed.columns])


def _among_the_names(label: Cell) -> InputError:
    return InputError(
        f"the column {shown(label)} stands among the names. Give it as a row under the tenors, with a figure for each "
        "name, or leave it out"
    )


def _role(label: Cell) -> Role | None:
    """The role of a label among names, where T, R and RR are tickers."""
    return role_of(label) if isinstance(label, str) and (len(squeezed(label)) > 2 or not label.isascii()) else None
