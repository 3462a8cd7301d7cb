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
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder, Layout
from cdsxl.reading.headers.headings import is_just, is_text, may_hold, role_of, says
from cdsxl.reading.headers.observations import dates_among
from cdsxl.reading.headers.units import PLAINLY_BP, check_quote_sizes, check_unit
from cdsxl.reading.headers.wordings import MATURITY_ROLES, Role
from cdsxl.reading.quotes.identity import one_currency, read_dates
from cdsxl.reading.quotes.pillars import in_order, too_many_pillars
from cdsxl.reading.quotes.terms import not_understood, varies
from cdsxl.reading.records import Grid
from cdsxl.reading.values.cells import Cell, DecimalMark, is_blank, shown, unreadable
from cdsxl.reading.values.dates import DayFirst, read_date, settled_order
from cdsxl.reading.values.figures import Quantity
from cdsxl.reading.values.maturities import maturity_in
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.quantities import (
    RECOVERY,
    coupon_column_quantity,
    quote_quantity,
    read_quotes,
    without_unquoted,
)
from cdsxl.reading.values.table import SAMPLE, Table, cell_at, cells_of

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
    column_map = _columns(table, kind, clock, settings)
    unused.note(lambda: column_map)
    dates, cells = (cells_of(column_map.cells(role)) for role in (Role.MATURITY, Role.QUOTE))
    rows = [row for row, pair in enumerate(zip(dates, cells, strict=True)) if not all(map(is_blank, pair))]
    rows = _of_the_day(column_map, rows, clock)
    if not rows:
        raise InputError(f"{table.name} has no rows of figures: it needs {_WANTED}")
    if len(rows) > MAX_PILLARS:
        raise too_many_pillars(table.name, len(rows))
    places, cells = [column_map.place(row) for row in rows], without_unquoted([cells[row] for row in rows], settings)
    maturities = _maturities([dates[row] for row in rows], places, column_map.table, clock)
    quotes, errors = read_quotes(cells, table.decimal_mark, kind, settings)
    with located(table.name):
        _check_terms(column_map, coupon, recovery, settings)
        currency = one_currency(column_map)
        heading, years = column_map.heading(Role.QUOTE), clock.times(maturities)
        check_index_quotes(heading, cells, quotes, coupon, years, column_map.table.decimal_mark, settings)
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


def _columns(table: Table, kind: QuoteKind, clock: Clock, settings: Settings) -> ColumnMap:
    if _runs_across(table):
        table = table.transposed()
    headed = table.headed()
    if not all(is_blank(cell) or is_text(cell) for cell in headed.header):
        headed = headed.without_header()
    builder = ColumnMapBuilder(table, headed, settings)
    filled = [column for column in range(len(headed.header)) if builder.sample(column) or headed.header[column]]
    maturity = builder.take(Role.MATURITY, find=lambda: _maturity_column(builder, clock))
    quote = builder.take(Role.QUOTE, find=lambda: builder.header.quote_column(kind))
    left = [column for column in filled if column not in (maturity, quote, *builder.header.ignored)]
    missing = [role for role, column in ((Role.MATURITY, maturity), (Role.QUOTE, quote)) if column is None]
    if missing and len(left) != len(missing):
        raise InputError(f"{table.name}: found {len(table.rows)} x {table.width} cells, but need {_WANTED}")
    for column, role in zip(left, missing, strict=False):
        builder.use(column, role)
    with builder.noting():
        _take_further_columns(builder)
    column_map = builder.column_map(Layout.INDEX)
    column_map.refuse_if_in_doubt()
    return column_map


def _runs_across(table: Table) -> bool:
    """Whether the top row goes on with dates, where a quote or its heading would be."""
    top = [cell for cell in table.top_row() if not is_blank(cell)]
    if len(top) < 2 or sum(not all(map(is_blank, row)) for row in table.rows[:SAMPLE]) != 2:
        return False
    maturity = maturity_in(top[1])
    return maturity is not None and (maturity.date is not None or maturity.is_tenor)


