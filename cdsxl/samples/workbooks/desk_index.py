"""The index of Desk.xlsm: its quotes against the value of its names, and their curves fitted to it."""

from cdsxl import udfs
from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Call, Cells
from cdsxl.samples.workbooks.charts import Chart, Kind, columns_of
from cdsxl.samples.workbooks.data import sample
from cdsxl.samples.workbooks.desk_shared import ROOM_FOR_TENORS, Market
from cdsxl.samples.workbooks.paste_areas import overflow_warning, paste_sheet
from cdsxl.samples.workbooks.spills import spill
from cdsxl.writing.report_pages import Report

_ROOM_FOR_NAMES = 150
_ROOM_FOR_MATURITIES = 4
_PRINTED = 45, 10  # names and columns
_DATE_OR_FRACTION = styles.figure("[<=2]0.000%;d mmm yyyy")  # the headings and Defaulted are dates, in any column


def write_index(report: Report, market: Market) -> None:
    constituents = _write_constituents(report)
    page = market.page(report, "Index", "Index: its quotes against its names", [130, *[106] * 18], corner=10)
    page.paragraph(
        "B4:K5",
        "Intrinsic figures are those of the live names on the sheet Constituents, at the index's maturity and coupon. "
        "Skew is the index less the intrinsic. Spreads are quoted, in bp, and points are per 100 of live notional.",
    )
    page.wide_formula("B6:K6", overflow_warning(constituents), "", styles.ALARM)
    coupon = page.input("B7", "Coupon (bp)", 100, styles.GENERAL)
    recovery = page.input("B8", "Recovery", 0.4, styles.RECOVERY)
    rows = sample("index.csv")
    spare = [[None, None]] * (_ROOM_FOR_MATURITIES + 1 - len(rows))
    index = page.input_table("B10", [*rows, *spare], [styles.DATE | styles.TEXT, styles.SPREAD])
    given = market.trade_date, index, coupon, recovery, constituents, market.rates, market.settings

    page.sheet.set_row_pixels(19, 44)
    columns = [styles.DATE | styles.TEXT, *[styles.FACTOR] * 4, *[styles.SPREAD] * 4, styles.PERCENT]
    values = spill(page, "B20", Call(udfs.cdsIndex, *given), columns, _ROOM_FOR_MATURITIES, look={})
    spreads = columns_of(values, *map(values.rows[0].index, ("Index spread", "Intrinsic spread")))
    Chart(Kind.COLUMNS, "Spread (bp) by maturity", values.body.column(0), spreads, "0").draw(page, "E7", 738, 196)

    page.text("B27", "Survival probability of each name, fitted to the index", styles.HEADING)
    columns = [styles.TEXT, *[_DATE_OR_FRACTION] * (ROOM_FOR_TENORS + _ROOM_FOR_MATURITIES + 3)]
    curves = spill(page, "B28", Call(udfs.cdsIndexCurves, *given), columns, _ROOM_FOR_NAMES, printed=_PRINTED)
    page.explain_errors("B17:K19", values, curves)


def _write_constituents(report: Report) -> Cells:
    note = "Keep the names that have defaulted, with yes or a date. Weights are equal, unless there is a Weight column."
    columns = [styles.TEXT, styles.RECOVERY, styles.DATE, *[styles.SPREAD] * 4, *[styles.GENERAL] * 13]
    title, rows = "Constituents of the index: par spreads in bp", sample("constituents.csv")
    return paste_sheet(report, "Constituents", title, [140, *[90] * 19], note, rows, columns, _ROOM_FOR_NAMES)
