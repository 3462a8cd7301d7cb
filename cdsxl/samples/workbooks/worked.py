"""The self-test's check of each function that no published example covers.

Every expected figure is QuantLib's, or follows from QuantLib's or from the inputs by the rule that its label gives.
"""

import math
from datetime import date
from functools import partial
from typing import Any

from cdsxl import udfs
from cdsxl.market.dates import serial
from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Call, Cells
from cdsxl.samples.workbooks.page import Page
from cdsxl.samples.workbooks.published import Check
from cdsxl.writing.report_pages import Report

# QuantLib 1.44's IsdaCdsEngine: 5Y at a coupon of 100 bp on 7 May 2026, 40% recovery, 3% continuously compounded.
SURVIVAL_AT_141 = 0.8855014069558332
POINTS_AT_141 = 1.855335459519848
POINTS_AT_142 = 1.8998061957497248

_NOTIONAL = 10_000_000
_EXPOSURE = 1_000_000
_PRINCIPAL = POINTS_AT_141 / 100 * _NOTIONAL
_CS01 = POINTS_AT_142 / 100 * _NOTIONAL - _PRINCIPAL
_DAILY_COUPON = _NOTIONAL * 0.01 / 360
_MATURITY = date(2031, 6, 20)
# What is allowed, and the format that shows it.
_FRACTION, _SPREAD, _AMOUNT, _WHOLE = (1e-8, "0.000000000"), (1e-6, "0.000000"), (0.01, "#,##0.00"), (0, "0")


