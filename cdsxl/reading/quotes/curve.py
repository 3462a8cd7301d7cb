"""One name's curve: maturity and quote, with or without bond prices between them."""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import DiscountCurve
from cdsxl.errors import Doubt, InputError, located
from cdsxl.limits import MAX_PILLARS
from cdsxl.market.conventions import POINTS, QuoteKind, Settings
from cdsxl.market.maturities import Clock, Maturity
from cdsxl.reading.headers.binding import Schema, bind
from cdsxl.reading.headers.column_map import ColumnMapBuilder, Layout
from cdsxl.reading.headers.header import Header
from cdsxl.reading.headers.headings import kind_in
from cdsxl.reading.headers.observations import are_observations, as_a_history, quoted_dates
from cdsxl.reading.headers.plausibility import check_quote_sizes
from cdsxl.reading.headers.units import check_quote_heading
from cdsxl.reading.quotes.identity import read_labels
from cdsxl.reading.quotes.kinds import check_marks
from cdsxl.reading.quotes.pillars import Pillars, check_count, discount_factors, in_order, pillars_of, too_many_pillars
from cdsxl.reading.quotes.terms import (
    HAS_DEFAULTED,
    needs_coupon,
    quote_roles,
    read_defaults,
    take_terms,
)
from cdsxl.reading.quotes.times import heads_maturities
from cdsxl.reading.values.cells import shown, unreadable
from cdsxl.reading.values.figures import Quantity
from cdsxl.reading.values.maturities import maturity_in
from cdsxl.reading.values.names import name_keys
from cdsxl.reading.values.quantities import (
    BOND_PRICE,
    RECOVERY,
    coupon_column_quantity,
    quote_quantity,
    read_recovery,
    recovery_in,
    without_unquoted,
)
from cdsxl.reading.values.roles import LABEL_ROLES, Role
from cdsxl.reading.values.table import Given, Table


class CurveRange(NamedTuple):
    pillars: Pillars
    maturities: Sequence[Maturity]  # these four by entry, in the user's order
    points: Sequence[float]
    prices: Sequence[float | None]
    quotes: Sequence[float | None]  # bp or points
    quoted: Sequence[int]  # the entries that are pillars, shortest first
    currency: str

    def describe(self, entry: int) -> str:
        return f"{self.pillars.place(entry)} ({self.maturities[entry]})"


def read_curve(table: Table, clock: Clock, settings: Settings, recovery: Given, *, with_prices: bool) -> CurveRange:
    """The curve's quotes and maturities, and any bond prices."""
    kind = settings.quote_kind
    schema = _schema(quote_roles(settings), with_prices, clock.roll is not None)
    column_map = bind(schema, table, settings, {Role.DATE: clock.today, Role.RECOVERY: recovery_in(recovery)})
    pillars = pillars_of(column_map, schema.needed, schema.wanted, settings)
    if not with_prices and clock.today is not None:
        _check_is_no_history(pillars, clock, settings)
    currency = ""
    if len(column_map.uses) > len(schema.needed):
        with located(table.name):
            currency = _check_is_one_curve(pillars, clock, settings)
    check_count(pillars)
    maturities = pillars.maturities()
    prices = (
        _with_one_for_today(pillars, maturities).numbers(1, BOND_PRICE, "bond price", settings) if with_prices else []
    )
    quotes = pillars.numbers(-1, quote_quantity(kind, settings), "spread" if kind.is_spread else kind, settings)
    if kind is QuoteKind.PRICE:
        quotes = [None if price is None else POINTS - price for price in quotes]
    if clock.today is None and (dated := [entry for entry, maturity in enumerate(maturities) if maturity.date]):
        raise Doubt(
            f"{pillars.place(dated[0])}: {maturities[dated[0]]} is a date, which needs the setting valuation date; "
            "or give years or a tenor",
            "valuation date",
            [str(Maturity(date=min(maturities[entry].date or 0 for entry in dated) - 1))],
        )
    points = pillars.each(zip(maturities, quotes, strict=True), lambda row: _point(row[0], row[1], clock, kind))
    order = in_order(points, lambda entry: f"{pillars.place(entry)} ({maturities[entry]})")
    today = clock.origin
    quoted = [entry for entry in order if quotes[entry] is not None and points[entry] > today]
    if not quoted:
        raise InputError(f"{table.name} has no quotes: give at least one, at a maturity above 0")
    if len(quoted) > MAX_PILLARS:
        raise too_many_pillars(table.name, len(quoted))
    if settings.spread_unit or max(map(abs, filter(None, quotes)), default=0.0) < 1:
        with located(table.name):
            check_quote_sizes(np.array(quotes, dtype=float)[:, None], lambda _: pillars.columns[-1], kind, settings)
    return CurveRange(pillars, maturities, points, prices, quotes, quoted, currency)


@cache
def _schema(roles: tuple[Role, ...], with_prices: bool, standard: bool) -> Schema:
    def choose(builder: ColumnMapBuilder) -> None:
        if builder.headed.has_header:
            builder.take(Role.MATURITY, Role.TENOR, Role.DATE)
            builder.take_one(Role.BOND_PRICE, builder.header.best(Role.BOND_PRICE, Role.PRICE) if with_prices else [])
            builder.take_one(Role.QUOTE, builder.header.best_quotes(builder.settings.quote_kind))
            take_terms(builder)
            builder.take(Role.DATE)
            builder.take(Role.NAME, Role.COUNTRY)

    def check(builder: ColumnMapBuilder) -> None:
        column = builder.taken(Role.QUOTE) or 0
        check_quote_heading(builder.header.cells[column], builder.cells(column), builder.settings, standard=standard)

    needed = (Role.MATURITY, *[Role.BOND_PRICE] * with_prices, Role.QUOTE)
    others = (*(role for role in roles if role not in needed), Role.TENOR)
    if with_prices:
        wanted = "three columns: maturity, bond price and spread"
        return Schema(Layout.CURVE_WITH_PRICES, wanted, needed, (), others, choose, check, by_position=True)
    return Schema(Layout.CURVE, "two columns: maturity and quote", needed, (), others, choose, check, by_position=True)


