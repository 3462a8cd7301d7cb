"""The columns of a book of trades."""

from collections import defaultdict
from functools import partial

from cdsxl.errors import InputError
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.binding import Schema, lacking
from cdsxl.reading.headers.column_map import ColumnMapBuilder, Layout
from cdsxl.reading.headers.header import ask_for_column, ask_to_ignore
from cdsxl.reading.headers.headings import is_just, says
from cdsxl.reading.headers.plausibility import check_coupons
from cdsxl.reading.headers.units import check_unit, maturity_unit
from cdsxl.reading.tables.own_quotes import take_own_quotes
from cdsxl.reading.values.cells import Cell, shown
from cdsxl.reading.values.figures import read_distinct
from cdsxl.reading.values.labels import read_is_live
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.quantities import notional_quantity
from cdsxl.reading.values.roles import LABEL_ROLES, Role

NEEDED = (Role.NAME, Role.SIDE, Role.NOTIONAL, Role.MATURITY, Role.COUPON)
_WANTED = f"a header with {', '.join(NEEDED)}, then a row a trade"
_OPTIONAL = (*LABEL_ROLES, Role.FACTOR, Role.STATUS, Role.EFFECTIVE_DATE, Role.UNWIND_DATE, Role.RECOVERY)


def trade_schema(named_by: str = "", own_quotes: bool | None = False, also: tuple[Role, ...] = ()) -> Schema:
    """The trades have their `own_quotes`, or may have if it is None. `also` are further roles that the caller reads.

    `named_by` is a heading that the quotes have too, which picks between columns such as Name and Ticker.
    """
    needed = tuple(role for role in NEEDED if role is not Role.SIDE)  # the coupons may show the side
    others = (Role.SIDE, Role.TENOR, Role.CONSTITUENTS, *[Role.QUOTE] * (own_quotes is not False))
    choose = partial(_choose, named_by=named_by, own_quotes=own_quotes)
    return Schema(Layout.TRADES, _WANTED, needed, (*_OPTIONAL, *also), others, choose, _check)


def are_trades(builder: ColumnMapBuilder) -> bool:
    roles = set(map(builder.header.role, range(len(builder.header.cells))))
    return bool(roles & {Role.SIDE, Role.NOTIONAL}) and len(roles.intersection((*NEEDED, Role.TENOR))) > 2


def _choose(builder: ColumnMapBuilder, named_by: str, own_quotes: bool | None) -> None:
    header = builder.header
    # Under "Pay/Receive Fixed Rate" stands either the side or the rate.
    worded = [
        at
        for at, cell in enumerate(header.open)
        if header.role(at) is Role.COUPON and says(cell, wordings.PAY_OR_RECEIVE) and not builder.has_figures(at)
    ]
    for column in worded:
        header.disregard(column)
    builder.take_name(named_by)
    side = builder.take_one(Role.SIDE, header.best(Role.SIDE) or worded[:1])
    notional, coupon = builder.find(Role.NOTIONAL), builder.find(Role.COUPON)
    if side is None and not (coupon is not None and _shows_the_side(builder, coupon, notional)):
        builder.doubt(lacking(builder, Role.SIDE))
    if side is not None and says(header.open[side], "risk"):
        doubt = f"the heading {shown(header.cells[side])} may mean credit risk. If a column has the side of protection"
        builder.doubt(ask_for_column(doubt, Role.SIDE, header.choices([side])))
    if not all(builder.cells(builder.take(Role.MATURITY))) and builder.find(Role.TENOR) is not None:
        builder.take(Role.TENOR)  # for the trades that have no date
    if (count := builder.find(Role.CONSTITUENTS)) is not None and builder.has_figures(count):
        builder.take(Role.CONSTITUENTS)
    if own_quotes is not False:
        with builder.noting():
            take_own_quotes(builder, needed=bool(own_quotes))


