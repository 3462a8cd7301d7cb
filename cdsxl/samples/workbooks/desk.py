"""Desk.xlsm under the ISDA standard model: its rates and one curve, and the order of all its sheets."""

from cdsxl import udfs
from cdsxl.market.conventions import Currency
from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Call
from cdsxl.samples.workbooks.charts import Chart, Kind, write_steps, write_years
from cdsxl.samples.workbooks.data import ILLUSTRATIVE, TRADE_DATE, sample
from cdsxl.samples.workbooks.desk_bonds import write_bonds
from cdsxl.samples.workbooks.desk_book import write_book
from cdsxl.samples.workbooks.desk_daily import write_daily
from cdsxl.samples.workbooks.desk_index import write_index
from cdsxl.samples.workbooks.desk_options import write_options
from cdsxl.samples.workbooks.desk_shared import Market
from cdsxl.samples.workbooks.desk_ticket import write_ticket
from cdsxl.samples.workbooks.page import HOW_TO_USE, Page
from cdsxl.samples.workbooks.paste_areas import paste_area
from cdsxl.samples.workbooks.spills import SPILLING, spill
from cdsxl.writing.report_pages import Report
from cdsxl.writing.results import Rows

_SETTINGS: Rows = [["Currency", Currency.USD.value], ["Report currency", Currency.USD.value], ["FX", "EURUSD 1.08"]]
_SPARE_SETTINGS = 5
_ROOM_FOR_RATES = 150
_ROOM_FOR_PILLARS = 40


def write_desk(report: Report) -> None:
    market = _write_rates(report)
    write_ticket(report, market)
    _write_curve(report, market)
    book = write_book(report, market)
    write_daily(report, book)
    write_bonds(report, book)
    write_index(report, market)
    write_options(report, market)


def _write_rates(report: Report) -> Market:
    pixels = [120, 170, 24, 72, 60, 84, 24, 100, 112, 24, 400]
    page = Page(report, "Rates", "CDS desk: trade date, settings and rates", pixels)
    page.text("B3", ILLUSTRATIVE, styles.CAUTION)
    page.paragraph(
        "B4:L5", f"To value your own book, paste it on the sheets Trades and Quotes. {HOW_TO_USE} {SPILLING}"
    )
    page.text("B7", "For every sheet", styles.HEADING)
    trade_date = page.named("TradeDate", page.input("B8", "Trade date", TRADE_DATE, styles.DATE))
    rows = [*_SETTINGS, *[[None, None]] * _SPARE_SETTINGS]
    page.header("B10", ["Setting", "Value"], [styles.TEXT, styles.GENERAL])
    settings = page.named("Settings", page.block("B11", rows, [styles.TEXT, styles.GENERAL], styles.INPUT))
    page.offer(settings.resized(2, 2).column(1), [currency.value for currency in Currency])
    page.paragraph(
        "B20:C26",
        "Currency is that of the ticket, the curve, the index and any trade that names none. A book's amounts are "
        "converted to the report currency at FX. If a message asks for another setting, such as coupon unit, type "
        "it in a spare row.",
    )

    page.text("E7", "Overnight-index swaps", styles.HEADING)
    columns = [styles.TEXT, styles.TEXT, styles.PERCENT]
    rates = page.named("SwapRates", paste_area(page, "E8", sample("desk_rates.csv"), columns, _ROOM_FOR_RATES))
    page.text("I7", "Discount curve of the currency", styles.HEADING)
    call = Call(udfs.cdsDiscountCurve, trade_date, rates, settings)
    curve = spill(page, "I8", call, [styles.DATE, styles.figure("0.000000")], _ROOM_FOR_PILLARS)
    page.explain_errors("L23:L28", curve)
    chart = Chart(Kind.DATED, "Discount factor", curve.body.column(0), curve.body.column(1), "0.0", 1, years_apart=5)
    chart.draw(page, "L8", 396, 280)
    return Market(trade_date, rates, settings, report_currency=settings.row(1).column(1))


def _write_curve(report: Report, market: Market) -> None:
    page = market.page(report, "Curve", "Curve: one name from its par spreads", [100, 110, 24, *[120] * 5])
    header, *names = sample("quotes.csv")
    _, given_recovery, *spreads = names[1]
    recovery = page.input("B5", "Recovery", given_recovery, styles.RECOVERY)
    rows = [["Tenor", "Par spread (bp)"], *map(list, zip(header[2:], spreads, strict=True))]
    quotes = page.input_table("B7", rows, [styles.TEXT, styles.SPREAD])
    call = Call(udfs.cdsCurve, market.trade_date, quotes, recovery, market.rates, market.settings)
    columns = [styles.DATE, styles.PERCENT, styles.PERCENT, styles.SPREAD, styles.FACTOR]
    curve = page.live("E7", call, columns, headed=True)
    page.explain_errors("B16:I17", curve)

    page.sheet.print_area("A1:I31")
    years = write_years(page, "K7", curve.body.column(0), market.trade_date)
    survival = Chart(Kind.CURVE, "Survival probability", years, curve.body.column(1), "0%", most=1)
    survival.draw(page, "B18", 412, 256)
    hazard = Chart(Kind.STEPS, "Hazard rate", *write_steps(page, "L7", years, curve.body.column(2)), "0.0%")
    hazard.draw(page, "F18", 412, 256, offset=64)
