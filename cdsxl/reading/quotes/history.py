"""A history: dates down, and a column for each name, or for each tenor of each name."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from cdsxl.core.curves import Integers
from cdsxl.errors import Doubt, InputError
from cdsxl.market.conventions import Settings
from cdsxl.market.maturities import Maturity
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder, Use
from cdsxl.reading.headers.header import ask_to_ignore
from cdsxl.reading.headers.headings import Series, is_just, is_no_quote, may_hold, role_of, says, series_in
from cdsxl.reading.headers.observations import are_dates, look_like_maturities
from cdsxl.reading.headers.plausibility import check_names_share_a_unit
from cdsxl.reading.headers.rivals import may_be_a_term
from cdsxl.reading.headers.units import check_quote_heading, check_unit
from cdsxl.reading.headers.wordings import TOTALS
from cdsxl.reading.quotes.kinds import ROLES_OF_QUOTES, read_block, take_other_kinds
from cdsxl.reading.quotes.raw import Entries, RawQuotes, first_filled, maturities_in, numbered, pivoted
from cdsxl.reading.quotes.terms import is_row_numbers, not_understood, take_terms
from cdsxl.reading.quotes.times import heads_a_name
from cdsxl.reading.values.cells import Cell, error_code, is_blank, shown
from cdsxl.reading.values.names import as_text, name_keys
from cdsxl.reading.values.quantities import quote_quantity, without_unquoted
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Column, cells_of, no_rows


def history_columns(builder: ColumnMapBuilder, *, standard: bool) -> None:
    """Takes the quotes and terms. The builder comes with its column of dates, and any of maturities."""
    dates = builder.taken(Role.DATE) or 0
    for column in builder.spare():
        if heads_a_name(builder, column):
            builder.header.disregard(column)
    with builder.noting():
        _take_further_dates(builder, dates)
        take_terms(builder)
        series = _one_series(builder, standard) or _named_series(builder, dates, standard)
        builder.uses |= {column: Use(Role.QUOTE, each.tenor, each) for column, each in series.items()}
        take_other_kinds(builder, _other_series(builder, series))
        series = {column: use.series for column, use in builder.uses.items() if use.series is not None}
        if (factor := builder.taken(Role.FACTOR)) is not None and len({each.name for each in series.values()}) > 1:
            doubt = "one Factor cannot serve several names. Give a row for each name and date, or pass over it"
            raise ask_to_ignore(doubt, [builder.header.cells[factor]])
        unsaid = [builder.header.cells[column] for column, each in series.items() if each.tenor is None]
        if unsaid and builder.taken(Role.MATURITY) is None and builder.settings.tenor is None:
            if len(unsaid) < len(series):
                doubt = (
                    f"{shown(unsaid[0])} names no tenor, as other headings do. Give the setting tenor, or pass over it"
                )
                raise ask_to_ignore(doubt, unsaid)
            raise no_tenor("this history", may_be_maturities=look_like_maturities(builder.sample(dates)))


def no_tenor(what: str, *, may_be_maturities: bool = False) -> Doubt:
    reason = f"{what} does not say the tenor of its quotes: add it as a setting, such as tenor=5Y"
    return Doubt(
        reason + ". If its dates are maturities, give a trade date instead" * may_be_maturities, "tenor", ["5Y"]
    )


def _take_further_dates(builder: ColumnMapBuilder, first: int) -> None:
    """Takes any later columns of dates, as a terminal can give each security its own."""
    for column in builder.spare():
        heading = builder.header.cells[column]
        alike = (
            is_blank(heading)
            or says(heading, r"\bdates?\b")
            or as_text(heading).startswith(as_text(builder.header.cells[first]) or "Date")
        )
        if column > first + 1 and alike and builder.sample(column) and are_dates(builder.sample(column)):
            builder.use(column, Role.DATE)


def _one_series(builder: ColumnMapBuilder, standard: bool) -> dict[int, Series]:
    """The quotes of a download of one name. Price or Last is the spread, unless another column says CDS."""
    settings = builder.settings
    if not (columns := builder.header.best_quotes(settings.quote_kind)):
        return {}
    column = columns[0]
    heading, cells = builder.header.cells[column], builder.headed.columns[column]
    if role_of(heading) in (Role.PRICE, Role.LAST) and is_just(heading, wordings.PLAIN_PRICE):
        if any(says(cell, r"\bcds\b") for cell in builder.header.open) and Role.QUOTE not in builder.header.stated:
            return {}
        check_unit(heading, cells, quote_quantity(settings.quote_kind, settings))
    else:
        check_quote_heading(heading, cells, settings, standard=standard)
    builder.take_one(Role.QUOTE, columns)
    return {column: Series() if role_of(heading) else series_in(as_text(heading))}


def _named_series(builder: ColumnMapBuilder, dates: int, standard: bool) -> dict[int, Series]:
    header, settings = builder.header.cells, builder.settings
    figures = [
        column for column in builder.spare() if not builder.header.role(column) and _holds_quotes(builder, column)
    ]
    figures = [column for column in figures if not may_be_a_term(builder, column)]
    columns = [at for at in figures if not _is_no_close(header[at]) and (at > dates or _is_named(builder, at))]
    if not columns:
        one_sided = any(says(header[column], wordings.ONE_SIDE) for column in figures)
        raise InputError("found no mid quotes beside the dates" + (": add a column of them" if one_sided else ""))
    columns = [at for at in columns if may_hold(_unit_in_heading(header[at]), settings.quote_kind)] or columns
    names = dict(zip(columns, builder.header.choices(columns), strict=True)) if not builder.headed.has_header else {}
    if len(columns) > 1 and not names and (unheaded := [f"column {at + 1}" for at in columns if is_blank(header[at])]):
        raise ask_to_ignore(f"{unheaded[0]} has figures but no heading: give its name, or pass over it", unheaded)
    check_names_share_a_unit(builder, {as_text(header[column]): builder.sample(column)[:5] for column in columns})
    for column in columns:
        if says(header[column], wordings.LIKE_A_TENOR):
            raise not_understood(header[column], "its tenor as in 5Y")
        check_quote_heading(
            _unit_in_heading(header[column]), builder.headed.columns[column], settings, standard=standard
        )
    return {column: series_in(names[column] if len(names) > 1 else as_text(header[column])) for column in columns}


def _other_series(builder: ColumnMapBuilder, series: Mapping[int, Series]) -> dict[int, Use]:
    """Columns that may hold another kind of quote. A share has a price too, so a tenor or a coupon must show a CDS."""
    header, first = builder.header, next(iter(series.values()))
    if not first.name:
        found = {at: first if header.role(at) else series_in(as_text(header.open[at])) for at in builder.spare()}
        found = {
            at: each
            for at, each in found.items()
            if header.role(at) in ROLES_OF_QUOTES or (each.tenor and not each.name)
        }
    else:
        names = {each.name.partition(" ")[0] for each in series.values()}
        found = {
            at: each
            for at in builder.spare()
            if not header.role(at) and not _is_no_close(header.open[at]) and _unit_in_heading(header.open[at])
            if (each := series_in(as_text(header.open[at]))).tenor
            or (builder.settings.coupon and each.name.partition(" ")[0] not in names)
        }
    return {at: Use(Role.QUOTE, each.tenor, each) for at, each in found.items() if builder.has_figures(at)}


def _unit_in_heading(heading: Cell) -> Cell:
    """The heading, if it says something of its figures. A name alone does not, be it BP or Convatec."""
    text = as_text(heading)
    rest = text.replace(series_in(text).name, " ", 1) if series_in(text).tenor else ""
    rest = re.sub(r"\bMM(14)?\b", "", rest)  # a clause, not millions
    return heading if says(heading, wordings.ENDS_WITH_A_UNIT) else rest.strip() or None


def _holds_quotes(builder: ColumnMapBuilder, column: int) -> bool:
    """Whether the column is a name's quotes. A headed one with nothing but errors, or nothing at all, still is."""
    cells = builder.sample(column)
    if builder.has_figures(column):
        return not (are_dates(cells) and says(builder.header.cells[column], "date|matur"))
    return not is_blank(builder.header.cells[column]) and all(map(error_code, cells))