def _check(builder: ColumnMapBuilder) -> None:
    """Units, and the rows that are ended or of another product, to which no rival column can matter."""
    header, columns, settings = builder.header.cells, builder.headed.columns, builder.settings
    maturity, notional, coupon = (builder.taken(role) or 0 for role in (Role.MATURITY, Role.NOTIONAL, Role.COUPON))
    with builder.noting():
        maturity_unit(header[maturity], columns[maturity], settings)
    with builder.noting():
        check_unit(header[notional], columns[notional], notional_quantity(settings))
    with builder.noting():
        check_coupons(header[coupon], columns[coupon], builder.table.decimal_mark, settings)
    builder.failures |= _other_products(builder)
    builder.idle_rows |= builder.failures.keys()
    if (status := builder.taken(Role.STATUS)) is not None:
        live = read_distinct(columns[status], partial(read_is_live, heading=header[status], settings=settings))
        builder.idle_rows |= {row for row, is_live in enumerate(live) if is_live is False}


def _other_products(builder: ColumnMapBuilder) -> dict[int, InputError]:
    """The rows of what is not valued, as a column of products, a column of its own terms, or its name shows it."""
    header = builder.header
    signs: dict[int, dict[int, str]] = defaultdict(dict)  # what each row is, by each column that shows it
    products = [at for at in builder.spare() if is_just(header.open[at], wordings.PRODUCT_COLUMN)]
    plain = {row for at in products for row, cell in enumerate(builder.cells(at)) if says(cell, wordings.PLAIN_CDS)}
    for what, (heading, words) in wordings.NOT_VALUED.items():
        tests = {at: partial(says, pattern=words) for at in products}
        tests |= {at: partial(_is_a_term, header.cells[at]) for at in builder.spare() if says(header.open[at], heading)}
        for column, test in tests.items():
            cells, is_strike = builder.cells(column), says(header.cells[column], "strike")  # a CDS's is its coupon
            for row in (row for row, shows in enumerate(read_distinct(cells, test)) if shows):
                if not (is_strike and row in plain):
                    signs[row].setdefault(column, f"{what}, as {shown(cells[row])} under {shown(header.cells[column])}")
    failures: dict[int, InputError] = {}
    for row, shown_by in signs.items():
        reason = f"this is {next(iter(shown_by.values()))} shows, and only plain CDS are valued. Leave it out; or if it"
        reason += f" is one, pass over {'that column' if len(shown_by) == 1 else 'the columns that show it'}"
        failures[row] = ask_to_ignore(reason, [header.cells[column] for column in shown_by])
    names = builder.cells(builder.taken(Role.NAME))
    for name in {name for name in set(names) if says(name, wordings.NAME_OF_NO_CDS)}:
        error = InputError(f"{shown(name)} names a tranche or an option, and only plain CDS are valued: leave it out")
        failures |= {row: error for row, cell in enumerate(names) if cell == name}
    return failures


def _is_a_term(heading: Cell, cell: Cell) -> bool:
    """Whether the cell says more than that there is no such term. A whole index runs from 0 to 100%."""
    none = rf"|{wordings.NOT_APPLICABLE}|no?|none|false|0 ?%? ?- ?100 ?%?"
    none += "" if says(heading, "rec") and not says(heading, "flag|\\?") else r"|0(\.0*)?%?"
    none += r"|1|100(\.0*)?%?" if says(heading, "detach") else ""
    return not is_just(as_text(cell), none)


def _shows_the_side(builder: ColumnMapBuilder, coupon: int, notional: int | None) -> bool:
    """Whether the coupons do: in a fund's report they stand under Pay or Receive, or in brackets where paid."""
    heading = builder.header.cells[coupon]
    if not says(heading, wordings.PAY_OR_RECEIVE):
        return says(heading, "pay|receive")
    cells = [*builder.sample(coupon), *(() if notional is None else builder.sample(notional))]
    return any(says(str(cell), r"^\W*[-(\N{MINUS SIGN}]") for cell in cells)
