"""A further column leaves the figures alone, changes them rightly, or raises a doubt. A harmless one raises none."""

import random

import pytest

from cdsxl import udfs
from tests.reading.every_table import CASES, beside
from tests.support import GRID, MONEY, TODAY, TRADES, assert_failure, close

DATES = ["2026-05-06", "2026-05-05"]
HARMLESS = {
    "Trader": ["AB", "CD"],
    "Book": ["Flow", "Macro"],
    "Desk": ["Credit"],
    "Business unit": ["EMEA", "Americas"],
    "Strategy": ["Basis", "Option hedge"],
    "Broker": ["Direct", "Voice"],
    "Trade ID": ["T-101", "T-102", "T-103"],
    "UTI": ["X9F3", "X9F4"],
    "RED code": ["4A9B2C", "7Z1Y5X"],
    "Ref ob ISIN": ["XS0000000001"],
    "Ref ob maturity": ["2034-02-15", "2029-11-01"],
    "Clearing house": ["House A", "House B"],
    "Clearing status": ["Cleared", "Pending"],
    "Confirmation status": ["Matched", "Closed"],
    "Margin call": ["Open", "Closed"],
    "Limit status": ["Open", "Expired"],
    "Market value": [123456.0, -9876.5],
    "Cost": [0.0, 41000.0],
    "Unrealised P&L": [1500.0, -320.0],
    "Accrued coupon": [1388.9, 694.4],
    "Initial margin": [250000.0],
    "CS01": [4100.0, -1800.0],
    "Recovery01": [-35.2, 12.0],
    "Recovery risk": [0.31, 0.12],
    "% of notional": [0.012, 0.4],
    "Risk factor": [0.2, 0.7],
    "FX factor": [1.0, 0.92],
    "Base currency": ["USD"],
    "Collateral currency": ["EUR"],
    "Last updated": DATES,
    "Settlement date": ["2026-01-08"],
    "Accrual start": ["2026-03-20"],
    "Next coupon date": ["2026-06-22"],
    "Accrual end date": ["2026-06-19"],
    "Product": ["CDS", "Single name CDS"],
    "State": ["NY", "CA"],
    "Liquidity tier": [1.0, 2.0],
    "Source": ["Vendor"],
    "Comment": ["rolled", None],
    "Legal entity ID": ["LE1"],
}
# A heading that is no listed wording, the plain one of the role that it has a word for, and cells that matter.
RIVALS = [
    *((heading, "Notional", [4e6, 1e6]) for heading in ("Current notional", "Remaining face", "Notl outstanding")),
    *((heading, "Currency", ["USD", "JPY"]) for heading in ("Local currency", "Leg ccy", "SettlementCurrency")),
    *((heading, "Recovery", [0.1, 0.2]) for heading in ("Recov", "Assumed RR", "RecoveryUsed")),
    *((heading, "Factor", [0.9, 0.96]) for heading in ("Adj factor", "IdxFactor")),
    *((heading, "Status", ["Live", "Closed"]) for heading in ("Trade state", "Lifecycle", "Position stage")),
    *((heading, "Status", ["Live", "Unwound", "Parked"]) for heading in ("Phase", "Flag")),
    *((heading, "Tier", ["Senior", "Sub"]) for heading in ("Debt seniority", "Level")),
    *((heading, "Effective date", ["2027-01-04"]) for heading in ("Eff dt", "Cover start")),
    *((heading, "Unwind date", ["2026-03-02", None]) for heading in ("Closed on", "Termination date", "Novation date")),
]
OF_EACH_KIND = (
    "survivalProbability-curves cdsCurve-quotes cdsCurve-rates cdsGrid-quotes cdsHistory-quotes cdsBook-trades "
    "cdsBook-quotes cdsPnl-trades cdsIndex-index cdsIndex-constituents cdsCva-exposure cdsProxy-names cdsBonds-bonds"
)
KINDS = OF_EACH_KIND.split()


def is_asked(outcome):
    return isinstance(outcome, set) or any(isinstance(cell, str) for cell in outcome)


@pytest.mark.parametrize("name", KINDS)
def test_harmless_columns_change_nothing(name):
    case, chance = CASES[name], random.Random(name)
    # Across a history, any heading over figures is a name.
    headings = [each for each, cells in HARMLESS.items() if "History" not in name or type(cells[0]) is not float]
    if "Bonds" in name:  # these do say something of a bond
        headings = [each for each in headings if each not in ("Product", "Settlement date")]
    for count in (1, 1, 3, 8, len(headings)):
        table = case.table
        for heading in (chosen := chance.sample(headings, count)):
            table = beside(table, heading, HARMLESS[heading])
        assert case.outcome(table) == close(case.outcome(case.table), MONEY), chosen


@pytest.mark.parametrize("name", KINDS)
def test_a_rival_column_is_read_as_its_role_or_asked_about_wherever_that_role_counts(name):
    case = CASES[name]
    plain = case.outcome(case.table)
    for heading, role, cells in RIVALS:
        if "History" in name and role in ("Notional", "Factor"):
            continue  # a name's spreads, for all that can be told
        without = [[cell for cell, over in zip(row, case.table[0], strict=True) if over != role] for row in case.table]
        as_its_role = case.outcome(beside(without, role, cells))
        found = case.outcome(beside(case.table, heading, cells))
        assert is_asked(found) or found == close(as_its_role, MONEY) or as_its_role == close(plain, MONEY), heading
        ignored = case.outcome(beside(case.table, heading, cells), f"ignore columns={heading}")
        assert ignored == close(plain, MONEY), heading


def test_a_wide_blotter_takes_one_round_trip():
    wide = TRADES
    for heading, cells in HARMLESS.items():
        wide = beside(wide, heading, cells)
    assert len(wide[0]) > 40
    expected = udfs.cdsBook(TODAY, TRADES, GRID, 0.4, 0.03)
    assert udfs.cdsBook(TODAY, wide, GRID, 0.4, 0.03) == close(expected, MONEY)

    wide = beside(beside(wide, "Current notional", [4e6]), "Local currency", ["USD", "JPY"])
    ((refusal,),) = udfs.cdsBook(TODAY, wide, GRID, 0.4, 0.03)
    assert_failure(refusal, "#VALUE!", "notional column", "ignore columns=Local currency")
    settled = udfs.cdsBook(TODAY, wide, GRID, 0.4, 0.03, "notional column=Notional; ignore columns=Local currency")
    assert settled == close(expected, MONEY)
