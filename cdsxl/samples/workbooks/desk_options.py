"""The options of Desk.xlsm: a ladder of strikes on the index, and the volatility of a dealer's quote."""

from datetime import date

from cdsxl import udfs
from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Call
from cdsxl.samples.workbooks.charts import Chart, Kind, columns_of
from cdsxl.samples.workbooks.data import sample
from cdsxl.samples.workbooks.desk_shared import Market
from cdsxl.writing.report_pages import Report
from cdsxl.writing.results import Rows

_EXPIRY = date(2026, 9, 16)
_LADDER: Rows = [[80, 0.42], [90, 0.44], [100, 0.46], [110, 0.48], [120, 0.5], [140, 0.54], [160, 0.58]]
_QUOTED: Rows = [[90, 24, "Receiver"], [120, 28, "Payer"]]
_RESULT_COLUMNS = [styles.GENERAL, *[styles.SPREAD] * 3, *[styles.figure("0.000")] * 5]


def write_options(report: Report, market: Market) -> None:
    page = market.page(report, "Options", "Options on the index", [130, 96, 24, *[96] * 9])
    page.paragraph(
        "B4:M5",
        "A payer is the right to buy protection at the strike, and a receiver is the right to sell it. Premiums, vega "
        "and theta are in bp of notional. Vega is for one point of volatility, and theta is for one day.",
    )
    series_maturity, quoted_spread = sample("index.csv")[-1]
    expiry = page.input("B6", "Expiry", _EXPIRY, styles.DATE)
    maturity = page.input("B7", "Index maturity", series_maturity, styles.DATE)
    coupon = page.input("B8", "Coupon (bp)", 100, styles.GENERAL)
    spread = page.input("B9", "Quoted spread (bp)", quoted_spread, styles.SPREAD)
    recovery = page.input("B10", "Recovery", 0.4, styles.RECOVERY)
    contract, terms = (market.trade_date, expiry, maturity, coupon, spread), (recovery, market.rates, market.settings)

    given = page.input_table("B19", [["Strike (bp)", "Volatility"], *_LADDER], [styles.TEXT, styles.RECOVERY]).body
    call = Call(udfs.cdsOption, *contract, given.column(0), given.column(1), *terms)
    ladder = page.live("E19", call, _RESULT_COLUMNS, headed=True)
    page.explain_errors("B27:M28", ladder)
    premiums = columns_of(ladder, *map(ladder.rows[0].index, ("Payer", "Receiver")))
    Chart(Kind.COLUMNS, "Premium (bp) by strike", ladder.body.column(0), premiums, "0").draw(page, "E6", 864, 246)

    page.text("E29", "The volatility of a dealer's quote", styles.HEADING)
    quoted = page.input_table("E30", [["Strike (bp)", "Premium (bp)", "Kind"], *_QUOTED], [styles.GENERAL] * 3).body
    page.offer(quoted.column(2), ["Payer", "Receiver"])
    page.header("H30", ["Volatility"], [styles.GENERAL])
    implied = page.live(
        "H31", Call(udfs.cdsOptionVol, *contract, *map(quoted.column, range(3)), *terms), [styles.RECOVERY]
    )
    page.explain_errors("J30:M32", implied)
