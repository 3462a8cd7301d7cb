"""The units and ranges of spreads, coupons, recoveries, prices, rates and notionals."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import Doubt, InputError
from cdsxl.market.conventions import (
    POINTS,
    NotionalUnit,
    QuoteKind,
    RateUnit,
    Settings,
    SpreadUnit,
    UpfrontUnit,
)
from cdsxl.reading.values.cells import (
    Cell,
    DecimalMark,
    error_value,
    is_blank,
    shown,
)
from cdsxl.reading.values.figures import Money, Quantity, Units
from cdsxl.reading.values.names import on_one_line
from cdsxl.reading.values.table import Column, Given, cells_of, read_single


def _units(setting: str, examples: Mapping[str, str], otherwise: str = "") -> Units:
    *first, last = (f"{setting}={unit} ({example})" for unit, example in examples.items())
    return Units(f"Add the setting {', '.join(first)} or {last}{otherwise}", setting, tuple(examples))


SPREAD_UNITS = _units("spread unit", {"percent": "1.25", "decimal": "0.0125, or a cell shown as 1.25%", "bp": "125"})
COUPON_UNITS = _units("coupon unit", {"percent": "5", "decimal": "0.05, or a cell shown as 5%", "bp": "500"})
UPFRONT_UNITS = _units("upfront unit", {"decimal": "0.025, or a cell shown as 2.5%", "points": "2.5"})
RATE_UNITS = _units("rate unit", {"percent": "4.25", "decimal": "fractions: 0.0425, or a cell shown as 4.25%"})
NOTIONAL_UNITS = _units(
    "notional unit",
    {"thousands": "10000 for 10m", "millions": "10", "units": "10000000"},
    ", or give notionals in full under the heading Notional",
)


_FRACTION = {"": 0, "%": -2}
_IN_BP = {"": 0, "bp": 0, "bps": 0, "%": 2}

RECOVERY = Quantity(
    "a recovery rate from 0 to below 100%, written as 40% or 0.4", _FRACTION, lambda x: (x >= 0) & (x < 1)
)
BARE_NUMBER = Quantity("a number", {"": 0}, np.isfinite)
BARE_OR_PERCENT = Quantity("a number", _FRACTION, np.isfinite)
BOND_PRICE = Quantity(
    "a price above 0 for each 1 repaid, such as 0.9825 (divide a price per 100 by 100)",
    _FRACTION,
    lambda x: (x >= 1e-100) & (x <= 20),
)
FACTOR = Quantity("an index factor above 0 and up to 1, such as 0.976", _FRACTION, lambda x: (x > 0) & (x <= 1))
CONSTITUENTS = Quantity(
    "the index's original count of names, such as 125", {"": 0}, lambda x: (x >= 1) & (x == np.floor(x)) & (x < 1e6)
)
_COUPON = Quantity(
    'a coupon in bp, such as 100 for 1% or 500 for 5% (if so few bp are meant, write it as text, such as "5 bp")',
    _IN_BP,
    lambda x: (x >= 0) & (x <= 1e5),
    lambda x: (x == 0) | ((x > 1) & (x != 5)),  # 1 and 5 are the standard coupons, typed in percent
    ("bp",),
    Units("Give coupons in bp, such as 100 or 500, under the heading Coupon"),
)
_COUPON_AMONG_PERCENTS = replace(_COUPON, fits_bare=lambda x: (x == 0) | (x > 20))
FLAT_RATE = Quantity(
    "an interest rate as a fraction, such as 4.25% or 0.0425 (for 4.25, add the setting rate unit=percent; write a "
    'rate of 25% or more as text: "45%")',
    {**_FRACTION, "bp": -4, "bps": -4},
    lambda x: (x >= -0.25) & (x <= 1),
    lambda x: (x > -0.1) & (x < 0.25),
    units=RATE_UNITS,
)
_SWAP_RATE = replace(
    FLAT_RATE,
    wanted="a swap rate as a fraction, such as 4.25% or 0.0425 (discount factors need dates beside them, or the "
    "heading Discount factor; for a rate of 4.25, add the setting rate unit=percent)",
)
NOTIONAL = Money(
    "an amount such as 10000000, 10,000,000 or 10m",
    {"": 0, "k": 3, "m": 6, "mm": 6, "mn": 6, "mio": 6, "mln": 6, "million": 6, "b": 9, "bn": 9},
    lambda x: abs(x) <= 1e15,
    units=NOTIONAL_UNITS,
)
UPFRONT = Quantity(
    "an upfront in points (percent of notional), such as 2.5",
    {"": 0, "%": 0, "pt": 0, "pts": 0, "points": 0},
    lambda x: abs(x) <= 1e6,
    headed=("%",),
    units=Units("Give upfronts in points (2.5 for 2.5% of notional) under the heading Upfront"),
)
_OTHER_QUOTES = {
    QuoteKind.PRICE: Quantity(
        'a price per 100, such as 97.5 (write one of 2 or less as text: "1.5%")',
        {"": 0, "%": 0},
        lambda x: (x > 0) & (x <= 1e3),
        lambda x: x > 2,
        ("%",),
    ),
    QuoteKind.SURVIVAL: Quantity(
        "a survival probability above 0 and up to 1",
        _FRACTION,
        lambda x: (x > 0) & (x <= 1),
        headed=("%",),
        units=Units("Give probabilities as fractions under the heading Survival"),
    ),
    QuoteKind.HAZARD: Quantity(
        "a hazard rate a year, such as 2% or 0.02",
        FLAT_RATE.powers,
        lambda x: (x >= -1) & (x <= 1e6),
        units=Units("Give hazard rates as fractions (0.02, or a cell shown as 2%) under the heading Hazard"),
    ),
}
_SPREAD = Quantity(
    "a spread in bp, such as 125, from 0 to 10 million",
    _IN_BP,
    lambda x: (x >= 0) & (x <= 1e7),
    headed=("bp",),
    units=SPREAD_UNITS,
)
_POWERS_TO_BP = {SpreadUnit.BP: 0, SpreadUnit.PERCENT: 2, SpreadUnit.DECIMAL: 4}


def quote_quantity(kind: QuoteKind, settings: Settings) -> Quantity:
    if kind.is_spread:
        return _in_unit(_SPREAD, "spread", settings.spread_unit, 1e5) if settings.spread_unit else _SPREAD
    if kind is QuoteKind.UPFRONT:
        return _DECIMAL_UPFRONT if settings.upfront_unit is UpfrontUnit.DECIMAL else UPFRONT
    return _OTHER_QUOTES[kind]


def coupon_quantity(spread_unit: SpreadUnit | None) -> Quantity:
    """For an argument or a setting, which is always in bp."""
    return _COUPON_AMONG_PERCENTS if spread_unit is SpreadUnit.PERCENT else _COUPON


def coupon_column_quantity(settings: Settings) -> Quantity:
    if settings.coupon_unit:
        return _in_unit(replace(_COUPON, units=COUPON_UNITS), "coupon", settings.coupon_unit, 5_000)
    return replace(coupon_quantity(settings.spread_unit), units=COUPON_UNITS)


def rate_quantity(settings: Settings) -> Quantity:
    return _STATED_RATES[settings.rate_unit] if settings.rate_unit else FLAT_RATE


def swap_quantity(settings: Settings) -> Quantity:
    return _SWAP_RATE if settings.rate_unit is None else _STATED_RATES[settings.rate_unit]


def notional_quantity(settings: Settings) -> Quantity:
    unit = settings.notional_unit
    if unit is None:
        return NOTIONAL
    power = {NotionalUnit.UNITS: 0, NotionalUnit.THOUSANDS: 3, NotionalUnit.MILLIONS: 6}[unit]
    headed = ("thousands or millions", *((unit,) if power else ("thousands", "millions", "another multiple")))
    return replace(NOTIONAL, powers={**NOTIONAL.powers, "": power}, headed=headed)


def _in_unit(quantity: Quantity, what: str, unit: SpreadUnit, largest: float) -> Quantity:
    """A figure in bp, with bare numbers in the unit stated. Above `largest` bp, one is in bp after all."""
    if unit is SpreadUnit.BP:
        return replace(quantity, fits_bare=None, headed=("bp", "%"))
    power = _POWERS_TO_BP[unit]
    wanted = f"a {what} of 0 or more, such as {125 / 10**power:g} for 125 bp, as the {what} unit is {unit}"
    return replace(
        quantity, wanted=wanted, powers={**_IN_BP, "": power}, fits_bare=lambda x: x <= largest, headed=("%",)
    )


_DECIMAL_UPFRONT = replace(
    UPFRONT,
    wanted="an upfront as a fraction, such as 0.025 for 2.5 points, as the upfront unit is decimal",
    powers={**UPFRONT.powers, "": 2},
    fits_bare=lambda x: abs(x) <= 100,
)
_STATED_RATES = {
    RateUnit.DECIMAL: replace(FLAT_RATE, headed=("%",)),
    RateUnit.PERCENT: replace(
        FLAT_RATE,
        wanted="an interest rate in percent, such as 4.25, as the rate unit is percent",
        powers={**FLAT_RATE.powers, "": -2},
        fits_bare=None,
        headed=("%",),
    ),
}


_MAY_MEAN_NO_QUOTE = re.compile(
    r"(?!.*request)(#N/A[a-z /]{0,25}|[a-z][a-z/. ]{0,11}|[-.\N{EN DASH}\N{EM DASH}]+)", re.I
)


def read_quotes(
    column: Column, mark: DecimalMark, kind: QuoteKind, settings: Settings
) -> tuple[Floats, dict[int, InputError]]:
    """Spreads in bp, and both upfronts and prices in points upfront."""
    values, errors = quote_quantity(kind, settings).read_column(column, mark)
    errors = {row: offering_not_quoted(error, column[row]) for row, error in errors.items()}
    return POINTS - values if kind is QuoteKind.PRICE else values, errors


def offering_not_quoted(error: InputError, cell: Cell) -> InputError:
    """A feed's word for "no quote" is never assumed, as it may as well mean that the feed is dead."""
    text = error_value(cell) or (" ".join(cell.split()) if isinstance(cell, str) else "")
    if not _MAY_MEAN_NO_QUOTE.fullmatch(text):
        return error
    return Doubt(
        f"found {shown(cell)}, but need a figure. If it means no quote, add the setting not quoted={text}",
        "not quoted",
        [text],
        error.code,
    )


def without_unquoted(column: Column, settings: Settings) -> Column:
    """The column with the texts that the user says mean "no quote" emptied."""
    if not settings.not_quoted:
        return column
    texts = {text.casefold() for text in settings.not_quoted}
    return [None if on_one_line(cell).casefold() in texts else cell for cell in cells_of(column)]


def recovery_in(argument: Given) -> float | None:
    """The recovery that an argument gives, or None if it gives none that can be read."""
    try:
        return None if argument is None else read_single(argument, "recovery", RECOVERY.read)
    except InputError:
        return None


def read_recovery(argument: Given, *, has_column: bool) -> float:
    """The argument, which may be empty beside a column of recoveries, and is then NaN."""
    return read_single(argument, "recovery", lambda x: np.nan if has_column and is_blank(x) else RECOVERY.read(x))
