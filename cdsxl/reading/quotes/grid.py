"""A grid: a header of tenors, and a row a name."""

import re

import numpy as np

from cdsxl.errors import Doubt, InputError
from cdsxl.limits import MAX_PILLARS
from cdsxl.market.conventions import Settings
from cdsxl.market.maturities import Clock, Maturity
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder, Layout, Use
from cdsxl.reading.headers.header import NO_HEADER, ask_to_ignore, typed
from cdsxl.reading.headers.headings import (
    is_no_quote,
    is_text,
    may_hold,
    role_of,
    series_in,
    tenor_heading,
    tenor_mentioned,
)
from cdsxl.reading.headers.observations import are_dates
from cdsxl.reading.headers.transposed import tenors_run_down
from cdsxl.reading.headers.units import check_quote_heading, maturity_unit, under_tenor_heading
from cdsxl.reading.quotes.identity import curve_numbers, on_each_date
from cdsxl.reading.quotes.kinds import quote_columns_of, read_block, take_other_kinds
from cdsxl.reading.quotes.pillars import read_pillar, too_many_pillars
from cdsxl.reading.quotes.raw import Problems, RawQuotes
from cdsxl.reading.quotes.terms import not_understood, stand_in_name, take_terms, unheaded_name
from cdsxl.reading.quotes.transposed_grid import turned
from cdsxl.reading.values.cells import Cell, error_code, is_blank, shown, unreadable
from cdsxl.reading.values.dates import read_dates, settled_order
from cdsxl.reading.values.maturities import shows_date
from cdsxl.reading.values.names import name_keys
from cdsxl.reading.values.quantities import without_unquoted
from cdsxl.reading.values.roles import LABEL_ROLES, MATURITY_ROLES, Role
from cdsxl.reading.values.table import cell_at, cells_of

_MONTH = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
# What a tenor or a date looks like when it is mistyped or spelled in some other way: 3YY, 5J, Y10, Year 10, Jun-36.
_LIKE_A_TENOR = re.compile(rf"[\d\W]+[a-z]{{0,3}}\W*|.*\b(y|yr|year|({_MONTH})[a-z]*)\W?\d+\b.*", re.IGNORECASE)
_WANTED = "a header row of tenors such as 1Y, 3Y, 5Y, then a row for each name, with the name first"


def grid_columns(builder: ColumnMapBuilder, named_by: str, *, standard: bool) -> ColumnMapBuilder:
    """Takes the columns, of the table as it stands or turned."""
    with builder.noting():
        if tenors_run_down(builder):
            builder = turned(builder)
    with builder.noting():
        tenors = _tenor_columns(builder)
        tenors = _take_quotes(builder, tenors)
        if len(tenors) > MAX_PILLARS:
            raise too_many_pillars("the header", len(tenors))
        take_terms(builder)
        corner = _take_name_and_date(builder, named_by)
        _check_header_is_no_name(builder.header.open[corner], tenors)
        if Role.QUOTE not in builder.header.stated:
            _check_unread_columns(builder, tenors, corner)
        said = builder.header.open[corner]
        said = None if role_of(said) in (Role.NAME, *MATURITY_ROLES) else said
        for column in tenors:
            settings = under_tenor_heading(builder.header.cells[column], builder.settings)
            for heading in (builder.header.cells[column], said):
                check_quote_heading(heading, builder.headed.columns[column], settings, standard=standard)
        distinct = {use.maturity for use in builder.uses.values() if use.maturity}
        if len(distinct) == 1 and _has_older_series(builder, *distinct):
            builder.take(Role.MATURITY)
            builder.layout = Layout.LONG
    return builder


def _has_older_series(builder: ColumnMapBuilder, tenor: Maturity) -> bool:
    """Whether a column of maturities shows that an index's 5Y is not the 5Y of the day."""
    column, dates = builder.find(Role.MATURITY), builder.cells(builder.taken(Role.DATE))
    if column is None or builder.taken(Role.SERIES) is None or not tenor.is_tenor:
        return False
    days = [builder.given.get(Role.DATE)] * len(builder.cells(column)) if not dates else read_dates(dates)
    return any(
        isinstance(day, int) and isinstance(end, int) and end != Clock.standard(day, builder.settings.roll).point(tenor)
        for day, end in zip(days, read_dates(builder.cells(column)), strict=True)
    )


