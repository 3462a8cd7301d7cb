"""History.xlsm: default probability through time, from a downloaded history of any length."""

from cdsxl import udfs
from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Call, WholeColumns
from cdsxl.samples.workbooks.charts import Chart, Kind, columns_of
from cdsxl.samples.workbooks.data import ILLUSTRATIVE, sample
from cdsxl.samples.workbooks.page import HOW_TO_USE, Page
from cdsxl.samples.workbooks.spills import SPILLING, Spill, spill
from cdsxl.writing.report_pages import Report
from cdsxl.writing.results import Rows

_ROOM_FOR_SERIES = 25
_ROOM_FOR_READING = 100
_CHARTED_DAYS = 8000
_MEASURES = ("cumulative", "annual", "survival", "hazard")
_DAY = styles.DATE | styles.TEXT


def write_history(report: Report) -> None:
    pixels = [110, *[110] * _ROOM_FOR_SERIES]
    page = Page(report, "Probabilities", "Default probability through time", pixels, portrait=True)
    page.text("B3", ILLUSTRATIVE, styles.CAUTION)
    page.paragraph(
        "B4:I7",
        "The quotes are on the sheet Spreads. Each day is stripped as its own trade date, so a 5Y figure "
        f"steps up on 20 March and 20 September, when the standard maturity moves out. {HOW_TO_USE} {SPILLING}",
    )
    recovery = page.input("B8", "Recovery", 0.4, styles.RECOVERY)
    rate = page.input("B9", "Interest rate", 0.035, styles.PERCENT)
    measure = page.input("B10", "Measure", _MEASURES[0], styles.GENERAL)
    page.offer(measure, _MEASURES)
    rows: Rows = [["Tenor", "5Y"], [None, None], [None, None]]
    settings = page.block("E8", rows, [styles.TEXT, styles.GENERAL], styles.INPUT)
    page.paragraph(
        "G8:I10",
        "Settings, as label and value. If a message asks for another, use a spare row.",
        styles.NOTE | {"indent": 1},
    )

    spreads = _write_spreads(report)
    call = Call(udfs.cdsHistory, spreads, recovery, rate, settings, measure)
    results = spill(page, "B29", call, [_DAY, *[styles.PERCENT] * _ROOM_FOR_SERIES], _CHARTED_DAYS)
    page.explain_errors("B11:I12", results)
    names = range(1, len(sample("history.csv")[0]))
    title = f"The first {len(names)} series, by the measure chosen"
    Chart(Kind.DATED, title, results.body.column(0), columns_of(results, *names), "0%").draw(page, "B13", 876, 290)
    _write_reading(report, Call(udfs.cdsRead, spreads, settings))


def _write_spreads(report: Report) -> WholeColumns:
    """The sheet of quotes. The table has it to itself, as in a download, so that whole columns can be passed."""
    page = Page(report, "Spreads", None, [110] * _ROOM_FOR_SERIES, portrait=True)
    rows = sample("history.csv")
    page.sheet.set_column_pixels(0, 0, 110)
    page.sheet.freeze_panes(1, 0)
    page.sheet.set_tab_color(styles.INPUT_TAB)
    note = (
        f"{ILLUSTRATIVE} To use your own history, clear this sheet and paste at A1, header and all. Columns A to Z "
        "are read, to any length, and the sheet Reading shows how. You may delete this note."
    )
    page.sheet.insert_textbox("G3", note, {"width": 260, "height": 140, "line": {"color": styles.INPUT_TAB}})
    table = page.input_table("A1", rows, [_DAY, *[styles.SPREAD] * (len(rows[0]) - 1)])
    return WholeColumns(page.name, 0, 0, table.resized(len(rows), _ROOM_FOR_SERIES + 1).rows)


def _write_reading(report: Report, call: Call) -> None:
    page = Page(report, "Reading", "How the sheet Spreads is read", [160, 420, 200])
    page.text("B3", ILLUSTRATIVE, styles.CAUTION)
    page.paragraph("B4:D4", "Look here after pasting: each column should have the role that you expect.")
    page.style_columns(1, [styles.WRAPPED] * 3)
    room = page.live("B7", call, [styles.WRAPPED] * 3, spills=True).resized(_ROOM_FOR_READING, 3)
    page.explain_errors("B5:D6", Spill(room.sheet, room.top, room.left, room.rows, call=call))
