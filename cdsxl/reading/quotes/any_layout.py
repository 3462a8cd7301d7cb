"""Quotes in any layout, as one QuoteTable."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cdsxl.core.curves import Floats, Integers
from cdsxl.errors import CdsError, InputError, located
from cdsxl.market.conventions import Settings
from cdsxl.reading.headers.column_map import ColumnMap, Layout
from cdsxl.reading.headers.headings import is_just
from cdsxl.reading.headers.plausibility import (
    check_coupons,
    check_quote_dates,
    check_quote_sizes,
    check_spreads_are_no_coupons,
    tiny_spreads,
)
from cdsxl.reading.headers.wordings import NOT_APPLICABLE
from cdsxl.reading.quotes.detection import quote_columns
from cdsxl.reading.quotes.grid import gather_grid
from cdsxl.reading.quotes.history import gather_history
from cdsxl.reading.quotes.identity import (
    curve_numbers,
    on_each_date,
    read_labels,
    told_apart,
    with_versions_joined,
)
from cdsxl.reading.quotes.keys import gather_keys, with_known_units
from cdsxl.reading.quotes.long import gather_long
from cdsxl.reading.quotes.raw import RawQuotes, numbered
from cdsxl.reading.quotes.terms import read_defaults
from cdsxl.reading.records import KINDS, DateHeading, QuoteTable
from cdsxl.reading.values.cells import Cell, is_blank
from cdsxl.reading.values.figures import Quantity
from cdsxl.reading.values.names import missing_name, name_keys
from cdsxl.reading.values.quantities import (
    BARE_OR_PERCENT,
    FACTOR,
    RECOVERY,
    coupon_column_quantity,
    without_unquoted,
)
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Given, Table, cells_of

_LAYOUTS = {
    Layout.GRID: gather_grid,
    Layout.HISTORY: gather_history,
    Layout.LONG: gather_long,
    Layout.LIST: gather_long,
    Layout.KEYS: gather_keys,
}
_ROUNDED = 1e-4  # as a factor is published
_NO_QUOTES = InputError("there are no quotes: give at least one")


def read_quote_table(
    table: Table,
    settings: Settings,
    today: int | None = None,
    *,
    standard: bool = True,
    recovery: Given = None,
    also: tuple[Role, ...] = (),
) -> QuoteTable:
    """The quotes of a table. The trade date `today`, if any, helps to tell dates of observation from maturities."""
    column_map = quote_columns(table, settings, today, standard=standard, recovery=recovery, also=also)
    return quote_table(column_map, settings, also)


def quote_table(column_map: ColumnMap, settings: Settings, also: tuple[Role, ...] = ()) -> QuoteTable:
    """The quotes in those columns, with the roles that the caller `also` reads. A bad row fails alone."""
    settings = with_known_units(column_map, settings)
    found = _LAYOUTS[column_map.layout](column_map, settings)
    columns, problems, height = found.columns, found.problems, len(found.source_rows)
    issuers = cells_of(columns[Role.NAME]) if Role.NAME in columns else [None] * height
    keys = name_keys(issuers)
    labels, label_errors = read_labels(columns, settings)
    recoveries = _terms(found, Role.RECOVERY, RECOVERY, column_map, settings)
    coupons = _coupons(found, column_map, settings, of_every_row=Role.COUPON in also)
    default_dates = np.full(height, np.nan)
    if Role.DEFAULTED in columns:
        default_dates, errors = read_defaults(columns[Role.DEFAULTED], column_map.heading(Role.DEFAULTED), settings)
        problems |= {row: ("defaulted", error, None) for row, error in errors.items()}
    problems |= {row: (role.lower(), error, None) for row, (role, error) in label_errors.items()}

    all_distinct = len(set(keys)) == height
    curves = np.arange(height) if all_distinct else curve_numbers(columns, height, settings)
    days, dates = on_each_date(curves, columns.get(Role.DATE))
    if Role.VERSION in columns and dates is not None and not all_distinct:
        curves = with_versions_joined(curves, dates, columns, settings)
    blanks = _blank_rows(found, issuers) | found.superseded
    with located(column_map.table.name):
        _check_sizes(found, settings)
        if column_map.layout is Layout.LIST and settings.quote_kind.is_spread:
            check_spreads_are_no_coupons(found.quotes, column_map, settings)
        early = {} if dates is None else check_quote_dates(cells_of(columns[Role.DATE]), dates)
    problems |= {row: ("date", error, None) for row, error in early.items()}
    factors, losses = _index_terms(found, curves, dates, column_map, settings)
    _check_names(found, issuers, keys, None if all_distinct else days, blanks)

    unquoted = np.zeros(height, dtype=bool)
    unquoted[[row for row, (_, error, _) in problems.items() if error is _NO_QUOTES]] = True
    failures: dict[int, CdsError] = {}
    headings = zip(found.headings, found.maturities, strict=True)
    result = QuoteTable(
        column_map=column_map,
        names=issuers if all_distinct else told_apart(issuers, keys, curves, columns, settings),
        issuers=issuers,
        keys=keys,
        labels=labels,
        failures=failures,
        blanks=frozenset(blanks),
        source_rows=found.source_rows,
        cells=found.cells,
        maturities=found.maturities,
        tenor_headings=[DateHeading(maturity.date) if maturity.date else cell for cell, maturity in headings],
        quotes=found.quotes,
        quote_rows=found.quote_rows,
        curves=curves,
        dates=dates,
        date_cells=columns.get(Role.DATE),
        unquoted=unquoted,
        own_recoveries=recoveries,
        own_coupons=coupons,
        factors=factors,
        losses=losses,
        kinds=found.kinds,
        default_dates=default_dates,
    )
    for row, (what, error, source_row) in problems.items():
        if row not in blanks:
            failures[row] = error.at(result.named(row, source_row) + (f", {what}" if what else ""))
    return result


def _terms(
    found: RawQuotes, role: Role, quantity: Quantity, column_map: ColumnMap, settings: Settings
) -> Floats | None:
    if role not in found.columns:
        return None
    values, errors = quantity.read_column(
        without_unquoted(found.columns[role], settings), column_map.table.decimal_mark
    )
    for row, error in errors.items():
        values[row] = np.inf
        found.problems.setdefault(row, (role.lower(), error, None))
    return values


def _coupons(found: RawQuotes, column_map: ColumnMap, settings: Settings, *, of_every_row: bool) -> Floats | None:
    """Each row's own coupon. A bad one fails its row only if the caller, or its kind of quote, needs it."""
    problems = dict(found.coupon_problems)
    coupons = _terms(
        replace(found, problems=problems), Role.COUPON, coupon_column_quantity(settings), column_map, settings
    )
    if coupons is None:
        return None
    coupons[list(problems)] = np.inf
    try:
        check_coupons(
            column_map.heading(Role.COUPON), found.columns[Role.COUPON], column_map.table.decimal_mark, settings
        )
    except InputError as error:
        problems = dict.fromkeys(range(len(coupons)), ("coupon", error, None))
    for row, problem in problems.items():
        if of_every_row or KINDS[found.kinds[row]].needs_coupon:
            found.problems.setdefault(row, problem)
    return coupons


