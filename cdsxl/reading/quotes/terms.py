"""The terms of each curve of quotes: whose it is, when it was seen, and its recovery and coupon or the call's."""

import re

import numpy as np

from cdsxl.core.curves import Flags, Floats
from cdsxl.errors import CdsError, Doubt, InputError
from cdsxl.market.conventions import Settings
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.column_map import ColumnMapBuilder
from cdsxl.reading.headers.header import ask_to_ignore
from cdsxl.reading.headers.headings import is_just, kind_in, role_of, says
from cdsxl.reading.headers.observations import dates_among
from cdsxl.reading.headers.plausibility import check_coupons
from cdsxl.reading.headers.rivals import take_role
from cdsxl.reading.records import KINDS, QuoteTable
from cdsxl.reading.values.cells import Cell, is_blank, shown, unreadable
from cdsxl.reading.values.dates import date_in, settled_order
from cdsxl.reading.values.figures import read_as_floats, read_distinct
from cdsxl.reading.values.labels import read_yes_or_no
from cdsxl.reading.values.names import name_keys
from cdsxl.reading.values.quantities import read_recovery, without_unquoted
from cdsxl.reading.values.roles import ANY_QUOTE_ROLES, MATURITY_ROLES, QUOTE_TABLE_ROLES, Role
from cdsxl.reading.values.table import Column, Given, cells_of

HAS_DEFAULTED = "it has defaulted, as its Defaulted cell says, and so has no curve"
_OWN_RULES = (
    Role.NAME,
    Role.KEY,
    Role.DATE,
    *MATURITY_ROLES,
    Role.QUOTE,
    Role.BOND_PRICE,
    Role.KIND,
    Role.DEFAULTED,
    Role.GROUP,
    Role.COUNTRY,
)
_STAND_INS = (Role.COUNTRY, Role.COUNTERPARTY)  # they name a quote where nothing else does


def quote_roles(settings: Settings, also: tuple[Role, ...] = ()) -> tuple[Role, ...]:
    """All that a table of quotes can have, with any that the caller `also` reads."""
    return tuple(dict.fromkeys((*QUOTE_TABLE_ROLES, *[Role.COUPON] * settings.quote_kind.needs_coupon, *also)))


def take_terms(builder: ColumnMapBuilder) -> None:
    """Takes tier, currency, clause, kind of quote, default, recovery, and any further role that the caller reads."""
    for role in builder.roles:
        if role not in _OWN_RULES and builder.taken(role) is None:
            take_role(builder, role)
    factor = builder.taken(Role.FACTOR)
    if factor is not None and builder.sample(factor) and not builder.has_figures(factor):
        del builder.uses[factor]  # a label, such as a risk factor's name
    kinds = (column for column in builder.spare() if _holds_kinds(builder, column))
    builder.use(builder.header.stated.get(Role.KIND, next(kinds, None)), Role.KIND)
    defaulted = builder.find(Role.DEFAULTED)
    if defaulted is not None and (
        not is_just(builder.header.open[defaulted], "default.{0,4}") or _holds_defaults(builder, defaulted)
    ):
        builder.take(Role.DEFAULTED)
    elif any(map(says_defaulted, builder.cells(status := builder.find(Role.STATUS)))):
        builder.use(status, Role.DEFAULTED)
    if (coupon := builder.taken(Role.COUPON)) is not None:
        with builder.noting():
            heading, cells = builder.headed.header[coupon], builder.headed.columns[coupon]
            check_coupons(heading, cells, builder.table.decimal_mark, builder.settings)


def says_defaulted(cell: Cell) -> bool:
    return is_just(cell, "(in )?default(ed)?|credit event")


def _holds_kinds(builder: ColumnMapBuilder, column: int) -> bool:
    """Whether the column gives kinds of quote. Under a heading such as Type one cell shows it, and else all must."""
    role, cells = builder.header.role(column), builder.sample(column)
    if role is Role.KIND:
        has_spreads = builder.varies(column) and any(says(cell, wordings.ANY_SPREAD) for cell in cells)
        return has_spreads or any(kind_in(cell) or says(cell, wordings.ONE_SIDE) for cell in cells)
    are_kinds = (role_of(cell) in ANY_QUOTE_ROLES or is_just(cell, "par|quoted|conv(entional)?") for cell in cells)
    return role is None and all(are_kinds) and any(map(kind_in, cells))


def _holds_defaults(builder: ColumnMapBuilder, column: int) -> bool:
    """Whether the column marks defaults. Under a bare Default may as well stand a probability or a loss."""
    cells = builder.sample(column)
    answers = [answer for answer in read_distinct(cells, read_yes_or_no) if isinstance(answer, bool)]
    return says(builder.header.cells[column], "defaulted") or len(answers) + len(dates_among(cells)) == len(cells)


def not_understood(heading: Cell, plain: str) -> Doubt:
    return ask_to_ignore(
        f"the heading {shown(heading)} is not understood: write {plain} to use it, or pass over it", [heading]
    )


