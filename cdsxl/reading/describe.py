"""How a table of any kind is understood, found by reading it just as the functions do."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from cdsxl.errors import CdsError, Doubt, InputError
from cdsxl.market.conventions import QuoteKind, Settings
from cdsxl.market.maturities import Clock
from cdsxl.reading import unused
from cdsxl.reading.headers.column_map import ColumnMap, Layout
from cdsxl.reading.headers.header import BOOK_ROLES, GRID_ROLES, check_stated
from cdsxl.reading.headers.titles import check_quote_titles, check_rate_titles, check_trade_titles
from cdsxl.reading.headers.wordings import Role
from cdsxl.reading.quotes.any_layout import needs_coupon, read_quote_table
from cdsxl.reading.quotes.curve import bond_prices, read_curve, terms_of
from cdsxl.reading.quotes.detection import layout_of
from cdsxl.reading.quotes.one_curve import course_names
from cdsxl.reading.settings import with_setting
from cdsxl.reading.tables.exposure import is_exposure
from cdsxl.reading.tables.own_quotes import own_quotes
from cdsxl.reading.tables.rate_columns import are_rates
from cdsxl.reading.tables.rates import read_rate_table
from cdsxl.reading.tables.scenarios import are_scenarios
from cdsxl.reading.tables.trade_columns import are_trades
from cdsxl.reading.tables.trades import read_book
from cdsxl.reading.values.cells import looks_numeric
from cdsxl.reading.values.table import Table

_MOST_DOUBTS = 6
_LONG_AGO = 29_587  # 1 January 1981: with no valuation date, nothing has matured yet


@dataclass(frozen=True)
class Counts:
    names: int
    dates: int
    maturities: int
    failures: Sequence[CdsError] = ()  # of single rows


@dataclass(frozen=True)
class Description:
    layout: Layout
    column_map: ColumnMap | None  # None if not even the columns can be told
    counts: Counts | None  # None if the table cannot be read, whatever the settings
    doubts: Sequence[InputError]


def describe(table: Table, settings: Settings, titles: Sequence[str] = ()) -> Description:
    """To see past a doubt, its first answer is tried. No figure that comes of that is shown.

    `titles` are the lines of a file that stand outside its table.
    """
    layout = any_layout(table, settings)
    doubts: list[InputError] = []
    shown, counts, trial = None, None, settings
    try:
        check_stated(settings, BOOK_ROLES if layout is Layout.TRADES else GRID_ROLES, table)
        _check_titles(titles, table, layout, settings)
    except InputError as error:
        doubts.append(error)
    for _ in range(_MOST_DOUBTS):
        with unused.watching() as readings:
            try:
                counts, found = _read(table, layout, trial), []
            except InputError as error:
                found = [*(readings[0].doubts if readings else ()), error]
        shown = shown or next(iter(readings), None)
        doubts += [doubt for doubt in dict.fromkeys(found) if str(doubt) not in map(str, doubts)]
        doubt = next(iter(found), None)
        if not isinstance(doubt, Doubt) or not doubt.choices or doubt.setting.endswith("column"):
            break
        trial = with_setting(trial, doubt.setting, doubt.choices[0])
    if layout is Layout.CURVE:  # its functions take a trade date
        doubts = [doubt for doubt in doubts if not (isinstance(doubt, Doubt) and doubt.setting == "valuation date")]
    if counts and doubts:
        counts = replace(counts, failures=())
    return Description(layout, shown, counts, doubts)


def any_layout(table: Table, settings: Settings) -> Layout:
    others = ((is_exposure, Layout.EXPOSURE, "cdsCva"), (are_scenarios, Layout.SCENARIOS, "cdsScenarios"))
    for is_one, layout, function in others:
        if is_one(table):
            raise InputError(f"{table.name} holds {layout}, not quotes, trades or rates: give it to {function}")
    if are_trades(table, settings):
        return Layout.TRADES
    if are_rates(table) and not settings.quote_column:
        return Layout.RATES
    return layout_of(table, settings, settings.valuation_date)


def _check_titles(titles: Sequence[str], table: Table, layout: Layout, settings: Settings) -> None:
    if layout is Layout.TRADES:
        check_trade_titles(titles, table, settings)
    elif layout is Layout.RATES:
        check_rate_titles(titles, table, settings)
    else:
        check_quote_titles(titles, table, None, settings)


def _read(table: Table, layout: Layout, settings: Settings) -> Counts:
    today = settings.valuation_date
    if layout is Layout.TRADES:
        book = read_book(table, Clock.standard(today or _LONG_AGO, settings.roll), settings, dated=today is not None)
        with suppress(InputError):  # they count only if the book is given no other quotes
            own_quotes(book, settings)
        rows = book.filled
        maturities = book.maturities[rows]
        return Counts(
            len({book.keys[row] for row in rows.tolist()}),
            0,
            len(np.unique(maturities[maturities > 0])),
            list(book.failures.values()),
        )
    if layout is Layout.RATES:
        return _read_rates(table, settings)
    if layout in (Layout.CURVE, Layout.CURVE_WITH_PRICES, Layout.COURSE):
        each = [chosen for _, chosen in course_names(table, settings)] if layout is Layout.COURSE else [settings]
        counts = [_read_curve(table, chosen, with_prices=layout is not Layout.CURVE) for chosen in each]
        return Counts(len(each), 0, max(counts))
    quotes = read_quote_table(table, settings, today)
    if settings.quote_kind.needs_coupon and quotes.own_coupons is None and settings.coupon is None:
        raise needs_coupon(settings, " or a Coupon column")
    rows = quotes.filled
    dates = 0 if quotes.dates is None else np.count_nonzero(np.unique(quotes.dates[rows]))
    failures = [failure for row, failure in sorted(quotes.failures.items()) if not (dates > 1 and quotes.unquoted[row])]
    return Counts(len(np.unique(quotes.curves[rows])), int(dates), len(quotes.maturities), failures)


def _read_curve(table: Table, settings: Settings, *, with_prices: bool) -> int:
    clock = Clock(settings.valuation_date)
    curve = read_curve(table, clock, settings, with_prices=with_prices)
    if with_prices and not any(maturity.date for maturity in curve.maturities):
        bond_prices(curve, clock)
    terms_of(curve, None if any(map(looks_numeric, curve.pillars.beside(Role.RECOVERY))) else 0.0, settings)
    return len(curve.quoted)


def _read_rates(table: Table, settings: Settings) -> Counts:
    rates = read_rate_table(table, settings)
    by_date = [each for dates in rates.entries.values() for each in dates.items()]
    if not rates.suits_one_day or settings.valuation_date:
        for currency, dates in rates.entries.items():
            day = settings.valuation_date or max(dates) or _LONG_AGO
            rates.on(day, rates.currency_for(currency), day)
    return Counts(0, len({date for date, _ in by_date} - {0}), max(len(entries) for _, entries in by_date))


def unit_of(role: Role, settings: Settings) -> str:
    """How a bare number in a column of this role is read."""
    kind = settings.quote_kind
    quotes = {
        QuoteKind.UPFRONT: settings.upfront_unit or "points",
        QuoteKind.PRICE: "per 100",
        QuoteKind.SURVIVAL: "fraction",
        QuoteKind.HAZARD: "fraction a year",
    }
    units = {
        Role.QUOTE: f"{kind}, {quotes.get(kind, settings.spread_unit or 'bp')}",
        Role.COUPON: settings.coupon_unit or "bp",
        Role.NOTIONAL: settings.notional_unit or "units",
        **dict.fromkeys((Role.MATURITY, Role.TENOR), f"tenor, date or {settings.maturity_unit or 'years'}"),
        **dict.fromkeys((Role.RATE, Role.ZERO_RATE), settings.rate_unit or "decimal"),
        **dict.fromkeys((Role.RECOVERY, Role.FACTOR, Role.BOND_PRICE), "fraction"),
    }
    return str(units.get(role, ""))
