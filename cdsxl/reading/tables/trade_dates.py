"""The dates of a blotter other than its maturities. They can show that a trade is not what it would be valued as."""

import re

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import CdsError, InputError
from cdsxl.market.conventions import Settings
from cdsxl.market.dates import to_date
from cdsxl.market.maturities import Maturity
from cdsxl.reading import unused
from cdsxl.reading.headers.column_map import ColumnMap
from cdsxl.reading.headers.header import columns_headed
from cdsxl.reading.headers.headings import is_just
from cdsxl.reading.headers.wordings import NOT_APPLICABLE, TRADE_DATE, Role
from cdsxl.reading.quotes.identity import read_dates
from cdsxl.reading.records import Book
from cdsxl.reading.values.cells import is_blank, shown
from cdsxl.reading.values.dates import date_in, settled_order
from cdsxl.reading.values.figures import read_distinct
from cdsxl.reading.values.maturities import maturity_in, shows_date
from cdsxl.reading.values.table import cells_of, sample_of

_DATE_WORDS = re.compile(r"date|dt\b|\b(end|start|effective|traded|executed|mat|expir)", re.IGNORECASE)
_DATES_OF_ANY_TRADE = re.compile(r"settle|accru|updated|as ?of|pay|coupon", re.IGNORECASE)


def seasoned_tenors(column_map: ColumnMap, today: int) -> dict[int, InputError]:
    """A tenor counts from today, so beside another date it is most likely that of an older trade."""
    headed = column_map.headed
    dated = [
        column
        for column, heading in enumerate(map(str, headed.header))
        if column not in (column_map.column(Role.MATURITY), *column_map.ignored)
        and not _DATES_OF_ANY_TRADE.search(heading)
        and (_DATE_WORDS.search(heading) or any(map(shows_date, sample_of(headed.columns[column])[:5])))
    ]
    if not dated:
        return {}
    cells, errors = cells_of(column_map.cells(Role.MATURITY)), {}
    given = read_distinct(cells, maturity_in)
    for column in dated:
        for row, date in enumerate(read_distinct(headed.columns[column], date_in)):
            tenor = given[row]
            if date not in (None, today, today + 1) and isinstance(tenor, Maturity) and tenor.date is None:
                errors[row] = InputError(
                    f"{shown(cells[row])} would count from the trade date, but the column "
                    f"{shown(headed.header[column])} has another date. Give the maturity as a date"
                )
    return errors


def forward_starts(column_map: ColumnMap, today: int) -> dict[int, InputError]:
    if (column := column_map.cells(Role.EFFECTIVE_DATE)) is None:
        return {}
    cells, errors = cells_of(column), {}
    day_first = settled_order([*cells, *cells_of(column_map.cells(Role.MATURITY))])
    for row, date in enumerate(read_dates(cells, day_first)):
        if isinstance(date, InputError):
            if not (
                is_blank(cells[row])
                or is_just(cells[row], rf"{NOT_APPLICABLE}|t ?\+ ?[01]")
                or _is_past_either_way(cells[row], today + 1)
            ):
                errors[row] = date
        elif date > today + 1:
            errors[row] = InputError(
                f"{to_date(date)} is after step-in, {to_date(today + 1)}, and forward-starting trades are not valued. "
                "Leave this trade out until then"
            )
    return errors


def _is_past_either_way(cell: object, day: int) -> bool:
    try:
        return all((date_in(cell, day_first) or day + 1) <= day for day_first in (True, False))
    except InputError:
        return False


def read_trade_dates(book: Book, settings: Settings) -> tuple[Floats, dict[int, CdsError]]:
    """When each trade was done; NaN where the table does not say."""
    column_map = book.column_map
    header = column_map.headed.header
    columns = columns_headed(header, settings.date_column) if settings.date_column else []
    for wording in TRADE_DATE:
        columns += [at for at, cell in enumerate(header) if is_just(cell, wording) and at not in column_map.ignored]
    if not columns:
        return np.full(len(book.names), np.nan), {}
    unused.also_used(column_map, columns[0], Role.DATE)
    cells = book.cells(columns[0])
    dates = read_dates(cells, settled_order([*cells, *cells_of(column_map.cells(Role.MATURITY))]))
    errors: dict[int, CdsError] = {
        row: date.at(f"{book.place(row)}, {column_map.title(columns[0])}")
        for row, date in enumerate(dates)
        if isinstance(date, InputError) and not is_blank(cells[row])
    }
    return np.array([date if isinstance(date, int) else np.nan for date in dates], dtype=float), errors
