"""A bond's frequency, day count and coupon, as a column or a setting gives them."""

import re
from dataclasses import replace

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import InputError
from cdsxl.market.bond_flows import FACE
from cdsxl.market.conventions import BondDayCount, RateUnit, Settings
from cdsxl.reading.values.cells import Cell, DecimalMark, shown, squeezed, unreadable
from cdsxl.reading.values.figures import Quantity, Units
from cdsxl.reading.values.table import Column, cell_at

_FREQUENCY = Quantity("1, 2, 4 or 12 coupons a year, or a word such as Annual", {"": 0}, lambda x: x in (1, 2, 4, 12))
_FREQUENCIES = {
    1: "a|annual(ly)?|yearly|1y|12m",
    2: "s|sa|semi|semiannual(ly)?|halfyearly|6m",
    4: "q|quarterly|3m",
    12: "m|monthly|1m",
}
_DAY_COUNTS = {
    BondDayCount.THIRTY_360: "(us|sia)?30u?360(us|sia|isda|bond|bondbasis)?|bondbasis",
    BondDayCount.THIRTY_E_360: "30e360|i[cs]ma30360|30360i[cs]ma|eurobondbasis",
    BondDayCount.ACT_ACT: "(i[cs]ma)?act(ual)?act(ual)?(i[cs]ma|bond)?",
}
_DAYS = Quantity("a count of business days from 0 to 30", {"": 0}, lambda x: 0 <= x <= 30 and x % 1 == 0)

_HIGHEST = 0.25  # of a coupon that does not say its unit
_LOWEST_IN_PERCENT = 0.1
BOND_COUPON_UNITS = Units(
    "Add the setting bond coupon unit=percent (4.25) or bond coupon unit=decimal (0.0425, or a cell shown as 4.25%)",
    "bond coupon unit",
    tuple(RateUnit),
)
_AS_FRACTION = Quantity(
    "a fixed coupon up to 25%, such as 4.25% or 0.0425 (not in bp, as a CDS coupon is, and not floating)",
    {"": 0, "%": -2},
    lambda x: (x >= 0) & (x <= 1),
    lambda x: x <= _HIGHEST,
    headed=("%",),
    units=Units("Give coupons in percent or as fractions, under the heading Coupon"),
)
_IN_PERCENT = replace(_AS_FRACTION, wanted=_AS_FRACTION.wanted.replace("0.0425", "4.25"), powers={"": -2, "%": -2})
COUPONS = {RateUnit.DECIMAL: _AS_FRACTION, RateUnit.PERCENT: _IN_PERCENT}


def read_frequency(cell: Cell) -> int:
    word = squeezed(cell) if isinstance(cell, str) else ""
    named = next((count for count, words in _FREQUENCIES.items() if re.fullmatch(words, word)), None)
    return named or int(_FREQUENCY.read(cell))


def day_count_in(cell: Cell) -> BondDayCount | None:
    word = squeezed(cell) if isinstance(cell, str) else ""
    return next((day_count for day_count, words in _DAY_COUNTS.items() if re.fullmatch(words, word)), None)


def read_day_count(cell: Cell) -> BondDayCount:
    if day_count := day_count_in(cell):
        return day_count
    raise unreadable(cell, f"a bond's day count: one of {', '.join(BondDayCount)}")


def read_settlement_days(cell: Cell) -> int:
    """2, or T+2."""
    return int(_DAYS.read(re.sub(r"^\s*[tT]\s*\+", "", cell) if isinstance(cell, str) else cell))


def coupon_unit(column: Column, mark: DecimalMark, settings: Settings) -> RateUnit:
    """Of bare coupons. Unless a setting says, they are in percent if one is too large to be a fraction."""
    fractions, percents = (quantity.read_column(column, mark)[0] for quantity in COUPONS.values())
    is_large = np.isnan(fractions) & ~np.isnan(percents)
    return settings.bond_coupon_unit or (RateUnit.PERCENT if is_large.any() else RateUnit.DECIMAL)


def fractions_among_percents(column: Column, mark: DecimalMark, prices: Floats) -> dict[int, InputError]:
    """Bonds do pay 0.125%. But beside one of 0.05, or at a price over par, such a figure is more likely a fraction."""
    fractions, percents = (quantity.read_column(column, mark)[0] for quantity in COUPONS.values())
    small = np.flatnonzero(fractions > percents)  # and bare, as the two differ
    if not ((fractions[small] < _LOWEST_IN_PERCENT) | (prices[small] >= FACE)).any():
        return {}
    reason = (
        "looks like a fraction, but others in its column are in percent. Write them alike, or if so low a coupon is "
        "meant, add the setting bond coupon unit=percent"
    )
    return {row: InputError(f"{shown(cell_at(column, row))} {reason}") for row in small.tolist()}