def _tenor_columns(builder: ColumnMapBuilder) -> dict[int, Maturity]:
    header, settings = builder.header.open, builder.settings
    if (stated := builder.header.stated.get(Role.QUOTE)) is not None and (
        tenor := tenor_mentioned(builder.header.cells[stated])
    ):
        return {stated: tenor}
    name = builder.find(Role.NAME)
    corner = next(filter(is_text, builder.header.cells), None) if name is None else builder.header.cells[name]
    unit, day_first = maturity_unit(corner, header, settings), settled_order(header)
    tenors = {}
    for column, cell in enumerate(header):
        if error_code(cell):
            raise unreadable(cell, f"a tenor or a heading in column {column + 1} of the header")
        if tenor_heading(cell) or not (is_blank(cell) or is_text(cell)) or _is_date_gone_wrong(cell):
            try:
                tenors[column] = read_pillar(cell, builder.table.decimal_mark, day_first, unit)
            except InputError as error:
                raise InputError(f"in the header, {error}. The grid needs {_WANTED}. {NO_HEADER}", error.code) from None
    # Last_5yr or Price5y count where no plainer heading has that tenor.
    plain = set(_of_this_kind(builder, tenors).values())
    for column, cell in enumerate(header):
        if column not in tenors and (tenor := loose_tenor(cell)) and tenor not in plain and builder.has_figures(column):
            tenors[column] = tenor
    if not tenors:
        seen = next((cell for cell in header if tenor_mentioned(cell)), None)
        hint = (
            f"For {shown(seen)}, write just {tenor_mentioned(seen)}, with one mid quote a tenor" if seen else NO_HEADER
        )
        raise InputError(f"found no tenors, but need {_WANTED}. {hint}")
    return dict(sorted(tenors.items()))


def _take_quotes(builder: ColumnMapBuilder, tenors: dict[int, Maturity]) -> dict[int, Maturity]:
    """Takes the quotes, and returns the columns of the wanted kind. Vendors put Upfront5y beside Spread5y."""
    wanted = _of_this_kind(builder, tenors)
    builder.uses |= {column: Use(Role.QUOTE, tenor) for column, tenor in wanted.items()}
    if wanted:
        loose = {at: tenor for at in builder.spare() if (tenor := loose_tenor(builder.header.open[at]))}
        take_other_kinds(builder, {column: Use(Role.QUOTE, tenor) for column, tenor in (loose | tenors).items()})
    lone = {at: tenor for at, tenor in tenors.items() if at not in builder.uses and tenor not in wanted.values()}
    builder.uses |= {column: Use(Role.QUOTE, tenor) for column, tenor in lone.items()}  # to be doubted
    return dict(sorted((wanted | lone).items()))


def loose_tenor(cell: Cell) -> Maturity | None:
    """The tenor of a heading that has nothing else but words for a quote."""
    series = series_in(cell) if isinstance(cell, str) and not is_no_quote(cell) else None
    return series.tenor if series and not any((series.name, *series[2:])) else None


def _of_this_kind(builder: ColumnMapBuilder, tenors: dict[int, Maturity]) -> dict[int, Maturity]:
    kind = builder.settings.quote_kind
    return {column: tenor for column, tenor in tenors.items() if may_hold(builder.header.cells[column], kind)}


def _is_date_gone_wrong(cell: Cell) -> bool:
    return isinstance(cell, str) and re.fullmatch(r"\s*\d+([-/.]\w+){2}\s*", cell) is not None


def _take_name_and_date(builder: ColumnMapBuilder, named_by: str) -> int:
    """Returns the column that heads the result: the names, or in one name's history the dates."""
    name, date = builder.take_name(named_by), builder.take(Role.DATE)
    if date is not None and builder.table.across and name is None and not are_dates(builder.sample(date)):
        name, date = builder.use(date, Role.NAME), None  # Date headed the maturities
    if name is None:
        name = builder.use(_unheaded_name(builder, date), Role.NAME)
    if name is not None and date is None and _holds_days(builder, name):
        builder.use(name, Role.DATE)
    if (corner := date if name is None else name) is None:
        raise InputError(f"found no column of names, but need {_WANTED}")
    return corner


