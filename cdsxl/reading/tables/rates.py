"""The `rates` argument: a flat rate, swap rates, zero rates or discount factors, perhaps by currency and by date."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from cdsxl.core.curves import DiscountCurve
from cdsxl.errors import Doubt, InputError, located
from cdsxl.limits import MAX_PILLARS
from cdsxl.market.conventions import Compounding, Currency, Settings
from cdsxl.market.dates import DAYS_A_YEAR, to_date
from cdsxl.market.maturities import Clock, Maturity
from cdsxl.market.rates import Rates, SwapQuotes, flat_curve, swap_convention
from cdsxl.reading.headers.plausibility import check_discounting_reaches
from cdsxl.reading.quotes.pillars import Pillars, check_count, discount_factors, in_order, too_many_pillars
from cdsxl.reading.tables.rate_columns import WANTED, RateColumns, rate_columns
from cdsxl.reading.values.cells import unreadable
from cdsxl.reading.values.dates import read_dates
from cdsxl.reading.values.labels import read_currency
from cdsxl.reading.values.quantities import BOND_PRICE, rate_quantity, swap_quantity
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Given, as_table, read_single

_A_MONTH = 35  # days, with some to spare
_PERIODS_A_YEAR = {Compounding.ANNUAL: 1, Compounding.SEMIANNUAL: 2}


@dataclass(frozen=True, eq=False)
class RateTable:
    name: str
    settings: Settings
    flat: float | None
    columns: RateColumns | None
    entries: Mapping[str, Mapping[int, Sequence[int]]]  # by currency, or ""; then by rising date of observation, or 0

    @property
    def names_currencies(self) -> bool:
        return "" not in self.entries

    @property
    def suits_one_day(self) -> bool:
        """Dated discount factors or zero rates that do not say when they were seen."""
        if self.columns is None or self.columns.dates or self.columns.is_flat:
            return False
        return any(maturity.date for maturity in self.columns.pillars.of([0]).maturities())

    def currency_for(self, asked: str) -> str:
        """The currency of a curve or a trade that says `asked`, or nothing; "" if nobody says."""
        setting = self.settings.currency or ""
        wanted = asked or setting
        if not self.names_currencies:
            if setting and wanted != setting:
                raise InputError(
                    f"the rates are for {setting}, as the setting currency says, and there are none for {wanted}. "
                    "Give the rates of each currency, under a Currency column"
                )
            return wanted
        given = ", ".join(self.entries)
        if wanted and wanted not in self.entries:
            why = "" if asked else ", which the setting currency asks for"
            raise InputError(f"{self.name} has rates for {given}, but none for {wanted}{why}: add them")
        if not wanted and len(self.entries) > 1:
            reason = f"{self.name} has rates for {given}: say which, with a Currency column or the setting currency"
            raise Doubt(reason, "currency", list(self.entries))
        return wanted or next(iter(self.entries))

    def on(self, trade_date: int, currency: str, as_of: int) -> Rates:
        """The latest rates on or before `as_of`. `currency` is one that `currency_for` gave."""
        if self.columns is None:
            return flat_curve(self.flat or 0.0)
        by_date = self.entries[currency if self.names_currencies else ""]
        dates = list(by_date)
        if not (count := bisect_right(dates, as_of)):
            rates = f"{currency} rates" if self.names_currencies else "rates"
            raise InputError(
                f"{self.name} has no {rates} on or before {to_date(as_of)}, as they start on {to_date(dates[0])}"
            )
        pillars = self.columns.pillars.of(by_date[dates[count - 1]])
        check_count(pillars)
        if self.columns.is_flat:
            return _flat(pillars, self.settings)
        maturities = pillars.maturities()
        dated = [maturity.date is not None for maturity in maturities]
        if any(dated) and not all(dated):
            raise InputError(f"{pillars.place(dated.index(not dated[0]))}: dates and tenors are mixed; give {WANTED}")
        role = self.columns.role or (Role.BOND_PRICE if dated[0] else Role.RATE)
        if role is Role.RATE:
            return _swaps(pillars, maturities, trade_date, _conventions_of(currency, self), self.settings)
        seen_on = (dates[count - 1] or as_of) if dated[0] else trade_date
        return _as_of(
            trade_date, seen_on, _factors(pillars, maturities, Clock(seen_on), self.columns.compounding, self.settings)
        )


def read_rate_table(value: Given, settings: Settings) -> RateTable:
    table = as_table(value, "rates")
    if (len(table.rows), table.width) == (1, 1):
        return RateTable("rates", settings, read_single(table, "rates", rate_quantity(settings).read), None, {"": {}})
    columns = rate_columns(table, settings)
    pillars = columns.pillars
    count = len(pillars.rows)
    currencies = pillars.each(columns.currencies, read_currency, ", currency") or [""] * count
    if len(stated := set(currencies) - {""}) == 1:
        currencies = [*stated] * count
    elif stated and "" in currencies:
        raise InputError(f"{pillars.place(currencies.index(''))}: the currency is empty, among several: fill it in")
    for entry, code in enumerate(currencies if len(stated) > 1 else ()):
        if not (len(code) == 3 and code.isalpha()):  # its rate would drop out of its curve unseen
            raise unreadable(columns.currencies[entry], "a currency such as USD").at(pillars.place(entry))
    entries: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    dates = read_dates(columns.dates) if columns.dates else [0] * count
    for entry, (currency, date) in enumerate(zip(currencies, dates, strict=True)):
        if isinstance(date, InputError):
            raise date.at(f"{pillars.place(entry)}, date")
        entries[currency][date].append(entry)
    return RateTable(
        table.name, settings, None, columns, {key: _by_date(each, columns) for key, each in entries.items()}
    )


def _by_date(entries: Mapping[int, Sequence[int]], columns: RateColumns) -> Mapping[int, Sequence[int]]:
    """Where no tenor repeats, differing dates only say when each rate was last updated."""
    every = sorted(entry for each in entries.values() for entry in each)
    tenors = {str(columns.pillars.columns[0][entry]) for entry in every}
    is_one_curve = len(entries) > 1 and len(tenors) == len(every) and not columns.is_flat
    return {0: every} if is_one_curve else dict(sorted(entries.items()))


def _conventions_of(currency: str, table: RateTable) -> Currency:
    """Swap rates that name no currency are not taken to be in that of whatever is valued."""
    if not (table.names_currencies or table.settings.currency):
        raise Doubt(f"swap rates need the setting currency, one of {', '.join(Currency)}", "currency", list(Currency))
    if currency not in tuple(Currency):
        raise InputError(f"{table.name}: swaps in {currency} are not known: give zero rates or discount factors")
    return Currency(currency)


def _flat(pillars: Pillars, settings: Settings) -> DiscountCurve:
    if len(pillars.rows) > 1:
        raise InputError(f"{pillars.place(1)} is a second rate for one currency: add a Tenor column, or keep one")
    return flat_curve(
        pillars.each(pillars.columns[1], lambda cell: rate_quantity(settings).read(cell, pillars.table.decimal_mark))[0]
    )


def _swaps(
    pillars: Pillars, maturities: Sequence[Maturity], trade_date: int, currency: Currency, settings: Settings
) -> SwapQuotes:
    name, clock = pillars.table.name, Clock(trade_date)
    rates = pillars.numbers(1, swap_quantity(settings), "swap rate", settings)
    # Under a year a swap has one payment, so that 0.019 may stand for a week.
    maturities = [_on_the_calendar(each) if each.years < 1 else each for each in maturities]
    points: list[float] = []
    for maturity in maturities:
        try:  # not `located`, whose text would be made for every tenor of every day of a history
            points.append(clock.plain(maturity))
            if points[-1] == trade_date:
                raise InputError("a swap needs a tenor above 0")
        except InputError as error:
            raise error.at(f"{name}, {maturity}") from None
    order = in_order(points, lambda entry: f"{pillars.place(entry)} ({maturities[entry]})")
    quoted = [(maturities[entry], rate) for entry in order if (rate := rates[entry]) is not None]
    if not quoted:
        raise InputError(f"{name} has no rates: give {WANTED}")
    if len(quoted) > MAX_PILLARS:
        raise too_many_pillars(name, len(quoted))
    tenors, quotes = zip(*quoted, strict=True)
    last = max((point for point, rate in zip(points, rates, strict=True) if rate), default=max(points))
    if last - trade_date < _A_MONTH:  # a formula that points at an empty cell gives 0
        with located(name):
            check_discounting_reaches(0.0, (max(points) - last) / DAYS_A_YEAR, "swap rate")
    return SwapQuotes(trade_date, swap_convention(settings.rate_curve, currency), tenors, quotes)


def _factors(
    pillars: Pillars, maturities: Sequence[Maturity], clock: Clock, compounding: Compounding | None, settings: Settings
) -> DiscountCurve:
    """Discount factors; or zero rates, if they have a `compounding`."""
    for entry, maturity in enumerate(maturities):
        if maturity.date is not None and maturity.date < clock.origin:
            raise InputError(
                f"{pillars.place(entry)}: {maturity} is before the trade date, {clock.label(clock.origin)}. "
                "Give discount factors as seen from the trade date"
            )
    ends = pillars.each(maturities, _on_the_calendar, ", maturity")
    if compounding is None:
        factors = pillars.numbers(1, BOND_PRICE, "discount factor", settings)
    else:
        rates = pillars.numbers(1, rate_quantity(settings), "zero rate", settings)
        years = [clock.time(clock.plain(end)) for end in ends]
        factors = [
            None if rate is None else _factor(rate, time, compounding) for rate, time in zip(rates, years, strict=True)
        ]
    return discount_factors(pillars, ends, factors, clock, "discount factor")


def _on_the_calendar(maturity: Maturity) -> Maturity:
    """Years that are no whole months, as a zero curve may have, end on the nearest day."""
    if maturity.is_tenor or abs(12 * maturity.years - round(12 * maturity.years)) <= 0.01:
        return maturity
    return Maturity(days=max(1, round(maturity.years * DAYS_A_YEAR)))


def _factor(rate: float, years: float, compounding: Compounding) -> float:
    periods = _PERIODS_A_YEAR.get(compounding)
    return math.exp(-years * (periods * math.log1p(rate / periods) if periods else rate))


def _as_of(trade_date: int, seen_on: int, curve: DiscountCurve) -> DiscountCurve:
    """Factors that were seen on an earlier day keep their dates and their forward rates."""
    if seen_on == trade_date:
        return curve
    elapsed = (trade_date - seen_on) / DAYS_A_YEAR
    times = np.array([time for time in curve.times if time > elapsed + 1e-9] or [elapsed + 1])
    factors = curve.factor(times) / curve.factor(np.array([elapsed]))
    return DiscountCurve(tuple((times - elapsed).tolist()), tuple(factors.tolist()))
