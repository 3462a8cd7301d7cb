"""The currency of each trade, the market that values it, and the rate at which its figures are reported."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Flags, Floats, Integers
from cdsxl.errors import CdsError, Doubt, InputError
from cdsxl.jobs.markets import Market, Markets
from cdsxl.market.conventions import Settings
from cdsxl.market.fx import exchange_rate
from cdsxl.reading.records import Book, NamedRows
from cdsxl.reading.values.roles import Role


class Currencies(NamedTuple):
    codes: Sequence[str]  # "" stands for a currency that nothing states
    of_trades: Integers  # each trade's place among the codes
    markets: dict[str, Market]
    fx: Floats  # by trade
    failures: dict[int, CdsError]
    have_own_rates: bool

    @property
    def by_trade(self) -> list[str]:
        return [self.codes[place] for place in self.of_trades.tolist()]

    def taking(self, chosen: Flags, other: "Currencies") -> "Currencies":
        """The same, but with the exchange rates and the failures of `other` for the `chosen` trades."""
        sources = ((self.failures, ~chosen), (other.failures, chosen))
        failures = {row: error for errors, rows in sources for row, error in errors.items() if rows[row]}
        return self._replace(fx=np.where(chosen, other.fx, self.fx), failures=failures)


def currencies_of(
    trades: Book, is_open: Flags, quotes: NamedRows, curves: Integers, markets: Markets, today: int
) -> Currencies:
    """Each trade's currency: the one that it states, else its curve's, else the only one that the book has."""
    settings, unstated = markets.settings, [""] * len(curves)
    stated = trades.labels.get(Role.CURRENCY, unstated)
    quoted = quotes.labels.get(Role.CURRENCY)
    quoted = [quoted[curve] if curve >= 0 else "" for curve in curves.tolist()] if quoted else unstated
    if not markets.names_currencies and settings.currency is None:
        _check_has_one_currency(trades, is_open)
    if settings.currency or len(markets.rates.entries) == 1:
        markets.on(today)  # the one set of rates, if it cannot be read, refuses the book and not each trade
    given = [own or of_curve for own, of_curve in zip(stated, quoted, strict=True)]
    known = list(markets.rates.entries if markets.names_currencies else set(given) - {""})
    usual = str(settings.currency or (known[0] if len(known) == 1 else ""))
    codes = sorted({code or usual for code in set(given)})
    places = {code: codes.index(code or usual) for code in set(given)}
    of_trades = np.array([places[code] for code in given], dtype=np.intp)
    result = Currencies(codes, of_trades, {}, np.ones(len(given)), {}, markets.names_currencies)

    for place, code in enumerate(result.codes):
        rows = np.flatnonzero(result.of_trades == place)
        try:
            result.markets[code] = markets.on(today, code)
        except CdsError as error:
            unvalued = rows.tolist()
            if not markets.names_currencies and not settings.report_currency:
                # A currency that only the quotes state is a label, as long as no argument asks for several.
                result.markets[code], unvalued = markets.on(today), [row for row in unvalued if stated[row]]
            result.failures.update((row, _of_trade(error, trades, row)) for row in unvalued)
        try:
            result.fx[rows] = reporting_rate(code, settings)
        except InputError as error:
            for row in rows.tolist():
                result.failures.setdefault(row, _of_trade(error, trades, row))
    return result


def _check_has_one_currency(trades: Book, is_open: Flags) -> None:
    stated = trades.labels.get(Role.CURRENCY, ())
    live = sorted({code for row, code in enumerate(stated) if code and is_open[row] and row not in trades.blanks})
    if len(live) > 1:
        raise InputError(
            f"{trades.column_map.table.name}: the trades are in both {live[0]} and {live[1]}, but there is one set of "
            "rates. Give the rates of each in one table with a Currency column, or value each currency by itself"
        )


def reporting_rate(code: str, settings: Settings, *, at_start: bool = False) -> float:
    """Units of the report currency for one of `code`, by the setting fx, or `at_start` by start fx."""
    target = settings.report_currency
    if target is None:
        return 1.0
    if not code:
        raise InputError(
            f"nothing says what currency this trade is in, so it cannot be reported in {target}. Give a Currency "
            "column, or the setting currency"
        )
    rate = exchange_rate(settings.start_fx if at_start else settings.fx, code, target)
    if rate is None:
        setting = "start fx" if at_start else "fx"
        cure = f"add {code}{target} or {target}{code}, and its rate, to the setting {setting}"
        raise Doubt(f"there is no exchange rate from {code} to {target}: {cure}", setting, code="#N/A")
    return rate


def _of_trade(error: CdsError, trades: Book, row: int) -> CdsError:
    return error.at(f"{trades.place(row)}, {Role.CURRENCY}")