def _unheaded_name(builder: ColumnMapBuilder, date: int | None) -> int | None:
    """The column that names the rows, failing a heading: words, else a label. Days that never repeat need none."""
    days = [] if date is None else name_keys(builder.sample(date))
    if date is not None and len(set(days)) == len(days):
        return stand_in_name(builder) if len(days) > 1 else None
    column = unheaded_name(builder, may_repeat=builder.varies(date))
    if column is not None and builder.has_words(column):
        return column
    label = next((at for at, use in builder.uses.items() if use.role in LABEL_ROLES and builder.varies(at)), None)
    only_label = next((at for at, use in builder.uses.items() if use.role in LABEL_ROLES and date is None), None)
    return next((at for at in (label, None if builder.varies(date) else column, only_label) if at is not None), None)


def _holds_days(builder: ColumnMapBuilder, column: int) -> bool:
    """Whether the column of names holds dates. Under Name, a number may as well be a code."""
    cells = builder.sample(column)
    return are_dates(cells) and (shows_date(cells[0]) or builder.header.role(column) is not Role.NAME)


def _check_header_is_no_name(corner: Cell, tenors: dict[int, Maturity]) -> None:
    """Doubts a header of bare years, which looks just like a first name with spreads of 10, 20 and 30."""
    if is_text(corner) and not role_of(corner) and not any(each.is_tenor or each.date for each in tenors.values()):
        doubt = (
            f"the first row, {shown(corner)}, could be a name or the header. If it is the header, write Name there, or "
            f"add the setting name column={typed(corner)}; if not, add one above it. {NO_HEADER}"
        )
        raise Doubt(doubt, Role.NAME.setting, [typed(corner)])


def _check_unread_columns(builder: ColumnMapBuilder, tenors: dict[int, Maturity], corner: int) -> None:
    """Doubts the unused columns whose headings suggest quotes."""
    unheaded = []
    for column in builder.spare():
        cell = builder.header.cells[column]
        if role_of(cell) or is_no_quote(cell) or not builder.has_figures(column):
            continue
        if is_blank(cell):
            if column > corner:
                unheaded.append(f"column {column + 1}")
        elif (tenor := tenor_mentioned(cell)) in tenors.values():
            continue
        elif tenor or (_LIKE_A_TENOR.fullmatch(str(cell)[:100]) and re.search(r"\d", str(cell))):
            builder.doubt(not_understood(cell, str(tenor or "a tenor or a date")))
    if unheaded:
        raise ask_to_ignore(f"{unheaded[0]} has figures but no heading: give its tenor, or pass over it", unheaded)


def gather_grid(column_map: ColumnMap, settings: Settings) -> RawQuotes:
    header, columns, quoted = column_map.headed.header, column_map.headed.columns, quote_columns_of(column_map)
    terms = {use.role: columns[column] for column, use in column_map.uses.items() if column not in quoted}
    tenors = [tenor for column in quoted if (tenor := column_map.uses[column].maturity) is not None]
    written = [without_unquoted(columns[column], settings) for column in quoted]
    curves = rows = np.arange(column_map.height)
    if (marks := terms.get(Role.KIND)) is not None:  # a name may have a row for each kind
        curves = on_each_date(curve_numbers(terms, len(rows), settings), terms.get(Role.DATE))[0]
    block = read_block(column_map, written, marks, curves, settings)
    problems: Problems = {}
    for (index, row), error in sorted(block.errors.items()):
        problems.setdefault(row, (str(tenors[index]), error, None))
    # Columns of other kinds share the row of their tenor.
    own = [at for at, column in enumerate(quoted) if column_map.uses[column].role is Role.QUOTE]
    places = {tenors[at]: at for at in own}
    for at in sorted(set(range(len(quoted))) - set(own)):
        place = places.setdefault(tenors[at], at)
        for row in np.flatnonzero(np.abs(block.quotes[place] - block.quotes[at]) > 0).tolist():
            problems.setdefault(row, (str(tenors[at]), InputError("it is quoted twice: keep one"), None))
        block.quotes[place] = np.fmax(block.quotes[place], block.quotes[at])
    kept = sorted({*own, *places.values()})
    return RawQuotes(
        [tenors[at] for at in kept],
        [header[quoted[at]] for at in kept],
        block.quotes if len(kept) == len(quoted) else block.quotes[kept],
        block.kinds[0],
        lambda row: (
            cell_at(cells, row) for cells, is_kept in zip(written, block.kept[:, row], strict=True) if is_kept
        ),
        terms,
        lambda column: cells_of(columns[column]),
        rows,
        problems,
        superseded=frozenset(() if marks is None else np.flatnonzero(~block.kept.any(axis=0)).tolist()),
    )
