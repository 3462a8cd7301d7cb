"""The dates of a blotter other than its maturities. They can show that a trade is not what it would be valued as."""

from collections.abc import Sequence

from cdsxl.errors import InputError
from cdsxl.market.dates import to_date
from cdsxl.market.maturities import Maturity
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.column_map import ColumnMap
from cdsxl.reading.headers.headings import is_just, says
from cdsxl.reading.headers.wordings import NOT_APPLICABLE
from cdsxl.reading.values.cells import Cell, is_blank, shown
from cdsxl.reading.values.dates import date_in, read_dates, settled_order
from cdsxl.reading.values.figures import read_distinct
from cdsxl.reading.values.maturities import maturity_in, shows_date
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import sample_of


def seasoned_tenors(cells: Sequence[Cell], column_map: ColumnMap, today: int) -> dict[int, InputError]:
    """The trades that have a tenor beside another date. It would count from today, but is likely an older trade's."""
    headed = column_map.headed
    dated = [
        column
        for column, heading in enumerate(map(str, headed.header))
        if column not in (column_map.column(Role.MATURITY), *column_map.ignored)
        and not says(heading, wordings.DATES_OF_ANY_TRADE)
        and (says(heading, wordings.DATE_WORDS) or any(map(shows_date, sample_of(headed.columns[column])[:5])))
    ]
    if not dated:
        return {}
    errors, given = {}, read_distinct(cells, maturity_in)
    for column in dated if any(isinstance(each, Maturity) and each.date is None for each in set(given)) else ():
        for row, date in enumerate(read_distinct(headed.columns[column], date_in)):
            tenor = given[row]
            if date not in (None, today, today + 1) and isinstance(tenor, Maturity) and tenor.date is None:
                errors[row] = InputError(
                    f"{shown(cells[row])} would count from the trade date, but the column "
                    f"{shown(headed.header[column])} has another date. Give the maturity as a date"
                )
    return errors


def forward_starts(column_map: ColumnMap, today: int) -> dict[int, InputError]:
    """The trades whose protection has not yet begun."""
    if not (cells := column_map.cells(Role.EFFECTIVE_DATE)):
        return {}
    errors = {}
    day_first = settled_order([*cells, *column_map.cells(Role.MATURITY)])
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


def _is_past_either_way(cell: Cell, day: int) -> bool:
    try:
        return all((date_in(cell, day_first) or day + 1) <= day for day_first in (True, False))
    except InputError:
        return False
