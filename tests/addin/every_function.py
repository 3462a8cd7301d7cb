"""A good call of every worksheet function, and what xlwings should hand to VBA for it."""

import pytest

from cdsxl import udfs
from tests.support import BONDS, CURVE, GRID, SWAPS, TODAY, TRADES, changed

USD = "currency=USD"
HISTORY = [["Date", "Alpha", "Beta"], ["2026-05-06", 70, 420], ["2026-05-07", 72, 427]]
INDEX = [["2029-06-20", 150], ["2031-06-20", 205]]
EXPOSURE = [["Date", "EPE"], ["2027-05-07", 1_000_000], ["2029-05-07", 1_500_000]]
PEERS = [["Name", "Rating", "5Y"], ["Alpha", "A", 60], ["Beta", "A", 70], ["Gamma", "BB", 250], ["Delta", "BB", 300]]
CALLS = {
    "survivalProbability": [CURVE, 0.4],
    "hazardRates": [CURVE, 0.4, "exact", [[0.5, 2.5]]],
    "breakevenSpread": [CURVE, 0.4, "midpoint", 5, "", 1],
    "defaultProbability": [CURVE, 0.4, "", "", [["frequency", 2]], "marginal"],
    "riskyAnnuity": [CURVE, 0.4, "isda", "", f"valuation date={TODAY}"],
    "cdsMaturity": [TODAY, [["1Y", "5Y"]]],
    "cdsSchedule": [TODAY, "1Y", 100, 10_000_000],
    "cdsDiscountCurve": [TODAY, SWAPS, USD],
    "cdsUpfront": [TODAY, "5Y", 100, [[80], [250]], 0.4, SWAPS, USD],
    "cdsQuotedSpread": [TODAY, "5Y", 100, 2.5, 0.4, 0.03],
    "cdsTicket": [TODAY, "5Y", 100, 250, 0.4, 0.03, 10_000_000],
    "cdsLegs": [TODAY, "1Y", 100, [["1Y", 50], ["5Y", 120]], 0.4, 0.03, 10_000_000],
    "cdsCurve": [TODAY, [["1Y", 50], ["5Y", 120]], 0.4, 0.03],
    "cdsGrid": [TODAY, GRID, 0.4, 0.03],
    "cdsBook": [TODAY, TRADES, GRID, 0.4, 0.03],
    "cdsBuckets": [TODAY, TRADES, GRID, 0.4, 0.03, "", "Side"],
    "cdsRead": [GRID],
    "cdsHistory": [HISTORY, 0.4, 0.03, "tenor=5Y"],
    "cdsIndex": [TODAY, INDEX, 100, 0.4, GRID, 0.03],
    "cdsIndexCurves": [TODAY, INDEX, 100, 0.4, GRID, 0.03],
    "cdsOption": [TODAY, "2026-09-16", "2031-06-20", 100, 60, [[55], [70]], 0.5, 0.4, 0.03],
    "cdsOptionVol": [TODAY, "2026-09-16", "2031-06-20", 100, INDEX, 210, 110, [["Payer", "Receiver"]], 0.4, 0.03],
    "cdsBonds": [TODAY, BONDS, GRID, 0.4, SWAPS, USD],
    "cdsBondCurve": [TODAY, BONDS, 0.4, SWAPS, USD],
    "cdsCva": [TODAY, EXPOSURE, [["1Y", 50], ["5Y", 120]], 0.4, 0.03, "exposure=discounted"],
    "cdsProxy": [PEERS, [["Name", "Rating"], ["Unquoted", "BB"]]],
    "cdsScenarios": [TODAY, TRADES, GRID, 0.4, 0.03, [["Scenario", "Spread shift"], ["Wider", 25]], "", "Name"],
    "cdsCarry": [TODAY, TRADES, GRID, 0.4, 0.03, "3M"],
    "cdsPnl": ["2026-04-30", TODAY, TRADES, GRID, changed(GRID, 2, 3, 440), 0.4, 0.03, 0.031],
    # The other trades' hedges have cells that cancel to near 0, where only rounding is left to compare.
    "cdsHedge": [TODAY, [TRADES[0], TRADES[2]], GRID, 0.4, 0.03],
    "cdsVersion": [],
}


def expected(function, arguments):
    """One cell comes as a scalar, and one row as a list."""
    rows = getattr(udfs, function)(*arguments)
    return rows if len(rows) > 1 else rows[0] if len(rows[0]) > 1 else rows[0][0]


def flat(value):
    return [cell for item in value for cell in flat(item)] if isinstance(value, list) else [value]


def assert_same(result, wanted):
    assert type(result) is type(wanted)
    assert not isinstance(wanted, list) or len(result) == len(wanted)
    # Another numpy on another C library; risk figures are differences of amounts in the millions.
    assert flat(result) == [cell if isinstance(cell, str) else pytest.approx(cell, rel=1e-9) for cell in flat(wanted)]
