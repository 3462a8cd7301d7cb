"""An index's quotes, with a row a maturity date."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import CdsError, Doubt, InputError, located
from cdsxl.limits import MAX_PILLARS
from cdsxl.market.conventions import IndexQuote, QuoteKind, Settings
from cdsxl.market.maturities import Clock, Maturity
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.binding import Schema, bind
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder, Layout
from cdsxl.reading.headers.headings import may_hold, says
from cdsxl.reading.headers.observations import dates_among
from cdsxl.reading.headers.plausibility import PLAINLY_BP, check_quote_sizes
from cdsxl.reading.headers.units import check_unit
from cdsxl.reading.quotes.identity import one_currency, read_labels
from cdsxl.reading.quotes.pillars import in_order, too_many_pillars
from cdsxl.reading.values.cells import Cell, DecimalMark, is_blank, shown
from cdsxl.reading.values.dates import DayFirst, read_date, read_dates, settled_order
from cdsxl.reading.values.figures import Quantity
from cdsxl.reading.values.maturities import maturity_in
from cdsxl.reading.values.quantities import (
    RECOVERY,
    coupon_column_quantity,
    quote_quantity,
    read_quotes,
    without_unquoted,
)
from cdsxl.reading.values.roles import MATURITY_ROLES, Role
from cdsxl.reading.values.table import Table, cell_at, cells_of, no_rows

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
    series: str  # likewise


def read_index(table: Table, coupon: float, recovery: float, clock: Clock, settings: Settings) -> IndexQuotes:
    kind = index_kind(settings)
    column_map = bind(INDEX, table, settings, {Role.DATE: clock.today, Role.RECOVERY: recovery})
    dates, cells = column_map.cells(Role.MATURITY), column_map.cells(Role.QUOTE)
    rows = [row for row, pair in enumerate(zip(dates, cells, strict=True)) if not all(map(is_blank, pair))]
    rows = _of_the_day(column_map, rows, clock)
    if not rows:
        raise no_rows(table.name, _WANTED)
    if len(rows) > MAX_PILLARS:
        raise too_many_pillars(table.name, len(rows))
    places, cells = (
        [column_map.place(row) for row in rows],
        cells_of(without_unquoted([cells[row] for row in rows], settings)),
    )
    maturities = _maturities([dates[row] for row in rows], places, column_map.table, clock)
    quotes, errors = read_quotes(cells, table.decimal_mark, kind, settings)
    with located(table.name):
        _check_terms(column_map, coupon, recovery, settings)
        currency = one_currency(column_map)
        heading, years = column_map.heading(Role.QUOTE), clock.times(maturities)
        check_index_quotes(heading, cells, quotes, coupon, years, column_map.table.decimal_mark, settings)
    failures = {entry: error.at(places[entry]) for entry, error in errors.items()}
    series = max(read_labels(column_map.by_role, settings)[0].get(Role.SERIES, [""]))
    kind = kind if kind.is_spread else QuoteKind.UPFRONT
    return IndexQuotes(kind, places, maturities, quotes, failures, currency, series)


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


def _choose(builder: ColumnMapBuilder) -> None:
    """Dates to come are taken before a tenor beside them, however the two are headed."""
    header, today = builder.header, builder.given.get(Role.DATE) or 0
    times = [at for at in builder.spare() if header.role(at) in (*MATURITY_ROLES, Role.DATE)]
    ahead = [at for at in times if min(dates_among(builder.sample(at)), default=0) > today]
    is_stated = Role.MATURITY in header.stated
    builder.take_one(Role.MATURITY, ([] if is_stated else ahead[:1]) or header.best(*MATURITY_ROLES, Role.DATE))
    builder.take_one(Role.QUOTE, header.best_quotes(index_kind(builder.settings)))


def _check_is_one_index(builder: ColumnMapBuilder) -> None:
    for role in (Role.NAME, Role.SERIES, Role.VERSION):
        if builder.varies(builder.taken(role)):
            raise InputError(f"the rows differ in their {role}, but the names belong to one index: keep its rows alone")


_OPTIONAL = (Role.DATE, Role.CURRENCY, Role.COUPON, Role.RECOVERY, Role.NAME, Role.SERIES, Role.VERSION)
INDEX = Schema(
    Layout.INDEX,
    _WANTED,
    (Role.MATURITY, Role.QUOTE),
    _OPTIONAL,
    (Role.TENOR,),
    _choose,
    _check_is_one_index,
    by_position=True,
)


def _of_the_day(column_map: ColumnMap, rows: list[int], clock: Clock) -> list[int]:
    """Of a table with several dates of observation, the rows of the trade date."""
    dates = read_dates(column_map.cells(Role.DATE))
    if not dates or len({str(dates[row]) for row in rows}) < 2:
        return rows
    if kept := [row for row in rows if dates[row] == clock.today]:
        return kept
    raise InputError(
        f"{column_map.table.name} has quotes of several days, and none dated {clock.label(clock.origin)}: add them"
    )


def _check_terms(column_map: ColumnMap, coupon: float, recovery: float, settings: Settings) -> None:
    """A column that disagrees with its argument is not passed over."""
    terms = (Role.COUPON, coupon_column_quantity(settings), coupon), (Role.RECOVERY, RECOVERY, recovery)
    for role, quantity, value in terms:
        cells = column_map.cells(role)
        values, errors = quantity.read_column(cells, column_map.table.decimal_mark)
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
    if not may_hold(heading, kind) and not (settings.index_quote and settings.column(Role.QUOTE)):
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
