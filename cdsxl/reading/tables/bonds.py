"""A list of fixed-coupon bonds, with a row a bond."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np

from cdsxl.core.curves import Flags, Floats
from cdsxl.errors import InputError
from cdsxl.limits import MAX_YEARS
from cdsxl.market.conventions import BondDayCount, QuoteKind, RateUnit, Settings
from cdsxl.market.dates import add_business_days, months_after
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.binding import Schema
from cdsxl.reading.headers.bonds_or_cds import price_column
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder, Layout
from cdsxl.reading.headers.header import ask_to_ignore
from cdsxl.reading.headers.headings import is_just, says
from cdsxl.reading.headers.units import check_unit, has_bare_numbers
from cdsxl.reading.records import NamedRows
from cdsxl.reading.tables.rows import Rows
from cdsxl.reading.values import bond_terms
from cdsxl.reading.values.cells import Cell, is_blank, shown
from cdsxl.reading.values.dates import read_date, settled_order
from cdsxl.reading.values.figures import read_distinct
from cdsxl.reading.values.labels import read_yes_or_no
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.quantities import RECOVERY, quote_quantity
from cdsxl.reading.values.roles import Role

_NEEDED = (Role.NAME, Role.MATURITY, Role.COUPON, Role.PRICE)
_TERMS = (Role.FREQUENCY, Role.DAY_COUNT, Role.SETTLEMENT, Role.WORKOUT_DATE, Role.CALLABLE)
_NO_WORKOUT = "a callable bond needs a Workout date, which then serves as its maturity"


@dataclass(frozen=True, eq=False)
class BondList(NamedRows):
    maturities: Floats  # or workout dates
    coupons: Floats  # fractions
    prices: Floats  # clean, per 100
    # These are NaN where a bond does not say.
    frequencies: Floats
    day_counts: Floats  # places in BondDayCount
    settlements: Floats
    recoveries: Floats


def bond_schema(named_by: str = "") -> Schema:
    """`named_by` is a heading that the quotes have too, which picks between columns such as Name and Ticker."""
    wanted = f"a header with {', '.join(_NEEDED)}, then a row a bond"
    optional = (*_TERMS, Role.TIER, Role.CURRENCY, Role.CLAUSE, Role.RECOVERY)
    return Schema(Layout.BONDS, wanted, _NEEDED, optional, (), partial(_choose, named_by=named_by), _check)


def _choose(builder: ColumnMapBuilder, named_by: str) -> None:
    header = builder.header
    builder.take_name(named_by or "Issuer")  # beside which Name is the bond's own
    clean = [at for at in builder.spare() if header.role(at) is Role.PRICE and says(header.open[at], "clean")]
    if builder.take_one(Role.PRICE, header.best(Role.PRICE) if Role.PRICE in header.stated else clean) is None:
        builder.use(None if header.best(Role.PRICE) else price_column(builder), Role.PRICE)
    if not header.best(Role.DAY_COUNT):  # as under Basis
        day_counts = [
            at
            for at in builder.spare()
            if any(bond_terms.day_count_in(x) or is_just(x, r"act\w*/36[05]f?") for x in builder.sample(at)[:20])
        ]
        builder.take_one(Role.DAY_COUNT, day_counts)


def _check(builder: ColumnMapBuilder) -> None:
    """Units, and the rows of what is not valued."""
    header, settings = builder.header.cells, builder.settings
    name, coupon, price = (builder.taken(role) or 0 for role in (Role.NAME, Role.COUPON, Role.PRICE))
    builder.failures |= _not_valued(builder, name)
    builder.idle_rows |= builder.failures.keys()
    if says(header[price], wordings.DIRTY_PRICE):
        builder.doubt(InputError(f"the column {shown(header[price])} includes accrued interest: give clean prices"))
    stated = settings.bond_frequency, settings.bond_day_count, settings.settlement_days
    unsaid = [
        role for role, value in zip(_TERMS, stated, strict=False) if value is None and builder.taken(role) is None
    ]
    if unsaid:
        builder.remarks.append(
            f"nothing gives the {', '.join(unsaid)}: the usual terms are taken, for USD and EUR alone"
        )
    cells = builder.cells(coupon)
    unit = bond_terms.coupon_unit(cells, builder.table.decimal_mark, settings)
    check_unit(header[coupon], cells, bond_terms.COUPONS[unit])
    is_judged_decimal = unit is RateUnit.DECIMAL and not settings.bond_coupon_unit
    if is_judged_decimal and says(header[coupon], wordings.UNITS["%"]) and has_bare_numbers(cells):
        raise bond_terms.BOND_COUPON_UNITS.asked(f"{shown(header[coupon])} says %, but no coupon is above 0.25")


def _not_valued(builder: ColumnMapBuilder, name: int) -> dict[int, InputError]:
    """By row, as the bond's name, a column of types, or a column for that feature shows it."""
    header, workouts = builder.header.open, builder.cells(builder.taken(Role.WORKOUT_DATE))
    by_name = InputError("its name shows a floating or perpetual bond, which is not valued: leave it out")
    failures = dict.fromkeys(_rows_saying(builder.cells(name), wordings.NAME_OF_NO_FIXED_BOND), by_name)
    for column, (what, words) in product(builder.spare(), wordings.BOND_FEATURES.items()):
        heading, cells = header[column], builder.cells(column)
        if says(heading, words):
            found = [row for row, cell in enumerate(cells) if _says_yes(cell)]
        else:
            found = _rows_saying(cells, words) if says(heading, wordings.BOND_TYPE_COLUMN) else []
        for row in found:
            if what != "callable" or not (workouts and _says_yes(workouts[row])):
                rule = _NO_WORKOUT if what == "callable" else "such a bond is not valued"
                reason = f"{shown(cells[row])} under {shown(heading)} shows that it is {what}, and {rule}"
                failures.setdefault(row, ask_to_ignore(f"{reason}. If it is not, pass over that column", [heading]))
    return failures


