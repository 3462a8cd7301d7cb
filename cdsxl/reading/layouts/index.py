"""An index's quotes, with a row a maturity date."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import CdsError, Doubt, InputError, located
from cdsxl.limits import MAX_PILLARS
from cdsxl.market.conventions import IndexQuote, QuoteKind, Settings
from cdsxl.market.maturities import Clock, Maturity
from cdsxl.reading import unused
from cdsxl.reading.columns import wordings
from cdsxl.reading.columns.headings import is_text, may_hold, says
from cdsxl.reading.columns.naming import varies
from cdsxl.reading.columns.observations import dates_among
from cdsxl.reading.columns.pillars import in_order, too_many_pillars
from cdsxl.reading.columns.reading import Layout, Reading, Survey
from cdsxl.reading.columns.units import PLAINLY_BP, check_quote_sizes, check_unit
from cdsxl.reading.columns.wordings import MATURITY_ROLES, Role
from cdsxl.reading.identity import read_dates
from cdsxl.reading.layouts.currency import one_currency
from cdsxl.reading.table import SAMPLE, Table, cell_at, cells_of
from cdsxl.reading.values.cells import Cell, DecimalMark, is_blank, shown
from cdsxl.reading.values.dates import DayFirst, read_date, settled_order
from cdsxl.reading.values.figures import Quantity
from cdsxl.reading.values.maturities import maturity_in
from cdsxl.reading.values.quantities import RECOVERY, coupon_column_quantity, quote_quantity
from cdsxl.reading.values.quote_cells import read_quotes, without_unquoted

_WANTED = "two columns: maturity date and quote"
_KINDS = {
    IndexQuote.SPREAD: QuoteKind.QUOTED_SPREAD,
    IndexQuote.PRICE: QuoteKind.PRICE,
    IndexQuote.UPFRONT: QuoteKind.UPFRONT,
}
_HIGH_YIELD_COUPON = 500  # bp; such an index may be quoted in price
_AS_WRITTEN = Quantity("a number", {"": 0, "%": 0}, np.isfinite)


class IndexQuotes(NamedTuple):
    """By entry, in the user's order."""

    kind: QuoteKind  # quoted spreads, or upfronts, into which prices are turned
    places: Sequence[str]
    maturities: tuple[float, ...]
    quotes: Floats  # NaN where the cell is empty or refused
    failures: Mapping[int, CdsError]
    currency: str  # "" unless a column gives it


def read_index(table: Table, coupon: float, recovery: float, clock: Clock, settings: Settings) -> IndexQuotes:
    kind = index_kind(settings)
    reading = _columns(table, kind, clock, settings)
    unused.note(lambda: reading)
    dates, cells = (cells_of(reading.cells(role)) for role in (Role.MATURITY, Role.QUOTE))
    rows = [row for row, pair in enumerate(zip(dates, cells, strict=True)) if not all(map(is_blank, pair))]
    rows = _of_the_day(reading, rows, clock)
    if not rows:
        raise InputError(f"{table.name} has no rows of figures: it needs {_WANTED}")
    if len(rows) > MAX_PILLARS:
        raise too_many_pillars(table.name, len(rows))
    places, cells = [reading.place(row) for row in rows], without_unquoted([cells[row] for row in rows], settings)
    maturities = _maturities([dates[row] for row in rows], places, reading.table, clock)
    quotes, errors = read_quotes(cells, table.decimal_mark, kind, settings)
    with located(table.name):
        _check_terms(reading, coupon, recovery, settings)
        currency = one_currency(reading)
        heading, years = reading.heading(Role.QUOTE), clock.times(maturities)
        check_index_quotes(heading, cells, quotes, coupon, years, reading.table.decimal_mark, settings)
    failures = {entry: error.at(places[entry]) for entry, error in errors.items()}
    return IndexQuotes(kind if kind.is_spread else QuoteKind.UPFRONT, places, maturities, quotes, failures, currency)


def index_kind(settings: Settings) -> QuoteKind:
    return _KINDS[settings.index_quote or IndexQuote.SPREAD]


def check_index_quotes(
    heading: Cell,
    cells: Sequence[Cell],
    quotes: Floats,
    coupon: float,
    years: Floats | float,
    mark: DecimalMark,
    settings: Settings,
) -> None:
    """Raises any doubt about their kind or their unit. `years` is the time to each one's maturity."""
    kind = index_kind(settings)
    _check_heading(heading, cells, kind, settings)
    if settings.index_quote is None and coupon == _HIGH_YIELD_COUPON:
        _check_no_price(heading, cells, mark, years)
    check_quote_sizes(quotes[:, None], lambda _: cells, kind, settings)


def read_index_maturity(cell: Cell, clock: Clock, day_first: DayFirst = None) -> float:
    if (maturity := maturity_in(cell)) and maturity.date is None:
        raise InputError(
            f"{shown(cell)} is a tenor, but an index's maturity belongs to its series: give its date, "
            "such as 2031-06-20"
        )
    return float(clock.live_date(Maturity(date=read_date(cell, day_first))))


