"""A bond's frequency, day count and coupon, as a column or a setting gives them."""

import re
from dataclasses import replace

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import InputError
from cdsxl.market.bond_flows import FACE
from cdsxl.market.conventions import BondDayCount, RateUnit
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
    BondDayCount.ACT_ACT: "(i[cs]ma)?a(ct(ual)?)?a(ct(ual)?)?(i[cs]ma|bond)?",
}
_DAYS = Quantity("a count of business days from 0 to 30", {"": 0}, lambda x: 0 <= x <= 30 and x % 1 == 0)

_HIGHEST = 0.25  # of a coupon that does not say its unit
_LOWEST_IN_PERCENT = 0.1  # bonds pay 0.1% or 0.125%, but 0.05 among percents is more likely 5%
_COUPON_UNITS = Units(
    "Add the setting bond coupon unit=percent (4.25) or bond coupon unit=decimal (0.0425, or a cell shown as 4.25%)",
    "bond coupon unit",
    tuple(RateUnit),
)
_MIXED = "Write them alike, or add the setting bond coupon unit=percent if so low a coupon is meant"
_AS_FRACTION = Quantity(
    "a fixed coupon up to 25%, such as 4.25% or 0.0425 (not in bp, as a CDS coupon is, and not floating)",
    {"": 0, "%": -2},
    lambda x: (x >= 0) & (x <= 1),
    lambda x: x <= _HIGHEST,
)
_IN_PERCENT = replace(_AS_FRACTION, wanted=_AS_FRACTION.wanted.replace("0.0425", "4.25"), powers={"": -2, "%": -2})


def read_frequency(cell: Cell) -> int:
    word = squeezed(cell) if isinstance(cell, str) else ""
    named = next((count for count, words in _FREQUENCIES.items() if re.fullmatch(words, word)), None)
    return named or int(_FREQUENCY.read(cell))


def read_day_count(cell: Cell) -> BondDayCount:
    word = squeezed(cell) if isinstance(cell, str) else ""
    for day_count, words in _DAY_COUNTS.items():
        if re.fullmatch(words, word):
            return day_count
    raise unreadable(cell, f"a bond's day count: one of {', '.join(BondDayCount)}")


def read_settlement_days(cell: Cell) -> int:
    """2, or T+2."""
    return int(_DAYS.read(re.sub(r"^\s*[tT]\s*\+", "", cell) if isinstance(cell, str) else cell))


def read_coupons(
    column: Column, mark: DecimalMark, unit: RateUnit | None, prices: Floats, *, headed_percent: bool
) -> tuple[Floats, dict[int, InputError]]:
    """As fractions, with NaN for an empty or refused cell; and the refusals by row.

    Unless the unit is stated, the column is in percent if some bare figure is too large to be a fraction.
    """
    if unit:
        return (_IN_PERCENT if unit is RateUnit.PERCENT else _AS_FRACTION).read_column(column, mark)
    fractions, too_large = _AS_FRACTION.read_column(column, mark)
    percents, errors = _IN_PERCENT.read_column(column, mark)
    either = np.flatnonzero(fractions > percents)  # bare figures that could be in either unit
    large = too_large.keys() - errors.keys()
    if not large:
        if headed_percent and either.size:
            raise _COUPON_UNITS.asked(f"the heading says %, but no coupon is above {_HIGHEST}")
        return fractions, too_large
    if ((fractions[either] < _LOWEST_IN_PERCENT) | (prices[either] >= FACE)).any():
        in_percent = shown(cell_at(column, min(large)))
        for row in either.tolist():
            doubt = f"{shown(cell_at(column, row))} looks like a fraction, but {in_percent} in its column is in percent"
            percents[row], errors[row] = np.nan, InputError(f"{doubt}. {_MIXED}")
    return percents, errors
