"""A table with a row for each quote: a long table, a list, or quotes under keys."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from cdsxl.core.curves import Integers
from cdsxl.errors import InputError
from cdsxl.market.conventions import QuoteKind, Settings
from cdsxl.market.maturities import Maturity
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder, Layout
from cdsxl.reading.headers.header import ask_for_column
from cdsxl.reading.headers.headings import is_just, is_no_quote, kind_in, role_of, says
from cdsxl.reading.headers.observations import are_dates
from cdsxl.reading.headers.rivals import ask_about, may_be_a_term
from cdsxl.reading.headers.units import check_quote_heading, check_unit, other_kind
from cdsxl.reading.headers.wordings import TOTALS
from cdsxl.reading.quotes.history import no_tenor
from cdsxl.reading.quotes.identity import curve_numbers, on_each_date
from cdsxl.reading.quotes.kinds import ROLES_OF_QUOTES, quote_columns_of, read_block, take_other_kinds
from cdsxl.reading.quotes.raw import Entries, Problems, RawQuotes, first_filled, maturities_in, numbered, pivoted
from cdsxl.reading.quotes.terms import is_row_numbers, take_terms, unheaded_name
from cdsxl.reading.values.cells import Cell, is_blank, shown
from cdsxl.reading.values.keys import is_market_datum, key_in
from cdsxl.reading.values.maturities import maturity_in
from cdsxl.reading.values.quantities import BARE_OR_PERCENT, quote_quantity, without_unquoted
from cdsxl.reading.values.roles import MATURITY_ROLES, Role
from cdsxl.reading.values.table import Column, cells_of, filled


def list_columns(builder: ColumnMapBuilder, named_by: str, *, standard: bool) -> None:
    """Takes the names, quotes and terms. The builder comes with any key, date of observation and maturity."""
    taken, layout = {use.role for use in builder.uses.values()}, builder.layout
    take_terms(builder)
    name = builder.take_name(named_by)
    quote = builder.take_one(Role.QUOTE, builder.header.best_quotes(builder.settings.quote_kind))
    if name is None and layout is not Layout.KEYS:
        name = unheaded_name(builder, may_repeat=True)
        if name is not None and builder.has_words(name) and not are_dates(builder.sample(name)):
            builder.use(name, Role.NAME)
    with builder.noting():
        _check_quotes(builder, _only_figures(builder) if quote is None else quote, standard)
        take_other_kinds(builder)
    if layout is Layout.LIST and not taken.intersection(MATURITY_ROLES):
        ends = [
            at
            for at in builder.hinted(Role.MATURITY)
            if builder.varies(at) and any(map(maturity_in, builder.sample(at)))
        ]
        has_tenor = builder.settings.tenor is not None
        if ends and not (has_tenor and Role.DATE in taken):  # one tenor's maturity rolls from day to day
            builder.doubt(ask_about(builder, Role.MATURITY, ends[0], None))
        elif not has_tenor:
            builder.doubt(no_tenor("this history" if Role.DATE in taken else "this list"))


def _only_figures(builder: ColumnMapBuilder) -> int:
    """With no heading for quotes, the one column of figures that is left."""
    header = builder.header.cells
    figures = [
        column
        for column in builder.spare()
        if builder.has_figures(column)
        and not (
            role_of(header[column]) not in (None, Role.RATE)
            or is_no_quote(header[column])
            or may_be_a_term(builder, column)
            or (column == 0 and is_row_numbers(builder, column))
        )
    ]
    if not figures:
        raise InputError("found no column of quotes: head it Spread")
    if len(figures) > 1 or says(header[figures[0]], f"{wordings.ONE_SIDE}|{wordings.OTHER_MARKETS}|{wordings.YIELDS}"):
        raise ask_for_column(
            "no column is headed Spread. Add one of mid quotes; or if one has them",
            Role.QUOTE,
            builder.header.choices(figures),
        )
    builder.use(figures[0], Role.QUOTE)
    return figures[0]


def _check_quotes(builder: ColumnMapBuilder, column: int, standard: bool) -> None:
    heading, cells, settings = builder.header.cells[column], builder.headed.columns[column], builder.settings
    roles = {use.role for use in builder.uses.values()}
    keys = builder.taken(Role.KEY)
    is_cleared = keys is not None and any(key_in(cell) and not is_market_datum(cell) for cell in builder.sample(keys))
    if is_cleared and settings.quote is None and not says(heading, wordings.ANY_SPREAD):
        raise other_kind(
            "the figures beside a clearing house's keys would be read as par spreads",
            kind_in(heading) or QuoteKind.PRICE,
        )
    is_download = role_of(heading) is Role.LAST and not roles.intersection(MATURITY_ROLES)
    if is_download or Role.KIND in roles:  # the kind is not the heading's to say
        check_unit(heading, cells, quote_quantity(settings.quote_kind, settings))
    else:
        check_quote_heading(heading, cells, settings, standard=standard)


def gather_long(column_map: ColumnMap, settings: Settings) -> RawQuotes:
    """The quotes of a long table or a list. A tenor in their heading serves the rows with no maturity."""
    columns = column_map.by_role
    if tenor := next((use.maturity for use in column_map.uses.values() if use.maturity), None):
        quotes = (cells_of(column_map.headed.columns[column]) for column in quote_columns_of(column_map))
        rows = zip(column_map.cells(Role.MATURITY), *quotes, strict=True)
        columns[Role.MATURITY] = [str(tenor) if is_blank(end) and filled(cells) else end for end, *cells in rows]
    return gather_rows(column_map, columns, settings)


def gather_rows(column_map: ColumnMap, given: Mapping[Role, Column], settings: Settings) -> RawQuotes:
    """The quotes, from the cells `given` for each of the user's rows. Totals and empty rows are left out."""
    columns = {role: cells_of(column) for role, column in given.items() if role not in ROLES_OF_QUOTES}
    written = [
        cells_of(
            without_unquoted(given[Role.QUOTE] if use.role is Role.QUOTE else column_map.headed.columns[at], settings)
        )
        for at, use in column_map.uses.items()
        if use.role in ROLES_OF_QUOTES
    ]
    ends, marks = columns.pop(Role.MATURITY, None), columns.pop(Role.KIND, None)
    telling = [*written, *filter(None, (ends, columns.get(Role.NAME)))]
    kept = [row for row, cells in enumerate(zip(*telling, strict=True)) if not all(map(is_blank, cells))]
    if ends is not None:
        kept = [row for row in kept if not _is_total(row, ends, columns.values())]
    if not kept:
        raise InputError(
            f"{column_map.table.name} has no quotes of CDS: check that it is the right table, and all of it"
        )

    curves = on_each_date(curve_numbers(columns, len(written[0]), settings), columns.get(Role.DATE))[0]
    written = [[cells[row] for row in kept] for cells in written]
    block = read_block(column_map, written, marks and [marks[row] for row in kept], curves[kept], settings)
    among_kept, which = np.nonzero(block.kept.T)
    rows = np.array(kept)[among_kept]
    own_ends = None if ends is None else [ends[row] for row in rows.tolist()]
    tenors, maturities = _maturities(column_map, own_ends, len(rows), settings)
    quotes = block.one_by_one(written, which, among_kept)
    entries = Entries(numbered(curves[rows].tolist()), rows, tenors, maturities, *quotes)
    problems: Problems = {}
    for role in columns.keys() & {Role.RECOVERY, Role.FACTOR, Role.CUMULATIVE_LOSS}:
        _note_disagreements(role, columns[role], entries, column_map, problems)
    by_row = {role: first_filled(cells, entries) for role, cells in columns.items()}
    differing: Problems = {}
    if Role.COUPON in columns and not settings.quote_kind.needs_coupon:  # or else it has told curves apart
        _note_disagreements(Role.COUPON, columns[Role.COUPON], entries, column_map, differing)
    return replace(pivoted(entries, column_map, by_row, problems), coupon_problems=differing)


