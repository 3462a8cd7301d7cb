"""The worksheet functions. Each takes cells as nested lists and returns a list of rows."""

from cdsxl.worksheet.bonds import cdsBondCurve, cdsBonds
from cdsxl.worksheet.books import cdsBook, cdsBuckets
from cdsxl.worksheet.checks import cdsRead, cdsVersion
from cdsxl.worksheet.counterparties import cdsCva, cdsProxy
from cdsxl.worksheet.curves import breakevenSpread, defaultProbability, hazardRates, riskyAnnuity, survivalProbability
from cdsxl.worksheet.daily import cdsCarry, cdsHedge, cdsPnl, cdsScenarios
from cdsxl.worksheet.grids import cdsCurve, cdsGrid, cdsHistory
from cdsxl.worksheet.indices import cdsIndex, cdsIndexCurves
from cdsxl.worksheet.options import cdsOption, cdsOptionVol
from cdsxl.worksheet.tickets import (
    cdsDiscountCurve,
    cdsLegs,
    cdsMaturity,
    cdsQuotedSpread,
    cdsSchedule,
    cdsTicket,
    cdsUpfront,
)

__all__ = [
    "breakevenSpread",
    "cdsBondCurve",
    "cdsBonds",
    "cdsBook",
    "cdsBuckets",
    "cdsCarry",
    "cdsCurve",
    "cdsCva",
    "cdsDiscountCurve",
    "cdsGrid",
    "cdsHedge",
    "cdsHistory",
    "cdsIndex",
    "cdsIndexCurves",
    "cdsLegs",
    "cdsMaturity",
    "cdsOption",
    "cdsOptionVol",
    "cdsPnl",
    "cdsProxy",
    "cdsQuotedSpread",
    "cdsRead",
    "cdsScenarios",
    "cdsSchedule",
    "cdsTicket",
    "cdsUpfront",
    "cdsVersion",
    "defaultProbability",
    "hazardRates",
    "riskyAnnuity",
    "survivalProbability",
]
