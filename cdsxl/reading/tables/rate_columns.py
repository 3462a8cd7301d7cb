"""The columns of a table of rates."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from cdsxl.errors import Doubt, InputError
from cdsxl.market.conventions import Compounding, Currency, RateFamily, RateKind, RateUnit, Settings
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.binding import Schema, bind
from cdsxl.reading.headers.column_map import ColumnMapBuilder, Layout
from cdsxl.reading.headers.finding import find_table
from cdsxl.reading.headers.headings import role_of, said_in, says, tenor_heading
from cdsxl.reading.headers.observations import are_dates, spell_out_tenors
from cdsxl.reading.headers.plausibility import check_rates
from cdsxl.reading.headers.rivals import take_role
from cdsxl.reading.headers.units import check_unit
from cdsxl.reading.quotes.pillars import Pillars, pillars_of
from cdsxl.reading.values.cells import Cell, is_blank, shown
from cdsxl.reading.values.maturities import maturity_in
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.quantities import rate_quantity
from cdsxl.reading.values.roles import MATURITY_ROLES, QUOTE_ROLES, Role
from cdsxl.reading.values.table import SAMPLE, Table, filled

WANTED = "one flat rate, or two columns: tenor and swap rate, or maturity and zero rate or discount factor"
_KINDS = {RateKind.SWAP: Role.RATE, RateKind.ZERO: Role.ZERO_RATE, RateKind.DISCOUNT_FACTOR: Role.BOND_PRICE}
_FIGURES = tuple(_KINDS.values())


class RateColumns(NamedTuple):
    pillars: Pillars
    role: Role | None  # of the figures; None where no heading says
    compounding: Compounding | None  # of zero rates
    is_flat: bool  # has no maturities, and so one rate for each currency or date
    currencies: Sequence[Cell]  # by entry; none if there is no such column
    dates: Sequence[Cell]  # of observation, likewise


def rate_columns(table: Table, settings: Settings) -> RateColumns:
    table = _with_a_row_a_rate(find_table(table))
    first = _keys_flat_rates(table)
    column_map = bind(rate_schema(first), table, settings)
    figures = next(use.role for use in column_map.uses.values() if use.role in _FIGURES)
    pillars = pillars_of(column_map, (first or Role.MATURITY, figures), WANTED, settings)
    heading = pillars.heading(1)
    is_said = figures is Role.ZERO_RATE or settings.rate_kind or _said_by(heading) or first
    compounding = _compounding(heading, settings) if figures is Role.ZERO_RATE else None
    beside = pillars.beside(Role.CURRENCY), pillars.beside(Role.DATE)
    return RateColumns(pillars, figures if is_said else None, compounding, first is not None, *beside)


def rate_schema(first: Role | None) -> Schema:
    """`first` is what each row is the flat rate of, or None for rates by maturity."""
    others = tuple(role for role in (Role.CURRENCY, Role.DATE, Role.ZERO_RATE, Role.BOND_PRICE) if role is not first)
    needed, choose = (first or Role.TENOR, Role.RATE), partial(_choose, first=first)
    return Schema(Layout.RATES, WANTED, needed, (), others, choose, _check, by_position=True)


def _keys_flat_rates(table: Table) -> Role | None:
    """What each row is the flat rate of, if there are no maturities. Beside dates, only a heading can say so."""
    top = filled(table.top_row())
    roles = set(map(role_of, top))
    says_so = roles <= {Role.CURRENCY, Role.DATE, Role.RATE} and any(says(cell, "flat") for cell in top)
    if len(roles) < 2 or not (says_so or roles == {Role.CURRENCY, Role.RATE}):
        return None
    return Role.CURRENCY if Role.CURRENCY in roles else Role.DATE


def _choose(builder: ColumnMapBuilder, first: Role | None) -> None:
    header, kind = builder.header, builder.settings.rate_kind
    if not builder.headed.has_header:
        return
    zero = [at for at, cell in enumerate(header.open) if says(cell, wordings.ZERO_RATES)]
    stated = [Role.RATE] * (Role.RATE in header.stated) + ([_KINDS[kind]] if kind else [])
    dated = [at for at in builder.spare() if are_dates(builder.sample(at))]
    if not (first or builder.settings.compounding) and dated and set(header.best(*MATURITY_ROLES)) <= set(dated):
        stated.append(Role.BOND_PRICE)  # with no tenors, a Rate beside the factors is no swap rate
    columns = header.best(*stated, Role.RATE, Role.BOND_PRICE, Role.PRICE, Role.QUOTE, Role.ZERO_RATE) or zero[:1]
    figures = builder.take_one(Role.RATE, columns)
    if first is None:
        # Where a table has both, rates go with the tenors and discount factors with the dates.
        by_tenor = figures is not None and (_KINDS[kind] if kind else role_of(header.cells[figures])) is Role.RATE
        roles = (Role.TENOR, Role.MATURITY, Role.DATE) if by_tenor else (Role.MATURITY, Role.DATE, Role.TENOR)
        tenors, times = builder.find(Role.TENOR), header.best(*roles)
        if tenors is not None and header.role(times[0]) is Role.DATE and _are_observed(builder, times[0], tenors):
            times = [tenors]
        builder.take_one(Role.TENOR, times or (dated if len(dated) == 1 and figures not in dated else []))
    take_role(builder, Role.CURRENCY)
    date = builder.find(Role.DATE)
    if date is not None and (first or _are_days_seen(builder, date)):
        builder.take(Role.DATE)


def _are_observed(builder: ColumnMapBuilder, dates: int, tenors: int) -> bool:
    """Dates beside tenors are not maturities if either of them repeats."""
    columns = [filled(builder.cells(column)) for column in (dates, tenors)]
    return any(len(set(map(str, cells))) < len(cells) for cells in columns) and all(map(maturity_in, columns[1]))


def _are_days_seen(builder: ColumnMapBuilder, column: int) -> bool:
    """Whether further dates do more than spell out the tenors. One row shows nothing, so its heading must."""
    dates, tenors = builder.sample(column), builder.cells(builder.taken(Role.TENOR))
    if column in builder.uses or not are_dates(dates):
        return False
    if len(dates) == 1 == len(filled(tenors)):
        return not says(builder.header.cells[column], "^dates?$")
    return not (tenors and spell_out_tenors(builder.cells(column), tenors))


def _check(builder: ColumnMapBuilder) -> None:
    """Tells the kind of rate, and checks its unit."""
    column, times, settings = builder.taken(Role.RATE) or 0, builder.taken(Role.TENOR), builder.settings
    heading, cells = builder.header.cells[column], builder.cells(column)
    first = None if times is None else maturity_in(next(iter(builder.sample(times)), None))
    is_dated = bool(first and first.date)
    builder.use(times, Role.MATURITY)
    if role_of(heading) is None and says(heading, "forward|fwd"):
        raise InputError(f"found the column {shown(heading)}, but need {WANTED}")
    role = Role.RATE if times is None else _kind(builder, heading, cells, is_dated)
    builder.use(column, role)
    if role is Role.RATE and is_dated:
        raise Doubt(
            "swap rates need tenors beside them, not dates. If these run to those dates, head them Zero rate or add "
            "the setting rate kind=zero; if each is one day's, head them Flat rate",
            "rate kind",
            [RateKind.ZERO],
        )
    types = [at for at in builder.spare() if says(builder.header.cells[at], "type")]
    if settings.rate_curve is not RateFamily.IBOR and any("M" in map(as_text, builder.cells(at)) for at in types):
        builder.remarks.append(  # ISDA's files of IBOR curves mark their money-market rates so
            "its money-market rates suggest an IBOR curve, but it is read as RFR. If so, add the setting rate "
            "curve=IBOR"
        )
    with builder.noting():
        if role is not Role.BOND_PRICE:
            check_unit(heading, cells, rate_quantity(settings))
            check_rates(heading, cells, builder.table.decimal_mark, settings)
    if role is Role.ZERO_RATE:
        _compounding(heading, settings)


def _said_by(heading: Cell) -> Role | None:
    role = role_of(heading)
    if role in (Role.BOND_PRICE, Role.PRICE):
        return Role.BOND_PRICE
    return Role.ZERO_RATE if says(heading, wordings.ZERO_RATES) else role if role in _FIGURES else None


def _kind(builder: ColumnMapBuilder, heading: Cell, cells: Sequence[Cell], is_dated: bool) -> Role:
    """The setting compounding makes zero rates of figures that do not say they are swap rates or discount factors."""
    settings, said = builder.settings, _said_by(heading)
    if settings.rate_kind or said in (Role.BOND_PRICE, Role.ZERO_RATE):
        return _KINDS[settings.rate_kind] if settings.rate_kind else said or Role.RATE
    # Beside dates, figures with no heading are discount factors, unless they can only be rates.
    could_be_zero = settings.compounding and not says(heading, "swap|ois|par")
    in_percent = settings.rate_unit is RateUnit.PERCENT and is_dated
    if could_be_zero and (
        said or not (in_percent or rate_quantity(settings).read_column(cells, builder.table.decimal_mark)[1])
    ):
        if (settings.currency or builder.taken(Role.CURRENCY) is not None) and not is_dated:
            reason = (
                "with both a currency and the setting compounding, these could be swap rates or zero rates. Add the "
                "setting rate kind=swap or rate kind=zero, or head the two columns Tenor, and Swap rate or Zero rate"
            )
            raise Doubt(reason, "rate kind", [RateKind.SWAP, RateKind.ZERO])
        return Role.ZERO_RATE
    return said or (Role.BOND_PRICE if is_dated else Role.RATE)


def are_rates(builder: ColumnMapBuilder) -> bool:
    """For a table that may be anything. One with a column of quotes or of names is not."""
    settings, header = builder.settings, filled(builder.header.cells)
    roles = [Role.ZERO_RATE if not role_of(cell) and says(cell, r"^(zero|zc)\W") else role_of(cell) for cell in header]
    if set(roles).intersection((*QUOTE_ROLES, Role.NAME)) or settings.column(Role.QUOTE):
        return False
    table = builder.table.transposed() if builder.table.across else builder.table
    long = _with_a_row_a_rate(table)
    has_names = Role.NAME in map(role_of, table.top_row())
    if (
        long is not table
        and not has_names
        and Role.CURRENCY in map(role_of, long.top_row())
        and settings.spread_unit is None
    ):
        return not rate_quantity(settings).read_column([row[-1] for row in long.rows[1:SAMPLE]], table.decimal_mark)[1]
    is_curve = bool({Role.ZERO_RATE, Role.BOND_PRICE}.intersection(roles)) and None not in roles
    return is_curve or Role.RATE in (*roles, *builder.header.stated)


def _compounding(heading: Cell, settings: Settings) -> Compounding:
    said = next(map(Compounding, said_in(heading, wordings.COMPOUNDINGS)), None)
    if compounding := settings.compounding or said:
        return compounding
    *first, last = (f"compounding={each}" for each in Compounding)
    reason = f"the zero rates under {shown(heading)} need the setting {', '.join(first)} or {last}"
    if not (settings.rate_kind or says(heading, "z[eé]ro")):
        raise Doubt(
            f"{reason}; or if they are swap rates, rate kind=swap",
            "compounding",
            list(Compounding),
            otherwise=("rate kind", "swap"),
        )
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
    return replace(table, rows=rows, row_numbers=numbers)
