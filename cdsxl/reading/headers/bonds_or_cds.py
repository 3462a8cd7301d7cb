"""Tells a list of bonds from a list of CDS prices. Both have a name, a maturity, a coupon and a price."""

import numpy as np

from cdsxl.market.dates import to_date
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.column_map import ColumnMapBuilder
from cdsxl.reading.headers.headings import says, tenor_mentioned
from cdsxl.reading.headers.observations import dates_among
from cdsxl.reading.values.bond_terms import COUPONS
from cdsxl.reading.values.roles import QUOTE_ROLES, Role

NO_CDS_QUOTES = (
    "is a list of bonds, not of CDS quotes. cdsBondCurve turns it into quotes; or if it does hold CDS, give the "
    "heading of their quotes as the setting quote column"
)
_CDS_COUPONS = (0, 0.0025, 0.01, 0.03, 0.05, 0.075, 0.1)


def price_column(builder: ColumnMapBuilder) -> int | None:
    """A column that is headed Bond holds either prices or names."""
    column = builder.find(Role.PRICE, Role.LAST, Role.BOND_PRICE)
    return (
        None
        if column is None or (builder.header.role(column) is Role.BOND_PRICE and builder.has_words(column))
        else column
    )


def are_bonds(builder: ColumnMapBuilder) -> bool:
    """For a table that may be anything. One sign is enough, unless a setting or a column speaks of CDS quotes."""
    speaks_of_cds = builder.settings.quote or builder.find(*QUOTE_ROLES) is not None
    return _signs(builder) >= (2 if speaks_of_cds or price_column(builder) is None else 1)


def are_plainly_bonds(builder: ColumnMapBuilder) -> bool:
    """For a table that was given as CDS quotes."""
    return _signs(builder) >= 2


def _signs(builder: ColumnMapBuilder) -> int:
    """Of three: a coupon that no CDS has, a maturity that none has, and a heading such as Yield to maturity."""
    coupon, maturity = builder.find(Role.COUPON), builder.find(Role.MATURITY)
    maturity = next(iter(builder.hinted(Role.MATURITY)), None) if maturity is None else maturity
    if coupon is None or maturity is None or builder.find(Role.SIDE) is not None or builder.settings.column(Role.QUOTE):
        return 0
    if says(builder.header.open[coupon], "pay|receive"):  # as in a fund's report of its swaps
        return 0
    cells, mark = builder.sample(coupon), builder.table.decimal_mark
    fractions, percents = (quantity.read_column(cells, mark)[0] for quantity in COUPONS.values())
    coupons = np.where(np.isnan(fractions), percents, fractions)
    coupons = coupons[coupons < 0.25]  # 25 is a CDS coupon in bp
    has_cds = builder.find(*QUOTE_ROLES, Role.NOTIONAL) is not None or any(map(tenor_mentioned, builder.header.open))
    price = price_column(builder)
    if 2 * len(coupons) <= len(cells) or (has_cds and (price is None or not builder.sample(price))):
        return 0
    dates = map(to_date, dates_among(builder.sample(maturity)))
    return (
        (not np.isin(coupons.round(10), _CDS_COUPONS).all())
        + any(date.day != 20 or date.month % 3 for date in dates)
        + any(says(cell, wordings.OF_BONDS_ALONE) for cell in builder.header.open)
    )
