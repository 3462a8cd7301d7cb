"""An exposure profile: a header with Date, EPE and perhaps ENE, then a row a date."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import Doubt, InputError, located
from cdsxl.market.conventions import Currency, ExposureBasis, ExposureTiming, Settings
from cdsxl.market.dates import add_months, to_date
from cdsxl.market.maturities import Clock, Maturity
from cdsxl.reading import unused
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder, Layout
from cdsxl.reading.headers.header import NO_HEADER, ask_to_ignore
from cdsxl.reading.headers.headings import says
from cdsxl.reading.headers.units import maturity_unit
from cdsxl.reading.headers.wordings import CURRENCY_WORDS, Role
from cdsxl.reading.quotes.identity import one_currency
from cdsxl.reading.values.cells import Cell, is_blank, shown, squeezed, unreadable
from cdsxl.reading.values.dates import settled_order
from cdsxl.reading.values.maturities import read_maturity
from cdsxl.reading.values.quantities import NOTIONAL
from cdsxl.reading.values.table import Table, cells_of

_WANTED = "a header with Date, EPE and perhaps ENE, then a row a date"
# The surest wordings come first. What is left of a heading without its basis, currency and brackets must be one.
_WORDINGS = {
    Role.EPE: ("epe|(expected)?positiveexposure", "ee|expectedexposure", "exposure"),
    Role.ENE: ("ene|nee|(expected)?negativeexposure|negativeexpectedexposure",),
}
_BASES = {
    ExposureBasis.UNDISCOUNTED: r"\b(un|non|not)[- ]?disc(ounted)?\b",
    ExposureBasis.DISCOUNTED: r"\b(disc(ounted)?|pv)\b",
}
_AFTERTHOUGHTS = re.compile("|".join([*_BASES.values(), r"(?<=\S) *[(\[].*", rf"\b{CURRENCY_WORDS}\b"]))


class Exposure(NamedTuple):
    """By date. The first date is the trade date, with no exposure if the table has no row for it."""

    dates: Floats
    positive: Floats
    negative: Floats | None  # its size
    currency: str  # "" unless a column or a heading gives it


def read_exposure(table: Table, today: int, settings: Settings, *, with_negative: bool) -> Exposure:
    column_map = _columns(table, settings, with_negative)
    unused.note(lambda: column_map)
    used = zip(*(cells_of(column_map.headed.columns[column]) for column in column_map.uses), strict=True)
    rows = [row for row, cells in enumerate(used) if not all(map(is_blank, cells))]
    dates = _dates(column_map, rows, today, settings)
    if not rows or dates[-1] == today:
        raise InputError(f"{table.name} has no date after the trade date: it needs {_WANTED}")
    positive = _amounts(column_map, Role.EPE, rows)
    for entry in np.flatnonzero(positive < 0).tolist():
        raise InputError(
            f"{column_map.place(rows[entry])}: the EPE is {positive[entry]:,.10g}, but cannot be below 0. Give the "
            "mean of max(value, 0), and put what you would owe under ENE"
        )
    negative = np.abs(_amounts(column_map, Role.ENE, rows)) if with_negative else None
    if settings.exposure is None:
        raise Doubt(
            f"{table.name}: systems differ on whether EPE is discounted to the trade date. Add the setting "
            "exposure=discounted or exposure=undiscounted",
            "exposure",
            list(ExposureBasis),
        )
    with located(table.name):
        currency = one_currency(column_map) or _currency_in(column_map.heading(Role.EPE))
    if dates[0] == today:
        return Exposure(dates, positive, negative, currency)
    if settings.exposure_timing is ExposureTiming.AVERAGE:
        raise InputError(
            f"{table.name}: exposure timing=average needs today's exposure. Add a first row for the trade date, "
            f"{to_date(today)}, or use exposure timing=end"
        )
    negative = None if negative is None else np.append(0, negative)
    return Exposure(np.append(today, dates), np.append(0, positive), negative, currency)


def is_exposure(table: Table) -> bool:
    """For a table that may be anything, in which a lone EPE or ENE could be a ticker."""
    top = table.top_row()
    return any(_rank(cell, Role.EPE) for cell in top) and any(
        _rank(cell, Role.ENE) or says(cell, "expected") for cell in top
    )


def _currency_in(heading: Cell) -> str:
    return next((code.value for code in Currency if says(heading, rf"\b{code.lower()}\b")), "")


def _columns(table: Table, settings: Settings, with_negative: bool) -> ColumnMap:
    if not any(_rank(cell, Role.EPE) for cell in table.top_row()) and any(
        _rank(row[0], Role.EPE) for row in table.rows[:20]
    ):
        table = table.transposed()
    builder = ColumnMapBuilder(table, table.headed(), settings)
    with located(table.name):
        if builder.use(_exposure_column(builder, Role.EPE), Role.EPE) is None:
            raise InputError(f"no column is headed EPE, but need {_WANTED}. {NO_HEADER}")
        if with_negative and builder.use(_exposure_column(builder, Role.ENE), Role.ENE) is None:
            raise InputError("no column is headed ENE, which DVA needs: add one, or leave out your own quotes")
        if builder.use(_date_column(builder), Role.DATE) is None:
            raise InputError(f"no column is headed Date, Years or Tenor, but need {_WANTED}")
        builder.use(builder.header.find(Role.CURRENCY), Role.CURRENCY)
    return builder.column_map(Layout.EXPOSURE)


def _date_column(builder: ColumnMapBuilder) -> int | None:
    if (stated := builder.header.stated.get(Role.DATE)) is not None:
        return stated
    column = builder.header.find(Role.DATE, Role.MATURITY, Role.TENOR)
    others = [each for each in builder.spare() if says(builder.header.cells[each], r"\b(date|time|horizon)\b")]
    if column is None and not others and is_blank(builder.header.cells[0]) and builder.sample(0):  # a DataFrame's index
        return 0
    return others[0] if column is None and len(others) == 1 else column


def _rank(heading: Cell, role: Role) -> int:
    """0 for a heading that is not this exposure's, and else the higher the surer."""
    word = squeezed(_AFTERTHOUGHTS.sub("", _words(heading))) if isinstance(heading, str) else ""
    return next((9 - rank for rank, wording in enumerate(_WORDINGS[role]) if re.fullmatch(wording, word)), 0)


