"""How a table of any kind is understood, found by reading it just as the functions do."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import CdsError, Doubt, InputError
from cdsxl.market.conventions import QuoteKind, Settings
from cdsxl.market.maturities import Clock
from cdsxl.reading.doubts import Answers, all_doubts, with_answers
from cdsxl.reading.headers.binding import Schema, bind, oriented
from cdsxl.reading.headers.bonds_or_cds import are_bonds
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder, Layout
from cdsxl.reading.quotes.any_layout import read_quote_table
from cdsxl.reading.quotes.curve import bond_prices, read_curve, terms_of
from cdsxl.reading.quotes.detection import layout_of
from cdsxl.reading.quotes.one_curve import course_names
from cdsxl.reading.quotes.terms import needs_coupon
from cdsxl.reading.records import NamedRows
from cdsxl.reading.tables.bonds import bond_schema, read_bonds
from cdsxl.reading.tables.exposure import exposure_schema, is_exposure, read_exposure
from cdsxl.reading.tables.index import INDEX
from cdsxl.reading.tables.period_trades import PERIOD_ROLES
from cdsxl.reading.tables.proxy_names import are_unquoted, read_unquoted, unquoted_schema
from cdsxl.reading.tables.rate_columns import are_rates, rate_schema
from cdsxl.reading.tables.rates import read_rate_table
from cdsxl.reading.tables.scenarios import SCENARIOS, are_scenarios, read_scenarios, scenario_columns
from cdsxl.reading.tables.trade_columns import are_trades, trade_schema
from cdsxl.reading.tables.trades import UNDATED, read_book
from cdsxl.reading.values.bond_terms import coupon_unit
from cdsxl.reading.values.cells import looks_numeric
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Table, filled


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


def describe(table: Table, settings: Settings) -> Description:
    """To see past a doubt, an answer to it is tried. No figure that comes of that is shown."""
    seen: list[ColumnMap] = []
    layout, counts = any_layout(table, settings), []
    watched, read = replace(table, on_read=seen.append), _KINDS[layout].read if layout in _KINDS else _read_quotes

    def attempt(answers: Answers) -> list[CdsError]:
        counts.append(read(watched, layout, with_answers(settings, answers)))
        return list(counts[-1].failures)

    doubts: Sequence[InputError] = ()
    try:
        attempt({})
    except InputError as error:
        doubts = all_doubts(error, attempt).each
    if layout in (Layout.CURVE, Layout.INDEX):  # its functions take a trade date
        doubts = [doubt for doubt in doubts if not (isinstance(doubt, Doubt) and doubt.setting == "valuation date")]
    found = replace(counts[-1], failures=()) if counts and doubts else next(iter(counts), None)
    return Description(layout, next(iter(seen), None), found, doubts)


def any_layout(table: Table, settings: Settings) -> Layout:
    """The kind of a table that may be anything, and if it holds quotes, their layout."""
    for layout, kind in _KINDS.items():
        if kind.recognises(oriented(kind.schema(settings), table, settings)):
            return layout
    layout = layout_of(table, settings, settings.valuation_date)
    return Layout.INDEX if layout is Layout.CURVE and settings.index_quote and not settings.quote else layout


def _counts(rows: NamedRows, maturities: Floats) -> Counts:
    names = {rows.keys[row] for row in rows.filled.tolist()}
    return Counts(
        len(names),
        0,
        len(np.unique(maturities[rows.filled][maturities[rows.filled] > 0])),
        list(rows.failures.values()),
    )


def _clock(settings: Settings) -> Clock:
    return Clock.standard(settings.valuation_date or UNDATED, settings.roll)


def _read_trades(table: Table, _: Layout, settings: Settings) -> Counts:
    column_map = bind(
        trade_schema(own_quotes=None, also=PERIOD_ROLES), table, settings, {Role.DATE: settings.valuation_date}
    )
    book = read_book(column_map, _clock(settings), settings)
    return _counts(book, book.maturities)


def _read_bonds(table: Table, _: Layout, settings: Settings) -> Counts:
    bonds = read_bonds(bind(bond_schema(), table, settings), settings.valuation_date, settings)
    return _counts(bonds, bonds.maturities)


def _read_exposure(table: Table, _: Layout, settings: Settings) -> Counts:
    column_map = bind(exposure_schema(with_negative=None), table, settings)
    if settings.valuation_date:
        read_exposure(table, settings.valuation_date, settings, with_negative=Role.ENE in column_map.by_role)
    return Counts(0, len(filled(column_map.cells(Role.DATE))), 0)


def _read_scenarios(table: Table, _: Layout, settings: Settings) -> Counts:
    found = read_scenarios(scenario_columns(table, settings), None, _clock(settings), settings)
    return Counts(len(found.names), 0, len(set(filled(found.tenors))), list(found.failures.values()))


def _read_names(table: Table, _: Layout, settings: Settings) -> Counts:
    names = read_unquoted(table, settings)
    return Counts(len(names.names) - len(names.blanks), 0, 0, list(names.failures.values()))


def _read_quotes(table: Table, layout: Layout, settings: Settings) -> Counts:
    if layout is Layout.INDEX:
        return Counts(
            1, 0, len(filled(bind(INDEX, table, settings, {Role.DATE: settings.valuation_date}).cells(Role.MATURITY)))
        )
    if layout in (Layout.CURVE, Layout.CURVE_WITH_PRICES, Layout.COURSE):
        each = [chosen for _, chosen in course_names(table, settings)] if layout is Layout.COURSE else [settings]
        counts = [_read_curve(table, chosen, with_prices=layout is not Layout.CURVE) for chosen in each]
        return Counts(len(each), 0, max(counts))
    quotes = read_quote_table(table, settings, settings.valuation_date, also=(Role.FACTOR, Role.CUMULATIVE_LOSS))
    if settings.quote_kind.needs_coupon and quotes.own_coupons is None and settings.coupon is None:
        raise needs_coupon(settings, " or a Coupon column")
    rows = quotes.filled
    dates = 0 if quotes.dates is None else np.count_nonzero(np.unique(quotes.dates[rows]))
    failures = [failure for row, failure in sorted(quotes.failures.items()) if not (dates > 1 and quotes.unquoted[row])]
    return Counts(len(np.unique(quotes.curves[rows])), int(dates), len(quotes.maturities), failures)


def _read_curve(table: Table, settings: Settings, *, with_prices: bool) -> int:
    clock = Clock(settings.valuation_date)
    curve = read_curve(table, clock, settings, None, with_prices=with_prices)
    if with_prices and not any(maturity.date for maturity in curve.maturities):
        bond_prices(curve, clock)
    terms_of(curve, None if any(map(looks_numeric, curve.pillars.beside(Role.RECOVERY))) else 0.0, settings)
    return len(curve.quoted)


def _read_rates(table: Table, _: Layout, settings: Settings) -> Counts:
    rates = read_rate_table(table, settings)
    by_date = [each for dates in rates.entries.values() for each in dates.items()]
    if not rates.suits_one_day or settings.valuation_date:
        for currency, dates in rates.entries.items():
            day = settings.valuation_date or max(dates) or UNDATED
            rates.on(day, rates.currency_for(currency), day)
    return Counts(0, len({date for date, _ in by_date} - {0}), max(len(entries) for _, entries in by_date))


class Kind(NamedTuple):
    """How a kind of table other than quotes is told from the rest, and read."""

    schema: Callable[[Settings], Schema]
    recognises: Callable[[ColumnMapBuilder], bool]
    read: Callable[[Table, Layout, Settings], Counts]


_KINDS = {
    Layout.EXPOSURE: Kind(lambda _: exposure_schema(with_negative=None), is_exposure, _read_exposure),
    Layout.SCENARIOS: Kind(lambda _: SCENARIOS, are_scenarios, _read_scenarios),
    Layout.BONDS: Kind(lambda _: bond_schema(), are_bonds, _read_bonds),
    Layout.TRADES: Kind(lambda _: trade_schema(), are_trades, _read_trades),
    Layout.RATES: Kind(lambda _: rate_schema(None), are_rates, _read_rates),
    Layout.NAMES: Kind(unquoted_schema, are_unquoted, _read_names),
}


def unit_of(role: Role, column_map: ColumnMap, settings: Settings) -> str:
    """How a bare number in a column of this role is read."""
    if column_map.layout is Layout.BONDS and role in (Role.MATURITY, Role.COUPON, Role.PRICE):
        coupons = coupon_unit(column_map.cells(Role.COUPON), column_map.table.decimal_mark, settings)
        return {Role.MATURITY: "date", Role.PRICE: "clean, per 100"}.get(role, coupons.value)
    kind = settings.quote_kind
    quotes = {
        QuoteKind.UPFRONT: settings.upfront_unit or "points",
        QuoteKind.PRICE: "per 100",
        QuoteKind.SURVIVAL: "fraction",
        QuoteKind.HAZARD: "fraction a year",
    }
    units = {
        Role.QUOTE: f"{kind}, {quotes.get(kind, settings.spread_unit or 'bp')}",
        Role.SPREAD: settings.spread_unit or "bp",
        Role.UPFRONT: quotes[QuoteKind.UPFRONT],
        Role.PRICE: quotes[QuoteKind.PRICE],
        **dict.fromkeys((Role.SPREAD_SHIFT, Role.RATE_SHIFT), "bp"),
        Role.COUPON: settings.coupon_unit or "bp",
        Role.NOTIONAL: settings.notional_unit or "units",
        **dict.fromkeys((Role.MATURITY, Role.TENOR), f"tenor, date or {settings.maturity_unit or 'years'}"),
        **dict.fromkeys((Role.RATE, Role.ZERO_RATE), settings.rate_unit or "decimal"),
        **dict.fromkeys((Role.RECOVERY, Role.RECOVERY_SHIFT, Role.FACTOR, Role.BOND_PRICE), "fraction"),
    }
    return str(units.get(role, ""))