def _index_terms(
    found: RawQuotes, curves: Integers, dates: Integers | None, column_map: ColumnMap, settings: Settings
) -> tuple[Floats | None, Floats | None]:
    """Each row's factor and cumulative loss. A loss is infinite if it cannot be one, but the curve stands."""
    columns = {  # a single name may have a dash
        role: [None if is_just(cell, NOT_APPLICABLE) else cell for cell in cells_of(found.columns[role])]
        for role in found.columns.keys() & {Role.FACTOR, Role.CUMULATIVE_LOSS}
    }
    found = replace(found, columns=columns)
    factors = _terms(found, Role.FACTOR, FACTOR, column_map, settings)
    losses = _terms(replace(found, problems={}), Role.CUMULATIVE_LOSS, BARE_OR_PERCENT, column_map, settings)
    if factors is None:
        return None, None if losses is None else np.where(np.nan_to_num(losses) == 0, np.nan, np.inf)
    losses = np.full(len(factors), np.nan) if losses is None else losses
    if dates is not None:
        factors = _carried_forward(factors, curves, dates)
        losses = _carried_forward(losses, numbered(zip(curves.tolist(), map(str, factors), strict=True)), dates)
    gone = 1 - np.nan_to_num(factors, nan=1.0)
    losses[np.isnan(losses) & (gone == 0)] = 0.0
    return factors, np.where((losses < 0) | (losses > gone + _ROUNDED), np.inf, losses)


