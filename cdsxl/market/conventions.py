"""The choices a user can make. Each value is the word typed in a cell."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from cdsxl.core.equations import NegativeHazard
from cdsxl.market.maturities import Maturity, Roll

BP = 10_000  # basis points in 1
POINTS = 100  # points in 1
DEFAULT_RECOVERY = 0.4  # on the command line alone


class ModelName(StrEnum):
    SIMPLE = "simple"
    ACCRUAL = "accrual"
    DISCRETE = "discrete"
    MIDPOINT = "midpoint"
    EXACT = "exact"
    CONTINUOUS = "continuous"
    TRIANGLE = "triangle"
    ISDA = "isda"
    FULL = "full"

    @property
    def pays_on_pillars(self) -> bool:
        return self in (ModelName.SIMPLE, ModelName.FULL)


class QuoteKind(StrEnum):
    PAR_SPREAD = "par spread"
    QUOTED_SPREAD = "quoted spread"
    UPFRONT = "upfront"
    PRICE = "price"  # 100 less the points upfront, into which the reader turns it
    SURVIVAL = "survival"
    HAZARD = "hazard"

    @property
    def is_spread(self) -> bool:
        return self in (QuoteKind.PAR_SPREAD, QuoteKind.QUOTED_SPREAD)

    @property
    def needs_coupon(self) -> bool:
        return self in (QuoteKind.QUOTED_SPREAD, QuoteKind.UPFRONT, QuoteKind.PRICE)

    @property
    def stripped(self) -> "QuoteKind":
        """The kind as which the reader hands such quotes on."""
        return QuoteKind.UPFRONT if self is QuoteKind.PRICE else self


class SpreadUnit(StrEnum):
    BP = "bp"
    PERCENT = "percent"
    DECIMAL = "decimal"


class UpfrontUnit(StrEnum):
    POINTS = "points"
    DECIMAL = "decimal"


class RateUnit(StrEnum):
    DECIMAL = "decimal"
    PERCENT = "percent"


class NotionalUnit(StrEnum):
    UNITS = "units"
    THOUSANDS = "thousands"
    MILLIONS = "millions"


class MaturityUnit(StrEnum):
    YEARS = "years"
    MONTHS = "months"
    DAYS = "days"


class BondDayCount(StrEnum):
    THIRTY_360 = "30/360"
    THIRTY_E_360 = "30E/360"
    ACT_ACT = "ACT/ACT"


class RateKind(StrEnum):
    SWAP = "swap"
    ZERO = "zero"
    DISCOUNT_FACTOR = "discount factor"


class DateOrder(StrEnum):
    DAY_FIRST = "day first"
    MONTH_FIRST = "month first"
    YEAR_FIRST = "year first"


class DateNumbers(StrEnum):
    EXCEL = "excel"
    SINCE_1970 = "1970"


class Compounding(StrEnum):
    CONTINUOUS = "continuous"
    ANNUAL = "annual"
    SEMIANNUAL = "semiannual"


class PremiumDayCount(StrEnum):
    ACT_360 = "ACT/360"
    ACT_365F = "ACT/365F"


class Currency(StrEnum):
    USD = "USD"
    EUR = "EUR"
    GBP = "GBP"
    JPY = "JPY"
    CHF = "CHF"
    AUD = "AUD"


class RateFamily(StrEnum):
    RFR = "RFR"
    IBOR = "IBOR"


class IndexQuote(StrEnum):
    SPREAD = "spread"
    PRICE = "price"
    UPFRONT = "upfront"


class ExposureBasis(StrEnum):
    DISCOUNTED = "discounted"
    UNDISCOUNTED = "undiscounted"


class ExposureTiming(StrEnum):
    END = "end"
    AVERAGE = "average"


class ProxyMethod(StrEnum):
    CROSS_SECTION = "cross-section"
    INTERSECTION = "intersection"


class FxRate(NamedTuple):
    """EURUSD 1.08: one unit of `base` costs `rate` units of `counter`."""

    base: str
    counter: str
    rate: float

    def __str__(self) -> str:
        return f"{self.base}{self.counter} {self.rate:.10g}"


@dataclass(frozen=True)
class Settings:
    """None means that the user has not said."""

    valuation_date: int | None = None
    day_count: PremiumDayCount | None = None
    frequency: int = 4
    default_steps: int = 12
    quote: QuoteKind | None = None
    coupon: float | None = None  # bp
    spread_unit: SpreadUnit | None = None
    negative_hazard: NegativeHazard = NegativeHazard.ERROR
    currency: Currency | None = None
    rate_curve: RateFamily = RateFamily.RFR
    roll: Roll | None = None
    holidays: tuple[int, ...] = ()
    # How tables are read.
    tenor: Maturity | None = None
    columns: tuple[tuple[str, str], ...] = ()  # a role, and the heading of its column
    ignore_columns: tuple[str, ...] = ()
    not_quoted: tuple[str, ...] = ()
    coupon_unit: SpreadUnit | None = None
    upfront_unit: UpfrontUnit | None = None
    rate_unit: RateUnit | None = None
    notional_unit: NotionalUnit | None = None
    maturity_unit: MaturityUnit | None = None
    compounding: Compounding | None = None
    rate_kind: RateKind | None = None
    date_order: DateOrder | None = None
    date_numbers: DateNumbers = DateNumbers.EXCEL
    live_status: tuple[str, ...] = ()
    ended_status: tuple[str, ...] = ()
    # Books, indices and counterparties.
    report_currency: str | None = None
    fx: tuple[FxRate, ...] = ()
    start_fx: tuple[FxRate, ...] = ()
    index_quote: IndexQuote | None = None
    exposure: ExposureBasis | None = None
    exposure_timing: ExposureTiming = ExposureTiming.END
    first_to_default: bool = False
    proxy: ProxyMethod = ProxyMethod.CROSS_SECTION
    bond_frequency: int | None = None
    bond_day_count: BondDayCount | None = None
    settlement_days: int | None = None
    bond_coupon_unit: RateUnit | None = None

    def column(self, role: str) -> str | None:
        """The heading that the user gave for the column of this role."""
        return dict(self.columns).get(role)

    @property
    def quote_kind(self) -> QuoteKind:
        """As the user writes quotes."""
        return self.quote or QuoteKind.PAR_SPREAD

    @property
    def stripped_kind(self) -> QuoteKind:
        """As the reader hands them on."""
        return self.quote_kind.stripped