def _rows_saying(cells: Sequence[Cell], words: str) -> list[int]:
    return [row for row, shows in enumerate(read_distinct(cells, partial(says, pattern=words))) if shows]


def _says_yes(cell: Cell) -> bool:
    return not is_just(as_text(cell), f"{wordings.NO_ENTRY}|0")


def read_bonds(column_map: ColumnMap, today: int | None, settings: Settings) -> BondList:
    """With no `today`, no date is judged against it."""
    rows = Rows(column_map, settings)
    names, keys, labels = rows.names()
    maturities, workouts = rows.dates(Role.MATURITY, needed=True), rows.dates(Role.WORKOUT_DATE)
    prices = rows.figures(Role.PRICE, quote_quantity(QuoteKind.PRICE, settings), needed=True)
    unit = bond_terms.coupon_unit(column_map.by_role[Role.COUPON], rows.mark, settings)
    coupons = rows.figures(Role.COUPON, bond_terms.COUPONS[unit], needed=True)
    if unit is RateUnit.PERCENT and not settings.bond_coupon_unit:
        rows.fail(Role.COUPON, bond_terms.fractions_among_percents(column_map.by_role[Role.COUPON], rows.mark, prices))
    frequencies = rows.each(Role.FREQUENCY, bond_terms.read_frequency)
    day_counts = rows.each(Role.DAY_COUNT, lambda cell: list(BondDayCount).index(bond_terms.read_day_count(cell)))
    settlements, recoveries = _settlements(rows, today or 0), rows.figures(Role.RECOVERY, RECOVERY)

    def refuse(role: Role, faulty: Flags, reason: str) -> None:
        rows.fail(role, dict.fromkeys(np.flatnonzero(faulty).tolist(), InputError(reason)))

    ends = np.where(np.isnan(workouts), maturities, workouts)
    refuse(Role.CALLABLE, (rows.each(Role.CALLABLE, read_yes_or_no) == 1) & np.isnan(workouts), _NO_WORKOUT)
    refuse(Role.WORKOUT_DATE, workouts > maturities, "it is after the maturity: correct one of them")
    if today:
        refuse(Role.SETTLEMENT, settlements < today, "it is before the trade date: give the day that the price is for")
        refuse(Role.MATURITY, ends > months_after(today, 12 * MAX_YEARS), f"the limit is {MAX_YEARS} years from now")
    needed = zip(*map(column_map.cells, _NEEDED), strict=True)
    blanks = [row for row, cells in enumerate(needed) if row in rows.failures and _is_no_bond(*cells)]
    return BondList(
        **rows.named(names, keys, labels, blanks),
        maturities=ends,
        coupons=coupons,
        prices=prices,
        frequencies=frequencies,
        day_counts=day_counts,
        settlements=settlements,
        recoveries=recoveries,
    )


def _settlements(rows: Rows, today: int) -> Floats:
    """Dates, or business days from the trade date."""
    day_first = settled_order([*rows.column_map.cells(Role.SETTLEMENT), *rows.column_map.cells(Role.MATURITY)])

    def read(cell: Cell) -> int:
        if is_just(as_text(cell), r"(t ?\+ ?)?\d\d?"):
            return add_business_days(today, bond_terms.read_settlement_days(cell), rows.settings.holidays)
        return read_date(cell, day_first)

    return rows.each(Role.SETTLEMENT, read)


def _is_no_bond(name: Cell, maturity: Cell, coupon: Cell, price: Cell) -> bool:
    """An empty row, or a total."""
    return is_blank(maturity) and (is_just(name, wordings.NOT_A_NAME) or all(map(is_blank, (name, coupon, price))))