def _is_total(row: int, ends: Sequence[Cell], others: Iterable[Sequence[Cell]]) -> bool:
    """Whether the row is a total. A quote for Total SA has a maturity."""
    return is_just(ends[row], TOTALS) or (is_blank(ends[row]) and any(is_just(cells[row], TOTALS) for cells in others))


def _maturities(
    column_map: ColumnMap, ends: Sequence[Cell] | None, count: int, settings: Settings
) -> tuple[Integers, list[tuple[Maturity | InputError, Cell]]]:
    if ends is not None:
        return maturities_in(ends, column_map.heading(Role.MATURITY), column_map, settings)
    assert settings.tenor is not None  # or else the columns were in doubt
    return np.zeros(count, dtype=np.intp), [(settings.tenor, str(settings.tenor))]


def _note_disagreements(
    role: Role, column: Sequence[Cell], entries: Entries, column_map: ColumnMap, problems: Problems
) -> None:
    cells, firsts = [column[row] for row in entries.source_rows.tolist()], first_filled(column, entries)
    own, first = (BARE_OR_PERCENT.read_column(each, column_map.table.decimal_mark)[0] for each in (cells, firsts))
    for entry in np.flatnonzero(~(np.abs(own - first[entries.rows]) < 1e-12)).tolist():
        row = int(entries.rows[entry])
        if not is_blank(cells[entry]) and cells[entry] != firsts[row]:
            error = InputError(f"found both {shown(firsts[row])} and {shown(cells[entry])}, but a curve has one")
            problems.setdefault(row, (role.lower(), error, int(entries.source_rows[entry])))
