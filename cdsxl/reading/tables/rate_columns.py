"""The columns of a table of rates."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from cdsxl.errors import Doubt, InputError, located
from cdsxl.market.conventions import Compounding, Currency, RateFamily, RateUnit, Settings
from cdsxl.reading import unused
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.column_map import ColumnMap, Layout
from cdsxl.reading.headers.header import Header
from cdsxl.reading.headers.headings import role_of, said_in, says, tenor_heading
from cdsxl.reading.headers.observations import are_dates, spell_out_tenors
from cdsxl.reading.headers.units import check_unit
from cdsxl.reading.headers.wordings import MATURITY_ROLES, QUOTE_ROLES, Role
from cdsxl.reading.quotes.pillars import Pillars, find_pillars
from cdsxl.reading.values.cells import Cell, is_blank, shown
from cdsxl.reading.values.maturities import maturity_in
from cdsxl.reading.values.quantities import rate_quantity
from cdsxl.reading.values.table import Table

WANTED = "one flat rate, or two columns: tenor and swap rate, or maturity and zero rate or discount factor"


class RateColumns(NamedTuple):
    pillars: Pillars
    role: Role | None  # of the figures; None where no heading says
    compounding: Compounding | None  # of zero rates
    is_flat: bool  # has no maturities, and so one rate for each currency or date
    currencies: Sequence[Cell]  # by entry; none if there is no such column
    dates: Sequence[Cell]  # of observation, likewise


def rate_columns(table: Table, settings: Settings) -> RateColumns:
    table = _with_a_row_a_rate(table)
    columns = _flat_rates(table, settings) or _curves(table, settings)
    pillars, heading = columns.pillars, columns.pillars.heading(1)
    first = (pillars.header and pillars.header.role(pillars.chosen[0])) if columns.is_flat else None
    shown_as = (first or Role.MATURITY, columns.role or _by_its_maturities(pillars))
    further = [Role.CURRENCY, *[Role.DATE] * bool(columns.dates)]
    unused.note(lambda: _with_remarks(pillars.column_map(Layout.RATES, shown_as, further), settings))
    with located(table.name):
        if role_of(heading) is None and says(heading, "forward|fwd"):
            raise InputError(f"found the column {shown(heading)}, but need {WANTED}")
        if columns.role is Role.RATE and _by_its_maturities(pillars) is Role.BOND_PRICE and not columns.is_flat:
            raise InputError(
                "swap rates need tenors beside them, not dates. Head these Zero rate if they run to those dates, or "
                "Flat rate if each is one day's"
            )
        if columns.role is not Role.BOND_PRICE and heading:
            check_unit(heading, pillars.columns[1], rate_quantity(settings))
        return columns._replace(compounding=_compounding(heading, settings) if columns.role is Role.ZERO_RATE else None)


def _flat_rates(table: Table, settings: Settings) -> RateColumns | None:
    """Beside dates, only the heading Flat rate tells them from a curve."""
    top = [cell for cell in table.top_row() if not is_blank(cell)]
    roles = set(map(role_of, top))
    says_so = roles <= {Role.CURRENCY, Role.DATE, Role.RATE} and any(says(cell, "flat") for cell in top)
    if len(roles) < 2 or not (says_so or roles == {Role.CURRENCY, Role.RATE}):
        return None
    first = Role.CURRENCY if Role.CURRENCY in roles else Role.DATE
    pillars = find_pillars(
        table, {first: lambda header: header.find(first), Role.RATE: _figure_column}, WANTED, settings
    )
    if first is Role.DATE:
        return RateColumns(pillars, Role.RATE, None, True, [], pillars.columns[0])
    return RateColumns(pillars, Role.RATE, None, True, pillars.columns[0], pillars.beside(Role.DATE))


def _curves(table: Table, settings: Settings) -> RateColumns:
    roles = {Role.TENOR: _time_column, Role.RATE: _figure_column}
    pillars = find_pillars(table, roles, WANTED, settings)
    tenors = pillars.further_column(Role.TENOR)
    if tenors is not None and role_of(pillars.heading(0)) is Role.DATE and _are_observed(pillars):
        pillars = find_pillars(table, roles | {Role.TENOR: lambda _: tenors}, WANTED, settings)
    return RateColumns(
        pillars, _role(pillars, settings), None, False, pillars.beside(Role.CURRENCY), _days_seen(pillars)
    )


def _days_seen(pillars: Pillars) -> Sequence[Cell]:
    """The further column of dates, unless it only spells out the tenors. One row shows nothing, so its heading must."""
    dates, column = pillars.beside(Role.DATE), pillars.further_column(Role.DATE)
    if column is None or pillars.header is None or not are_dates([cell for cell in dates if not is_blank(cell)]):
        return []
    is_maturity = (
        says(pillars.header.cells[column], "^dates?$")
        if len(dates) == 1
        else spell_out_tenors(dates, pillars.columns[0])
    )
    return [] if is_maturity else dates


def _are_observed(pillars: Pillars) -> bool:
    """Dates beside tenors are not maturities if either of them repeats."""
    tenors = pillars.beside(Role.TENOR)
    repeats = any(len(set(map(str, cells))) < len(cells) for cells in (pillars.columns[0], tenors))
    return repeats and all(map(maturity_in, tenors))


def _with_remarks(column_map: ColumnMap, settings: Settings) -> ColumnMap:
    """ISDA's files of IBOR curves mark their money-market rates with an M."""
    header, columns = column_map.headed.header, column_map.headed.columns
    marks = {
        str(mark).strip()
        for cell, column in zip(header, columns, strict=False)
        if says(cell, "type")
        for mark in column
    }
    if settings.rate_curve is RateFamily.IBOR or "M" not in marks:
        return column_map
    remark = (
        "its money-market rates suggest an IBOR curve, but it is read as RFR. If so, add the setting rate curve=IBOR"
    )
    return replace(column_map, remarks=[remark])


