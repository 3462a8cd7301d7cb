"""Bonds, and their basis to CDS."""

from typing import Annotated, Any

from cdsxl.catalog import worksheet_function
from cdsxl.jobs.bonds.basis import against_cds
from cdsxl.jobs.bonds.curves import curve
from cdsxl.worksheet.arguments import GridRecovery, Rates, Settings, TradeDate
from cdsxl.writing.results import Rows

Bonds = Annotated[
    Any,
    {
        "doc": "A header with Name, Maturity, Coupon (4.25%) and Price (clean, per 100), then a row a bond. "
        "Frequency, Day count and Currency columns are optional."
    },
]
BondQuotes = Annotated[Any, {"doc": "CDS quotes: a header of tenors, then a row a curve. It may be left empty."}]


@worksheet_function()
def cdsBonds(
    tradeDate: TradeDate,
    bonds: Bonds,
    quotes: BondQuotes,
    recovery: GridRecovery,
    rates: Rates,
    settings: Settings = None,
) -> Rows:
    """Yield, Z-spread and par-equivalent spread of each fixed-coupon bond, with its price on CDS and the basis."""
    return against_cds(tradeDate, bonds, quotes, recovery, rates, settings).cells()


@worksheet_function()
def cdsBondCurve(
    tradeDate: TradeDate, bonds: Bonds, recovery: GridRecovery, rates: Rates, settings: Settings = None
) -> Rows:
    """Survival, hazard and par spread at each maturity, from a name's bonds. The result can serve as quotes."""
    return curve(tradeDate, bonds, recovery, rates, settings).cells()
