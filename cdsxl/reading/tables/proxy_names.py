"""What a proxy is made from: quoted names and unquoted ones, with the factors that they share."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Floats, Integers
from cdsxl.errors import CdsError, Doubt, InputError
from cdsxl.market.conventions import Settings
from cdsxl.market.dates import DAYS_A_YEAR, to_date
from cdsxl.market.maturities import Maturity
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.binding import Schema, bind
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder, Layout, Use
from cdsxl.reading.headers.header import ask_to_ignore, columns_headed
from cdsxl.reading.headers.headings import is_just, role_of, tenor_mentioned
from cdsxl.reading.headers.plausibility import zero_spread
from cdsxl.reading.quotes.any_layout import read_quote_table
from cdsxl.reading.quotes.pillars import in_order
from cdsxl.reading.quotes.raw import numbered
from cdsxl.reading.quotes.terms import is_row_numbers, quote_roles, take_terms
from cdsxl.reading.records import QuoteTable
from cdsxl.reading.tables.proxy_factors import Columns, Factor, candidates, family_of, shared_factors
from cdsxl.reading.values.cells import Cell, error_code, is_blank, shown
from cdsxl.reading.values.names import missing_name, name_keys, with_name
from cdsxl.reading.values.quantities import BARE_NUMBER, RECOVERY
from cdsxl.reading.values.roles import ANY_QUOTE_ROLES, LABEL_ROLES, Role
from cdsxl.reading.values.table import Table, cell_at, cells_of, no_rows

_MAX_LEVELS = 500  # the fit takes time with their cube
_TERMS = (Role.RECOVERY, Role.COUPON, Role.DEFAULTED, *LABEL_ROLES)


@dataclass(frozen=True, eq=False)
class Peers:
    factors: Sequence[Factor]
    # Of the quoted names that have every label.
    maturities: Sequence[Maturity]
    tenors: Sequence[Cell]  # their headings
    years: Floats | None  # to each; None for dates with no date of observation
    spreads: Floats  # a row a tenor and a column a name; NaN where not quoted
    issuers: Integers  # the rows of one name share a number
    # Of the unquoted names, by row.
    name_heading: Cell
    names: Sequence[Cell]
    terms: Mapping[str, Sequence[Cell]]  # columns that belong with their quotes, such as Recovery and Tier
    failures: Mapping[int, CdsError]
    blanks: frozenset[int]
    place: Callable[[int], str]


class Unquoted(NamedTuple):
    column_map: ColumnMap
    names: Sequence[Cell]
    spare: Sequence[int]  # the columns that have no role
    failures: Mapping[int, CdsError]
    blanks: frozenset[int]


def read_peers(quotes: Table, names: Table, settings: Settings) -> Peers:
    if not settings.quote_kind.is_spread:
        raise InputError(
            f"settings: a proxy is made from spreads, not from quote={settings.quote}. Give spreads (cdsQuotedSpread "
            "makes them from upfronts), and leave that setting out"
        )
    quoted, unquoted = read_quote_table(quotes, settings, settings.valuation_date), read_unquoted(names, settings)
    rows = _usable_rows(quoted, settings)
    factors = _factors(quoted, unquoted)
    rows = rows[np.all([factor.quoted[rows] >= 0 for factor in factors], axis=0)]
    if not rows.size:
        headings = ", ".join(shown(factor.quoted_heading) for factor in factors)
        raise InputError(f"{quotes.name} has no name with both a quote and all of {headings}: fill them in")
    spreads = quoted.quotes[:, rows]
    for tenor, name in np.argwhere(spreads <= 0).tolist():
        raise zero_spread(quoted.quote_place(int(rows[name]), tenor), "a proxy")
    failures = dict(unquoted.failures)
    for factor in factors:
        for row in factor.unread.keys() - failures.keys() - unquoted.blanks:
            failures[row] = factor.unread[row].at(with_name(unquoted.column_map.place(row), unquoted.names[row]))
    return Peers(
        [factor._replace(quoted=factor.quoted[rows]) for factor in factors],
        *(quoted.maturities, quoted.tenor_headings, _years(quoted, rows, settings), spreads),
        numbered(quoted.keys[row] or row for row in rows.tolist()),
        *(name_heading(unquoted.column_map, settings), unquoted.names, _terms(unquoted.column_map)),
        *(failures, unquoted.blanks, unquoted.column_map.place),
    )


def _usable_rows(quoted: QuoteTable, settings: Settings) -> Integers:
    """Names with no quotes, or in default, are left out. One that cannot be read would move every proxy unseen."""
    rows = quoted.filled
    dates, today = quoted.dates, settings.valuation_date
    if dates is not None and len(np.unique(quoted.curves[rows])) < len(rows) and len(np.unique(dates[rows])) > 1:
        if today is None or today not in dates:
            last = str(to_date(dates.max()))
            reason = f"has quotes of several days: choose one of them, as with the setting valuation date={last}"
            raise Doubt(f"{quoted.column_map.table.name} {reason}", "valuation date", [last])
        rows = rows[dates[rows] == today]
    seen_on = today or (np.inf if dates is None else dates[rows])
    rows = rows[~(quoted.unquoted[rows] | (quoted.default_dates[rows] <= seen_on))]
    is_average = [
        is_just(quoted.issuers[row], wordings.NOT_A_NAME) and quoted.keys[row] != "total" for row in rows.tolist()
    ]
    used: Integers = rows[quoted.are_spreads[rows] & ~np.array(is_average, dtype=bool)]
    for row in sorted(quoted.failures.keys() & set(used.tolist())):
        raise quoted.failures[row]
    return used


def _factors(quoted: QuoteTable, unquoted: Unquoted) -> list[Factor]:
    ours, theirs = unquoted.column_map, quoted.column_map
    own_columns = {ours.title(column): cells_of(ours.headed.columns[column]) for column in unquoted.spare}
    taken = {theirs.title(column) for column in theirs.uses}
    their_columns = {heading: cells for heading, cells in quoted.other_columns.items() if heading not in taken}
    for role in (Role.TIER, Role.CURRENCY, Role.CLAUSE):  # however they are headed, and also from a vendor's keys
        if cells := ours.cells(role):
            own_columns[ours.title(ours.column(role) or 0)] = cells
        if role in quoted.labels:
            their_columns[role.value if not cells else ours.title(ours.column(role) or 0)] = quoted.labels[role]
    factors = shared_factors(their_columns, own_columns)
    for column_map, headings in (
        (theirs, [each.quoted_heading for each in factors]),
        (ours, [each.heading for each in factors]),
    ):
        column_map.looked_up.update(column for column in column_map.filled if column_map.title(column) in headings)
    if not factors:
        raise _nothing_in_common(theirs.table.name, their_columns, ours.table.name, own_columns)
    if sum(len(factor.levels) for factor in factors) > _MAX_LEVELS:
        largest = max(factors, key=lambda factor: len(factor.levels))
        doubt = f"{shown(largest.heading)} has {len(largest.levels):,} different labels, too many for a factor. Drop it"
        raise ask_to_ignore(doubt, [largest.heading])
    return factors


def _nothing_in_common(quotes: str, quoted: Columns, names: str, unquoted: Columns) -> InputError:
    return InputError(
        f"{quotes} and {names} have no factor in common: give both a column of labels with the same heading, such as "
        f"Rating, Sector or Region. An implied rating is never used. Labels in {quotes}: {candidates(quoted)}. "
        f"In {names}: {candidates(unquoted)}"
    )


def _years(quoted: QuoteTable, rows: Integers, settings: Settings) -> Floats | None:
    today = settings.valuation_date or (None if quoted.dates is None else int(quoted.dates[rows].max()))
    if not today and any(each.date for each in quoted.maturities):
        return None
    years = [
        each.years + (each.date - (today or 0) if each.date else each.days) / DAYS_A_YEAR for each in quoted.maturities
    ]
    in_order(years, lambda at: f"{quoted.column_map.table.name}, {shown(quoted.tenor_headings[at])}")
    return np.array(years) if min(years) >= 0 else None


def _terms(column_map: ColumnMap) -> dict[str, Sequence[Cell]]:
    """As written, but with numbers for the figures that a file holds as text."""
    terms = {}
    for role in _TERMS:
        if (column := column_map.column(role)) is not None:
            cells = cells_of(column_map.headed.columns[column])
            if role not in LABEL_ROLES:
                quantity = RECOVERY if role is Role.RECOVERY else BARE_NUMBER
                figures = quantity.read_column(cells, column_map.table.decimal_mark)[0].tolist()
                cells = [cell if np.isnan(figure) else figure for cell, figure in zip(cells, figures, strict=True)]
            terms[column_map.title(column)] = cells
    return terms


_WANTED = "a header such as Name, Rating, Sector, Region, then a row a name"


def read_unquoted(table: Table, settings: Settings) -> Unquoted:
    """Names that have no quotes: a row a name, with its rating, sector and other labels."""
    column_map = bind(unquoted_schema(settings), table, settings)
    names, columns = column_map.cells(Role.NAME), column_map.headed.columns
    nameless = [row for row, key in enumerate(name_keys(names)) if not key or (key[0] == "#" and error_code(key))]
    blanks = {row for row in nameless if all(is_blank(cell_at(column, row)) for column in columns)}
    if len(blanks) == len(names):
        raise no_rows(table.name, _WANTED)
    failures = {row: missing_name(names[row]).at(column_map.place(row)) for row in nameless if row not in blanks}
    taken = {at for at, use in column_map.uses.items() if use.role is not Role.GROUP} | column_map.ignored
    # A country that names the rows may be a factor as well.
    spare = [
        at for at in range(len(columns)) if at not in taken or role_of(column_map.headed.header[at]) is Role.COUNTRY
    ]
    return Unquoted(
        column_map, names, [at for at in spare if at not in column_map.ignored], failures, frozenset(blanks)
    )


def unquoted_schema(settings: Settings) -> Schema:
    others = [role for role in quote_roles(settings) if role not in (Role.NAME, Role.QUOTE, Role.MATURITY, Role.DATE)]
    return Schema(Layout.NAMES, _WANTED, (Role.NAME,), (), (*others, Role.GROUP, Role.COUNTRY), _choose)


def are_unquoted(builder: ColumnMapBuilder) -> bool:
    """For a table that may be anything: labels such as ratings, and no quotes."""
    has_quotes = any(map(tenor_mentioned, builder.header.cells)) or builder.find(*ANY_QUOTE_ROLES) is not None
    has_figures = any(builder.has_figures(at) and not builder.header.role(at) for at in builder.spare()[1:])
    return builder.find(Role.GROUP) is not None and not (has_quotes or has_figures)


def _choose(builder: ColumnMapBuilder) -> None:
    take_terms(builder)
    if builder.take_name("") is None:
        builder.use(_stand_in(builder), Role.NAME)
    builder.uses |= {at: Use(Role.GROUP) for at in builder.spare() if builder.header.role(at) is Role.GROUP}


def _stand_in(builder: ColumnMapBuilder) -> int | None:
    """Where no heading says Name: Counterparty, or a first column that is no factor, or Country, or else numbers."""
    filled = [column for column in builder.spare() if builder.sample(column)]
    firsts = [column for column in filled[:2] if not family_of(builder.header.cells[column])]
    named = [column for column in firsts if not is_row_numbers(builder, column)]
    candidates = (builder.peek(Role.COUNTERPARTY), *named, builder.peek(Role.COUNTRY), *firsts)
    return next((column for column in candidates if column is not None), None)


def name_heading(column_map: ColumnMap, settings: Settings) -> Cell:
    """For a result that must read back as quotes: the user's own heading, if it will be known for the names."""
    heading = column_map.heading(Role.NAME)
    is_stated = columns_headed([heading], settings.column(Role.NAME) or "")
    return heading if is_stated or role_of(heading) in (Role.NAME, Role.COUNTERPARTY, Role.COUNTRY) else Role.NAME.value