def are_rates(table: Table) -> bool:
    """For a table that may be anything. One with a column of quotes or of names is not."""
    header = [cell for cell in table.top_row() if not is_blank(cell)]
    roles = [Role.ZERO_RATE if not role_of(cell) and says(cell, r"^(zero|zc)\W") else role_of(cell) for cell in header]
    if set(roles).intersection((*QUOTE_ROLES, Role.NAME)):
        return False
    return Role.RATE in roles or (bool({Role.ZERO_RATE, Role.BOND_PRICE}.intersection(roles)) and None not in roles)


def _figure_column(header: Header) -> int | None:
    if Role.QUOTE in header.stated:
        return header.stated[Role.QUOTE]
    column = header.find(Role.RATE, Role.BOND_PRICE, Role.PRICE, Role.QUOTE, Role.ZERO_RATE)
    zero = (at for at, cell in enumerate(header.open) if says(cell, wordings.ZERO_RATES))
    return next(zero, None) if column is None else column


def _time_column(header: Header) -> int | None:
    """Where a table has both, rates go with the tenors and discount factors with the dates."""
    if header.find(Role.RATE) is not None:
        return header.find(Role.TENOR, Role.MATURITY, Role.DATE)
    return header.find(Role.MATURITY, Role.DATE, Role.TENOR)


def _role(pillars: Pillars, settings: Settings) -> Role | None:
    """The setting compounding makes zero rates of figures that do not say they are swap rates or discount factors."""
    heading = pillars.heading(1)
    role = role_of(heading)
    if role in (Role.BOND_PRICE, Role.PRICE):
        return Role.BOND_PRICE
    if role is Role.ZERO_RATE or says(heading, wordings.ZERO_RATES):
        return Role.ZERO_RATE
    if (
        settings.compounding
        and not says(heading, "swap|ois|par")
        and (role is Role.RATE or _are_small(pillars, settings))
    ):
        has_currency = settings.currency or pillars.beside(Role.CURRENCY)
        if has_currency and _by_its_maturities(pillars) is Role.RATE:
            raise InputError(
                f"{pillars.table.name}: with both a currency and the setting compounding, these could be swap rates "
                "or zero rates. Head the two columns Tenor, and Swap rate or Zero rate"
            )
        return Role.ZERO_RATE
    return Role.RATE if role is Role.RATE else None


def _are_small(pillars: Pillars, settings: Settings) -> bool:
    """Beside dates, figures with no heading are discount factors, unless they can only be rates."""
    errors = rate_quantity(settings).read_column(pillars.columns[1], pillars.table.decimal_mark)[1]
    return not errors and (settings.rate_unit is not RateUnit.PERCENT or _by_its_maturities(pillars) is Role.RATE)


def _by_its_maturities(pillars: Pillars) -> Role:
    first = maturity_in(pillars.columns[0][0])
    return Role.BOND_PRICE if first and first.date else Role.RATE


def _compounding(heading: Cell, settings: Settings) -> Compounding:
    said = next(map(Compounding, said_in(heading, wordings.COMPOUNDINGS)), None)
    if compounding := settings.compounding or said:
        return compounding
    *first, last = (f"compounding={each}" for each in Compounding)
    reason = f"the zero rates under {shown(heading)} need the setting {', '.join(first)} or {last}"
    raise Doubt(reason, "compounding", list(Compounding))


def _with_a_row_a_rate(table: Table) -> Table:
    """Swap rates with their tenors across and a row a day or a currency, or with their currencies across."""
    top = table.top_row()
    if type(top[0] if top else 0.0) is float:
        return table
    kept = [column for column, cell in enumerate(top) if role_of(cell) in (Role.DATE, Role.CURRENCY, *MATURITY_ROLES)]
    tenors = [column for column, cell in enumerate(top) if tenor_heading(cell)]
    currencies = [
        column for column, cell in enumerate(top) if isinstance(cell, str) and cell.strip() in tuple(Currency)
    ]
    has_maturities = any(role_of(top[column]) in MATURITY_ROLES for column in kept)
    across, role = (currencies, Role.CURRENCY) if has_maturities else (tenors, Role.TENOR)
    if not kept or len(across) < 2:
        return table
    start = list(table.rows).index(top)
    rows = [[*(top[column] for column in kept), role.value, Role.RATE.value]]
    numbers = [start]
    for number, row in enumerate(table.rows[start + 1 :], start + 1):
        filled = [column for column in across if not is_blank(row[column])]
        rows += ([*(row[column] for column in kept), top[at], row[at]] for at in filled)
        numbers += [number] * len(filled)
    return Table(table.name, rows, table.first_row, table.decimal_mark, row_numbers=numbers)
