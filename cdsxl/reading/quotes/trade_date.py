"""Quotes in any layout, on one trade date."""

from dataclasses import replace

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import CdsError, InputError
from cdsxl.market.conventions import Settings
from cdsxl.market.dates import to_date
from cdsxl.market.maturities import Clock, Maturity
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder, Layout
from cdsxl.reading.headers.observations import as_a_history, dates_among
from cdsxl.reading.quotes.any_layout import quote_table
from cdsxl.reading.quotes.detection import quote_columns
from cdsxl.reading.quotes.pillars import in_order
from cdsxl.reading.quotes.terms import HAS_DEFAULTED, read_terms
from cdsxl.reading.records import Grid, NamedRows, QuoteTable
from cdsxl.reading.values.cells import Cell, is_blank, shown
from cdsxl.reading.values.dates import read_dates
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Given, Table, cells_of


def read_grid(
    table: Table,
    recovery: Given,
    clock: Clock,
    settings: Settings,
    *,
    history: bool,
    named_by: str = "",
    also: tuple[Role, ...] = (),
) -> Grid:
    """The quotes of a table, with their maturities counted from the trade date.

    With `history`, rows of every date are kept, and named by it. Without, only those of the trade date are.
    """

    def check(builder: ColumnMapBuilder) -> None:
        if history and is_history_of_one_tenor(builder.column_map(Layout.GRID), clock):  # no setting would cure it
            builder.doubts[:] = [as_a_history(table.name, builder.sample(builder.taken(Role.DATE) or 0))]

    standard = clock.roll is not None
    column_map = quote_columns(
        table, settings, clock.today, standard=standard, recovery=recovery, named_by=named_by, also=also, check=check
    )
    whole = quote_table(column_map, settings, also)
    quotes, corner = named_by_date(whole) if history else (of_the_day(whole, clock), corner_of(column_map, Role.NAME))
    recoveries, coupons, failures = read_terms(quotes, recovery, settings, standard=standard)
    points = _points(quotes, clock, failures)
    order = in_order(
        list(points.values()), lambda at: f"{table.name}, {shown(quotes.tenor_headings[list(points)[at]])}"
    )
    given = [list(points)[at] for at in order]

    defaulted = quotes.default_dates <= clock.origin
    for row in np.flatnonzero(defaulted).tolist():
        is_one_name = bool(quotes.keys[row]) and np.count_nonzero(quotes.curves == quotes.curves[row]) == 1
        has_bad_terms = any(own is not None and np.isinf(own[row]) for own in (quotes.own_recoveries, quotes.factors))
        defaulted[row] = row not in quotes.failures or (is_one_name and not has_bad_terms)  # it needs no quotes
        if defaulted[row]:
            failures[row] = has_defaulted(quotes, row)
    named = quotes.parts(NamedRows)
    named["failures"] = failures
    return Grid(
        **named,
        source=quotes,
        history=None if history or quotes is whole else whole,
        corner=corner,
        maturities=[quotes.maturities[index] for index in given],
        points=tuple(points[index] for index in given),
        given=given,
        quotes=quotes.quotes if given == list(range(len(quotes.maturities))) else quotes.quotes[given],
        recovery=recoveries,
        coupon=coupons,
        defaulted=defaulted,
        default_dates=np.where(quotes.default_dates > 0, quotes.default_dates, np.nan),
    )


def has_defaulted(quotes: QuoteTable, row: int) -> InputError:
    return InputError(f"{quotes.named(row)}: {HAS_DEFAULTED}")


def live_point(tenor: Maturity, clock: Clock) -> float:
    point = clock.live_date(tenor) if clock.roll else clock.point(tenor)
    if point <= clock.origin:
        raise InputError(f"the tenor {tenor} must be above 0: remove its column")
    return point


def _points(quotes: QuoteTable, clock: Clock, failures: dict[int, CdsError]) -> dict[int, float]:
    """Where each maturity ends, by its place in the table. One that cannot be used fails the rows that quote it."""
    points, name, refusals = {}, quotes.column_map.table.name, []
    is_grid = quotes.column_map.layout is Layout.GRID
    for index, (tenor, figures) in enumerate(zip(quotes.maturities, quotes.quotes, strict=True)):
        if len(quotes.maturities) > 1 and _is_idle(tenor, figures, clock, is_grid):
            continue
        try:
            points[index] = live_point(tenor, clock)
        except InputError as error:
            if is_grid:  # its header is at fault, not its names
                raise error.at(name) from None
            refusals.append(error)
            for row in np.flatnonzero(~np.isnan(figures)).tolist():
                failures.setdefault(row, error.at(quotes.quote_place(row, index)))
    if not points:
        raise next(iter(refusals), InputError("there are no quotes: give at least one")).at(name)
    return points


