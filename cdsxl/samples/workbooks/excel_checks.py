"""The self-test's checks of what only Excel can show: a failure and its reason, a spill, a Table, whole columns."""

from datetime import date

from cdsxl import udfs
from cdsxl.market.dates import serial
from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Call, Cells, Formula, WholeColumns
from cdsxl.samples.workbooks.page import Page
from cdsxl.samples.workbooks.published import Check
from cdsxl.samples.workbooks.spills import CAN_SPILL
from cdsxl.samples.workbooks.worked import POINTS_AT_141
from cdsxl.writing.report_pages import Report
from cdsxl.writing.results import Rows

# A label, the expected figure, the formula that should give it, and the cell that says whether it can here.
_Line = tuple[str, float, Call | Formula, Cells | None]

_BAD_QUOTE = "oops"
_VALUE_ERROR = 3  # what ERROR.TYPE gives for #VALUE!
_CURVE: Rows = [[1, 0.97, 120], [2, 0.94, 150]]
_FIRST_SURVIVAL = 1 - 0.012 / 0.6  # in the model full, at 40% recovery


def write_excel_checks(report: Report) -> list[Check]:
    page = Page(report, "Excel", "What only Excel can show", [130, 110, 110, 24, 330, 100, 24, 60, 84, 60])
    page.paragraph(
        "B3:G4",
        "The inputs are illustrative, and the error below is meant. A check that this program cannot run is marked "
        "n/a: Excel 2016 and 2019 do not spill, and other programs have neither Excel's errors nor its Tables.",
    )
    page.block("B5", [["This is Excel"], ["It can spill"]], [styles.TEXT])
    answer = styles.GENERAL | styles.RULED
    is_excel = page.formula("C5", '=IFERROR(IF(INFO("system")="pcdos","yes","no"),"yes")', "yes", answer)
    can_spill = page.formula("C6", f'=IF({CAN_SPILL},"yes","no")', "yes", answer)
    today = page.block("B7", [["Trade date", date(2026, 5, 7)]], [styles.TEXT, styles.DATE]).column(1)
    lines = [*_failure(page, today, is_excel), _spill(page, today, can_spill), _table(page, is_excel), *_columns(page)]

    page.header("F6", ["Figure", "Expected"], [styles.TEXT, styles.GENERAL])
    checks = []
    for row, (label, figure, call, needs) in enumerate(lines, 7):
        shown = "0" if isinstance(figure, int) else "0.000000000"
        expected = page.block(f"F{row}", [[label, figure]], [styles.TEXT, styles.figure(shown)]).column(1)
        checks.append(Check("Excel", [label], expected, call, 0 if shown == "0" else 1e-8, shown, shown, needs))
    return checks


def _failure(page: Page, today: Cells, is_excel: Cells) -> list[_Line]:
    page.text("B9", "A call that fails in one row", styles.HEADING)
    page.header("B10", ["Spread", "Points upfront"], [styles.TEXT, styles.GENERAL])
    spreads = page.block("B11", [[_BAD_QUOTE], [141]], [styles.TEXT])
    call = Call(udfs.cdsUpfront, today, "5Y", 100, spreads, "40%", "3%")
    [failure], good = udfs.cdsUpfront(today.value, "5Y", 100, spreads.rows, "40%", "3%")
    code, _, reason = failure.partition(" ")
    result = page.live("C11", Formula(call.expression(page.name), [[code], good]), [styles.figure("0.000000")])
    bad_cell, good_cell = (result.row(row).full_address for row in range(2))
    said = page.wide_formula("B13:D15", f"=cdsError({result.row(0).address})", reason, styles.NOTE)
    is_named = f'IF(ISNUMBER(FIND("{_BAD_QUOTE}",{said.full_address})),1,0)'
    error_type = Formula(f"IFERROR(ERROR.TYPE({bad_cell}),0)", [[_VALUE_ERROR]])
    return [
        ("A bad quote gives #VALUE!, which is error 3", _VALUE_ERROR, error_type, is_excel),
        ("cdsError names that quote", 1, Formula(is_named, [[1]]), is_excel),
        ("The good quote under it has QuantLib's points", POINTS_AT_141, Formula(good_cell, [good]), None),
    ]


def _spill(page: Page, today: Cells, can_spill: Cells) -> _Line:
    """The check of a spill. The result is saved with one cell, so only a real spill fills the third."""
    page.text("B16", "A result that spills", styles.HEADING)
    page.header("B17", ["Tenor", "Maturity"], [styles.TEXT, styles.GENERAL])
    call = Call(udfs.cdsMaturity, today, page.block("B18", [["1Y"], ["3Y"], ["5Y"]], [styles.TEXT]))
    first = Formula(call.expression(page.name), call.result()[:1])
    page.live("C18", first, [styles.DATE | styles.RULED], spills=True)
    third = page.block("C19", [[None], [None]], [styles.DATE]).row(1)
    found = Formula(f"N({third.full_address})", [[0]])
    return "A spill reaches 20 June 2031, as a number", serial(date(2031, 6, 20)), found, can_spill


def _table(page: Page, is_excel: Cells) -> _Line:
    """The check of a Table. Its columns are in reverse, so it cannot be read without its header."""
    page.text("B22", "An Excel Table", styles.HEADING)
    headings, body = ["Spread", "Bond price", "Years"], [row[::-1] for row in _CURVE]
    table = {"name": "TestCurve", "columns": [{"header": heading} for heading in headings]}
    page.sheet.add_table("B23:D25", table | {"autofilter": False, "style": "Table Style Light 1"})
    page.header("B23", headings, [styles.GENERAL] * 3)
    page.block("B24", body, [styles.GENERAL] * 3)
    _, first, _ = udfs.survivalProbability([headings, *body], "40%", "full")
    call = Formula('INDEX(survivalProbability(TestCurve[],"40%","full"),1,1)', [first])
    return "A Table brings its header: 1 - 1.2% / 60%", _FIRST_SURVIVAL, call, is_excel


def _columns(page: Page) -> list[_Line]:
    curve = page.block("I7", _CURVE, [styles.GENERAL] * 3)
    header = page.header("I6", ["Years", "Bond price", "Spread"], [styles.GENERAL] * 3)
    rows = [*[[None] * 3] * header.top, *header.rows, *curve.rows]
    call = Call(udfs.survivalProbability, WholeColumns(page.name, 0, curve.left, rows), "40%", "full")
    height = Formula(f"ROWS({call.expression('')})", [[len(call.result())]])
    return [
        ("Whole columns I:K stay in line: 1 - 1.2% / 60%", _FIRST_SURVIVAL, call.cell(curve.top + 1, 1), None),
        ("Whole columns end at their last filled row", curve.bottom + 1, height, None),
    ]
