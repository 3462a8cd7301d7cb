"""An exposure profile: a header with Date, EPE and perhaps ENE, then a row a date."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import Doubt, InputError, located
from cdsxl.market.conventions import Currency, ExposureBasis, ExposureTiming, Settings
from cdsxl.market.dates import add_months, to_date
from cdsxl.market.maturities import Clock, Maturity
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.binding import Schema, bind
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder, Layout
from cdsxl.reading.headers.header import ask_for_column
from cdsxl.reading.headers.headings import said_in, says
from cdsxl.reading.headers.units import maturity_unit
from cdsxl.reading.quotes.identity import one_currency
from cdsxl.reading.values.cells import Cell, is_blank, shown, unreadable
from cdsxl.reading.values.dates import settled_order
from cdsxl.reading.values.maturities import read_maturity
from cdsxl.reading.values.quantities import NOTIONAL
from cdsxl.reading.values.roles import MATURITY_ROLES, Role
from cdsxl.reading.values.table import Table, cells_of

_WANTED = "a header with Date, EPE and perhaps ENE, then a row a date"


class Exposure(NamedTuple):
    """By date. The first date is the trade date, with no exposure if the table has no row for it."""

    dates: Floats
    positive: Floats
    negative: Floats | None  # its size
    currency: str  # "" unless a column or a heading gives it


def read_exposure(table: Table, today: int, settings: Settings, *, with_negative: bool) -> Exposure:
    column_map = bind(exposure_schema(with_negative=with_negative), table, settings)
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


def is_exposure(builder: ColumnMapBuilder) -> bool:
    """For a table that may be anything, in which a lone EPE or ENE could be a ticker."""
    column = builder.find(Role.EPE)
    is_spelled_out = column is not None and says(builder.header.cells[column], "expected|exposure|disc")
    others = [at for at in builder.spare() if builder.has_figures(at) and not builder.header.role(at)]
    is_alone = not (others or builder.settings.tenor) or builder.settings.exposure is not None
    return column is not None and (is_spelled_out or is_alone or builder.find(Role.ENE) is not None)


def _currency_in(heading: Cell) -> str:
    return next((code.value for code in Currency if says(heading, rf"\b{code.lower()}\b")), "")


def exposure_schema(*, with_negative: bool | None) -> Schema:
    """ENE is needed `with_negative`, and read if it is there where that is None."""
    needed, optional = (Role.DATE, Role.EPE), (Role.CURRENCY, *[Role.ENE] * (with_negative is None))
    others = (Role.MATURITY, *[Role.ENE] * bool(with_negative))
    return Schema(Layout.EXPOSURE, _WANTED, needed, optional, others, partial(_choose, with_negative=with_negative))


def _choose(builder: ColumnMapBuilder, with_negative: bool | None) -> None:
    header, basis = builder.header, builder.settings.exposure
    for role in (Role.EPE, Role.ENE):  # of EPE beside Discounted EPE, the setting chooses
        bases = {at: _basis(header.cells[at]) for at in builder.spare() if header.role(at) is role}
        if basis and bases and not {basis, None} & set(bases.values()):
            column, other = next(iter(bases.items()))
            doubt = f"the heading {shown(header.cells[column])} disagrees with the setting exposure={basis}"
            builder.doubt(Doubt(f"{doubt}: use exposure={other}, or head the column {role}", "exposure", [str(other)]))
        wanted = next((each for each in (basis, None, *ExposureBasis) if each in bases.values()), None)
        for column in (column for column, said in bases.items() if said is not wanted):
            header.disregard(column)
    if with_negative and builder.take(Role.ENE) is None:
        doubt = "no column is headed ENE, which DVA needs. Add one, or leave out your own quotes; or if a column has it"
        builder.doubt(ask_for_column(doubt, Role.ENE, []))
    times = [at for at in builder.spare() if says(header.cells[at], r"\b(date|time|horizon)\b")]
    index = [0] if is_blank(header.cells[0]) and builder.sample(0) else []  # a DataFrame's
    builder.take_one(Role.DATE, header.best(Role.DATE, *MATURITY_ROLES) or times or index)
    for column in (at for at in builder.spare() if says(header.open[at], "^(netting ?set|counterparty)( ?id)?$")):
        if builder.varies(column):
            builder.doubt(InputError(f"the rows differ under {shown(header.cells[column])}: keep one netting set"))
    if basis is None:
        reason = "systems differ on whether EPE is discounted to the trade date. Add the setting exposure=discounted"
        builder.doubt(Doubt(f"{reason} or exposure=undiscounted", "exposure", list(ExposureBasis)))


def _basis(heading: Cell) -> ExposureBasis | None:
    return next(map(ExposureBasis, said_in(heading, wordings.EXPOSURE_BASES)), None)


def _dates(column_map: ColumnMap, rows: Sequence[int], today: int, settings: Settings) -> Floats:
    cells = column_map.cells(Role.DATE)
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
    cells = column_map.cells(role)
    amounts, errors = NOTIONAL.read_column([cells[row] for row in rows], column_map.table.decimal_mark)
    for entry in np.flatnonzero(np.isnan(amounts)).tolist():
        error = errors.get(entry) or unreadable(None, "an amount, or 0 for none")
        raise error.at(f"{column_map.place(rows[entry])}, {role}")
    return amounts
