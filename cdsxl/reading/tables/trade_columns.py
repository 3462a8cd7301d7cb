"""The columns of a book of trades."""

from collections.abc import Sequence

from cdsxl.errors import InputError
from cdsxl.market.conventions import Settings
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder, Layout
from cdsxl.reading.headers.header import NO_HEADER, Header, ask_for_column
from cdsxl.reading.headers.headings import role_of, says
from cdsxl.reading.headers.units import check_coupons, check_unit, maturity_unit
from cdsxl.reading.headers.wordings import LABEL_ROLES, Role
from cdsxl.reading.values.cells import Cell, shown
from cdsxl.reading.values.quantities import notional_quantity
from cdsxl.reading.values.table import Table, cells_of

NEEDED = (Role.NAME, Role.SIDE, Role.NOTIONAL, Role.MATURITY, Role.COUPON)
PAY_OR_RECEIVE = r"pay\W*(or\W*)?rec|receive\W*(or\W*)?pay"
_OPTIONAL = (*LABEL_ROLES, Role.FACTOR, Role.CONSTITUENTS, Role.STATUS, Role.EFFECTIVE_DATE, Role.RECOVERY)


def trade_columns(table: Table, settings: Settings, named_by: str) -> ColumnMap:
    """`named_by` is a heading that the quotes have too, which picks between columns such as Name and Ticker."""
    builder = _turned_if_need_be(table, settings)
    header, columns = builder.headed.header, builder.headed.columns
    # Under "Pay/Receive Fixed Rate" stands either the side or the rate.
    worded = [
        at
        for at, cell in enumerate(builder.header.open)
        if role_of(cell) is Role.COUPON and says(cell, PAY_OR_RECEIVE) and not builder.has_figures(at)
    ]
    for column in worded:
        builder.header.disregard(column)
    found = {
        Role.NAME: builder.take_name(named_by),
        Role.SIDE: builder.take(Role.SIDE)
        if builder.find(Role.SIDE) is not None
        else builder.use(next(iter(worded), None), Role.SIDE),
        Role.NOTIONAL: builder.take(Role.NOTIONAL),
        Role.MATURITY: builder.take(Role.MATURITY, Role.TENOR),
        Role.COUPON: builder.take(Role.COUPON),
    }
    builder.take_all(_OPTIONAL)
    if (count := builder.find(Role.CONSTITUENTS)) is not None and not builder.has_figures(count):
        builder.uses.pop(count, None)
    _, side, notional, maturity, coupon = found.values()
    signed = coupon is not None and _shows_the_side(builder, coupon, notional)
    missing = [role for role, column in found.items() if column is None and not (role is Role.SIDE and signed)]
    for role in missing:
        builder.doubt(_lacking(missing, role, [header[column] for column in builder.spare()]))
    if side is not None and says(header[side], "risk") and Role.SIDE not in builder.header.stated:
        builder.doubt(
            InputError(
                f"the heading {shown(header[side])} may mean credit risk: give the side of protection, under Side"
            )
        )
    if maturity is not None:
        with builder.noting():
            maturity_unit(header[maturity], columns[maturity], settings)
    if notional is not None:
        with builder.noting():
            check_unit(header[notional], columns[notional], notional_quantity(settings))
    if coupon is not None:
        with builder.noting():
            check_coupons(header[coupon], columns[coupon], table.decimal_mark, settings)
    return builder.column_map(Layout.TRADES)


def are_trades(table: Table, settings: Settings) -> bool:
    header = _turned_if_need_be(table, settings).header
    roles = set(map(header.role, range(len(header.cells))))
    return bool(roles & {Role.SIDE, Role.NOTIONAL}) and _count_roles(header.cells, settings) > 2


def _turned_if_need_be(table: Table, settings: Settings) -> ColumnMapBuilder:
    headed = table.headed()
    across = _count_roles(headed.header, settings)
    if across < len(NEEDED):
        sides = (cells_of(column[:50]) for column in headed.columns)
        if _count_roles(next((cells for cells in sides if any(map(role_of, cells))), ()), settings) > across:
            table = table.transposed()
            headed = table.headed()
    return ColumnMapBuilder(table, headed, settings)


def _count_roles(cells: Sequence[Cell], settings: Settings) -> int:
    header = Header(cells, settings)
    return len(set(map(header.role, range(len(cells)))).intersection((*NEEDED, Role.TENOR)))


def _shows_the_side(builder: ColumnMapBuilder, coupon: int, notional: int | None) -> bool:
    """A fund's report has a table for each side, under Pay or under Receive; or one with brackets on those that pay."""
    heading = builder.header.cells[coupon]
    if not says(heading, PAY_OR_RECEIVE):
        return says(heading, "pay|receive")
    cells = [*builder.sample(coupon), *(() if notional is None else builder.sample(notional))]
    return any(says(str(cell), r"^\W*[-(\N{MINUS SIGN}]") for cell in cells)


def _lacking(missing: Sequence[Role], role: Role, spare: Sequence[Cell]) -> InputError:
    doubt = f"the header row lacks {', '.join(missing)}; it needs {', '.join(NEEDED)}"
    if len(missing) == len(NEEDED):
        doubt += f". {NO_HEADER}"
    return ask_for_column(f"{doubt}. If a column holds the {role.lower()} under another heading", role, spare)
