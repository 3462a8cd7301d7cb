"""The columns of a book of trades."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import InputError
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.binding import Schema, lacking
from cdsxl.reading.headers.column_map import ColumnMapBuilder, Layout
from cdsxl.reading.headers.header import ask_for_column, ask_to_ignore, columns_headed
from cdsxl.reading.headers.headings import is_just, says, spaced
from cdsxl.reading.headers.observations import dates_among
from cdsxl.reading.headers.plausibility import check_coupons
from cdsxl.reading.headers.rivals import is_of_the_row
from cdsxl.reading.headers.units import check_unit, maturity_unit
from cdsxl.reading.tables.own_quotes import take_own_quotes
from cdsxl.reading.values.cells import Cell, shown
from cdsxl.reading.values.figures import distinct, read_distinct
from cdsxl.reading.values.labels import read_is_live
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.quantities import NOTIONAL, notional_quantity
from cdsxl.reading.values.roles import LABEL_ROLES, Role
from cdsxl.reading.values.table import cell_at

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
    if (mark := builder.find(Role.DEFAULTED)) is not None and not is_just(header.open[mark], "defaults"):  # an index's
        builder.use(mark, Role.DEFAULTED)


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
    builder.failures |= _other_products(builder) | _partial_unwinds(builder)
    builder.idle_rows |= builder.failures.keys()
    if (status := builder.taken(Role.STATUS)) is not None:
        live = read_distinct(columns[status], partial(read_is_live, heading=header[status], settings=settings))
        builder.idle_rows |= {row for row, is_live in enumerate(live) if is_live is False}


def _other_products(builder: ColumnMapBuilder) -> dict[int, InputError]:
    """The rows of what is not valued, as a column of products, a column of its own terms, or its name shows it."""
    headings = {at: spaced(builder.header.open[at]) for at in builder.spare() if is_of_the_row(builder, at)}
    products = [at for at, heading in headings.items() if says(heading, wordings.PRODUCT_COLUMN)]
    found: dict[int, tuple[str, list[int]]] = {}  # by row: what it is, and the columns that show it
    for what, (words_of_heading, words) in wordings.NOT_VALUED.items():
        for column, heading in headings.items():
            if says(heading, words_of_heading):
                rows = _rows_with_a_term(builder, column, products)
            elif column in products:
                is_side = all(is_just(cell, "payer|receiver") for cell in builder.cells(column)) and says(
                    heading, "type"
                )
                named = f"{words}|payer|receiver" if what == "an option" and not is_side else words
                rows = _rows_naming(builder.cells(column), named)
            else:
                continue
            for row in rows:
                found.setdefault(row, (what, []))[1].append(column)
    failures: dict[int, InputError] = {}
    for row, (what, columns) in found.items():
        cell, titles = cell_at(builder.headed.columns[columns[0]], row), [builder.header.cells[at] for at in columns]
        reason = f"this is {what}, as {shown(cell)} under {shown(titles[0])} shows, and only plain CDS are valued"
        failures[row] = ask_to_ignore(f"{reason}. Leave it out; or if it is one, say so", titles)
    names = builder.cells(builder.taken(Role.NAME))
    for name in {name for name in distinct(names) if says(name, wordings.NAME_OF_NO_CDS)}:
        error = InputError(f"{shown(name)} names a tranche or an option, and only plain CDS are valued: leave it out")
        failures |= {row: error for row, cell in enumerate(names) if cell == name}
    return failures


def _rows_naming(cells: Sequence[Cell], product: str) -> list[int]:
    """Those whose last noun is the product: Index Tranche is one, and Bond hedge is no bond."""
    last_noun = rf"\b({product})s?( (cds|cdx|itraxx|swap|note|on\b.*))?[\W\d]*$"
    shows = read_distinct(cells, lambda cell: says(spaced(cell).replace("-", " "), last_noun))
    return [row for row, is_one in enumerate(shows) if is_one]


def _rows_with_a_term(builder: ColumnMapBuilder, column: int, products: Sequence[int]) -> list[int]:
    """Those whose cell says more than that there is no such term. A whole index runs from 0 to 100%."""
    heading, cells = spaced(builder.header.cells[column]), builder.cells(column)
    none = rf"{wordings.NO_ENTRY}|0 ?%? ?- ?100 ?%?|untranched|full( index)?|index"
    none += "" if says(heading, r"\b(rec|rr)") and not says(heading, r"^is|flag|\?") else r"|0(\.0*)?%?"
    none += r"|1|100(\.0*)?%?" if says(heading, "det|exhaust") else ""
    none += r"|\D*|.*\.[a-z]{3,4}" if says(heading, "attach") else ""  # as of a document
    rows = [row for row, is_none in enumerate(read_distinct(cells, lambda x: is_just(as_text(x), none))) if not is_none]
    if says(heading, "strike"):  # dealers call a CDS's coupon so
        terms = [builder.cells(at) for at in products]
        coupons = builder.cells(builder.taken(Role.COUPON))
        is_plain = [
            cells[row] == coupons[row] or any(says(each[row], wordings.PLAIN_CDS) for each in terms) for row in rows
        ]
        return [row for row, plain in zip(rows, is_plain, strict=True) if not plain]
    return rows


def _partial_unwinds(builder: ColumnMapBuilder) -> dict[int, InputError]:
    """An Unwind date ends the whole row, so one beside a sign that only a part was unwound fails it."""
    if not (unwinds := builder.cells(builder.taken(Role.UNWIND_DATE))):
        return {}

    def amounts(column: int | None) -> Floats:
        return np.abs(NOTIONAL.read_column(builder.cells(column), builder.table.decimal_mark)[0])

    rows = {row for row, cell in enumerate(builder.cells(builder.taken(Role.STATUS))) if says(cell, "partial")}
    paid = columns_headed(builder.header.cells, builder.settings.column(Role.UNWIND_UPFRONT) or "")
    for column in builder.spare():
        if says(spaced(builder.header.open[column]), wordings.PART_UNWOUND) and column not in paid:
            part = amounts(column)
            rows.update(np.flatnonzero((part > 0) & (part < amounts(builder.taken(Role.NOTIONAL)))).tolist())
    reason = (
        "only a part of it seems to be unwound, but an Unwind date ends the whole row: give each part a row. If an "
        "amount beside it is the cash that the holder received, negative if it paid, head it Unwind proceeds"
    )
    return {row: InputError(reason) for row in rows if dates_among([unwinds[row]])}


def _shows_the_side(builder: ColumnMapBuilder, coupon: int, notional: int | None) -> bool:
    """Whether the coupons do: in a fund's report they stand under Pay or Receive, or in brackets where paid."""
    heading = builder.header.cells[coupon]
    if not says(heading, wordings.PAY_OR_RECEIVE):
        return says(heading, "pay|receive")
    cells = [*builder.sample(coupon), *(() if notional is None else builder.sample(notional))]
    return any(says(str(cell), r"^\W*[-(\N{MINUS SIGN}]") for cell in cells)