def _carried_forward(values: Floats, groups: Integers, dates: Integers) -> Floats:
    """Each NaN replaced by the latest figure of its group before it."""
    order, result = np.lexsort((dates, groups)), values.copy()
    starts_anew = np.isfinite(values[order]) | (np.diff(groups[order], prepend=-1) != 0)
    result[order] = values[order][np.maximum.accumulate(np.where(starts_anew, np.arange(len(order)), 0))]
    return np.where(np.isnan(values) & np.isfinite(result), result, values)


def _blank_rows(found: RawQuotes, issuers: Sequence[Cell]) -> set[int]:
    """The empty rows. Any other with no quotes fails."""
    blanks = set()
    dates = (
        cells_of(found.columns[Role.DATE]) if Role.DATE in found.columns and Role.NAME not in found.columns else issuers
    )
    for row in np.flatnonzero(np.isnan(found.quotes).all(axis=0)).tolist():
        is_faulty = row in found.problems and found.quote_rows is not None
        if is_blank(dates[row]) and all(map(is_blank, found.written(row))) and not is_faulty:
            blanks.add(row)
        else:
            found.problems.setdefault(row, ("", _NO_QUOTES, None))
    return blanks


def _check_sizes(found: RawQuotes, settings: Settings) -> None:
    """Each kind of quote is judged by itself. Among spreads that are plainly in bp, a name that is not fails alone."""
    for code in np.flatnonzero(np.bincount(found.kinds)).tolist():
        kind, is_of_kind = KINDS[code], found.kinds == code
        quotes = found.quotes if is_of_kind.all() else np.where(is_of_kind, found.quotes, np.nan)
        try:
            check_quote_sizes(quotes, found.written, kind, settings)
        except InputError as error:
            if kind is settings.quote_kind:
                raise
            found.problems.update(dict.fromkeys(np.flatnonzero(is_of_kind).tolist(), ("", error, None)))
        for row in tiny_spreads(quotes, found.written) if kind.is_spread and settings.spread_unit is None else ():
            tiny = InputError(
                f"every spread is below 1 (the median is {np.nanmedian(quotes[:, row]):g}), but the table's "
                "spread unit is bp. Give these in bp too, or if so few are meant, add the setting spread unit=bp"
            )
            found.problems.setdefault(row, ("", tiny, None))


def _check_names(
    found: RawQuotes, issuers: Sequence[Cell], keys: Sequence[str], days: Integers | None, blanks: set[int]
) -> None:
    """Notes names that are missing, or that repeat with nothing to tell them apart."""
    if days is not None:
        counts = np.bincount(np.delete(days, list(blanks)), minlength=len(days))[days]
        for row in np.flatnonzero(counts > 1).tolist():
            times = "twice" if counts[row] == 2 else f"{counts[row]} times"
            what = "name" if Role.NAME in found.columns else "day"
            found.problems[row] = (
                "",
                InputError(f"the {what} is quoted {times}: keep one row, or tell them apart"),
                None,
            )
    if Role.NAME in found.columns and "" in keys:
        found.problems.update({row: ("", missing_name(issuers[row]), None) for row, key in enumerate(keys) if not key})