def _words(heading: str) -> str:
    return re.sub(r"(?<=counted)(?=e)|_", " ", heading[:200].casefold())


def _basis(heading: str) -> ExposureBasis | None:
    return next((basis for basis, pattern in _BASES.items() if re.search(pattern, _words(heading))), None)


def _exposure_column(builder: ColumnMapBuilder, role: Role) -> int | None:
    """Of EPE beside Discounted EPE, the setting chooses."""
    header, basis = builder.header.cells, builder.settings.exposure
    found = [column for column in builder.spare() if _rank(header[column], role)]
    if not found:
        return None
    agreeing = [column for column in found if basis is None or _basis(header[column]) in (None, basis)]
    if not agreeing:
        raise InputError(
            f"the heading {shown(header[found[0]])} disagrees with the setting exposure={basis}: use "
            f"exposure={_basis(header[found[0]])}, or head the column {role}"
        )
    merits = {column: (_basis(header[column]) is not None, _rank(header[column], role)) for column in agreeing}
    first, *rivals = (column for column, merit in merits.items() if merit == max(merits.values()))
    if rivals and basis:
        headings = [header[column] for column in (first, *rivals)]
        doubt = f"the columns {' and '.join(map(shown, headings))} could each be the {role}"
        if len(set(headings)) < len(headings):
            raise InputError(f"{doubt}: rename or remove one")
        raise ask_to_ignore(f"{doubt}. Pass over all but one", headings[1:])
    return first


def _dates(column_map: ColumnMap, rows: Sequence[int], today: int, settings: Settings) -> Floats:
    cells = cells_of(column_map.cells(Role.DATE))
    with located(column_map.table.name):
        unit, day_first = maturity_unit(column_map.heading(Role.DATE), cells, settings), settled_order(cells)
    dates: list[float] = []
    for row in rows:
        with located(column_map.place(row)):
            date = _on_the_calendar(read_maturity(cells[row], column_map.table.decimal_mark, day_first, unit), today)
            if dates and date == dates[-1]:
                raise InputError(f"the date {to_date(date)} is repeated: keep one row a date, of one netting set")
            if dates and date < dates[-1]:
                raise InputError(
                    f"the dates are out of order, as {to_date(date)} follows {to_date(dates[-1])}: sort the rows with "
                    "the earliest first, and keep one netting set"
                )
        dates.append(date)
    return np.array(dates, dtype=float)


def _on_the_calendar(maturity: Maturity, today: int) -> float:
    """With no roll. Years that are no whole number of months fall between two that are."""
    if maturity.date is not None and maturity.date < today:
        raise InputError(
            f"{maturity} is before the trade date, {to_date(today)}: leave the row out, or check the trade date"
        )
    months = 12 * maturity.years
    if abs(months - round(months)) <= 0.01:  # lets 0.083 stand for a month
        return Clock(today).plain(maturity)
    before, after = (float(add_months(today, math.floor(months) + step)) for step in (0, 1))
    return before + (after - before) * (months % 1)


def _amounts(column_map: ColumnMap, role: Role, rows: Sequence[int]) -> Floats:
    cells = cells_of(column_map.cells(role))
    amounts, errors = NOTIONAL.read_column([cells[row] for row in rows], column_map.table.decimal_mark)
    for entry in np.flatnonzero(np.isnan(amounts)).tolist():
        error = errors.get(entry) or unreadable(None, "an amount, or 0 for none")
        raise error.at(f"{column_map.place(rows[entry])}, {role}")
    return amounts
