"""One name's curve: maturity and quote, with or without bond prices between them."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import DiscountCurve
from cdsxl.errors import Doubt, InputError, located
from cdsxl.limits import MAX_PILLARS
from cdsxl.market.conventions import POINTS, QuoteKind, Settings
from cdsxl.market.maturities import Clock, Maturity
from cdsxl.reading import unused
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.column_map import ColumnMap, Layout
from cdsxl.reading.headers.header import Header
from cdsxl.reading.headers.headings import kind_in, role_of, says
from cdsxl.reading.headers.observations import are_observations, as_a_history, quoted_dates
from cdsxl.reading.headers.units import check_coupons, check_quote_heading, check_quote_sizes
from cdsxl.reading.headers.wordings import LABEL_ROLES, MATURITY_ROLES, Role
from cdsxl.reading.quotes.any_layout import needs_coupon
from cdsxl.reading.quotes.identity import other_kinds, read_labels
from cdsxl.reading.quotes.pillars import (
    Pillars,
    Roles,
    check_count,
    discount_factors,
    find_pillars,
    in_order,
    too_many_pillars,
)
from cdsxl.reading.quotes.terms import not_understood
from cdsxl.reading.quotes.times import heads_maturities
from cdsxl.reading.values.cells import is_blank, shown, unreadable
from cdsxl.reading.values.figures import Quantity
from cdsxl.reading.values.maturities import maturity_in
from cdsxl.reading.values.names import name_keys
from cdsxl.reading.values.quantities import (
    BOND_PRICE,
    RECOVERY,
    coupon_column_quantity,
    quote_quantity,
    without_unquoted,
)
from cdsxl.reading.values.table import Given, Table, read_single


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


def read_curve(table: Table, clock: Clock, settings: Settings, *, with_prices: bool) -> CurveRange:
    kind = settings.quote_kind
    wanted = "three columns: maturity, bond price and spread" if with_prices else "two columns: maturity and quote"
    pillars = find_pillars(table, _roles(kind, with_prices), wanted, settings)
    unused.note(lambda: _reading(pillars, settings))
    if not with_prices and clock.today is not None:
        _check_is_no_history(pillars, clock, settings)
    currency = ""
    if pillars.header_row is not None:
        with located(table.name):
            currency = _check_is_one_curve(pillars, settings)
            check_quote_heading(pillars.heading(-1), pillars.columns[-1], settings, standard=clock.roll is not None)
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
    if max(map(abs, filter(None, quotes)), default=0.0) < 1:
        with located(table.name):
            check_quote_sizes(np.array(quotes, dtype=float)[:, None], lambda _: pillars.columns[-1], kind, settings)
    return CurveRange(pillars, maturities, points, prices, quotes, quoted, currency)


@cache
def _roles(kind: QuoteKind, with_prices: bool) -> Roles:
    def quote(header: Header) -> int | None:
        column = header.quote_column(kind)
        is_bond_price = with_prices and column is not None and column == header.find(Role.BOND_PRICE, Role.PRICE)
        return None if is_bond_price else column

    price: Roles = {Role.BOND_PRICE: lambda header: header.find(Role.BOND_PRICE, Role.PRICE)} if with_prices else {}
    role = Role.SPREAD if kind.is_spread else Role(kind.capitalize())
    return {Role.MATURITY: lambda header: header.find(*MATURITY_ROLES, Role.DATE), **price, role: quote}


def _reading(pillars: Pillars, settings: Settings) -> ColumnMap:
    further = [Role.NAME, *LABEL_ROLES, Role.RECOVERY, *[Role.COUPON] * settings.quote_kind.needs_coupon]
    if len(pillars.chosen) == 2:
        return pillars.column_map(Layout.CURVE, (Role.MATURITY, Role.QUOTE), further)
    return pillars.column_map(Layout.CURVE_WITH_PRICES, (Role.MATURITY, Role.BOND_PRICE, Role.QUOTE), further)


def _check_is_no_history(pillars: Pillars, clock: Clock, settings: Settings) -> None:
    first = maturity_in(pillars.columns[0][0])
    if first is None or first.date is None or (pillars.header and heads_maturities(pillars.header, pillars.chosen[0])):
        return
    dates = quoted_dates(zip(*pillars.columns, strict=True))
    if are_observations(dates, clock.today, settings, headed=pillars.header_row is not None):
        raise as_a_history(pillars.table.name, pillars.columns[0])


def _check_is_one_curve(pillars: Pillars, settings: Settings) -> str:
    """Returns its currency, if a column gives one."""
    name = Role.NAME if pillars.further_column(Role.NAME) is not None else Role.COUNTRY
    columns = {role: cells for role in (name, *LABEL_ROLES, Role.DATE) if (cells := pillars.beside(role))}
    if len(set(map(str, pillars.columns[0]))) == len(pillars.rows):  # then dates only say when each was updated
        columns.pop(Role.DATE, None)
    labels = read_labels(columns, settings)[0]
    for role, cells in columns.items():
        if len(set(labels.get(role) or name_keys(cells)) - {""}) > 1:
            what = "names" if role is name else f"entries under {role}"
            raise InputError(
                f"the rows have different {what}, but a curve has one. For several, use "
                f"{'cdsHistory' if role is Role.DATE else 'cdsGrid'}; for one, select its rows alone"
            )
    if any(map(kind_in, kinds := pillars.beside(Role.KIND))):
        other_kinds(kinds, np.zeros(len(kinds), dtype=np.intp), range(len(kinds)), settings)
        if len(set(map(kind_in, kinds))) > 1:
            raise InputError("the rows have different kinds of quote, but a curve has one: select its rows alone")
    return max(labels.get(Role.CURRENCY, [""]))


def _with_one_for_today(pillars: Pillars, maturities: Sequence[Maturity]) -> Pillars:
    """A course sheet may start with a row of zeros, where the price of 1 paid today belongs."""
    if maturities[0] != Maturity() or maturity_in(pillars.columns[1][0]) != Maturity():
        return pillars
    return pillars._replace(columns=[pillars.columns[0], [1.0, *pillars.columns[1][1:]], pillars.columns[2]])


def terms_of(curve: CurveRange, recovery: Given, settings: Settings) -> tuple[float, float]:
    """Its recovery and coupon. A column gives one where nothing else does, and must otherwise agree."""
    pillars, may_be_empty = curve.pillars, curve.pillars.further_column(Role.RECOVERY) is not None
    given = read_single(recovery, "recovery", lambda x: None if may_be_empty and is_blank(x) else RECOVERY.read(x))
    for at, cell in enumerate(pillars.header.open if pillars.header_row is not None and pillars.header else ()):
        if says(cell, wordings.RECOVERY_WORDS) and not role_of(cell) and at not in pillars.chosen:
            raise not_understood(cell, Role.RECOVERY).at(pillars.table.name)
    recovered = _one_term(curve, Role.RECOVERY, RECOVERY, given, settings)
    if recovered is None:
        raise unreadable(None, RECOVERY.wanted).at("recovery")
    if not settings.quote_kind.needs_coupon:
        return recovered, 0.0
    if pillars.header and (column := pillars.further_column(Role.COUPON)) is not None:
        with located(pillars.table.name):
            check_coupons(
                pillars.header.cells[column], pillars.beside(Role.COUPON), pillars.table.decimal_mark, settings
            )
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