def _is_named(builder: ColumnMapBuilder, column: int) -> bool:
    return not is_blank(builder.header.cells[column]) and not is_row_numbers(builder, column)


def _is_no_close(heading: Cell) -> bool:
    is_change = is_no_quote(heading) and not says(heading, r"^change \w{4}")  # not Change Healthcare
    return (is_change or says(heading, wordings.NOT_THE_CLOSE)) and heading not in ("LOW", "VAR")  # which are tickers


def gather_history(column_map: ColumnMap, settings: Settings) -> RawQuotes:
    columns, height = column_map.headed.columns, len(column_map.headed.columns[0])
    series = {column: use.series for column, use in column_map.uses.items() if use.series is not None}
    written = [without_unquoted(columns[column], settings) for column in series]

    # A series takes the dates nearest to its left.
    dated = [column for column, use in column_map.uses.items() if use.role is Role.DATE]
    its_dates = np.maximum(np.searchsorted(dated, list(series)) - 1, 0)
    dates = [cell for column in dated for cell in cells_of(columns[column])]
    date_cells = np.arange(height)[:, None] + height * its_dates  # in the shape of the user's block
    undated, totals = (np.array(list(map(test, dates)))[date_cells] for test in (is_blank, _is_total))
    curves = numbered((*name_keys([each.name]), *each[2:]) for each in series.values())
    days = numbered(map(str, dates))[date_cells] * len(series) + curves  # a number for each curve on each date
    block = read_block(column_map, written, column_map.by_role.get(Role.KIND), days.T, settings)
    source_rows, which = np.nonzero(~totals & ~(undated & np.isnan(block.quotes.T)) & block.kept.T)
    if not source_rows.size:
        raise no_rows(column_map.table.name, "a row a day")

    tenors, maturities = _maturities(column_map, list(series.values()), settings)
    rows, tenors = numbered(days[source_rows, which].tolist()), np.broadcast_to(tenors, days.shape)[source_rows, which]
    entries = Entries(rows, source_rows, tenors, maturities, *block.one_by_one(written, which, source_rows))
    firsts = entries.firsts
    said = _said_by_headings(list(series.values()), which[firsts].tolist())
    said[Role.DATE] = [dates[cell] for cell in date_cells[source_rows[firsts], which[firsts]].tolist()]
    beside = {
        use.role: column
        for column, use in column_map.uses.items()
        if use.role not in (*ROLES_OF_QUOTES, Role.MATURITY, *said)
    }
    return pivoted(
        entries, column_map, said | {role: first_filled(columns[at], entries) for role, at in beside.items()}, {}
    )


def _is_total(cell: Cell) -> bool:
    return is_just(cell, TOTALS)


def _maturities(
    column_map: ColumnMap, series: Sequence[Series], settings: Settings
) -> tuple[Integers, list[tuple[Maturity | InputError, Cell]]]:
    """The maturity of each quote: from a column of tenors, or else from each heading or the setting."""
    if cells := column_map.cells(Role.MATURITY):
        numbers, maturities = maturities_in(cells, column_map.heading(Role.MATURITY), column_map, settings)
        return numbers[:, None], maturities
    tenors = [tenor for each in series if (tenor := each.tenor or settings.tenor)]
    return np.arange(len(series)), [(tenor, str(tenor)) for tenor in tenors]


def _said_by_headings(series: Sequence[Series], which: Sequence[int]) -> dict[Role, Column]:
    parts = zip((Role.NAME, None, Role.TIER, Role.CURRENCY, Role.CLAUSE), zip(*series, strict=True), strict=True)
    return {role: [cells[index] for index in which] for role, cells in parts if role and any(cells)}