def unheaded_name(builder: ColumnMapBuilder, *, may_repeat: bool) -> int | None:
    """Where no heading says Name: the first column of words that tells rows apart, or else the likeliest one."""
    spare = [column for column in builder.spare() if builder.sample(column)]
    words = [column for column in spare if builder.has_words(column)]
    if words and not may_repeat and not _repeats(builder, words[0]):
        return words[0]
    likely = [
        column
        for column in words
        if builder.header.role(column) in (None, *_STAND_INS)
        and not says(builder.header.cells[column], wordings.GROUPINGS)
    ]
    return next(iter(likely or words or spare), None)


def stand_in_name(builder: ColumnMapBuilder) -> int | None:
    column = builder.peek(*_STAND_INS)
    return column if column is not None and builder.has_words(column) else None


def is_row_numbers(builder: ColumnMapBuilder, column: int) -> bool:
    """Whole numbers that count up by one, or that never repeat under a heading such as Unnamed: 0."""
    heading, cells = builder.header.cells[column], builder.sample(column)
    counts = [int(float(str(cell))) for cell in cells if re.fullmatch(r"[0-9]{1,9}(\.0)?", str(cell).strip())]
    if not len(cells) == len(counts) == len(set(counts)) > 0:
        return False
    counts_up = counts[0] <= 1 < len(counts) and counts == list(range(counts[0], counts[0] + len(counts)))
    return counts_up or is_blank(heading) or is_just(heading, wordings.ROW_NUMBERS)


def _repeats(builder: ColumnMapBuilder, column: int) -> bool:
    keys = name_keys(builder.sample(column))
    return len(set(keys)) < len(keys)


def read_defaults(column: Column, heading: Cell, settings: Settings) -> tuple[Floats, dict[int, InputError]]:
    """The date of each default, 0 for a plain yes, and NaN for none; and the refusals by row."""
    cells, is_status = cells_of(without_unquoted(column, settings)), role_of(heading) is Role.STATUS
    day_first = settled_order(cells)

    def read(cell: Cell) -> float:
        if says_defaulted(cell) or is_status:
            return 0.0 if says_defaulted(cell) else np.nan
        if date := date_in(cell, day_first):
            return date
        try:
            return 0.0 if not is_blank(cell) and read_yes_or_no(cell) else np.nan
        except InputError:
            raise unreadable(cell, "yes, no, or the date of the default") from None

    return read_as_floats(cells, read)


def needs_coupon(settings: Settings, other_way: str = "") -> Doubt:
    reason = f"settings: quote={settings.quote} needs the setting coupon, such as coupon=500{other_way}"
    return Doubt(reason, "coupon", ["100", "500"])


def read_terms(
    table: QuoteTable, recovery: Given, settings: Settings, *, standard: bool
) -> tuple[Floats, Floats, dict[int, CdsError]]:
    """Every row's recovery and coupon, and all rows that fail. Only the `standard` model takes quotes with a coupon."""
    recoveries = _own_or(
        table, table.own_recoveries, read_recovery(recovery, has_column=table.own_recoveries is not None)
    )
    coupons = _own_or(table, table.own_coupons, settings.coupon)
    if settings.quote_kind.needs_coupon and table.own_coupons is None and settings.coupon is None:
        raise needs_coupon(settings, " or a Coupon column")
    needed = np.array([kind.needs_coupon for kind in KINDS])[table.kinds]
    failures: dict[int, CdsError] = {}
    if not standard:
        for row in np.flatnonzero(needed).tolist():
            failures[row] = InputError(f"{table.named(row)}: its {table.kind(row)} is an ISDA convention, so use isda")
    elif needed.any():
        failures = missing_coupons(table, needed & np.isnan(coupons))
    failures |= _empty(table, np.isnan(recoveries), "recovery")
    return recoveries, coupons, {row: failures[row] for row in failures.keys() - table.blanks} | dict(table.failures)


def missing_coupons(table: QuoteTable, rows: Flags, measure: str = "") -> dict[int, CdsError]:
    """Why `rows` fail, whose kind of quote or `measure` needs a coupon. If nothing gives any, the table is refused."""
    if table.own_coupons is not None:
        return _empty(table, rows, "coupon")

    def doubt(row: int) -> Doubt:
        reason = f"the measure {measure}" if measure else f"a curve with quote={table.kind(row)}"
        cure = "add the setting coupon, such as coupon=500, or a Coupon column"
        return Doubt(f"{reason} needs a coupon: {cure}", "coupon", ["100", "500"])

    if rows.any() and rows[table.readable].all():
        raise doubt(int(rows.argmax())).at(table.column_map.table.name)
    return {row: doubt(row).at(table.named(row)) for row in np.flatnonzero(rows).tolist()}


def _own_or(table: QuoteTable, own: Floats | None, otherwise: float | None) -> Floats:
    values = np.full(len(table.names), np.nan if otherwise is None else otherwise)
    return values if own is None else np.where(np.isnan(own), values, np.where(np.isinf(own), np.nan, own))


def _empty(table: QuoteTable, rows: Flags, what: str) -> dict[int, CdsError]:
    empty = InputError(f"the cell is empty, and no {what} is given for the grid as a whole: fill in one of them")
    return {row: empty.at(f"{table.named(row)}, {what}") for row in np.flatnonzero(rows).tolist()}