def _maturity_column(builder: ColumnMapBuilder, clock: Clock) -> int | None:
    """Dates to come are taken before a tenor beside them, however the two are headed."""
    for column in builder.spare() if Role.MATURITY not in builder.header.stated else ():
        is_headed = builder.header.role(column) in (*MATURITY_ROLES, Role.DATE)
        if is_headed and min(dates_among(builder.sample(column)), default=0) > clock.origin:
            return column
    return builder.header.find(*MATURITY_ROLES, Role.DATE)


def _take_further_columns(builder: ColumnMapBuilder) -> None:
    for role in (Role.DATE, Role.CURRENCY, Role.COUPON, Role.RECOVERY):
        builder.take(role)
    for role in (Role.NAME, Role.SERIES, Role.VERSION):
        if varies(builder, builder.take(role)):
            raise InputError(f"the rows differ in their {role}, but the names belong to one index: keep its rows alone")


def _of_the_day(column_map: ColumnMap, rows: list[int], clock: Clock) -> list[int]:
    """Of a table with several dates of observation, the rows of the trade date."""
    cells = column_map.cells(Role.DATE)
    dates = [] if cells is None else read_dates(cells)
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
        if (cells := column_map.cells(role)) is None:
            continue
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


_WEIGHT = Quantity("a weight of 0 or more, such as 0.8%", {"": 0, "%": -2}, lambda x: (x >= 0) & (x <= 1e15))
_LIKE_A_WEIGHT = r"weight(?!ed)|\b(wg?h?t|wgt|gewicht\w*|poids)\b"
_ORIGINAL_WEIGHT = r"(orig(inal)?|initial|index|constituent|name)?\W*(weight(ing)?|wg?h?t)\W*"
_ROUNDED_WEIGHTS = 0.005  # less than one name of 125


def read_weights(names: Grid, rows: Sequence[int]) -> Floats:
    """The original weights of these rows, which add up to 1. They are equal unless there is a Weight column."""
    column, table = _weight_column(names.column_map), names.column_map.table
    if column is None:
        return np.full(len(rows), 1 / len(rows))
    unused.also_used(names.column_map, column, Role.WEIGHT)
    cells = names.cells(column)
    weights, errors = _WEIGHT.read_column([cells[row] for row in rows], table.decimal_mark)
    for entry in np.flatnonzero(np.isnan(weights)).tolist():
        error = errors.get(entry) or unreadable(None, _WEIGHT.wanted)
        raise error.at(f"{names.place(rows[entry])} ({as_text(names.names[rows[entry]])}), weight")
    if (places := names.source.quote_rows) is not None:  # a long table gives a name's weight on each of its rows
        every = _WEIGHT.read_column(names.column_map.headed.columns[column], table.decimal_mark)[0][places[:, rows]]
        for entry in np.flatnonzero((np.abs(every - weights) > 1e-12).any(axis=0)).tolist():
            raise InputError(f"{names.source.named(rows[entry])}: its rows differ in weight, but a name has one")
    total = weights.sum()
    if min(abs(total - 1), abs(total / 100 - 1)) > _ROUNDED_WEIGHTS:
        raise InputError(
            f"{table.name}: the weights add up to {total:.6g}, but must add up to 1 or 100. List every original name, "
            "with Yes under Defaulted for those that have left; or divide each weight by their sum"
        )
    result: Floats = weights / total
    return result


def _weight_column(column_map: ColumnMap) -> int | None:
    """A heading such as Current weight is neither taken for the original weights nor passed over."""
    header = column_map.headed.header
    spare = [column for column in column_map.filled if column not in (*column_map.uses, *column_map.ignored)]
    found = [at for at in spare if role_of(header[at]) is Role.WEIGHT or is_just(header[at], _ORIGINAL_WEIGHT)]
    if len(found) > 1:
        raise InputError(f"{column_map.table.name}: {len(found)} columns could each be the Weight: keep one")
    for column in () if found else spare:
        if says(header[column], _LIKE_A_WEIGHT):
            raise not_understood(header[column], Role.WEIGHT).at(column_map.table.name)
    return found[0] if found else None
