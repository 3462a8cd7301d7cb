"""Finds a table's dates of observation and its maturities, where each stands in one column."""

from typing import NamedTuple

from cdsxl.reading.headers.column_map import ColumnMapBuilder
from cdsxl.reading.headers.header import Header
from cdsxl.reading.headers.headings import is_just, is_like_a_ticker, role_of, tenor_heading
from cdsxl.reading.headers.observations import are_dates, are_observations, dates_among, quoted_dates, spell_out_tenors
from cdsxl.reading.headers.rivals import shown_by_cells
from cdsxl.reading.headers.units import are_bond_prices, hold_bond_prices
from cdsxl.reading.headers.wordings import DAYS_RANGE
from cdsxl.reading.quotes.terms import is_row_numbers
from cdsxl.reading.values.cells import is_blank, looks_numeric
from cdsxl.reading.values.dates import counted_from_1970
from cdsxl.reading.values.maturities import maturity_in
from cdsxl.reading.values.roles import ANY_QUOTE_ROLES, MATURITY_ROLES, Role
from cdsxl.reading.values.table import SAMPLE, cells_of


class Times(NamedTuple):
    date: int | None
    maturity: int | None


def find_times(builder: ColumnMapBuilder, today: int | None) -> Times:
    """The columns of dates and of maturities. Dates that are not observed are the maturities, if no others are."""
    date = date_column(builder)
    maturity = _maturity_column(builder, date)
    if date is None or _is_observed(builder, date, maturity, today):
        return Times(date, maturity)
    return Times(None, date if maturity is None else maturity)


def heads_maturities(header: Header, column: int) -> bool:
    """Whether its heading says maturities. Over dates, Time and Year may as well head a history."""
    return header.role(column) in MATURITY_ROLES and not is_just(header.open[column], "time|year")


def heads_a_name(builder: ColumnMapBuilder, column: int) -> bool:
    """A heading that has a role's wording, but stands over a name's spreads: T, MAT, RR, Bank."""
    heading, role = builder.header.open[column], role_of(builder.header.open[column])
    if role in (None, *ANY_QUOTE_ROLES) or not builder.has_figures(column):
        return False
    cells = builder.sample(column)
    is_a_name = role in (Role.NAME, Role.COUNTRY) or is_like_a_ticker(heading)
    return is_a_name and not (are_dates(cells) or hold_bond_prices(cells) or any(map(tenor_heading, cells)))


def date_column(builder: ColumnMapBuilder) -> int | None:
    """By its heading, or else the first column, if it holds dates and is not headed as something else."""
    column = builder.find(Role.DATE)
    if column is not None and (Role.DATE in builder.header.stated or _may_be_dates(builder, column)):
        return column
    for column in builder.spare():
        if builder.sample(column) and (are_dates(builder.sample(column)) or not is_row_numbers(builder, column)):
            is_other = heads_maturities(builder.header, column) or builder.header.role(column) in ANY_QUOTE_ROLES
            return column if are_dates(builder.sample(column)) and not is_other else None
    return None


def _may_be_dates(builder: ColumnMapBuilder, column: int) -> bool:
    """Whether the column holds dates. Those in an unknown spelling count too, so that each is refused for that."""
    cells = builder.sample(column)[:20]
    unknown = [cell for cell in cells if is_just(cell, r".*\d{4}.*") and not looks_numeric(cell)]
    return are_dates(cells) or 2 * (len(unknown) + sum(map(bool, map(counted_from_1970, cells)))) > len(cells)


def _maturity_column(builder: ColumnMapBuilder, date: int | None) -> int | None:
    """The column of maturities, if any. Beside dates, Year and Time are often the calendar's, and T is a name."""
    column = builder.find(*MATURITY_ROLES)
    if column is None and builder.peek(*ANY_QUOTE_ROLES) is not None:
        return shown_by_cells(builder, Role.MATURITY)
    if column is None or column == date:
        return None
    if date is None or Role.MATURITY in builder.header.stated:
        return column
    cells = builder.sample(column)
    if is_just(builder.header.cells[column], "time|year"):
        is_calendars = not any(map(tenor_heading, cells)) and (
            hold_bond_prices(cells) or not any(map(maturity_in, cells))
        )
        return None if is_calendars else column
    if builder.peek(*ANY_QUOTE_ROLES) is not None or not heads_a_name(builder, column):
        return column
    return column if builder.repeats(date) and builder.repeats(column) else None


def _is_observed(builder: ColumnMapBuilder, date: int, maturity: int | None, today: int | None) -> bool:
    header, columns = builder.header.cells, builder.headed.columns
    if Role.DATE in builder.header.stated or not are_dates(builder.sample(date)):
        return True
    if maturity is not None:
        return not spell_out_tenors(columns[date], columns[maturity])
    if any(is_just(cell, DAYS_RANGE) and not is_like_a_ticker(cell) for cell in header):
        return True
    headed = not all(map(is_blank, header))
    prices = builder.peek(Role.BOND_PRICE, Role.PRICE) if headed else date + 1 if len(header) == 3 else None
    if prices is not None and len(header) > max(2, prices) and are_bond_prices(header[prices], builder.sample(prices)):
        return False
    rows = zip(
        *(cells_of(columns[at][:SAMPLE]) for at in (date, *range(date), *range(date + 1, min(len(header), SAMPLE)))),
        strict=True,
    )
    return are_observations(
        quoted_dates(rows) or dates_among(builder.sample(date)), today, builder.settings, headed=headed
    )
