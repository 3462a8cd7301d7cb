"""The ticket of Desk.xlsm: one trade from its quoted spread, and its two legs period by period."""

from cdsxl import udfs
from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Call, Cells
from cdsxl.samples.workbooks.desk_shared import Market
from cdsxl.samples.workbooks.page import Page
from cdsxl.samples.workbooks.spills import spill
from cdsxl.writing.report_pages import Report

_ROOM_FOR_PERIODS = 125  # 30 years
_CENTS = styles.figure("#,##0.00")
_LEG_COLUMNS = [styles.DATE | styles.TEXT, styles.DATE, styles.DATE, styles.AMOUNT, _CENTS]
_LEG_COLUMNS += [styles.figure("0.000000"), styles.PERCENT, *[_CENTS] * 3]
# The style and meaning of each row of cdsTicket.
_TICKET = {
    "Points upfront": (styles.FACTOR, "Clean, in percent of notional; positive when the buyer pays"),
    "Price": (styles.FACTOR, "100 less the points"),
    "Principal": (styles.AMOUNT, "Points upfront on the notional; positive when you pay"),
    "Accrued days": (styles.AMOUNT, "Days of coupon accrued in the current period"),
    "Accrued": (styles.AMOUNT, "Coupon for those days, which the seller pays to the buyer"),
    "Cash amount": (styles.AMOUNT, "Principal and accrued together; positive when you pay"),
    "Settlement date": (styles.DATE, "When the cash amount is paid"),
    "Spread DV01": (_CENTS, "Change in principal when the spread rises 1 bp"),
    "IR DV01": (_CENTS, "Change in principal when every swap rate rises 1 bp"),
    "Recovery risk": (_CENTS, "Change in principal per 1% of recovery"),
    "Default exposure": (styles.AMOUNT, "Your gain if the name defaults now"),
    "Default probability": (styles.PERCENT, "Risk-neutral, up to the maturity"),
}


def write_ticket(report: Report, market: Market) -> None:
    pixels = [130, 100, 100, 130, 100, 104, 80, 96, 120, 96]
    page = market.page(report, "Ticket", "Ticket: one trade from its quoted spread", pixels, portrait=True)
    page.text("B5", "Trade", styles.HEADING)
    maturity = page.input("B6", "Tenor or date", "5Y", styles.DATE)
    coupon = page.input("B7", "Coupon (bp)", 100, styles.GENERAL)
    spread = page.input("B8", "Quoted spread (bp)", 236, styles.SPREAD)
    recovery = page.input("B9", "Recovery", 0.4, styles.RECOVERY)
    notional = page.input("B10", "Notional", 10_000_000, styles.AMOUNT)
    page.text("B11", "Matures on", styles.RULED)
    page.live("C11", Call(udfs.cdsMaturity, market.trade_date, maturity, market.settings), [styles.DATE])
    page.paragraph("B13:C14", "A positive notional buys protection, and a negative one sells it.")

    page.text("E5", "ISDA standard model", styles.HEADING)
    terms = market.trade_date, maturity, coupon, spread, recovery, market.rates, notional, market.settings
    ticket = page.live("E6", Call(udfs.cdsTicket, *terms), [styles.TEXT, styles.GENERAL])
    for row, (label, value) in enumerate(ticket.rows, 6):
        style, meaning = _TICKET[label]
        page.block(f"F{row}", [[value]], [style])
        page.paragraph(f"G{row}:K{row}", meaning, styles.REMARK | styles.RULED)
    page.explain_errors("B18:K19", ticket)

    page.text("B20", "The legs, period by period", styles.HEADING)
    legs = spill(page, "B25", Call(udfs.cdsLegs, *terms), _LEG_COLUMNS, _ROOM_FOR_PERIODS)
    page.explain_errors("B23:K24", legs)
    _write_leg_totals(page, legs.body)


def _write_leg_totals(page: Page, periods: Cells) -> None:
    """The sum of each of the last three columns, and of all three, which is the cash amount."""
    page.paragraph("B21:H21", "Value of the premium, the accrual on default and the protection", styles.RULED)
    page.paragraph("B22:J22", "The three together, which is the cash amount above", styles.RULED)
    sums = []
    for letter, index in zip("IJK", (7, 8, 9), strict=True):
        column = periods.column(index)
        sums.append(sum(figure or 0 for [figure] in column.rows))
        page.formula(f"{letter}21", f"=SUM({column.address})", sums[-1], _CENTS | styles.RULED)
    page.formula("K22", "=SUM(I21:K21)", sum(sums), _CENTS | styles.RULED | styles.BOLD)