def _is_idle(tenor: Maturity, quotes: Floats, clock: Clock, is_grid: bool) -> bool:
    """Whether to pass over a maturity: today's row of zeros, an expired and empty 0M, or a date of other days."""
    if tenor == Maturity():
        return not np.nan_to_num(quotes).any()
    may_be_empty = clock.has_expired(tenor) or (tenor.date is not None and not is_grid)
    return may_be_empty and bool(np.isnan(quotes).all())


def is_history_of_one_tenor(column_map: ColumnMap, clock: Clock) -> bool:
    """Whether it is a history with no tenors of its own, whose dates could be mistaken for maturities."""
    if column_map.layout not in (Layout.HISTORY, Layout.LIST) or column_map.column(Role.DATE) is None:
        return False
    if any(use.maturity or use.role is Role.MATURITY for use in column_map.uses.values()):
        return False
    dates = set(dates_among(list(dict.fromkeys(column_map.cells(Role.DATE)))))
    return len(dates) > 1 or (column_map.layout is Layout.HISTORY and dates != {clock.today})


def corner_of(column_map: ColumnMap, role: Role) -> Cell:
    heading = column_map.heading(role)
    return Role.NAME.value if is_blank(heading) else heading


def named_by_date(quotes: QuoteTable) -> tuple[QuoteTable, Cell]:
    """The rows named for a grid, and the names' heading. One curve takes its dates, and a repeated name gains them."""
    column_map, rows = quotes.column_map, quotes.filled
    is_nameless = not any(quotes.keys)
    if quotes.date_cells is None:
        return _named_by_heading(quotes) if is_nameless else quotes, corner_of(column_map, Role.NAME)
    days, counts = cells_of(quotes.date_cells), np.bincount(quotes.curves[rows], minlength=len(quotes.names))
    if is_nameless or (np.count_nonzero(counts) == 1 and len({str(days[row]) for row in rows.tolist()}) > 1):
        return replace(quotes, names=days), corner_of(column_map, Role.DATE)
    assert quotes.dates is not None
    names = [
        f"{as_text(name)} {to_date(date) if date else as_text(day)}".strip() if counts[curve] > 1 else name
        for name, curve, date, day in zip(
            quotes.names, quotes.curves.tolist(), quotes.dates.tolist(), days, strict=True
        )
    ]
    return replace(quotes, names=names), corner_of(column_map, Role.NAME)


def _named_by_heading(quotes: QuoteTable) -> QuoteTable:
    """The quotes, named by their heading if they have no column of names."""
    if quotes.column_map.column(Role.NAME) is not None:
        return quotes
    heading = quotes.column_map.heading(Role.QUOTE)
    return replace(quotes, names=[None if row in quotes.blanks else heading for row in range(len(quotes.names))])


def of_the_day(quotes: QuoteTable, clock: Clock) -> QuoteTable:
    """Where curves have several dates, the rows of the trade date. A curve with none keeps one, and fails."""
    if quotes.dates is None or quotes.date_cells is None:
        return quotes
    rows = quotes.filled
    curves, dates = quotes.curves[rows], quotes.dates[rows]
    has_one_date_each = len(set(zip(curves.tolist(), dates.tolist(), strict=True))) == len(np.unique(curves))
    if len(np.unique(curves)) == len(rows) or (has_one_date_each and dates.all()):
        return quotes
    on_the_day = dates == clock.today
    if not on_the_day.any():
        written = read_dates(quotes.date_cells)
        if error := next((day for row in rows.tolist() if isinstance(day := written[row], InputError)), None):
            raise error.at(f"{quotes.column_map.table.name}, date")
        raise InputError(
            f"{quotes.column_map.table.name} is a history from {to_date(dates.min())} to {to_date(dates.max())}, with "
            f"no quotes dated {clock.label(clock.origin)}: add that day's, or choose one of its days"
        )
    # Of each other curve, its last row before the day, which may say that it has defaulted; or else any.
    absent = np.flatnonzero(~np.isin(curves, curves[on_the_day]))
    by_merit = absent[np.argsort(np.where(dates[absent] < clock.origin, -dates[absent], 0), kind="stable")]
    missing = rows[by_merit[np.unique(curves[by_merit], return_index=True)[1]]]
    stale = InputError(f"there are no quotes dated {clock.label(clock.origin)}: add them", "#N/A")
    failures = {**quotes.failures, **{row: stale.at(quotes.named(row)) for row in missing.tolist()}}
    unquoted = quotes.unquoted.copy()
    unquoted[missing] = True
    default_dates = np.where(quotes.dates > clock.origin, np.nan, quotes.default_dates)
    kept = np.sort(np.concatenate((rows[on_the_day], missing)))
    parts = replace(quotes, failures=failures, unquoted=unquoted, default_dates=default_dates).parts(QuoteTable, kept)
    days = cells_of(quotes.date_cells)
    parts["date_cells"] = [days[row] for row in kept.tolist()]
    return QuoteTable(**parts)