def _check_is_no_history(pillars: Pillars, clock: Clock, settings: Settings) -> None:
    first = maturity_in(pillars.columns[0][0])
    if first is None or first.date is None:
        return
    if heads_maturities(Header(pillars.column_map.headed.header, settings), pillars.chosen[0]):
        return
    dates = quoted_dates(zip(*pillars.columns, strict=True))
    if are_observations(dates, clock.today, settings, headed=pillars.header_row is not None):
        raise as_a_history(pillars.table.name, pillars.columns[0])


def _check_is_one_curve(pillars: Pillars, clock: Clock, settings: Settings) -> str:
    """Refuses rows of several curves, or of a name in default. Returns the currency, if a column gives one."""
    dates, errors = read_defaults(pillars.beside(Role.DEFAULTED), pillars.column_map.heading(Role.DEFAULTED), settings)
    for error in errors.values():
        raise error.at(Role.DEFAULTED)
    if (dates <= (clock.today or np.inf)).any():
        raise InputError(HAS_DEFAULTED)
    columns = {role: cells for role in (Role.NAME, *LABEL_ROLES, Role.DATE) if (cells := pillars.beside(role))}
    if len(set(map(str, pillars.columns[0]))) == len(pillars.rows):  # then dates only say when each was updated
        columns.pop(Role.DATE, None)
    labels = read_labels(columns, settings)[0]
    for role, cells in columns.items():
        if len(set(labels.get(role) or name_keys(cells)) - {""}) > 1:
            what = "names" if role is Role.NAME else f"entries under {role}"
            raise InputError(
                f"the rows have different {what}, but a curve has one. For several, use "
                f"{'cdsHistory' if role is Role.DATE else 'cdsGrid'}; for one, select its rows alone"
            )
    if any(map(kind_in, kinds := pillars.beside(Role.KIND))):
        check_marks(kinds, settings)
    return max(labels.get(Role.CURRENCY, [""]))


def _with_one_for_today(pillars: Pillars, maturities: Sequence[Maturity]) -> Pillars:
    """The bond prices, with 1 for today where a course sheet starts with a row of zeros."""
    if maturities[0] != Maturity() or maturity_in(pillars.columns[1][0]) != Maturity():
        return pillars
    return pillars._replace(columns=[pillars.columns[0], [1.0, *pillars.columns[1][1:]], pillars.columns[2]])


def terms_of(curve: CurveRange, recovery: Given, settings: Settings) -> tuple[float, float]:
    """Its recovery and coupon. A column gives one where nothing else does, and must otherwise agree."""
    given = read_recovery(recovery, has_column=Role.RECOVERY in curve.pillars.column_map.by_role)
    recovered = _one_term(curve, Role.RECOVERY, RECOVERY, None if math.isnan(given) else given, settings)
    if recovered is None:
        raise unreadable(None, RECOVERY.wanted).at("recovery")
    if not settings.quote_kind.needs_coupon:
        return recovered, 0.0
    coupon = _one_term(curve, Role.COUPON, coupon_column_quantity(settings), settings.coupon, settings)
    if coupon is None:
        raise needs_coupon(settings)
    return recovered, coupon


def _one_term(
    curve: CurveRange, role: Role, quantity: Quantity, given: float | None, settings: Settings
) -> float | None:
    if not (cells := without_unquoted(curve.pillars.beside(role), settings)):
        return given
    values, errors = quantity.read_column(cells, curve.pillars.table.decimal_mark)
    for entry, error in errors.items():
        raise error.at(f"{curve.describe(entry)}, {role}")
    for entry in np.flatnonzero(~np.isnan(values)).tolist():
        given = float(values[entry]) if given is None else given
        if abs(values[entry] - given) > 1e-12:
            raise InputError(
                f"{curve.describe(entry)}: the {role} column has {shown(cells[entry])}, but the whole curve is "
                f"stripped with the {role.lower()} {given:g}. Make them agree, or leave the column out"
            )
    return given


def _point(maturity: Maturity, quote: float | None, clock: Clock, kind: QuoteKind) -> float:
    if quote is None and clock.has_expired(maturity):
        return clock.origin
    point = clock.point(maturity)
    if point > clock.origin or quote is None or quote == (kind is QuoteKind.SURVIVAL):
        return point
    if clock.roll:
        return clock.live_date(maturity)
    raise InputError(f"a quote of {quote:g} needs a maturity above 0: a row for today has no quote, or a spread of 0")


def bond_prices(curve: CurveRange, clock: Clock) -> DiscountCurve:
    """The middle column. A row with no quote may have no price either."""
    for entry in curve.quoted:
        if curve.prices[entry] is None:
            raise InputError(f"{curve.describe(entry)}: the bond price is empty; give one, such as 0.9825")
    return discount_factors(curve.pillars, curve.maturities, curve.prices, clock, "bond price")
