"""Grids with their tenors down the side, which are turned before they are read."""

from itertools import islice

from cdsxl.errors import InputError
from cdsxl.market.conventions import Settings
from cdsxl.reading.headers.column_map import ColumnMapBuilder
from cdsxl.reading.headers.header import Header
from cdsxl.reading.headers.headings import is_no_quote, kind_in, may_hold, role_of, tenor_heading, tenor_mentioned
from cdsxl.reading.headers.units import hold_bond_prices, other_kind
from cdsxl.reading.headers.wordings import ANY_QUOTE_ROLES, MATURITY_ROLES, Role
from cdsxl.reading.values.cells import Cell, is_blank, shown, squeezed
from cdsxl.reading.values.maturities import maturity_in
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.table import SAMPLE, Headed

_NO_NAMES = (*MATURITY_ROLES, Role.DATE, Role.CURRENCY, Role.TIER, Role.CLAUSE, Role.BOND_PRICE, Role.ZERO_RATE)


def tenors_run_down(builder: ColumnMapBuilder) -> bool:
    """A lone tenor proves little, since 3M is also a company, so the corner may have to decide."""
    header = [cell for cell in builder.headed.header[:SAMPLE] if not is_blank(cell)]
    across = sum(map(bool, map(tenor_heading, header)))
    if across < 2 and Role.MATURITY in builder.header.stated:
        return True
    if builder.peek(*MATURITY_ROLES) is None and any(
        tenor_mentioned(cell) for cell in header if cell not in builder.header.open
    ):
        return False  # the user has named the column of one tenor
    sides = list(islice(filter(None, map(builder.sample, range(len(builder.headed.header)))), 2))
    down = max((sum(map(bool, map(tenor_heading, side))) for side in sides), default=0)
    if (across > 1) != (down > 1):
        return down > 1
    may_run_across = across > 0 or any(map(maturity_in, header)) or (not down and any(map(tenor_mentioned, header)))
    corner = role_of(header[0])
    may_run_down = down > 0 or (
        bool(sides) and (maturity_in(sides[0][0]) is not None or (corner in MATURITY_ROLES and not may_run_across))
    )
    if not (may_run_across and may_run_down):
        return may_run_down
    if down and corner not in (*MATURITY_ROLES, Role.NAME, Role.DATE):
        raise InputError("the tenors could run across or down: write Name above the names, or Tenor above the tenors")
    return corner in MATURITY_ROLES


def turned(builder: ColumnMapBuilder) -> ColumnMapBuilder:
    """The user's columns become rows. Those that are no names, such as an index, Days or DF, are emptied."""
    table, settings = builder.table.transposed(), builder.settings
    headed = _from_the_tenors(table.headed(), builder.header)
    labels = headed.columns[builder.headed.margin]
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
            column[row] = None
    result = ColumnMapBuilder(
        table, headed, settings, passed_over=[as_text(label) for label in passed_over if not is_blank(label)]
    )
    other = next((label for label in passed_over if kind_in(label)), None)
    if other and all(map(is_blank, labels)):
        doubts.append(other_kind(f"{shown(other)} is no name", kind_in(other), other))
    for doubt in doubts:
        result.doubt(doubt)
    return result


def _from_the_tenors(headed: Headed, original: Header) -> Headed:
    """Without an index, or whatever else stands before the tenors."""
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
    return role in _NO_NAMES or (is_no_quote(label) and len(squeezed(label)) <= 8)  # not Change Healthcare


def _are_bond_prices(headed: Headed, row: int) -> bool:
    """DF is also a ticker."""
    return hold_bond_prices([column[row] for column in headed.columns])


def _among_the_names(label: Cell) -> InputError:
    return InputError(
        f"the column {shown(label)} stands among the names. Give it as a row under the tenors, with a figure for each "
        "name, or leave it out"
    )


def _role(label: Cell) -> Role | None:
    """T, R and RR are tickers here."""
    return role_of(label) if isinstance(label, str) and (len(squeezed(label)) > 2 or not label.isascii()) else None