def _columns(table: Table, kind: QuoteKind, clock: Clock, settings: Settings) -> Reading:
    if _runs_across(table):
        table = table.transposed()
    headed = table.headed()
    if not all(is_blank(cell) or is_text(cell) for cell in headed.header):
        headed = headed.without_header()
    survey = Survey(table, headed, settings)
    filled = [column for column in range(len(headed.header)) if survey.sample(column) or headed.header[column]]
    maturity = survey.take(Role.MATURITY, find=lambda: _maturity_column(survey, clock))
    quote = survey.take(Role.QUOTE, find=lambda: survey.header.quote_column(kind))
    left = [column for column in filled if column not in (maturity, quote, *survey.header.ignored)]
    missing = [role for role, column in ((Role.MATURITY, maturity), (Role.QUOTE, quote)) if column is None]
    if missing and len(left) != len(missing):
        raise InputError(f"{table.name}: found {len(table.rows)} x {table.width} cells, but need {_WANTED}")
    for column, role in zip(left, missing, strict=False):
        survey.use(column, role)
    with survey.noting():
        _take_further_columns(survey)
    reading = survey.reading(Layout.INDEX)
    reading.refuse_if_in_doubt()
    return reading


def _runs_across(table: Table) -> bool:
    """Whether the top row goes on with dates, where a quote or its heading would be."""
    top = [cell for cell in table.top_row() if not is_blank(cell)]
    if len(top) < 2 or sum(not all(map(is_blank, row)) for row in table.rows[:SAMPLE]) != 2:
        return False
    maturity = maturity_in(top[1])
    return maturity is not None and (maturity.date is not None or maturity.is_tenor)


def _maturity_column(survey: Survey, clock: Clock) -> int | None:
    """Dates to come are taken before a tenor beside them, however the two are headed."""
    for column in survey.spare() if Role.MATURITY not in survey.header.stated else ():
        is_headed = survey.header.role(column) in (*MATURITY_ROLES, Role.DATE)
        if is_headed and min(dates_among(survey.sample(column)), default=0) > clock.origin:
            return column
    return survey.header.find(*MATURITY_ROLES, Role.DATE)


def _take_further_columns(survey: Survey) -> None:
    for role in (Role.DATE, Role.CURRENCY, Role.COUPON, Role.RECOVERY):
        survey.take(role)
    for role in (Role.NAME, Role.SERIES, Role.VERSION):
        if varies(survey, survey.take(role)):
            raise InputError(f"the rows differ in their {role}, but the names belong to one index: keep its rows alone")


def _of_the_day(reading: Reading, rows: list[int], clock: Clock) -> list[int]:
    """Of a table with several dates of observation, the rows of the trade date."""
    cells = reading.cells(Role.DATE)
    dates = [] if cells is None else read_dates(cells)
    if not dates or len({str(dates[row]) for row in rows}) < 2:
        return rows
    if kept := [row for row in rows if dates[row] == clock.today]:
        return kept
    raise InputError(
        f"{reading.table.name} has quotes of several days, and none dated {clock.label(clock.origin)}: add them"
    )


def _check_terms(reading: Reading, coupon: float, recovery: float, settings: Settings) -> None:
    """A column that disagrees with its argument is not passed over."""
    terms = (Role.COUPON, coupon_column_quantity(settings), coupon), (Role.RECOVERY, RECOVERY, recovery)
    for role, quantity, value in terms:
        if (cells := reading.cells(role)) is None:
            continue
        values, errors = quantity.read_column(cells, reading.table.decimal_mark)
        for row in (*errors, *np.flatnonzero(np.abs(values - value) > 1e-12).tolist()):
            raise InputError(
                f"the {role} column has {shown(cell_at(cells, row))}, but the index's {role.lower()} is given as "
                f"{value:g}. Make them agree, or leave the column out"
            )


def _maturities(cells: Sequence[Cell], places: Sequence[str], table: Table, clock: Clock) -> tuple[float, ...]:
    day_first, maturities = settled_order(cells), []
    for cell, place in zip(cells, places, strict=True):
        with located(place):
            maturities.append(read_index_maturity(cell, clock, day_first))
    in_order(maturities, places.__getitem__)
    return tuple(maturities)


def _check_heading(heading: Cell, cells: Sequence[Cell], kind: QuoteKind, settings: Settings) -> None:
    if not may_hold(heading, kind) and not (settings.index_quote and settings.quote_column):
        raise _ask_for_kind(f"the figures under {shown(heading)} would be read as {kind}s")
    check_unit(heading, cells, quote_quantity(kind, settings))


def _check_no_price(heading: Cell, cells: Sequence[Cell], mark: DecimalMark, years: Floats | float) -> None:
    """No price is above par plus every coupon."""
    if says(heading, rf"{wordings.ANY_SPREAD}|\bbps?\b"):
        return
    figures = _AS_WRITTEN.read_column(cells, mark)[0]
    doubtful = figures[(figures >= PLAINLY_BP) & (figures <= 100 + 5.1 * years)]
    if doubtful.size:
        raise _ask_for_kind(f"with a coupon of {_HIGH_YIELD_COUPON}, {doubtful[0]:g} could be a spread or a price")


def _ask_for_kind(doubt: str) -> Doubt:
    cure = "Add the setting index quote=price, index quote=spread or index quote=upfront"
    return Doubt(f"{doubt}. {cure}", "index quote", list(IndexQuote))