def write_worked_inputs(report: Report) -> list[Check]:
    page = Page(report, "Worked", "The worked examples", [130, 100, 100, 100, 100, 24, 330, 120], portrait=True)
    page.paragraph(
        "B3:I4",
        "The inputs are illustrative. QuantLib's figures are from its ISDA engine, version 1.44. The others follow "
        "from those, or from the inputs, by the rule beside them.",
    )
    rows = [["Trade date", date(2026, 5, 7)], ["Day before", date(2026, 5, 6)]]
    today, yesterday = map(page.block("B6", rows, [styles.TEXT, styles.DATE]).column(1).row, range(2))
    rows = [["Recovery", 0.4], ["Interest rate", 0.03]]
    recovery, rate = map(page.block("B8", rows, [styles.TEXT, styles.RECOVERY]).column(1).row, range(2))
    points = page.block("B10", [["Points upfront", POINTS_AT_141]], [styles.TEXT, styles.figure("0.000000")]).column(1)

    tables = _Tables(page, first_row=12)
    curve = tables.add("Curve", ["Years", "Bond price", "Spread"], [1, 0.97, 120]).body
    pillar = tables.add("One name", ["Tenor", "Spread"], ["5Y", 141])
    quotes = tables.add("Quotes", ["Name", "5Y"], ["Alpha", 141], ["Beta", 100])
    at_par = tables.add("Quotes at par", ["Name", "5Y"], ["Alpha", 100], ["Beta", 100])
    trade = ["Alpha", "Buy", _NOTIONAL, _MATURITY, 100]
    trades = tables.add("Trades", ["Name", "Side", "Notional", "Maturity", "Coupon"], trade)
    history = tables.add("History", ["Date", "Alpha"], [yesterday.value, 100], [today.value, 141])
    index = today, tables.add("Index", ["Maturity", "Spread"], [_MATURITY, 141]), 100, recovery
    scenario = tables.add("Scenarios", ["Scenario", "Spread shift"], ["To par", -41])
    exposure = tables.add("Exposure", ["Date", "EPE"], [date(2028, 6, 20), _EXPOSURE], [_MATURITY, _EXPOSURE])
    quoted = ["Alpha", "A", 50], ["Beta", "A", 200], ["Gamma", "BB", 300], ["Delta", "BB", 400]
    peers = tables.add("Peers", ["Name", "Rating", "5Y"], *quoted)
    unquoted = tables.add("Unquoted", ["Name", "Rating"], ["Omega", "A"])
    zero = tables.add("A bond", ["Name", "Maturity", "Coupon", "Price"], ["Alpha", _MATURITY, 0, 88])
    contract, market, book = (today, "5Y", 100), (recovery, rate), (today, trades, quotes, recovery, rate)

    page.header("H6", ["Figure", "Expected"], [styles.TEXT, styles.GENERAL])
    checks: list[Check] = []

    def check(source: str, precision: tuple[float, str], rule: str, figure: float, call: Call) -> None:
        (allowed, shown), label = precision, f"{call.name}: {rule}"
        line = page.block(f"H{7 + len(checks)}", [[label, figure]], [styles.TEXT, styles.figure(shown)])
        checks.append(Check(source, [label], line.column(1), call, allowed, shown, shown))

    fraction, amount = partial(check, "QuantLib", _FRACTION), partial(check, "QuantLib", _AMOUNT)
    fraction("points at 141 bp", POINTS_AT_141, Call(udfs.cdsUpfront, *contract, 141, *market))
    check("QuantLib", _SPREAD, "spread at those points", 141, Call(udfs.cdsQuotedSpread, *contract, points, *market))
    amount("principal", _PRINCIPAL, Call(udfs.cdsTicket, *contract, 141, *market, _NOTIONAL).cell(3, 2))
    legs = Call(udfs.cdsLegs, *contract, 141, *market, _NOTIONAL)
    fraction("the last period's survival", SURVIVAL_AT_141, legs.cell(22, 7))
    fraction("5Y survival", SURVIVAL_AT_141, Call(udfs.cdsCurve, today, pillar, *market).cell(2, 2))
    fraction("5Y survival", SURVIVAL_AT_141, Call(udfs.cdsGrid, today, quotes, *market).cell(2, 2))
    fraction("the last day's survival", SURVIVAL_AT_141, Call(udfs.cdsHistory, history, *market, "tenor=5Y").cell(3, 2))
    amount("total principal", _PRINCIPAL, Call(udfs.cdsBook, *book, None, "Total").cell(2, 2))
    amount("principal at 142 less at 141 bp", _CS01, Call(udfs.cdsBuckets, *book).cell(2, 2))
    amount("at par, the principal is lost", -_PRINCIPAL, Call(udfs.cdsScenarios, *book, scenario).cell(2, 2))
    pnl = Call(udfs.cdsPnl, yesterday, today, trades, at_par, quotes, recovery, rate, rate)
    amount("from par, the principal is gained", _PRINCIPAL, pnl.cell(2, 4))
    fraction("mean points of its two names", POINTS_AT_141 / 2, Call(udfs.cdsIndex, *index, quotes, rate).cell(2, 4))
    fitted = Call(udfs.cdsIndexCurves, *index, at_par, rate)
    fraction("like names take the index's curve", SURVIVAL_AT_141, fitted.cell(2, 2))
    cva = Call(udfs.cdsCva, today, exposure, pillar, *market, "exposure=discounted")
    amount("60% x exposure x (1 - survival)", 0.6 * _EXPOSURE * (1 - SURVIVAL_AT_141), cva.cell(1, 2))

    fraction, amount, whole = (partial(check, "By hand", precision) for precision in (_FRACTION, _AMOUNT, _WHOLE))
    fraction("triangle, 1.2% / 60%", 0.012 / 0.6, Call(udfs.hazardRates, curve, recovery, "triangle"))
    fraction("full, 1 - 1.2% / 60%", 1 - 0.012 / 0.6, Call(udfs.survivalProbability, curve, recovery, "full"))
    whole("20 June 2031, as a number", serial(_MATURITY), Call(udfs.cdsMaturity, today, "5Y"))
    amount("94 days of coupon", 94 * _DAILY_COUPON, Call(udfs.cdsSchedule, *contract, _NOTIONAL).cell(2, 5))
    fraction("a year at 3%", math.exp(-0.03), Call(udfs.cdsDiscountCurve, today, rate).cell(2, 2))
    amount("7 days of coupon, paid", -7 * _DAILY_COUPON, Call(udfs.cdsCarry, *book, "1W").cell(2, 2))
    amount("a standard trade's opposite", -_NOTIONAL, Call(udfs.cdsHedge, *book).cell(2, 2))
    fraction("geometric mean of 50 and 200", math.sqrt(50 * 200), Call(udfs.cdsProxy, peers, unquoted).cell(2, 2))
    bond_curve = Call(udfs.cdsBondCurve, today, zero, recovery, 0, "currency=USD; settlement days=0")
    fraction("at no interest, (88 - 40) / 60", (88 - 40) / 60, bond_curve.cell(2, 3))
    whole("how many peers there are", len(quoted), Call(udfs.cdsRead, peers).cell(2, 2))
    return checks


class _Tables:
    """Small tables, one below another."""

    def __init__(self, page: Page, first_row: int) -> None:
        self._page, self._row = page, first_row

    def add(self, title: str, *rows: list[Any]) -> Cells:
        columns = [(styles.DATE if isinstance(cell, date) else styles.GENERAL) | styles.TEXT for cell in rows[1]]
        self._page.text(f"B{self._row}", title, styles.HEADING)
        header = self._page.header(f"B{self._row + 1}", rows[0], columns)
        self._page.block(f"B{self._row + 2}", list(rows[1:]), columns)
        self._row += len(rows) + 2
        return Cells(header.sheet, header.top, header.left, list(rows))
