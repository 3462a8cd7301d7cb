"""What a column can be."""

from enum import StrEnum


class Role(StrEnum):
    """What a column is. The value is its plain heading."""

    NAME = "Name"
    TIER = "Tier"
    CURRENCY = "Currency"
    CLAUSE = "Clause"
    SERIES = "Series"
    VERSION = "Version"
    KEY = "Key"
    COUNTRY = "Country"
    COUNTERPARTY = "Counterparty"
    DATE = "Date"
    MATURITY = "Maturity"
    TENOR = "Tenor"
    QUOTE = "Quote"
    KIND = "Kind of quote"
    SPREAD = "Spread"
    UPFRONT = "Upfront"
    PRICE = "Price"
    LAST = "Last"
    SURVIVAL = "Survival"
    HAZARD = "Hazard"
    RECOVERY = "Recovery"
    COUPON = "Coupon"
    WEIGHT = "Weight"
    DEFAULTED = "Defaulted"
    SIDE = "Side"
    NOTIONAL = "Notional"
    FACTOR = "Factor"
    CONSTITUENTS = "Constituents"
    STATUS = "Status"
    EFFECTIVE_DATE = "Effective date"
    RATE = "Rate"
    ZERO_RATE = "Zero rate"
    BOND_PRICE = "Bond price"
    EPE = "EPE"
    ENE = "ENE"
    GROUP = "Proxy factor"
    TRADE_DATE = "Trade date"
    TRADED_SPREAD = "Traded spread"
    TRADED_PRICE = "Traded price"
    UNWIND_DATE = "Unwind date"
    UNWIND_UPFRONT = "Unwind upfront"
    CUMULATIVE_LOSS = "Cumulative loss"
    SCENARIO = "Scenario"
    SPREAD_FACTOR = "Spread factor"
    SPREAD_SHIFT = "Spread shift"
    RATE_SHIFT = "Rate shift"
    RECOVERY_SHIFT = "Recovery shift"
    FILTER = "Filter"
    FREQUENCY = "Frequency"
    DAY_COUNT = "Day count"
    SETTLEMENT = "Settlement"
    WORKOUT_DATE = "Workout date"
    CALLABLE = "Callable"

    __hash__ = str.__hash__  # an Enum's own is several times slower, and roles key every lookup

    @property
    def setting(self) -> str:
        """The setting that gives the heading of its column."""
        return f"{_SETTING_NAMES.get(self, self.lower())} column"


MATURITY_ROLES = (Role.MATURITY, Role.TENOR)
QUOTE_ROLES = (Role.SPREAD, Role.QUOTE, Role.UPFRONT, Role.SURVIVAL, Role.HAZARD)
ANY_QUOTE_ROLES = (*QUOTE_ROLES, Role.PRICE, Role.LAST)
LABEL_ROLES = (Role.TIER, Role.CURRENCY, Role.CLAUSE, Role.SERIES)  # with its name, these are what a curve is
QUOTE_TABLE_ROLES = (
    *(Role.NAME, Role.KEY, Role.DATE, Role.MATURITY, Role.QUOTE, Role.KIND),
    *(*LABEL_ROLES, Role.VERSION, Role.RECOVERY, Role.DEFAULTED),
)
_SETTING_NAMES = {Role.EPE: "exposure", Role.TENOR: "maturity", Role.SPREAD: "quote", Role.ZERO_RATE: "rate"}
