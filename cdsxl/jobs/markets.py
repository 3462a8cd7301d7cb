"""The market of a trade date and a currency: its settings, rates and holidays."""

from dataclasses import dataclass, replace
from functools import lru_cache

from cdsxl.jobs.choices import clock_for, model_for
from cdsxl.market.calendars import holidays_for
from cdsxl.market.conventions import Currency, ModelName, Settings
from cdsxl.market.isda import IsdaModel
from cdsxl.market.maturities import Clock
from cdsxl.market.pricing import Model
from cdsxl.market.rates import Rates, curve_from
from cdsxl.reading.settings import read_settings
from cdsxl.reading.tables.rates import RateTable, read_rate_table
from cdsxl.reading.values.dates import read_date
from cdsxl.reading.values.table import Given, frozen, read_single

_KEPT = 32


@dataclass(frozen=True)
class Market:
    settings: Settings
    rates: Rates
    isda: IsdaModel
    currency: str  # "" if nothing says

    def model(self, name: ModelName) -> Model:
        if name is ModelName.ISDA:
            return self.isda
        return model_for(name, clock_for(name, self.isda.trade_date, self.settings), self.isda.discount, self.settings)


class Markets:
    """The rates of every currency and date that the user gave."""

    def __init__(self, rates: RateTable) -> None:
        self.rates, self.settings = rates, rates.settings
        self._kept: dict[tuple[int, str, int | None], Market] = {}

    @property
    def names_currencies(self) -> bool:
        return self.rates.names_currencies

    def on(self, trade_date: int, currency: str = "", *, as_of: int | None = None) -> Market:
        """With `as_of`, the rates of that earlier day: those by tenor as they were, and those by date rebased."""
        key = trade_date, currency, as_of
        if (market := self._kept.get(key)) is None:
            if len(self._kept) >= _KEPT:
                self._kept.clear()
            market = self._kept[key] = self._market(trade_date, self.rates.currency_for(currency), as_of or trade_date)
        return market

    def _market(self, today: int, currency: str, as_of: int) -> Market:
        settings = self.settings
        if currency != (settings.currency or ""):
            settings = replace(settings, currency=Currency(currency) if currency in tuple(Currency) else None)
        rates = self.rates.on(today, currency, as_of)
        model = IsdaModel(Clock.standard(today, settings.roll), curve_from(rates), holidays_for(today, settings))
        return Market(settings, rates, model, currency)


def read_trade_date(trade_date: Given) -> int:
    return read_single(trade_date, "trade date", read_date)


def read_market(trade_date: Given, rates: Given, settings: Given) -> Market:
    today = read_trade_date(trade_date)
    return read_markets(rates, settings).on(today)


def read_markets(rates: Given, settings: Given) -> Markets:
    """A sheet's formulas mostly share their rates, so these are kept by the contents of their cells."""
    try:
        cells = frozen(rates), frozen(settings)
    except TypeError:
        return _read_markets(rates, settings)
    return _kept_markets(*cells)


def _read_markets(rates: Given, settings: Given) -> Markets:
    return Markets(read_rate_table(rates, read_settings(settings)))


_kept_markets = lru_cache(maxsize=_KEPT)(_read_markets)
