"""The published examples of the self-test: their inputs, their figures and where they come from."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from cdsxl import udfs
from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Call, Cells, Formula
from cdsxl.samples.workbooks.page import Page
from cdsxl.writing.report_pages import Report
from cdsxl.writing.results import Rows


@dataclass(frozen=True)
class Check:
    """One formula, with a label and an expected figure for each row of its result."""

    source: str
    labels: Sequence[str]
    expected: Cells
    call: Call | Formula
    allowed: float
    printed_format: str
    live_format: str
    needs: Cells | None = None  # says "no" in a program that cannot run this check


# Years, exp(-2% x days / 360) from 1 June 2015, spread in bp, and the published survival.
_NUMERIX = (
    (1, 0.9798719948650848, 99, 0.985749720753691),
    (2, 0.9602024694207487, 89, 0.974601441426151),
    (5, 0.9034811793422207, 61, 0.957408391971637),
    (10, 0.8163235914765122, 45, 0.939002153366197),
)
# The 5-year spread in bp, and the published annual default probability.
_DEUTSCHE_BANK = {
    "Germany": (83, 0.011),
    "Greece": (1666, 0.134),
    "Hungary": (411, 0.048),
    "Indonesia": (160, 0.020),
    "Ireland": (756, 0.079),
    "Israel": (150, 0.019),
}
_HULL_BOND_PRICE = 0.7788007830714049  # exp(-5% x 5)
# CDX.NA.HY on 13 February 2014, from OpenGamma's CDXNAHYTest: swap rates in percent, and prices, as far as needed.
_SWAP_RATES = {"1M": 0.1575, "2M": 0.2, "3M": 0.2365, "6M": 0.3333, "1Y": 0.5617, "2Y": 0.4425, "3Y": 0.783}
_SWAP_RATES |= {"4Y": 1.191, "5Y": 1.5775, "6Y": 1.915}
_INDEX_PRICES: Rows = [[date(2016, 12, 20), 107.56], [date(2018, 12, 20), 107.62]]
_OPENGAMMA_FORWARD = 107.149840399011  # from its forward value of -7,149,840.399011 on 100 million
_BLOOMBERG_STRIKE, _BLOOMBERG_PAYER, _BLOOMBERG_VOLATILITY = 107.1444434, 52.990091, 0.3

_FULL_PRECISION = "0.000000000000000"
_PAIR = [styles.TEXT, styles.GENERAL]


def write_published_inputs(report: Report) -> list[Check]:
    page = Page(report, "Inputs", "The published examples", [120, 100, 24, 100, 60, 120, 100, 150], portrait=True)
    return [_numerix(page), *_deutsche_bank(page), *_hull(page), *_index_option(page), _bond(page)]


def _numerix(page: Page) -> Check:
    page.text("B4", "Numerix, “Credit Curve Stripping” (2015)", styles.HEADING)
    page.paragraph(
        "B5:I6",
        "The model, its settings and the bond prices, exp(-2% x days / 360), were inferred as those that reproduce "
        "the published table.",
    )
    recovery, model = _terms(page, 7, 0.3, "discrete")
    settings = page.block("B9", [["Valuation date", date(2015, 6, 1)]], [styles.TEXT, styles.DATE])
    steps = page.block("B10", [["Default steps", 4]], _PAIR)
    settings = Cells(page.name, settings.top, settings.left, settings.rows + steps.rows)
    curve = _curves(page, 7, "Spread (bp)", [list(row[:3]) for row in _NUMERIX])
    expected = _published(page, 7, [row[3] for row in _NUMERIX], _FULL_PRECISION)
    call = Call(udfs.survivalProbability, curve, recovery, model, None, settings)
    labels = [f"Survival to year {row[0]}" for row in _NUMERIX]
    return Check("Numerix", labels, expected, call, 1e-12, _FULL_PRECISION, _FULL_PRECISION)


def _deutsche_bank(page: Page) -> list[Check]:
    page.text("B13", "Deutsche Bank Research, “Sovereign default probabilities online” (9 August 2011)", styles.HEADING)
    page.paragraph(
        "B14:I15",
        "The source states neither its recovery nor its definition. The recovery, the bond price and the measure "
        "(cumulative probability / 5) are ours. Allowed: half of the last printed digit.",
    )
    recovery, model = _terms(page, 16, 0.25, "accrual")
    page.header("E16", ["Country"], [styles.TEXT])
    page.block("E17", [[country] for country in _DEUTSCHE_BANK], [styles.TEXT])
    curves = _curves(page, 16, "Spread (bp)", [[5, 0.95, spread] for spread, _ in _DEUTSCHE_BANK.values()])
    expected = _published(page, 16, [figure for _, figure in _DEUTSCHE_BANK.values()], "0.0%")
    checks = []
    for index, country in enumerate(_DEUTSCHE_BANK):
        call = Call(udfs.defaultProbability, curves.row(index), recovery, model, None, None, "annual")
        label = f"Annual default probability, {country}"
        checks.append(Check("Deutsche Bank", [label], expected.row(index), call, 0.0005, "0.0%", "0.000%"))
    return checks


def _hull(page: Page) -> list[Check]:
    page.text("B24", "Hull, “Options, Futures, and Other Derivatives”", styles.HEADING)
    page.paragraph(
        "B25:I26",
        "The worked valuation of a five-year CDS, with interest at 5%, continuously compounded. The figures are the "
        "risky annuity and the spread in bp. Allowed: half of the last printed digit.",
    )
    recovery, model = _terms(page, 27, 0.4, "midpoint")
    settings = page.block("B29", [["Quote", "hazard"], ["Frequency", 1]], _PAIR)
    curve = _curves(page, 27, "Hazard rate", [[5, _HULL_BOND_PRICE, 0.02]])
    annuity = _published(page, 27, [4.1150], "0.0000")
    spread = page.block("I29", [[123]], [styles.GENERAL])
    given = curve, recovery, model, None, settings
    return [
        Check("Hull", ["Risky annuity"], annuity, Call(udfs.riskyAnnuity, *given), 0.00005, "0.0000", "0.000000"),
        Check("Hull", ["Breakeven spread (bp)"], spread, Call(udfs.breakevenSpread, *given), 0.5, "0", "0.000"),
    ]


def _index_option(page: Page) -> list[Check]:
    page.text("B32", "OpenGamma's test of an option on CDX.NA.HY (2014), with Bloomberg's premium", styles.HEADING)
    page.paragraph(
        "B33:I34",
        "The figures are OpenGamma's forward price, and Bloomberg's premium and volatility for a payer. The model is "
        "OpenGamma's, and comes near Bloomberg's without matching it. Allowed for those two: 1%.",
    )
    days = [["Trade date", date(2014, 2, 13)], ["Expiry", date(2014, 3, 19)], ["Maturity", _INDEX_PRICES[-1][0]]]
    dates = map(page.block("B35", days, [styles.TEXT, styles.DATE]).column(1).row, range(3))
    rows: Rows = [["Coupon (bp)", 500], ["Recovery", 0.3], ["Strike", _BLOOMBERG_STRIKE]]
    coupon, recovery, strike = map(page.block("B38", rows, _PAIR).column(1).row, range(3))
    settings = page.block("B41", [["Currency", "USD"], ["Rate curve", "IBOR"], ["Index quote", "price"]], _PAIR)
    page.header("B45", ["Maturity", "Index price"], _PAIR)
    prices = page.block("B46", _INDEX_PRICES, [styles.DATE | styles.TEXT, styles.GENERAL])
    page.header("F35", ["Tenor", "Swap rate"], _PAIR)
    rows = [[tenor, rate / 100] for tenor, rate in _SWAP_RATES.items()]
    rates = page.block("F36", rows, [styles.TEXT, styles.figure("0.0000%")])
    figures = _published(page, 35, [_OPENGAMMA_FORWARD, _BLOOMBERG_PAYER, _BLOOMBERG_VOLATILITY], "0.000000")
    page.block("H36", [["Forward price"], ["Payer (bp)"], ["Volatility"]], [styles.GENERAL])
    forward, payer, volatility = map(figures.row, range(3))

    contract, market = (*dates, coupon, prices, strike), (recovery, rates, settings)
    option = Call(udfs.cdsOption, *contract, volatility, *market)
    implied = Call(udfs.cdsOptionVol, *contract, payer, "Payer", *market)
    return [
        Check("OpenGamma", ["Forward price of an index"], forward, option.cell(2, 2), 1e-6, "0.000000", "0.000000"),
        Check("Bloomberg", ["Premium of a payer (bp)"], payer, option.cell(2, 3), payer.value / 100, "0.00", "0.00"),
        Check("Bloomberg", ["Its volatility"], volatility, implied, volatility.value / 100, "0.0%", "0.00%"),
    ]


def _bond(page: Page) -> Check:
    page.text("B49", "Bloomberg's YAS screen for a bond of IBM in euros (May 2026)", styles.HEADING)
    columns = [styles.TEXT, styles.DATE, styles.GENERAL, styles.DATE, *[styles.GENERAL] * 3]
    headings: list[Any] = ["Name", "Maturity", None, "Settlement", "Coupon", "Price", "Currency"]
    bond = ["IBM", date(2034, 2, 3), None, date(2026, 5, 6), 3.45, 97.484, "EUR"]
    page.header("B50", headings, columns)
    body = page.block("B51", [bond], columns)
    expected = _published(page, 50, [0.03829574], "0.000000%")
    bonds = Cells(page.name, body.top - 1, body.left, [headings, bond])
    call = Call(udfs.cdsBonds, "2026-05-04", bonds, None, "40%", "3%").cell(2, 3)  # the rate has no part in a yield
    return Check("Bloomberg", ["Yield of a bond"], expected, call, 1e-8, "0.000000%", "0.000000%")


def _terms(page: Page, row: int, recovery: float, model: str) -> tuple[Cells, Cells]:
    return (
        page.block(f"B{row}", [["Recovery", recovery]], [styles.TEXT, styles.RECOVERY]).column(1),
        page.block(f"B{row + 1}", [["Model", model]], _PAIR).column(1),
    )


def _curves(page: Page, row: int, quote: str, rows: Rows) -> Cells:
    columns = [styles.GENERAL, styles.figure("0.0000000000"), styles.GENERAL]
    page.header(f"F{row}", ["Years", "Bond price", quote], columns)
    return page.block(f"F{row + 1}", rows, columns)


def _published(page: Page, row: int, figures: Sequence[float], number_format: str) -> Cells:
    page.header(f"I{row}", ["Published"], [styles.GENERAL])
    return page.block(f"I{row + 1}", [[figure] for figure in figures], [styles.figure(number_format)])
